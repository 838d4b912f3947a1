"""The length and the mean temperature of the heating period, from the twelve monthly means."""

from dataclasses import dataclass
from gettext import gettext as _
from itertools import accumulate, pairwise

from solver.norms.building.energy_inputs import BUILDINGS, heating_threshold
from solver.norms.citations import lectures
from solver.norms.inputs import Inputs, choice, given, series
from solver.norms.measures import AIR, DAYS, MONTH_DAYS, inside_air
from solver.notation import N_
from solver.working import Calculation, Chart, Curve, NotMade, Origin, Remark, Term, Worksheet, quantity
from solver.working.terms import total

MONTH_ENDS = (0, *accumulate(MONTH_DAYS))


@dataclass(frozen=True, kw_only=True)
class HeatingPeriodInputs(Inputs):
    temperatures: tuple[float, ...] = series(N_("Monthly means, from January"), AIR, (12, 12), "temperatures")
    building: str = choice(N_("Kind of building"), BUILDINGS, "dwelling")
    inside_temperature: float = inside_air()
    heating_days: float | None = given(N_("Tabulated length"), "z_tab", DAYS, None, "heating_days")
    heating_temperature: float | None = given(N_("Tabulated mean"), "t_tab", AIR, None, "heating_temperature")


def heating_period_from_months(inputs: HeatingPeriodInputs) -> Calculation:
    from scipy.interpolate import CubicSpline

    sheet, threshold = Worksheet(_("Heating period from monthly means")), heating_threshold(inputs.building)
    source = inputs.origins.get("temperatures")
    months = [quantity(f"t_{n}", t, origin=source) for n, t in enumerate(inputs.temperatures, 1)]
    term: Term = total(days * t for days, t in zip(MONTH_DAYS, months, strict=True)) / 365
    mean = sheet.work(_("Mean of the year"), "t_year", term, "°C", key="yearly_mean").value
    # The slope of a smooth curve through the running sums keeps each month's area.
    sums = [0, *accumulate(days * (t.value - mean) for days, t in zip(MONTH_DAYS, months, strict=True))]
    running = CubicSpline(MONTH_ENDS, [*sums[:-1], 0], bc_type="periodic")
    daily = running.derivative()
    crossings = (float(day) for day in daily.solve(threshold - mean, extrapolate=False) if 0 < day < 365)
    spans = [
        (start, end)
        for start, end in pairwise(sorted({0, 365, *crossings}))
        if daily((start + end) / 2) + mean <= threshold + 1e-9
    ]
    days = tuple(range(366))
    steps = tuple(day for pair in pairwise(MONTH_ENDS) for day in pair)
    curves = (
        Curve(_("daily mean"), days, tuple(float(t) + mean for t in daily(days))),
        Curve(_("monthly means"), steps, tuple(t for t in inputs.temperatures for t in (t, t))),
        Curve(f"{threshold} °C", (0, 365), (threshold, threshold)),
    )
    bands = tuple((_("heating on"), *span) for span in spans)
    sheet.add(Chart("year", _("The yearly curve"), _("Day of the year"), "t, °C", curves, bands))
    method = Origin(
        _("Smooth yearly curve that keeps each month's area, at or below {t} °C").format(t=threshold)
    )
    term = total(
        quantity(f"z_{2 * n}", b) - quantity(f"z_{2 * n - 1}", a) for n, (a, b) in enumerate(spans, 1)
    )
    length = sheet.work(
        _("Length of the heating period"), "z_ht", term, _("days"), method, key="heating_days"
    )
    if not spans:
        reason = _("The daily mean never falls to the threshold, so there is no heating period.")
        sheet.add(NotMade("heating_temperature", _("Mean of the heating period"), reason))
        return sheet.done()
    area = sum(float(running(end) - running(start)) + mean * (end - start) for start, end in spans)
    summed = sheet.work(_("Sum of its daily means"), "S", area, _("K·day"), method)
    t_ht = sheet.work(
        _("Mean of the heating period"), "t_ht", summed / length, "°C", key="heating_temperature"
    )
    t_i, unit, origin = inputs.term("inside_temperature"), _("K·day"), lectures("(3.2)")
    sheet.work(_("Degree-days"), "Dd", (t_i - t_ht) * length, unit, origin, key="degree_days", spec=".5g")
    if inputs.heating_days is not None and inputs.heating_temperature is not None:
        term = (t_i - inputs.term("heating_temperature")) * inputs.term("heating_days")
        sheet.work(
            _("Degree-days by the table"),
            "Dd_tab",
            term,
            unit,
            origin,
            key="tabulated_degree_days",
            spec=".5g",
        )
    sheet.add(Remark(_("Where the norm tabulates the heating period, its values take precedence.")))
    return sheet.done()
