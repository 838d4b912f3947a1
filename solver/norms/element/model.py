"""An element of the envelope with the conditions that it is checked for. None is an input not given."""

from dataclasses import dataclass, field

from solver.norms.editions import SNIP_2003, Edition
from solver.norms.element.layers import Bridge, Layer, Tabulated, Zone


@dataclass(frozen=True)
class Indoor(Tabulated):
    """`humidity` is in per cent, and `heat_surplus` in W/m³."""

    temperature: float
    humidity: float | None = None
    heat_surplus: float = 0


@dataclass(frozen=True)
class Climate(Tabulated):
    """`temperatures` and `vapour_pressures` are the twelve monthly means; what they give may be written too.

    `seasons` is (months, mean temperature) for winter, for spring and autumn, and for summer.
    """

    city: str = ""
    design_temperature: float | None = None
    heating_days: float | None = None
    heating_temperature: float | None = None
    wind: float | None = None
    humidity_zone: str | None = None
    temperatures: tuple[float, ...] | None = None
    vapour_pressures: tuple[float, ...] | None = None
    yearly_vapour_pressure: float | None = None
    seasons: tuple[tuple[float, float], ...] | None = None
    frost_days: float | None = None
    frost_temperature: float | None = None
    frost_vapour_pressure: float | None = None


@dataclass(frozen=True)
class Vapour(Tabulated):
    """`plane` is a depth from the inner surface. The outdoor state is that of the profile drawn."""

    plane: float | None = None
    outdoor_temperature: float | None = None
    outdoor_pressure: float | None = None
    outdoor_humidity: float | None = None
    surface_resistances: bool = False


@dataclass(frozen=True)
class Air(Tabulated):
    """`height` is the building's, and `permeability` the norm's G_n. A positive `flow` goes inward."""

    height: float | None = None
    permeability: float | None = None
    flow: float | None = None
    pressure_difference: float | None = None
    exponent: float = 1
    panel_joint_resistance: float | None = None


@dataclass(frozen=True)
class Window(Tabulated):
    """A window, skylight or door as a whole. `air_resistance` is at 10 Pa, and `leakage` at 100 Pa."""

    resistance: float | None = None
    frame: str | None = None
    air_resistance: float | None = None
    leakage: float | None = None


@dataclass(frozen=True)
class Summer(Tabulated):
    """July: its mean, its greatest daily range, the sun on the surface in W/m², and the wind."""

    temperature: float | None = None
    daily_range: float | None = None
    peak_sun: float | None = None
    mean_sun: float | None = None
    wind: float | None = None
    absorptance: float | None = None


@dataclass(frozen=True)
class Floor:
    """`work` is "light" or "moderate"; `limit` overrides the norm's."""

    work: str | None = None
    limit: float | None = None


@dataclass(frozen=True)
class Economy(Tabulated):
    """Prices of a m³ of insulation and a kW·h of heat, and the cost of a m² without the insulation."""

    insulation_price: float
    heat_price: float
    years: float
    base_cost: float = 0


@dataclass(frozen=True)
class Facade(Tabulated):
    """The air in a ventilated gap: its `speed` is given, or found from the draught and the `losses` Σξ."""

    height: float
    speed: float | None = None
    losses: float | None = None
    inlet_temperature: float | None = None


@dataclass(frozen=True)
class Element(Tabulated):
    """Layers run from the room outward. `building` and `kind` are keys of `BUILDINGS` and `KINDS`.

    `position_factor` is the norm's n, `allowed_drop` its Δt_n and `regional_factor` its m_p.
    `period` and `hours` are in hours: that of the outdoor swing, and that over which heat passed is summed.
    `field_resistance` is R0 of mixed layers from their temperature field, if the caller has solved it.
    """

    title: str
    layers: tuple[Layer, ...]
    indoor: Indoor
    climate: Climate = field(default_factory=Climate)
    edition: Edition = SNIP_2003
    building: str = "residential"
    kind: str = "wall"
    uniformity: float | None = None
    conditions: str | None = None
    inner_h: float | None = None
    outer_h: float | None = None
    position_factor: float | None = None
    adjacent_temperature: float | None = None
    allowed_drop: float | None = None
    rib_ratio: float = 0
    seasonal: bool = False
    listed: bool = False
    heat_demand_met: bool = False
    regional_factor: float | None = None
    area: float | None = None
    hours: float | None = None
    period: float = 24
    thickness_step: float = 0.01
    bridges: tuple[Bridge, ...] = ()
    zones: tuple[Zone, ...] = ()
    vapour: Vapour = Vapour()
    air: Air = Air()
    window: Window = Window()
    summer: Summer | None = None
    floor: Floor | None = None
    economy: Economy | None = None
    facade: Facade | None = None
    field_resistance: float | None = None

    @property
    def working_layers(self) -> tuple[Layer, ...]:
        """Those inside a ventilated gap: the gap and all beyond it are at the outdoor temperature."""
        gaps = [layer.gap for layer in self.layers]
        return self.layers[: gaps.index("ventilated")] if "ventilated" in gaps else self.layers

    @property
    def ventilated(self) -> bool:
        return len(self.working_layers) < len(self.layers)
