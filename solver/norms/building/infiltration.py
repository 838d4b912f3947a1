"""The air that leaks in through windows and doors, and the heat that warms it."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.building.pressures import FACADES, PressureInputs, write_pressures
from solver.norms.citations import lectures
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given, own_name, rows, whole
from solver.norms.measures import AREA
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, Listing, Quantity, Remark, Worksheet, quantity
from solver.working.terms import as_term, greatest, indexed, total

SASHES = {
    "triple": N_("triple, separate sashes"),
    "double": N_("double, separate sashes"),
    "coupled": N_("coupled sashes"),
    "single": N_("single sash"),
}
# The share of the air's warming that the room pays for: the rest is heat that the window was losing anyway.
COUNTERFLOW = {"triple": 0.7, "double": 0.8, "coupled": 0.9, "single": 1.0}
OPENINGS = {"window": N_("window"), "door": N_("door or gate")}
METHODS = {"even": N_("Method 1: windows spread evenly"), "areas": N_("Method 2: by window areas")}


@dataclass(frozen=True, kw_only=True)
class Opening(Inputs):
    name: str = own_name()
    kind: str = choice(N_("Kind of opening"), OPENINGS, "window")
    area: float = given(N_("Area"), "A_op", AREA)
    air_resistance: float = given(N_("Air resistance at 10 Pa"), "R_inf", Measure(N_("m²·h/kg"), 0.005, 50))
    sashes: str = choice(N_("Sashes"), SASHES, "single")
    storey: int | None = whole(N_("Storey (empty: on each)"), "", 1, 150, None)
    facade: str = choice(N_("Facade, for method 2"), FACADES, "front")


@dataclass(frozen=True, kw_only=True)
class InfiltrationInputs(PressureInputs):
    method: str = choice(N_("Pressure inside the building"), METHODS, "even")
    openings: tuple[Opening, ...] = rows(N_("Windows and doors"), Opening, most=40)

    def check(self) -> None:
        super().check()
        self.require_above("inside_temperature", "outside_temperature")
        if self.method == "areas" and not any(area.value for area in self.glazing):
            raise self.missing("front_windows")
        for index, opening in enumerate(self.openings):
            if (opening.storey or 0) > self.storeys:
                cause = _("the building's top storey is {storeys}.").format(storeys=self.storeys)
                raise BadInput(("openings", index, "storey"), cause)


def infiltration_heat(inputs: InfiltrationInputs) -> Calculation:
    sheet = Worksheet(_("Infiltration and its heat"))
    pressures = write_pressures(sheet, inputs)
    t_i, t_e = inputs.terms("inside_temperature", "outside_temperature")
    heats: list[Quantity] = []
    table: list[tuple[float, str, float, float, float]] = []
    for storey, level in enumerate(inputs.window_heights, 1):
        sheet.begin(_("Storey {storey}").format(storey=storey))
        losses = []
        for index, opening in enumerate(inputs.openings, 1):
            if opening.storey not in (None, storey):
                continue
            name = opening.name or f"{opening.chosen('kind').capitalize()} ({index})"
            across = pressures.across(level, "even" if inputs.method == "even" else opening.facade)
            label, place = _("{name}: pressure difference").format(name=name), f"{storey},{index}"
            with sheet.renaming(indexed(storey, "h")):
                drop = sheet.work(label, f"ΔP_{place}", across, _("Pa"), lectures("(3.25)"))
            exponent = as_term(2) / 3 if opening.kind == "window" else as_term(1) / 2
            flow = sheet.work(
                _("{name}: air let in").format(name=name),
                f"G_{place}",
                (greatest(drop, 0) / 10) ** exponent / opening.term("air_resistance", index),
                _("kg/(m²·h)"),
                lectures(),
            )
            k = quantity(f"k_{index}", COUNTERFLOW[opening.sashes])
            heat = sheet.work(
                _("{name}: heat to warm it").format(name=name),
                f"Q_{place}",
                0.28 * flow * quantity("c", 1.006) * opening.term("area", index) * (t_i - t_e) * k,
                _("W"),
                lectures(),
            )
            losses.append(heat)
            table.append((storey, name, drop.value, flow.value, heat.value))
        label = _("Infiltration heat of storey {storey}").format(storey=storey)
        heats.append(sheet.work(label, f"Q_{storey}", total(losses), _("W"), key=f"heat_{storey}"))
    sheet.begin(_("The whole building"))
    sheet.work(_("Infiltration heat of all storeys"), "Q", total(heats), _("W"), key="heat")
    columns = ("storey", "opening", "pressure_difference", "air_flow", "heat")
    header = (_("Storey"), _("Window or door"), f"ΔP, {_('Pa')}", f"G, {_('kg/(m²·h)')}", f"Q, {_('W')}")
    caption = _("Infiltration heat by storey")
    curve = Curve("Q", tuple(range(1, inputs.storeys + 1)), tuple(heat.value for heat in heats))
    sheet.add(
        Remark(_("Each opening is taken with the wind on its facade: that is the load on its room.")),
        Listing("openings", caption, columns, header, tuple(table)),
        Chart("heat", caption, _("Storey"), f"Q, {_('W')}", (curve,)),
    )
    return sheet.done()
