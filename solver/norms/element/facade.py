"""The air that flows up a ventilated gap, and the heat that it carries away."""

import math
from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import attempt, need
from solver.norms.element.filtration import AIR_HEAT_CAPACITY
from solver.norms.element.kinds import KINDS
from solver.norms.element.model import Facade
from solver.norms.element.series import Series, write_layer
from solver.norms.moist_air import air_density
from solver.norms.roots import bisect
from solver.working import Chart, Curve, Origin, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import as_term, exp, sqrt, total


def write_facade(sheet: Worksheet, series: Series, facade: Facade) -> None:
    sheet.begin(_("Air in the ventilated gap"))
    with attempt(sheet, "facade", _("Air in the ventilated gap")):
        speed = facade.losses if facade.speed is None else facade.speed
        need({**series.outside_input(), "facade.speed": speed})
        assert series.outside
        _write_moving_air(sheet, series, facade, series.outside)


def _origin() -> Origin:
    return textbook(_("superposition with a moving layer"))


def _write_conductances(sheet: Worksheet, series: Series) -> tuple[Quantity, Quantity]:
    """From the air in the gap: to the room, and through the cladding to outdoors."""
    element, unit, gap = series.element, _("W/(m²·K)"), len(series.layers)
    cladding = [write_layer(sheet, element, k, frozen=True) for k in range(gap + 1, len(element.layers))]
    inward = sheet.work(_("Conductance from the gap to the room"), "K_1", 1 / series.clear, unit, _origin())
    term = 1 / total([1 / series.outer_h, *cladding, 1 / quantity("α_out", KINDS[element.kind].outer_h)])
    return inward, sheet.work(_("Conductance from the gap to outdoors"), "K_2", term, unit, _origin())


def _write_moving_air(sheet: Worksheet, series: Series, facade: Facade, outside: Quantity) -> None:
    """On its way up, the air tends exponentially to the temperature that it would have at rest."""
    origin, gap = _origin(), series.element.layers[len(series.layers)]
    inward, outward = _write_conductances(sheet, series)
    term: Term = (inward * series.inside + outward * outside) / (inward + outward)
    limit = sheet.work(
        _("Temperature of still air in the gap"), "t_∞", term, "°C", origin, key="gap_still_temperature"
    )
    inlet = outside if facade.inlet_temperature is None else facade.given("inlet_temperature", "t_in")
    height, width = facade.given("height", "H"), gap.given("thickness", "δ_gap")
    density = sheet.work(_("Density of the air in the gap"), "ρ", air_density(inlet), _("kg/m³"), origin)

    def capacity(speed: Term) -> Term:
        return AIR_HEAT_CAPACITY * density * speed * width

    def mean_at(length: Term) -> Term:
        return (
            limit - (limit - inlet) * length / height * (1 - exp(-height / length))
            if length.evaluate()
            else limit
        )

    def mean_at_speed(speed: float) -> Quantity:
        return quantity("t_m", mean_at(capacity(as_term(speed)) / (inward + outward)).evaluate())

    speed = facade.given("speed", "v_g")
    if facade.speed is None:
        lift = 0.08 * facade.height / (facade.losses or 1)
        found = bisect(lambda v: v**2 - lift * (mean_at_speed(v).value - outside.value), 0, 30)
        term = sqrt(0.08 * height * (mean_at_speed(found) - outside) / facade.given("losses", "Σξ"))
        sheet.add(Remark(_("The speed and the mean temperature t_m depend on each other, and are iterated.")))
        recalled = textbook(_("natural draught in a gap"), True)
        speed = sheet.work(_("Speed of the air in the gap"), "v_g", term, _("m/s"), recalled, key="gap_speed")
    rate = sheet.work(_("Heat capacity of that flow"), "w_g", capacity(speed), _("W/(m·K)"), origin)
    length = sheet.work(
        _("Length over which the air warms"), "x_0", rate / (inward + outward), _("m"), origin
    )
    mean = sheet.work(
        _("Mean temperature in the gap"), "t_m", mean_at(length), "°C", origin, key="gap_mean_temperature"
    )
    term = limit - (limit - inlet) * exp(-height / length) if length.value else as_term(limit.value)
    outlet = sheet.work(
        _("Temperature at the outlet"), "t_H", term, "°C", origin, key="gap_outlet_temperature"
    )
    label, term = _("Lost by the room, per metre of width"), inward * height * (series.inside - mean)
    sheet.work(label, "Q_i", term, _("W/m"), origin, key="gap_room_loss")
    label, term = _("Conducted through the cladding"), outward * height * (mean - outside)
    sheet.work(label, "Q_e", term, _("W/m"), origin, key="gap_conducted")
    label, term = _("Carried away by the air"), rate * (outlet - inlet)
    sheet.work(label, "Q_a", term, _("W/m"), origin, key="gap_carried")
    _draw_gap(sheet, facade.height, limit.value, inlet.value, length.value)


def _draw_gap(sheet: Worksheet, height: float, limit: float, inlet: float, length: float) -> None:
    heights = tuple(height * step / 40 for step in range(41))
    warmed = tuple(limit - (limit - inlet) * math.exp(-x / length) if length else limit for x in heights)
    curves = (Curve(_("moving air"), heights, warmed), Curve(_("still air"), (0, height), (limit, limit)))
    sheet.add(Chart("gap", _("Air in the ventilated gap"), _("Height above the inlet, m"), "t, °C", curves))
