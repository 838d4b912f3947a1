"""The specific heat demand of a building over the heating period, by SNiP 23-02-2003."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.building import energy_limits as limits
from solver.norms.building.energy_inputs import BuildingInputs, EnvelopePart
from solver.norms.building.energy_working import (
    AIR_SHARE,
    no_limit,
    not_below_zero,
    write_air_changes,
    write_degree_days,
    write_internal_gain,
    write_sun,
)
from solver.norms.citations import demand_norm
from solver.norms.inputs import Measure, choice, given, rows
from solver.norms.measures import SHARE, outside_air
from solver.norms.moist_air import air_density
from solver.notation import N_
from solver.working import Calculation, Listing, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import total

BASES = {"area": N_("per m², where the norm allows"), "volume": N_("per m³")}


@dataclass(frozen=True, kw_only=True)
class DemandPart(EnvelopePart):
    position: float = given(N_("Position factor n"), "n", SHARE, 1.0)


@dataclass(frozen=True, kw_only=True)
class HeatDemandInputs(BuildingInputs):
    outside_temperature: float = outside_air()
    basis: str = choice(N_("Limit to compare with"), BASES, "area")
    limit: float | None = given(N_("Limit, if not tabulated"), "q_req", Measure("", 1, 1000), None)
    envelope: tuple[DemandPart, ...] = rows(N_("Envelope"), DemandPart)

    def check(self) -> None:
        super().check()
        self.require_above("heating_temperature", "outside_temperature")
        if self.lacking:
            raise self.missing(self.lacking[0])
        if self.building == "house" and self.heated_area is None:
            raise self.missing("heated_area")


def specific_heat_demand(inputs: HeatDemandInputs) -> Calculation:
    sheet, norm = Worksheet(_("Specific heat demand (SNiP 23-02-2003)")), demand_norm()
    sheet.begin(_("Heat lost"))
    degree_days = write_degree_days(sheet, inputs)
    lost = _heat_lost(sheet, inputs, degree_days)
    sheet.begin(_("Heat gained"))
    term: Term = (
        0.0864 * write_internal_gain(sheet, inputs) * inputs.term("heating_days") * inputs.term("living_area")
    )
    internal = sheet.work(
        _("Internal gain over the period"), "Q_int", term, _("MJ"), norm, key="internal_heat"
    )
    sun = write_sun(sheet, inputs, norm)
    sheet.begin(_("Heat demand"))
    term = (lost - (internal + sun) * quantity("ν", 0.8) * inputs.control_factor) * inputs.layout_factor
    term = not_below_zero(sheet, term)
    yearly = sheet.work(_("Heat demand over the period"), "Q_y", term, _("MJ"), norm, key="yearly_demand")
    _judge(sheet, *_specific_demand(sheet, inputs, yearly, degree_days))
    return sheet.done()


def _heat_lost(sheet: Worksheet, inputs: HeatDemandInputs, degree_days: Quantity) -> Quantity:
    norm = demand_norm()
    t_i, t_e, volume = inputs.terms("inside_temperature", "outside_temperature", "volume")
    parts = list(enumerate(inputs.envelope, 1))
    area = sheet.work(_("Area of the envelope"), "A_sum", total(p.term("area", n) for n, p in parts), _("m²"))
    conductance = total(p.term("position", n) * p.term("area", n) / p.term("resistance", n) for n, p in parts)
    unit = _("W/(m²·K)")
    k_tr = sheet.work(
        _("Transmission coefficient"), "K_tr", conductance / area, unit, norm, key="transmission"
    )
    density = sheet.work(_("Mean density of the air"), "ρ", air_density(0.5 * (t_i + t_e)), _("kg/m³"), norm)
    changes = write_air_changes(sheet, inputs, density)
    airing = 0.28 * quantity("c", 1) * changes * AIR_SHARE * volume * density * inputs.counterflow / area
    k_inf = sheet.work(_("Infiltration coefficient"), "K_inf", airing, unit, norm, key="infiltration")
    term: Term = 0.0864 * (k_tr + k_inf) * degree_days * area
    return sheet.work(_("Heat lost over the period"), "Q_h", term, _("MJ"), norm, key="heat_lost")


def _specific_demand(
    sheet: Worksheet, inputs: HeatDemandInputs, yearly: Quantity, degree_days: Quantity
) -> tuple[Quantity, Quantity | None, str]:
    """The demand by volume or by area, as the table has it for this building, its limit, and their unit."""
    norm, volume = demand_norm(), inputs.term("volume")
    unit, term = _("kJ/(m³·K·day)"), 1000 * yearly / (volume * degree_days)
    demand = sheet.work(_("Demand per heated volume"), "q_des,V", term, unit, norm, key="demand_by_volume")
    limit: Term | float | None = limits.tabulated_limit(
        limits.BY_VOLUME_2003, inputs.building, inputs.storeys
    )
    if inputs.heated_area is not None:
        floor, floor_unit = inputs.term("heated_area"), _("kJ/(m²·K·day)")
        term = 1000 * yearly / (floor * degree_days)
        by_area = sheet.work(
            _("Demand per heated area"), "q_des,A", term, floor_unit, norm, key="demand_by_area"
        )
        if inputs.building == "house":
            demand, unit, limit = by_area, floor_unit, limits.house_limit(inputs.storeys, floor)
        elif inputs.building == "dwelling" and inputs.basis == "area":
            demand, unit = by_area, floor_unit
            limit = limits.tabulated_limit(limits.BY_AREA_2003, inputs.building, inputs.storeys)
    if inputs.limit is not None:
        return demand, inputs.term("limit"), unit
    if limit is None:
        return demand, None, unit
    return demand, sheet.work(_("Limit on the demand"), "q_req", limit, unit, norm, key="limit"), unit


def _judge(sheet: Worksheet, demand: Quantity, limit: Quantity | None, unit: str) -> None:
    if limit is None:
        sheet.add(no_limit())
        return
    verdict = Verdict("demand", _("Heat demand"), demand, "≤", limit, unit, demand_norm())
    term = 100 * (demand - limit) / limit
    excess = sheet.work(_("Deviation from the limit"), "d", term, "%", demand_norm(), key="deviation")
    caption, cells = _("Energy-efficiency class"), ((limits.efficiency_class(excess.value), excess.value),)
    sheet.add(verdict, Listing("class", caption, ("class", "deviation"), (caption, "d, %"), cells))
    if verdict.passed:
        text = _(
            "Walls of dwellings and public buildings may then drop to 0.63·R_req, the rest to 0.8·R_req."
        )
        sheet.add(Remark(" ".join([text, _("This allowance is recalled, not confirmed.")])))
