"""The thickness of insulation that the norm needs, and the one that costs least."""

import math
from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt, need
from solver.norms.element.model import Economy
from solver.norms.element.reduced import Reduced
from solver.norms.element.requirements import heating_inputs
from solver.norms.element.series import INSULANT, Series, insulation_layers
from solver.working import Chart, Curve, NotMade, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import greatest, sqrt


def write_sizing(
    sheet: Worksheet,
    series: Series,
    reduced: Reduced,
    limits: list[Quantity | None],
    degree_days: Quantity | None,
) -> None:
    """`limits` are the required resistance and the sanitary one."""
    sheet.begin(_("Thickness of the insulation"))
    index = max(insulation_layers(series), key=lambda k: series.resistances[k].value)
    layer, own, origin = (
        series.layers[index],
        series.resistances[index],
        textbook(_("choice of the insulation")),
    )
    label, needed = _("Thickness needed"), None
    if (
        layer.conductivity is None
        or layer.resistance is not None
        or not (layer.insulation or layer.conductivity < INSULANT)
    ):
        _write_shortfall(sheet, series, reduced, limits)
        return
    sheet.add(
        Remark(_("The layer that is sized is {place}, {name}.").format(place=index + 1, name=layer.name))
    )
    conductivity = quantity(f"λ_{index + 1}", layer.thickness / own.value)
    clear = reduced.plain
    uniformity = reduced.uniformity
    if any(each.inclusion for each in series.layers):
        clear = quantity("R_main", series.clear.evaluate())
        sheet.add(
            Remark(
                _("The inclusions are taken to cost the same share at any thickness: check the one chosen.")
            )
        )
        term: Term = uniformity * reduced.plain / clear
        uniformity = sheet.work(_("Uniformity with the inclusions"), "r_inc", term, "", origin)
    rest = sheet.work(_("Resistance without that layer"), "R_rest", clear - own, _("m²·K/W"), origin)
    with attempt(sheet, "insulation_thickness", label):
        term = greatest(0, conductivity * (_plain_needed(reduced, uniformity, limits) - rest))
        needed = sheet.work(label, "δ_req", term, _("m"), origin, key="insulation_thickness")
        step = series.element.thickness_step
        rounded = round(math.ceil(needed.value / step - 1e-9) * step, 9)
        sheet.work(
            _("Thickness rounded up"), "δ", rounded, _("m"), origin, key="insulation_thickness_rounded"
        )
    if economy := series.element.economy:
        sheet.begin(_("Economic optimum"))
        with attempt(sheet, "economy", _("Economic optimum")):
            need(heating_inputs(series.element))
            if degree_days is None:
                raise NoVerdict(_("the heating period is no colder than the room."))
            # What joints and other parts lose is the same at any thickness, so it cannot move the optimum.
            _write_economy(sheet, economy, degree_days, conductivity, uniformity, rest, needed)


def _write_shortfall(
    sheet: Worksheet, series: Series, reduced: Reduced, limits: list[Quantity | None]
) -> None:
    reason = _("no layer is an insulant. Add one, or mark a layer with insulation = true.")
    sheet.add(NotMade("insulation_thickness", _("Thickness needed"), reason))
    if series.element.economy:
        sheet.add(NotMade("economy", _("Economic optimum"), reason))
    label = _("Resistance that insulation must add")
    with attempt(sheet, "resistance_to_add", label):
        term = greatest(0, _plain_needed(reduced, reduced.uniformity, limits) - reduced.plain)
        origin = textbook(_("choice of the insulation"))
        sheet.work(label, "ΔR", term, _("m²·K/W"), origin, key="resistance_to_add")


def _plain_needed(reduced: Reduced, uniformity: Quantity, limits: list[Quantity | None]) -> Term:
    if limits[0] is None:
        raise NoVerdict(_("the required resistance is not known."))
    required = greatest(*limits) if limits[1] else limits[0]
    if reduced.extra is None:
        return required / uniformity
    left = 1 / required - reduced.extra
    if left.evaluate() <= 0:
        raise NoVerdict(
            _("the joints and other parts alone lose more than the norm allows. Improve them first.")
        )
    return (reduced.share or 1) / (uniformity * left)


def _write_economy(
    sheet: Worksheet,
    economy: Economy,
    days: Quantity,
    conductivity: Quantity,
    uniformity: Quantity,
    rest: Quantity,
    needed: Quantity | None,
) -> None:
    origin = textbook(_("least total cost"))
    price, years = economy.given("insulation_price", "p_ins"), economy.given("years", "T")
    heat = 0.024 * days * economy.given("heat_price", "p_h") * years

    def cost(thickness: Quantity) -> Term:
        capital = economy.given("base_cost", "C_0") + price * thickness
        return capital + heat / (uniformity * (rest + thickness / conductivity))

    term = sqrt(heat * uniformity / (price * conductivity))
    best = sheet.work(
        _("Resistance of least cost"), "R_opt", term, _("m²·K/W"), origin, key="economic_resistance"
    )
    term = greatest(0, conductivity * (best / uniformity - rest))
    chosen = sheet.work(_("Thickness of least cost"), "δ_opt", term, _("m"), origin, key="economic_thickness")
    if needed:
        label = _("Cheapest thickness that the norm allows")
        chosen = sheet.work(label, "δ_ec", greatest(chosen, needed), _("m"), origin, key="chosen_thickness")
    label = _("Total cost of a square metre")
    sheet.work(label, "Π", cost(chosen), "", origin, key="total_cost", spec=".6g")
    thicknesses = tuple(max(chosen.value, 0.05) * step / 20 for step in range(4, 41))
    curve = Curve(label, thicknesses, tuple(cost(quantity("δ", each)).evaluate() for each in thicknesses))
    sheet.add(
        Chart("cost", _("Total cost against the thickness"), _("Thickness of insulation, m"), label, (curve,))
    )
