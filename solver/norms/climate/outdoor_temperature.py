"""The design outdoor temperature: by its provision, and by the older rule of inertia."""

import math
from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures, recalled_relation
from solver.norms.inputs import Inputs, Measure, given, series
from solver.norms.measures import AIR
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, Listing, NotMade, Term, Worksheet, quantity
from solver.working.terms import interpolated


@dataclass(frozen=True, kw_only=True)
class ProvisionInputs(Inputs):
    temperatures: tuple[float, ...] = series(N_("Coldest five days of each year"), AIR, (2, 500))
    provision: float = given(N_("Provision"), "K", Measure("", 0, 0.999), 0.92)


@dataclass(frozen=True, kw_only=True)
class InertiaRuleInputs(Inputs):
    inertia: float = given(N_("Thermal inertia of the element"), "D", Measure("", 0, 100))
    coldest_day_098: float | None = given(N_("Coldest day, provision 0.98"), "t_1,0.98", AIR, None)
    coldest_day_092: float | None = given(N_("Coldest day, provision 0.92"), "t_1,0.92", AIR, None)
    five_days: float | None = given(
        N_("Coldest five days, provision 0.92"), "t_5", AIR, None, "design_temperature"
    )


def design_temperature(inputs: ProvisionInputs) -> Calculation:
    sheet, label = Worksheet(_("Design temperature by provision")), _("Design outdoor temperature")
    ranked, years = sorted(inputs.temperatures), len(inputs.temperatures)
    ranks = range(1, years + 1)
    provisions = tuple(1 - rank / years for rank in ranks)
    cells = tuple(zip(ranks, ranked, provisions, strict=True))
    caption = _("The years, from the coldest")
    header = ("m", "t, °C", "K = 1 − m/n")
    sheet.add(Listing("ranks", caption, ("rank", "temperature", "provision"), header, cells))
    term = (1 - inputs.term("provision")) * quantity("n", years)
    rank = sheet.work(_("Rank with this provision"), "m", term, origin=lectures("(3.1)"), key="rank")
    if rank.value < 1 - 1e-9:
        needed = math.ceil(1 / (1 - inputs.provision) - 1e-9)
        reason = _("The record is too short for this provision. Years needed: {years}.").format(years=needed)
        sheet.add(NotMade("design_temperature", label, reason))
    else:
        sheet.work(label, "t_5", interpolated(rank, ranks, ranked), "°C", deduced(), key="design_temperature")
    curve = Curve("t", provisions[::-1], tuple(ranked[::-1]))
    sheet.add(Chart("provision", _("Temperature against provision"), _("Provision"), "t, °C", (curve,)))
    return sheet.done()


def temperature_by_inertia(inputs: InertiaRuleInputs) -> Calculation:
    sheet = Worksheet(_("Design temperature by inertia (the older rule)"))
    term: Term
    if inputs.inertia <= 1.5:
        band, term = "D ≤ 3/2", inputs.term("coldest_day_098")
    elif inputs.inertia <= 4:
        band, term = "3/2 < D ≤ 4", inputs.term("coldest_day_092")
    elif inputs.inertia <= 7:
        band, term = "4 < D ≤ 7", (inputs.term("coldest_day_092") + inputs.term("five_days")) / 2
    else:
        band, term = "D > 7", inputs.term("five_days")
    label = f"{_('Design outdoor temperature')}, {band}"
    sheet.work(label, "t_e", term, "°C", recalled_relation(), key="design_temperature")
    return sheet.done()
