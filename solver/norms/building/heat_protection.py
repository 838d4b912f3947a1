"""The specific heat-protection characteristic and the heat demand, by SP 50.13330.2012."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.building.energy_inputs import BuildingInputs, EnvelopePart
from solver.norms.building.energy_limits import BY_VOLUME_2012, tabulated_limit
from solver.norms.building.energy_working import (
    AIR_SHARE,
    no_limit,
    not_below_zero,
    write_air_changes,
    write_degree_days,
    write_internal_gain,
    write_sun,
)
from solver.norms.citations import protection_norm
from solver.norms.inputs import Measure, choice, given, rows
from solver.norms.measures import AIR, SHARE
from solver.norms.moist_air import air_density
from solver.notation import N_
from solver.working import Calculation, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import as_term, greatest, sqrt, total

ISSUES = {"first": N_("as first issued"), "amended": N_("as amended")}
METERS = {"none": N_("no heat meters in flats"), "flats": N_("heat meters in flats")}


@dataclass(frozen=True, kw_only=True)
class ProtectionPart(EnvelopePart):
    inside_temperature: float | None = given(N_("Air inside it, if different"), "t_i", AIR, None)
    outside_temperature: float | None = given(N_("Air beyond it, if not outdoors"), "t_c", AIR, None)


@dataclass(frozen=True, kw_only=True)
class HeatProtectionInputs(BuildingInputs):
    issue: str = choice(N_("Text of the norm"), ISSUES, "first")
    recovery: float = given(N_("Efficiency of heat recovery"), "k_rec", SHARE, 0.0)
    meters: str = choice(N_("Metering (as first issued)"), METERS, "none")
    regulation: float = given(N_("Control factor (as amended)"), "K_reg", Measure("", 0.6, 0.95), 0.9)
    limit: float | None = given(
        N_("Limit, if not tabulated"), "q_req", Measure(N_("W/(m³·K)"), 0.01, 5), None
    )
    envelope: tuple[ProtectionPart, ...] = rows(N_("Envelope"), ProtectionPart)


def protection_characteristic(inputs: HeatProtectionInputs) -> Calculation:
    sheet = Worksheet(_("Heat-protection characteristic (SP 50.13330.2012)"))
    norm, unit, volume = protection_norm(), _("W/(m³·K)"), inputs.term("volume")
    label = _("Heat-protection characteristic")
    sheet.begin(label)
    degree_days = write_degree_days(sheet, inputs)
    conductance = total(
        _position(sheet, inputs, part, n) * part.term("area", n) / part.term("resistance", n)
        for n, part in enumerate(inputs.envelope, 1)
    )
    actual = sheet.work(label, "k_ob", conductance / volume, unit, norm, key="characteristic")
    d = sheet.work(_("Climate factor"), "d", 0.00013 * degree_days + 0.61, origin=norm)
    by_size = (
        4.74 / (d * volume ** (as_term(1) / 3)) if inputs.volume <= 960 else (0.16 + 10 / sqrt(volume)) / d
    )
    term = greatest(by_size, 8.5 / sqrt(degree_days))
    required = sheet.work(
        _("Greatest characteristic"), "k_req", term, unit, norm, key="required_characteristic"
    )
    sheet.add(Verdict("characteristic", label, actual, "≤", required, unit, norm))
    sheet.begin(_("Heat demand"))
    if inputs.lacking:
        sheet.add(inputs.not_made_without("demand", _("Heat demand"), *inputs.lacking))
    else:
        _judge(sheet, inputs, _demand(sheet, inputs, actual, degree_days))
    return sheet.done()


def _position(sheet: Worksheet, inputs: HeatProtectionInputs, part: ProtectionPart, n: int) -> Quantity:
    if part.inside_temperature is None and part.outside_temperature is None:
        return quantity(f"n_{n}", 1)
    t_i, t_ht = inputs.terms("inside_temperature", "heating_temperature")
    warm = t_i if part.inside_temperature is None else part.term("inside_temperature", n)
    cold = t_ht if part.outside_temperature is None else part.term("outside_temperature", n)
    label = _("{name}: temperature factor").format(name=part.name or part.chosen("kind"))
    return sheet.work(label, f"n_{n}", (warm - cold) / (t_i - t_ht), origin=protection_norm(recalled=True))


def _demand(
    sheet: Worksheet, inputs: HeatProtectionInputs, k_ob: Quantity, degree_days: Quantity
) -> Quantity:
    norm, unit = protection_norm(), _("W/(m³·K)")
    t_i, t_ht, volume = inputs.terms("inside_temperature", "heating_temperature", "volume")
    density = sheet.work(_("Mean density of the air"), "ρ", air_density(t_ht), _("kg/m³"), norm)
    changes = write_air_changes(sheet, inputs, density)
    term: Term = 0.28 * quantity("c", 1) * changes * AIR_SHARE * density * (1 - inputs.term("recovery"))
    k_vent = sheet.work(_("Ventilation characteristic"), "k_vent", term, unit, norm, key="ventilation_loss")
    term = write_internal_gain(sheet, inputs) * inputs.term("living_area") / (volume * (t_i - t_ht))
    k_int = sheet.work(_("Characteristic of internal gains"), "k_int", term, unit, norm, key="internal")
    term = 11.6 * write_sun(sheet, inputs, norm) / (volume * degree_days)
    k_sun = sheet.work(_("Characteristic of solar gains"), "k_sun", term, unit, norm, key="solar")
    origin = protection_norm(recalled=inputs.issue == "first")
    if inputs.issue == "first":
        used = sheet.work(
            _("Share of the gains used"), "ν", 0.7 + 0.000025 * (degree_days - 1000), origin=origin
        )
        metered = quantity("ξ", 0.1 if inputs.meters == "flats" else 0)
        net = k_ob + k_vent - (k_int + k_sun) * used * inputs.control_factor
        term = net * (1 - metered) * inputs.layout_factor
    else:
        term = k_ob + k_vent - (k_int + k_sun) * inputs.term("regulation") / (1 + 0.5 * changes)
    term = not_below_zero(sheet, term)
    demand = sheet.work(_("Characteristic of the heat demand"), "q", term, unit, origin, key="demand")
    term = 0.024 * degree_days * volume * demand
    yearly = sheet.work(_("Heat demand over the period"), "Q_y", term, _("kW·h"), norm, key="yearly_demand")
    if inputs.heated_area is not None:
        term = yearly / inputs.term("heated_area")
        sheet.work(_("Demand per heated area"), "q_A", term, _("kW·h/m²"), key="demand_by_area")
    return demand


def _judge(sheet: Worksheet, inputs: HeatProtectionInputs, demand: Quantity) -> None:
    norm, unit = protection_norm(), _("W/(m³·K)")
    tabulated = tabulated_limit(BY_VOLUME_2012, inputs.building, inputs.storeys)
    if inputs.limit is not None:
        limit = inputs.term("limit")
    elif tabulated is not None:
        limit = sheet.work(_("Limit on the demand"), "q_req", tabulated, unit, norm, key="limit")
    else:
        sheet.add(no_limit())
        return
    verdict = Verdict("demand", _("Heat demand"), demand, "≤", limit, unit, norm)
    sheet.add(verdict)
    text = _("The elements, k_ob and the sanitary requirement must all pass too (recalled, unconfirmed).")
    sheet.add(Remark(text))
    if verdict.passed:
        sheet.add(
            Remark(_("The factor m_p may then drop to 0.63 for walls and 0.8 for other opaque elements."))
        )
        if inputs.issue == "first":
            sheet.add(Remark(_("For glazing it may drop to 0.95 (recalled, unconfirmed).")))
