"""What an element is made of. Units are SI, save that flows of vapour (mg) and air (kg) are hourly."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from solver.joint import WATER_CAPACITY
from solver.working import Origin, Quantity, quantity

Gap = Literal["closed", "leaky", "ventilated"]
THICKEST_FILM = 0.005
"""A barrier against vapour up to this thickness, m, needs no conductivity and holds no water."""


@dataclass(frozen=True, kw_only=True)
class Tabulated:
    """`origins` says, by field, where a value came from when the user did not write it."""

    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False)

    def given(self, name: str, symbol: str) -> Quantity:
        return quantity(symbol, getattr(self, name), ".6g", self.origins.get(name))


@dataclass(frozen=True)
class Inclusion(Tabulated):
    """Studs, joints or voids that take `fraction` of a layer's area; a void has a `resistance` instead.

    One with a `thickness` lies in the middle of the layer. A round one gives `diameter` and `spacing`.
    """

    name: str
    conductivity: float | None = None
    resistance: float | None = None
    fraction: float | None = None
    thickness: float | None = None
    diameter: float | None = None
    spacing: float | None = None


@dataclass(frozen=True)
class Layer(Tabulated):
    """None is unknown. A gap, or a layer given by its `resistance`, has no conductivity.

    `heat_capacity` is that of the dry material, and `moisture` is in per cent by mass. `moisture_gain` is the
    norm's Δw. A `vapour_permeability` of 0 is vapour-tight, and an infinite `air_resistance` airtight.
    `wetting` holds (moisture, conductivity) rows to interpolate in, and `mean_temperature` is the one to
    which the conductivity is corrected.
    """

    name: str
    thickness: float
    conductivity: float | None = None
    density: float | None = None
    heat_capacity: float | None = None
    vapour_permeability: float | None = None
    air_resistance: float | None = None
    resistance: float | None = None
    vapour_resistance: float | None = None
    air_permeability: float | None = None
    absorptivity: float | None = None
    moisture: float | None = None
    moisture_gain: float | None = None
    insulation: bool | None = None
    gap: Gap | None = None
    foil: bool = False
    inclusion: Inclusion | None = None
    wetting: tuple[tuple[float, float], ...] = ()
    mean_temperature: float | None = None
    rated_temperature: float = 25
    slow_drying: bool = False
    pore_diameter: float | None = None

    @property
    def moist_heat_capacity(self) -> float | None:
        return self.heat_capacity and self.heat_capacity + WATER_CAPACITY * (self.moisture or 0.0)

    @property
    def is_film(self) -> bool:
        """A membrane or a coat against vapour or air, which neither resists nor stores heat."""
        return self.thickness <= THICKEST_FILM and not (self.conductivity or self.resistance or self.gap)


@dataclass(frozen=True)
class Passage:
    """`flow` W/m crosses a joint under `difference` K. `flanks` are (length, R0) of its plain parts."""

    flow: float
    difference: float
    flanks: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Bridge(Tabulated):
    """A joint `length` m long with `psi` or a `shape_factor`, or `count` point bridges with `chi`.

    `source` names a joint or, if `measured`, a record, from which the caller finds `chi` or `passage`.
    `temperature_factor` is (τ − t_e)/(t_i − t_e) at its coldest inner point.
    """

    name: str
    length: float | None = None
    psi: float | None = None
    shape_factor: float | None = None
    count: float | None = None
    chi: float | None = None
    temperature_factor: float | None = None
    source: str = ""
    measured: bool = False
    virtual: bool = False
    dimensions: Literal["inner", "outer"] = "inner"
    passage: Passage | None = None
    warnings: tuple[str, ...] = ()

    @property
    def unsolved(self) -> bool:
        return bool(self.source) and self.passage is None and self.chi is None


@dataclass(frozen=True)
class Zone:
    """A part of the element beside the layered one, such as a ring beam or the frame of a window."""

    name: str
    area: float
    resistance: float
