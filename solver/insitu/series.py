"""What was measured on one zone of a wall, and what is known of the wall and the sensors."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray

HOUR, DAY = 3600.0, 86400.0
LIGHT_CAPACITY = 20e3


@dataclass(frozen=True, eq=False)
class Series:
    """Rising `seconds`, fluxes in W/m² and temperatures in °C, with NaN for a missing reading.

    `inside` and `outside` are the two temperatures that R is taken between: the surfaces', unless
    `inside_is_air` or `outside_is_air`. The air's may be given beside the surfaces'.
    `clock` is the local time of day at second 0, in seconds after midnight.
    """

    seconds: FloatArray
    flux: FloatArray
    inside: FloatArray
    outside: FloatArray
    outer_flux: FloatArray | None = None
    inside_air: FloatArray | None = None
    outside_air: FloatArray | None = None
    inside_is_air: bool = False
    outside_is_air: bool = False
    clock: float | None = None


@dataclass(frozen=True)
class Wall:
    """`layers` are pairs of resistance (m²·K/W) and heat capacity (J/(m²·K)), from inside to outside.

    `light` says that the element holds under 20 kJ/(m²·K); left as None, the layers decide.
    `night` is the hours of the clock from an hour after sunset to sunrise.
    """

    layers: tuple[tuple[float, float], ...] = ()
    light: bool | None = None
    night: tuple[float, float] = (23.0, 5.0)

    @property
    def is_light(self) -> bool:
        if self.light is not None:
            return self.light
        return self.capacity is not None and self.capacity < LIGHT_CAPACITY

    @property
    def capacity(self) -> float | None:
        return sum(capacity for resistance, capacity in self.layers) if self.layers else None


@dataclass(frozen=True)
class Sensors:
    """Standard uncertainties (k = 1): fractions of the flux, and kelvins. None takes the usual value."""

    plate: float | None = None
    inside: float | None = None
    outside: float | None = None
    contact: float | None = None
    distortion: float | None = None


def usual_step(seconds: FloatArray) -> float:
    return float(np.median(np.diff(seconds))) if len(seconds) > 1 else 0.0


def gaps_in(seconds: FloatArray) -> tuple[tuple[float, float], ...]:
    """Steps much longer than their neighbours, so that a change of the logging interval is no gap."""
    before = np.flatnonzero(np.diff(seconds) > 1.75 * local_steps(seconds))
    return tuple(zip(seconds[before].tolist(), seconds[before + 1].tolist(), strict=True))


def local_steps(seconds: FloatArray) -> FloatArray:
    """For each step, the logging interval around it."""
    from scipy.ndimage import median_filter

    steps = np.diff(seconds)
    return np.asarray(median_filter(steps, 9, mode="mirror")) if len(steps) else steps
