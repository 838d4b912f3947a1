"""The three scales that turn volts, model metres and amperes back into the joint's own quantities."""

import math
from dataclasses import dataclass
from gettext import gettext as _
from typing import TypeVar

from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.joint import Joint

Values = TypeVar("Values", float, FloatArray)


@dataclass(frozen=True)
class Scales:
    temperature: float
    """Kelvin per volt; negative when the warm side is wired to the lower potential."""
    length: float
    """Joint length over model length."""
    resistance: float | None
    """(1/λ) of one sheet over its ohms per square; None unless both are known."""
    cold_volts: float
    cold_temperature: float

    def celsius(self, volts: Values) -> Values:
        return self.cold_temperature + self.temperature * (volts - self.cold_volts)

    def volts(self, celsius: Values) -> Values:
        return self.cold_volts + (celsius - self.cold_temperature) / self.temperature

    def heat_flow(self, amps: float) -> float | None:
        """Watts per metre of joint from the warm side to the cold, whichever way the meter is wired."""
        return None if self.resistance is None else abs(amps * self.temperature) / self.resistance

    def summary(self) -> dict[str, float | None]:
        return {"temperature": self.temperature, "length": self.length, "resistance": self.resistance}


def temperature_span(joint: Joint) -> float:
    return joint.environments[joint.warmest].temperature - joint.environments[joint.coldest].temperature


def sole_conductivity(joint: Joint) -> float | None:
    """The conductivity that the paper stands for, if all the joint's regions share one."""
    found = {joint.materials[r.fill].conductivity for r in joint.regions if r.fill in joint.materials}
    return found.pop() if len(found) == 1 else None


def electrode_levels(joint: Joint) -> dict[str, float]:
    """The voltage for each environment, as a share of that between the coldest and the warmest."""
    cold, span = joint.environments[joint.coldest].temperature, temperature_span(joint)
    return {name: (air.temperature - cold) / span for name, air in joint.environments.items()}


def check_length_scale(length: float) -> None:
    if not 0 < length < math.inf:
        raise InputError(
            _("The length scale is {value}. Give a number above zero: 10 for a model at 1:10.").format(
                value=number(length, "g")
            )
        )


def scales_for(
    joint: Joint,
    *,
    length: float,
    hot_volts: float,
    cold_volts: float,
    sheet_resistance: float | None = None,
    conductivity: float | None = None,
) -> Scales:
    """`hot_volts` and `cold_volts` are at the electrodes of the warmest and the coldest environment.

    `conductivity` is what one sheet stands for. A joint of one material needs none.
    """
    check_length_scale(length)
    if not math.isfinite(hot_volts - cold_volts) or hot_volts == cold_volts:
        raise InputError(
            _("The electrodes are at {hot} V and {cold} V. Give two different, finite voltages.").format(
                hot=number(hot_volts, "g"), cold=number(cold_volts, "g")
            )
        )
    if sheet_resistance is not None and not 0 < sheet_resistance < math.inf:
        raise InputError(
            _("The sheet resistance is {value}. Give it in ohms per square, above zero.").format(
                value=number(sheet_resistance, "g")
            )
        )
    cold, span = joint.environments[joint.coldest].temperature, temperature_span(joint)
    if span == 0:
        raise InputError(
            _("Every environment is at {value} °C, so no heat flows. Make one of them warmer.").format(
                value=number(cold, "g")
            )
        )
    conductivity = conductivity or sole_conductivity(joint)
    resistance = 1 / (conductivity * sheet_resistance) if conductivity and sheet_resistance else None
    return Scales(span / (hot_volts - cold_volts), length, resistance, cold_volts, cold)
