"""The heat that a room loses through its envelope, with the additions."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.building.energy_inputs import EnvelopePart
from solver.norms.citations import deduced, heating_norm
from solver.norms.inputs import BadInput, Inputs, Measure, choice, given, rows
from solver.norms.measures import AIR, COMPASS, POWER, SHARE, inside_air, outside_air
from solver.notation import N_
from solver.working import Calculation, Listing, Origin, Quantity, Term, Worksheet, quantity
from solver.working.terms import indexed, total

FACING_ADDITIONS = {"N": 0.1, "NE": 0.1, "E": 0.1, "NW": 0.1, "SE": 0.05, "W": 0.05, "S": 0.0, "SW": 0.0}
ENTRANCES = {
    "single": N_("single door"),
    "double": N_("double door"),
    "lobby": N_("double door with a lobby"),
    "two-lobbies": N_("triple door with two lobbies"),
}
ENTRANCE_ADDITIONS = {"single": 0.22, "double": 0.34, "lobby": 0.27, "two-lobbies": 0.20}
ROOMS = {"middle": N_("one outer wall"), "corner": N_("corner room")}


@dataclass(frozen=True, kw_only=True)
class LosingElement(EnvelopePart):
    facing: str | None = choice(N_("Facing"), COMPASS, None)
    entrance: str | None = choice(N_("Entrance with no air curtain"), ENTRANCES, None)
    addition: float | None = given(N_("Sum of additions, if given directly"), "β", Measure("", 0, 50), None)
    position: float | None = given(N_("Position factor n"), "n", SHARE, None)
    beyond_temperature: float | None = given(N_("Air beyond it, if not outdoors"), "t_c", AIR, None)

    def check(self) -> None:
        if self.position is not None and self.beyond_temperature is not None:
            raise BadInput(
                "position", _("give either this or {other}.").format(other=self.named("beyond_temperature"))
            )
        if self.entrance and self.kind != "door":
            raise BadInput(
                "entrance", _("this addition is for doors. Make the kind a door, or leave it out.")
            )


@dataclass(frozen=True, kw_only=True)
class HeatLossInputs(Inputs):
    inside_temperature: float = inside_air()
    outside_temperature: float = outside_air()
    room: str = choice(N_("Place of the room"), ROOMS, "middle")
    building_height: float | None = given(N_("Height of the building"), "H", Measure(N_("m"), 2, 600), None)
    infiltration: float = given(N_("Heat for infiltrating air"), "Q_inf", POWER, 0.0)
    gains: float = given(N_("Steady heat gains"), "Q_int", POWER, 0.0)
    elements: tuple[LosingElement, ...] = rows(N_("Envelope"), LosingElement)

    def check(self) -> None:
        self.require_above("inside_temperature", "outside_temperature")


def room_heat_loss(inputs: HeatLossInputs) -> Calculation:
    sheet = Worksheet(_("Heat loss of a room"))
    t_i, t_e = inputs.terms("inside_temperature", "outside_temperature")
    method = Origin(_("Heat loss by elements, Q = k·F·Δt·(1 + β)·n"))
    losses, table = [], []
    for index, element in enumerate(inputs.elements, 1):
        name = element.name or f"{element.chosen('kind').capitalize()} ({index})"
        sheet.begin(name)
        with sheet.renaming(indexed(index, "A", "R", "k", "n", "t_c", "β", "β_or")):
            k = sheet.work(_("Heat-transfer coefficient"), "k", 1 / element.term("resistance"), _("W/(m²·K)"))
            n = quantity("n", 1 if element.position is None else element.position)
            if element.beyond_temperature is not None:
                term = (t_i - element.term("beyond_temperature")) / (t_i - t_e)
                n = sheet.work(_("Position factor n"), "n", term, origin=deduced())
            beta = _additions(sheet, inputs, element)
            term = k * element.term("area") * (t_i - t_e) * (1 + beta) * n
            losses.append(sheet.work(_("Heat lost"), f"Q_{index}", term, _("W"), method, key=f"loss_{index}"))
        table.append((name, element.area, k.value, n.value, beta.value, losses[-1].value))
    sheet.begin(_("The whole room"))
    columns = ("name", "area", "coefficient", "position", "addition", "loss")
    header = (_("Element"), f"A, {_('m²')}", f"k, {_('W/(m²·K)')}", "n", "β", f"Q, {_('W')}")
    sheet.add(Listing("elements", _("Heat loss by elements"), columns, header, tuple(table)))
    lost = sheet.work(_("Loss through the envelope"), "Q", total(losses), _("W"), key="heat_loss")
    load = lost + inputs.term("infiltration") - inputs.term("gains")
    sheet.work(_("Load on the heating"), "Q_h", load, _("W"), key="heating_load")
    return sheet.done()


def _additions(sheet: Worksheet, inputs: HeatLossInputs, element: LosingElement) -> Quantity:
    if element.addition is not None:
        return element.term("addition")
    additions: list[Term] = []
    if element.kind in ("wall", "window", "door") and element.beyond_temperature is None:
        if element.facing:
            additions.append(quantity("β_or", FACING_ADDITIONS[element.facing]))
        if inputs.room == "corner":
            additions.append(quantity("β_cor", 0.05))
    if element.entrance:
        additions.append(ENTRANCE_ADDITIONS[element.entrance] * inputs.term("building_height"))
    if not additions:
        return quantity("β", 0)
    return sheet.work(_("Sum of the additions"), "β", total(additions), origin=heating_norm())
