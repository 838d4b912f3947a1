"""The thickness of insulation that the norm needs."""

import math
from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.element.attempt import NoVerdict, attempt
from solver.norms.element.economy import write_economy
from solver.norms.element.input_names import named_input
from solver.norms.element.insulation import INSULANT, insulation_layers
from solver.norms.element.reduced import Reduced
from solver.norms.element.requirements import need_degree_days
from solver.norms.element.series import Series
from solver.working import NotMade, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import greatest


def write_sizing(
    sheet: Worksheet,
    series: Series,
    reduced: Reduced,
    required: Quantity | None,
    sanitary: Quantity | None,
    degree_days: Quantity | None,
) -> None:
    limit = greatest(required, sanitary) if required and sanitary else required
    sheet.begin(_("Thickness of the insulation"))
    index = max(insulation_layers(series), key=lambda k: series.resistances[k].value)
    layer, own = series.layers[index], series.resistances[index]
    origin = textbook(_("choice of the insulation"))
    label, needed = _("Thickness needed"), None
    if (
        layer.conductivity is None
        or layer.resistance is not None
        or not (layer.insulation or layer.conductivity < INSULANT)
    ):
        _write_shortfall(sheet, series, reduced, limit)
        return
    sheet.add(
        Remark(_("The layer that is sized is {place}, {name}.").format(place=index + 1, name=layer.name))
    )
    conductivity = quantity(f"λ_{index + 1}", layer.thickness / own.value)
    clear = reduced.plain
    uniformity = reduced.uniformity
    if any(each.inclusion for each in series.layers):
        clear = series.clear_total
        sheet.add(
            Remark(
                _("The inclusions are taken to cost the same share at any thickness: check the one chosen.")
            )
        )
        term: Term = uniformity * reduced.plain / clear
        uniformity = sheet.work(_("Uniformity with the inclusions"), "r_inc", term, "", origin)
    rest = sheet.work(_("Resistance without that layer"), "R_rest", clear - own, _("m²·K/W"), origin)
    with attempt(sheet, "insulation_thickness", label):
        term = greatest(0, conductivity * (_plain_needed(reduced, uniformity, limit) - rest))
        needed = sheet.work(label, "δ_req", term, _("m"), origin, key="insulation_thickness")
        step = series.element.thickness_step
        rounded = round(math.ceil(needed.value / step - 1e-9) * step, 9)
        sheet.work(
            _("Thickness rounded up"), "δ", rounded, _("m"), origin, key="insulation_thickness_rounded"
        )
    if economy := series.element.economy:
        sheet.begin(_("Economic optimum"))
        with attempt(sheet, "economy", _("Economic optimum")):
            days = need_degree_days(series.element, degree_days)
            # What joints and other parts lose is the same at any thickness, so it cannot move the optimum.
            write_economy(sheet, economy, days, conductivity, uniformity, rest, needed)


def _write_shortfall(sheet: Worksheet, series: Series, reduced: Reduced, limit: Term | None) -> None:
    reason = _("no layer is an insulant. Add one, or set this for a layer: {key}.")
    reason = reason.format(key=named_input("insulation"))
    sheet.add(NotMade("insulation_thickness", _("Thickness needed"), reason))
    if series.element.economy:
        sheet.add(NotMade("economy", _("Economic optimum"), reason))
    label = _("Resistance that insulation must add")
    with attempt(sheet, "resistance_to_add", label):
        term = greatest(0, _plain_needed(reduced, reduced.uniformity, limit) - reduced.plain)
        origin = textbook(_("choice of the insulation"))
        sheet.work(label, "ΔR", term, _("m²·K/W"), origin, key="resistance_to_add")


def _plain_needed(reduced: Reduced, uniformity: Quantity, limit: Term | None) -> Term:
    """The clear field's resistance that brings the reduced one to `limit`."""
    if limit is None:
        raise NoVerdict(_("the required resistance is not known."))
    if reduced.extra is None:
        return limit / uniformity
    left = 1 / limit - reduced.extra
    if left.evaluate() <= 0:
        raise NoVerdict(
            _("the joints and other parts alone lose more than the norm allows. Improve them first.")
        )
    return (reduced.share or 1) / (uniformity * left)
