"""How much heat a floor draws from a foot."""

from collections.abc import Sequence
from gettext import gettext as _

from solver.norms.element.attempt import NoVerdict, attempt, need, need_daily_period
from solver.norms.element.inertia import Slab, need_slabs
from solver.norms.element.kinds import BUILDINGS
from solver.norms.element.model import Element, Floor
from solver.norms.element.series import Series
from solver.working import Term, Verdict, Worksheet, quantity

WORK_LIMITS = {"light": 14, "moderate": 17}


def write_floor(sheet: Worksheet, series: Series, known: Sequence[Slab | None]) -> None:
    sheet.begin(_("Heat absorption of the floor"))
    element, label, unit = series.element, _("Floor is warm to the foot"), _("W/(m²·K)")
    origin = element.edition.origin(_("heat absorption of floors"), True)
    with attempt(sheet, "floor", label):
        need_daily_period(element.period)
        *upper, (_resistance, below) = _active(series, known)
        term: Term = 2 * below
        for k in range(len(upper) - 1, -1, -1):
            r, s = upper[k]
            if k == len(upper) - 1:
                term = (2 * r * s**2 + below) / (0.5 + r * below)
            else:
                term = (4 * r * s**2 + term) / (1 + r * term)
            name = _("Absorption at the top of layer {place}").format(place=k + 1)
            term = sheet.work(name, f"Y_f,{k + 1}", term, unit, origin)
        found = sheet.work(
            _("Heat absorption of the floor"), "Y_f", term, unit, origin, key="floor_absorption"
        )
        sheet.add(Verdict("floor", label, found, "≤", quantity("Y_req", _limit(element)), unit, origin))


def _active(series: Series, known: Sequence[Slab | None]) -> tuple[Slab, ...]:
    """From the top down to the layer that brings ΣD to 0.5. Those below it need no heat capacity."""
    for count in range(1, len(known) + 1):
        slabs = need_slabs(series, known[:count])
        if sum((r * s).evaluate() for r, s in slabs) >= 0.5:
            return slabs
    raise NoVerdict(_("the inertia of all the layers is below 0.5, where the formula does not hold."))


def _limit(element: Element) -> float:
    floor = element.floor or Floor()
    if given := floor.limit or WORK_LIMITS.get(floor.work or ""):
        return given
    if element.building == "industrial":
        need({"floor.work": None})
    return 12 if BUILDINGS[element.building].group == 1 and element.building != "hotel" else 14
