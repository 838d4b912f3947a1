"""The steps that the heat demand of 2003 and the characteristics of 2012 share."""

from gettext import gettext as _

from solver.norms.building.energy_inputs import BuildingInputs
from solver.norms.citations import demand_norm, lectures
from solver.working import NotMade, Origin, Quantity, Remark, Term, Worksheet, quantity
from solver.working.terms import greatest, interpolated, total

AIR_SHARE = quantity("β_v", 0.85)


def write_degree_days(sheet: Worksheet, inputs: BuildingInputs) -> Quantity:
    t_i, t_ht, days = inputs.terms("inside_temperature", "heating_temperature", "heating_days")
    term = (t_i - t_ht) * days
    return sheet.work(
        _("Degree-days"), "Dd", term, _("K·day"), lectures("(3.2)"), key="degree_days", spec=".5g"
    )


def write_air_changes(sheet: Worksheet, inputs: BuildingInputs, density: Quantity) -> Quantity:
    volume, vented, leak, leaking = inputs.terms(
        "volume", "ventilation_hours", "infiltration", "infiltration_hours"
    )
    if inputs.ventilation is None:
        if inputs.area_each.evaluate() <= 20:
            rule: Term = 3 * inputs.term("living_area")
        else:
            rule = greatest(0.35 * AIR_SHARE * volume, 30 * inputs.term("residents"))
        supply = sheet.work(_("Supply air"), "L", rule, _("m³/h"), demand_norm(), key="ventilation")
    else:
        supply = inputs.term("ventilation")
    flow = supply * vented / 168 + leak * inputs.counterflow * leaking / (168 * density)
    term = flow / (AIR_SHARE * volume)
    return sheet.work(_("Mean air changes"), "n_a", term, _("1/h"), demand_norm(), key="air_changes")


def write_internal_gain(sheet: Worksheet, inputs: BuildingInputs) -> Quantity:
    if inputs.internal_gain is not None:
        return inputs.term("internal_gain")
    each = sheet.work(_("Floor area a person"), "a", inputs.area_each, _("m²"))
    term = interpolated(each, (20, 45), (17, 10))
    return sheet.work(_("Internal gain"), "q_int", term, _("W/m²"), demand_norm(), key="internal_gain")


def write_sun(sheet: Worksheet, inputs: BuildingInputs, origin: Origin) -> Quantity:
    gains = (
        row.term("shading", n)
        * row.term("transmittance", n)
        * row.term("area", n)
        * row.term("irradiation", n)
        for n, row in enumerate(inputs.sun, 1)
    )
    return sheet.work(_("Solar gain over the period"), "Q_s", total(gains), _("MJ"), origin, key="solar_gain")


def not_below_zero(sheet: Worksheet, demand: Term) -> Term:
    if demand.evaluate() >= 0:
        return demand
    sheet.add(Remark(_("The gains exceed the losses. Check the gains and their units."), warning=True))
    return greatest(demand, 0)


def no_limit() -> NotMade:
    reason = _("The table has no limit for this kind and size of building. Give your own (limit).")
    return NotMade("demand", _("Heat demand"), reason)
