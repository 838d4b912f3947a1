"""A building, its air and its gains, as both editions of the heat demand take them."""

from dataclasses import dataclass

from solver.norms.building.infiltration import COUNTERFLOW, SASHES
from solver.norms.citations import demand_norm
from solver.norms.inputs import Inputs, Measure, choice, given, own_name, rows, whole
from solver.norms.measures import AIR, AREA, DAYS, FLOW, RESISTANCE, SHARE, VOLUME, inside_air
from solver.notation import N_
from solver.working import Quantity, Term, quantity

BUILDINGS = {
    "dwelling": N_("block of flats, hotel"),
    "house": N_("one-family house"),
    "public": N_("public building"),
    "medical": N_("medical building, care home"),
    "preschool": N_("preschool"),
    "service": N_("service building"),
    "office": N_("office building"),
}
ENVELOPE = {
    "wall": N_("outer wall"),
    "window": N_("window"),
    "door": N_("door or gate"),
    "roof": N_("roof or attic floor"),
    "floor": N_("lowest floor"),
}
CONTROLS = {
    "facade": N_("one-pipe, thermostats, control by facade"),
    "two-pipe": N_("two-pipe, thermostats, central control"),
    "one-pipe": N_("one-pipe, thermostats, central control"),
    "thermostats": N_("one-pipe, thermostats only"),
    "central": N_("central control only"),
    "none": N_("no control"),
}
CONTROL_FACTORS = {
    "facade": 1,
    "two-pipe": 0.95,
    "one-pipe": 0.9,
    "thermostats": 0.85,
    "central": 0.7,
    "none": 0.5,
}
LAYOUTS = {
    "long": N_("long or multi-section"),
    "tower": N_("tower block"),
    "heated-basement": N_("with a heated basement"),
    "heated-attic": N_("heated attic, or boilers in flats"),
}
LAYOUT_FACTORS = {"long": 1.13, "tower": 1.11, "heated-basement": 1.07, "heated-attic": 1.05}
WEEK = Measure(N_("hours"), 0, 168)


def heating_threshold(building: str) -> int:
    """The daily mean, °C, at or below which the building is heated."""
    return 10 if building in ("medical", "preschool") else 8


@dataclass(frozen=True, kw_only=True)
class EnvelopePart(Inputs):
    name: str = own_name()
    kind: str = choice(N_("Kind of element"), ENVELOPE, "wall")
    area: float = given(N_("Area"), "A", AREA)
    resistance: float = given(N_("Reduced heat-transfer resistance"), "R", RESISTANCE)


@dataclass(frozen=True, kw_only=True)
class SunlitWindows(Inputs):
    name: str = own_name()
    area: float = given(N_("Area"), "A_w", AREA)
    shading: float = given(N_("Share not shaded by the frame"), "τ", SHARE)
    transmittance: float = given(N_("Solar transmittance"), "g", SHARE)
    irradiation: float = given(N_("Sun over the heating period"), "I", Measure(N_("MJ/m²"), 0, 6000))


@dataclass(frozen=True, kw_only=True)
class BuildingInputs(Inputs):
    building: str = choice(N_("Kind of building"), BUILDINGS, "dwelling")
    storeys: int = whole(N_("Number of storeys"), "N", 1, 150)
    inside_temperature: float = inside_air()
    heating_days: float = given(N_("Length of the heating period"), "z_ht", DAYS, city="heating_days")
    heating_temperature: float = given(
        N_("Mean of the heating period"), "t_ht", AIR, city="heating_temperature"
    )
    volume: float = given(N_("Heated volume"), "V_h", VOLUME)
    heated_area: float | None = given(N_("Heated floor area"), "A_h", AREA, None)
    living_area: float | None = given(N_("Living or working area"), "A_l", AREA, None)
    residents: int | None = whole(N_("Number of residents"), "m", 1, 100_000, None)
    ventilation: float | None = given(N_("Supply air (empty: as for dwellings)"), "L", FLOW, None)
    ventilation_hours: float = given(N_("Ventilation, a week"), "h_vent", WEEK, 168.0)
    infiltration: float = given(N_("Infiltrating air"), "G_inf", Measure(N_("kg/h"), 0, 1e7), 0.0)
    infiltration_hours: float = given(N_("Infiltration, a week"), "h_inf", WEEK, 168.0)
    sashes: str = choice(N_("Sashes"), SASHES, "single")
    internal_gain: float | None = given(
        N_("Internal gain (empty: as for dwellings)"), "q_int", Measure(N_("W/m²"), 0, 500), None
    )
    control: str = choice(N_("Control of the heating"), CONTROLS, "two-pipe")
    layout: str = choice(N_("Layout of the building"), LAYOUTS, "long")
    sun: tuple[SunlitWindows, ...] = rows(N_("Sunlit windows"), SunlitWindows, least=0)

    def check(self) -> None:
        self.require_above("inside_temperature", "heating_temperature")

    @property
    def lacking(self) -> list[str]:
        """The inputs without which the air and the gains cannot be found."""
        if self.building in ("dwelling", "house") and None in (self.ventilation, self.internal_gain):
            needed = ["living_area", "residents"]
        else:
            needed = ["living_area", "ventilation", "internal_gain"]
        return [key for key in needed if getattr(self, key) is None]

    @property
    def counterflow(self) -> Quantity:
        return quantity("k", COUNTERFLOW[self.sashes])

    @property
    def control_factor(self) -> Quantity:
        return quantity("ζ", CONTROL_FACTORS[self.control], origin=demand_norm())

    @property
    def layout_factor(self) -> Quantity:
        return quantity("β_h", LAYOUT_FACTORS[self.layout], origin=demand_norm())

    @property
    def area_each(self) -> Term:
        """Occupancy is reckoned on the whole floor area where that is known."""
        return self.term("living_area" if self.heated_area is None else "heated_area") / self.term(
            "residents"
        )
