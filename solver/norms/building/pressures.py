"""Stack and wind pressure across the facades, storey by storey."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures, recalled_relation
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given, whole
from solver.norms.measures import SPEED, inside_air, outside_air
from solver.norms.moist_air import air_density, specific_weight
from solver.notation import N_, number
from solver.working import (
    Calculation,
    Chart,
    Curve,
    Listing,
    NotMade,
    Origin,
    Quantity,
    Remark,
    Term,
    Worksheet,
    quantity,
)
from solver.working.terms import indexed, interpolated, total

HEIGHTS = (5, 10, 20, 40, 60, 80, 100)
HEIGHT_FACTORS = {
    "A": (0.75, 1.0, 1.25, 1.5, 1.7, 1.85, 2.0),
    "B": (0.5, 0.65, 0.85, 1.1, 1.3, 1.45, 1.6),
    "C": (0.4, 0.4, 0.55, 0.8, 1.0, 1.15, 1.25),
}
TERRAINS = {
    "A": N_("A: open country"),
    "B": N_("B: town or forest"),
    "C": N_("C: city, buildings over 25 m"),
}
# In order round the building, so that opposite facades are two apart.
FACADES = {
    "front": N_("front facade"),
    "right": N_("right facade"),
    "back": N_("back facade"),
    "left": N_("left facade"),
}
GLAZING = Measure(N_("m²"), 0, 1e6)
AERODYNAMIC = Measure("", -3, 3)
GRAVITY = quantity("g", 9.81)


@dataclass(frozen=True, kw_only=True)
class PressureInputs(Inputs):
    inside_temperature: float = inside_air()
    outside_temperature: float = outside_air()
    wind: float = given(N_("Design wind speed"), "v", SPEED, city="wind")
    height: float = given(N_("Height to the top of the exhaust shaft"), "H", Measure(N_("m"), 2, 600))
    storeys: int = whole(N_("Number of storeys"), "N", 1, 150)
    storey_height: float = given(N_("Height of a storey"), "h_st", Measure(N_("m"), 1.8, 30), 3.0)
    first_height: float = given(N_("Centre of the lowest windows"), "h_0", Measure(N_("m"), 0, 30), 2.0)
    terrain: str = choice(N_("Terrain"), TERRAINS, "B")
    height_factor: float | None = given(N_("Wind factor, if not tabulated"), "k", Measure("", 0.1, 4), None)
    windward: float = given(N_("Aerodynamic coefficient, windward"), "c_w", AERODYNAMIC, 0.8)
    leeward: float = given(N_("Aerodynamic coefficient, leeward"), "c_l", AERODYNAMIC, -0.6)
    side: float | None = given(N_("Aerodynamic coefficient, sides"), "c_s", AERODYNAMIC, None)
    front_windows: float | None = given(N_("Windows of the front facade"), "A_1", GLAZING, None)
    right_windows: float | None = given(N_("Windows of the right facade"), "A_2", GLAZING, None)
    back_windows: float | None = given(N_("Windows of the back facade"), "A_3", GLAZING, None)
    left_windows: float | None = given(N_("Windows of the left facade"), "A_4", GLAZING, None)

    def check(self) -> None:
        self.require_above("windward", "leeward")
        top = self.window_heights[-1]
        if top > self.height:
            cause = _("the top storey's windows are at {top} m, above this height. Check the storeys.")
            raise BadInput("height", cause.format(top=number(top, "g")))
        if self.height > HEIGHTS[-1] and self.height_factor is None:
            raise BadInput("height_factor", _("the table of wind factors ends at 100 m. Give the factor."))

    @property
    def window_heights(self) -> tuple[float, ...]:
        return tuple(self.first_height + self.storey_height * storey for storey in range(self.storeys))

    @property
    def glazing(self) -> list[Quantity]:
        areas = (getattr(self, f"{facade}_windows") or 0 for facade in FACADES)
        return [quantity(f"A_{index}", area, ".6g") for index, area in enumerate(areas, 1)]


@dataclass(frozen=True)
class Pressures:
    """`inside` is keyed by "even" for method 1 and, for method 2, by the facade that meets the wind."""

    height: Quantity
    density_difference: Quantity
    wind: Quantity
    windward: Quantity
    side: Quantity
    leeward: Quantity
    inside: dict[str, Quantity]

    def outside(self, level: float, coefficient: Quantity) -> Term:
        stack = (self.height - quantity("h", level)) * self.density_difference * GRAVITY
        return stack + self.wind * (coefficient - self.leeward)

    def across(self, level: float, inside: str) -> Term:
        return self.outside(level, self.windward) - self.inside[inside]


def write_pressures(sheet: Worksheet, inputs: PressureInputs) -> Pressures:
    t_i, t_e, v, height = inputs.terms("inside_temperature", "outside_temperature", "wind", "height")
    c_w, c_l = inputs.terms("windward", "leeward")
    c_s = quantity("c_s", -0.4, origin=recalled_relation()) if inputs.side is None else inputs.term("side")
    sheet.begin(_("Stack and wind"))
    outer = sheet.work(_("Density of outdoor air"), "ρ_e", air_density(t_e), _("kg/m³"), lectures())
    inner = sheet.work(_("Density of indoor air"), "ρ_i", air_density(t_i), _("kg/m³"), lectures())
    for label, name, t in (
        (_("Specific weight of outdoor air"), "γ_e", t_e),
        (_("Specific weight of indoor air"), "γ_i", t_i),
    ):
        sheet.work(label, name, specific_weight(t), _("N/m³"), lectures())
    excess = sheet.work(
        _("Difference of densities"), "Δρ", outer - inner, _("kg/m³"), key="density_difference"
    )
    if inputs.height_factor is None:
        k = sheet.work(
            _("Wind factor at the building's height"),
            "k",
            interpolated(height, HEIGHTS, HEIGHT_FACTORS[inputs.terrain]),
            origin=Origin(_("Table of wind factors, as a public course calculator gives it")),
            key="height_factor",
        )
    else:
        k = inputs.term("height_factor")
    wind = sheet.work(_("Wind pressure"), "W", k * outer * v**2 / 2, _("Pa"), lectures(), key="wind_pressure")
    sheet.begin(_("Pressure inside the building"))
    stack = 0.5 * height * excess * GRAVITY
    inside = {
        "even": sheet.work(
            _("Method 1: windows spread evenly"),
            "P_i",
            stack + 0.5 * wind * (c_w - c_l),
            _("Pa"),
            lectures("(3.17)"),
            key="inside_pressure",
        )
    }
    areas = inputs.glazing
    if not any(area.value for area in areas):
        reason = _("It needs the window areas (front_windows, right_windows, back_windows, left_windows).")
        sheet.add(NotMade("by_areas", _("Method 2: by window areas"), reason))
        return Pressures(height, excess, wind, c_w, c_s, c_l, inside)
    for index, (facade, name) in enumerate(FACADES.items()):
        sides = areas[index - 1] + areas[index - 3]
        inside[facade] = sheet.work(
            _("Method 2: wind on the {facade}").format(facade=_(name)),
            f"P_i,{index + 1}",
            stack + wind * ((c_w - c_l) * areas[index] + (c_s - c_l) * sides) / total(areas),
            _("Pa"),
            deduced(),
            key=f"inside_pressure_{facade}",
        )
    return Pressures(height, excess, wind, c_w, c_s, c_l, inside)


def storey_pressures(inputs: PressureInputs) -> Calculation:
    sheet = Worksheet(_("Stack and wind pressure by storey"))
    found = write_pressures(sheet, inputs)
    levels = inputs.window_heights
    sheet.begin(_("Pressure difference by storey"))
    for storey, level in enumerate(levels, 1):
        with sheet.renaming(indexed(storey, "h")):
            sheet.work(
                _("Storey {storey}, windward, method 1").format(storey=storey),
                f"ΔP_{storey}",
                found.across(level, "even"),
                _("Pa"),
                lectures("(3.15), (3.25)"),
                key=f"pressure_difference_{storey}",
            )
    sides = {"windward": found.windward, "side": found.side, "leeward": found.leeward}
    names = (_("windward"), _("at the sides"), _("leeward"))
    outside = [[found.outside(level, c).evaluate() for c in sides.values()] for level in levels]

    def table(key: str, caption: str, inside: float) -> Listing:
        cells = (
            (storey, level, *(pressure - inside for pressure in row))
            for storey, (level, row) in enumerate(zip(levels, outside, strict=True), 1)
        )
        header = (_("Storey"), _("Height, m"), *names)
        return Listing(key, caption, ("storey", "height", *sides), header, tuple(cells))

    sheet.add(table("outside", _("Pressure outside the facades, Pa"), 0))
    for case, inside in found.inside.items():
        caption = (
            _("Method 1: windows spread evenly")
            if case == "even"
            else _("Method 2: wind on the {facade}").format(facade=_(FACADES[case]))
        )
        sheet.add(table(f"difference_{case}", f"{caption}; ΔP, {_('Pa')}", inside.value))
    sheet.add(Remark(_("A positive ΔP draws outdoor air in. A negative one is exfiltration.")))
    span = (0.0, inputs.height)
    curves = [
        Curve(name, span, tuple(found.outside(level, c).evaluate() for level in span))
        for name, c in zip(names, sides.values(), strict=True)
    ]
    curves.append(Curve(_("inside, method 1"), span, (found.inside["even"].value,) * 2))
    caption = _("Pressures over the height")
    sheet.add(Chart("pressures", caption, _("Height, m"), _("Pressure, Pa"), tuple(curves)))
    return sheet.done()
