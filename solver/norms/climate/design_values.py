"""The design outdoor temperature and the design wind."""

import math
from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.citations import deduced, lectures, recalled_relation
from solver.norms.inputs import N_, BadInput, Inputs, Measure, choice, given, rows, series
from solver.norms.measures import AIR, PER_CENT, SPEED
from solver.norms.room.heat_loss import COMPASS
from solver.working import Calculation, Chart, Curve, Listing, NotMade, Remark, Term, Worksheet, quantity
from solver.working.calculation import interpolated
from solver.working.terms import greatest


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


@dataclass(frozen=True, kw_only=True)
class WindDirection(Inputs):
    direction: str = choice(N_("Wind from the"), COMPASS)
    frequency: float = given(N_("Frequency in January"), "f", PER_CENT)
    speed: float = given(N_("Mean speed in January"), "v", SPEED)


@dataclass(frozen=True, kw_only=True)
class WindInputs(Inputs):
    directions: tuple[WindDirection, ...] = rows(N_("Wind rose"), WindDirection, most=8)

    def check(self) -> None:
        for index, row in enumerate(self.directions):
            if row.direction in (earlier.direction for earlier in self.directions[:index]):
                raise BadInput(("directions", index, "direction"), _("this value is given twice."))
        # Eight frequencies rounded to whole per cent can exceed 100 by four.
        if sum(row.frequency for row in self.directions) > 104:
            raise BadInput("directions", _("the frequencies add up to more than 100 %."))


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


def design_wind(inputs: WindInputs) -> Calculation:
    sheet, label, unit = Worksheet(_("Design wind speed")), _("Design wind speed"), _("m/s")
    cells = tuple((row.chosen("direction"), row.frequency, row.speed) for row in inputs.directions)
    header = (_("Wind from the"), "f, %", f"v, {unit}")
    sheet.add(Listing("rose", _("Wind rose"), ("direction", "frequency", "speed"), header, cells))

    def fastest(text: str, name: str, low: float, high: float) -> Term | None:
        speeds = [
            quantity(f"v_{n}", row.speed)
            for n, row in enumerate(inputs.directions, 1)
            if low <= row.frequency < high
        ]
        if not speeds:
            return None
        return sheet.work(text, name, greatest(*speeds) if speeds[1:] else speeds[0], unit, lectures())

    wind = fastest(_("Fastest of those with 16 % or more"), "v_a", 16, math.inf)
    if wind is None:
        sheet.add(NotMade("wind", label, _("No direction has a frequency of 16 % or more.")))
        return sheet.done()
    rare = fastest(_("Fastest of those with 12 to 15 %"), "v_b", 12, 16)
    if rare is not None and rare.evaluate() - wind.evaluate() >= 1 - 1e-9:
        sheet.add(Remark(_("The rarer wind is faster by 1 m/s or more, so it is taken.")))
        wind = rare
    sheet.work(label, "v", wind, unit, lectures(), key="wind")
    return sheet.done()
