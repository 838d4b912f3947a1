"""The average method of ISO 9869-1, its conditions for stopping, and its storage correction."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.series import DAY, HOUR, Series, Wall
from solver.insitu.sums import Sums
from solver.working import NotMade, Origin, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import absolute, greatest, least, total

CONDITIONS = ("duration", "last_day", "two_thirds", "stored_heat")
LIMIT_PERCENT, LEAST_HOURS, LEAST_NIGHTS = 5.0, 72.0, 3
SURFACE_COEFFICIENTS = (8.7, 23.0)


def resistance_unit() -> str:
    return _("m²·K/W")


def recalled_iso() -> Origin:
    return Origin("ISO 9869-1:2014", recalled=True)


def condition_labels() -> dict[str, str]:
    return {
        "duration": _("Length of the test"),
        "last_day": _("Change of R in the last 24 h"),
        "two_thirds": _("First and last two thirds"),
        "stored_heat": _("Heat stored in the wall"),
        "nights": _("Spread of the last three nights"),
    }


@dataclass(frozen=True, eq=False)
class Average:
    """`means` are those of `Sums.over` for the `spans` of time that were used."""

    resistance: Quantity
    spans: FloatArray
    means: Mapping[str, float]
    conditions: Mapping[str, bool | None]

    @property
    def converged(self) -> bool:
        return False not in self.conditions.values()


def ratio(means: Mapping[str, float]) -> float:
    return (means["inside"] - means["outside"]) / means["flux"] if means["flux"] else np.nan


def average_method(sheet: Worksheet, sums: Sums, series: Series, wall: Wall) -> Average:
    spans = _nights(sums, series.clock, wall.night) if wall.is_light else np.empty((0, 2))
    by_night = bool(len(spans))
    if by_night:
        text = _("A light element: only the nights are used, from {start}:00 to {end}:00.")
        sheet.add(Remark(text.format(start=f"{wall.night[0]:g}", end=f"{wall.night[1]:g}")))
    else:
        spans = np.array([[0.0, min(sums.days * DAY or sums.span, sums.span)]])
        if wall.is_light:
            text = _(
                "A light element is judged by its nights, but the log has no clock time or no whole night."
            )
            sheet.add(Remark(text, warning=True))
    means = sums.over(spans)
    if not 1e-4 < ratio(means) < 1e4:
        raise InputError(_("The mean flux or the mean temperature difference is zero. Check the columns."))
    inside, outside = quantity("T_i", means["inside"], ".3f"), quantity("T_e", means["outside"], ".3f")
    resistance = sheet.work(
        _("Resistance by the average method"),
        "R",
        (inside - outside) / quantity("q", means["flux"], ".5g"),
        resistance_unit(),
        recalled_iso(),
    )
    conditions: dict[str, bool | None] = dict.fromkeys(CONDITIONS)
    if by_night:
        conditions |= _night_conditions(sheet, sums, spans, resistance)
    else:
        conditions |= _day_conditions(sheet, sums, means, resistance)
        conditions["stored_heat"] = _stored_heat(sheet, sums, means, wall, series)
    return Average(resistance, spans, means, conditions)


def _stopping() -> Origin:
    return Origin(_("ISO 9869-1:2014, as the greenTEG manual gives it"))


def _judge(sheet: Worksheet, verdict: Verdict) -> bool:
    sheet.add(verdict)
    return verdict.passed


def _within_limit(sheet: Worksheet, name: str, percent: Quantity, origin: Origin) -> bool:
    limit = Quantity(None, LIMIT_PERCENT)
    return _judge(sheet, Verdict(name, condition_labels()[name], percent, "≤", limit, "%", origin))


def _agree(sheet: Worksheet, name: str, first: Quantity, second: Quantity, origin: Origin) -> bool | None:
    label = condition_labels()[name]
    if not np.isfinite(first.value + second.value) or not second.value:
        sheet.add(NotMade(name, label, _("it needs two whole days of readings.")))
        return None
    percent = sheet.work(label, "δ", absolute((first - second) / second) * 100, "%", spec=".2f")
    return _within_limit(sheet, name, percent, origin)


def _day_conditions(
    sheet: Worksheet, sums: Sums, means: Mapping[str, float], resistance: Quantity
) -> dict[str, bool | None]:
    # Stamps that jitter must not turn 72 h of readings into 71.99.
    seconds = means["seconds"]
    seconds = sums.days * DAY if abs(seconds - sums.days * DAY) <= min(sums.step, HOUR) / 2 else seconds
    hours, needed = quantity("t", seconds / HOUR, ".1f"), Quantity(None, LEAST_HOURS)
    label, days, part = condition_labels()["duration"], sums.days, 2 * sums.days // 3
    long_enough = _judge(sheet, Verdict("duration", label, hours, "≥", needed, _("hours"), _stopping()))

    def over(name: str, first: int, last: int) -> Quantity:
        return quantity(name, ratio(sums.between(first * DAY, max(first, last) * DAY)))

    earlier, late = over("R_24", 0, days - 1), over("R_2", days - part, days)
    if days and sums.between((days - 1) * DAY, days * DAY)["seconds"] < DAY / 2:
        # With the last day mostly a gap, R could not have moved; go back until a day of readings is left out.
        covered = np.cumsum(sums.covered(DAY * np.arange(days + 1.0)))
        earlier = over("R_24", 0, int(np.searchsorted(covered, covered[-1] - DAY / 2)))
    whole_days = Origin(_("ISO 9869-1:2014, with INT(2·days/3) days in each part"), recalled=True)
    return {
        "duration": long_enough,
        "last_day": _agree(sheet, "last_day", resistance, earlier, _stopping()),
        "two_thirds": _agree(sheet, "two_thirds", over("R_1", 0, part), late, whole_days),
    }


def warming(sums: Sums) -> tuple[Quantity, Quantity] | None:
    """The last day's mean of each temperature, less the first day's."""
    first, last = sums.between(0, DAY), sums.between((sums.days - 1) * DAY, sums.days * DAY)
    if sums.days < 2 or not last["seconds"]:
        return None
    inside, outside = (last[name] - first[name] for name in ("inside", "outside"))
    return quantity("δT_i", inside, ".3f"), quantity("δT_e", outside, ".3f")


def _chain(wall: Wall, series: Series) -> tuple[float, list[tuple[float, float, float, float]]]:
    """The whole resistance, and each layer's capacity, own resistance, and those inside and outside it."""
    before = series.inside_is_air / SURFACE_COEFFICIENTS[0]
    whole = before + sum(layer[0] for layer in wall.layers) + series.outside_is_air / SURFACE_COEFFICIENTS[1]
    rows = []
    for own, capacity in wall.layers:
        rows.append((capacity, own, before, max(0.0, round(whole - before - own, 12))))
        before += own
    return whole, rows


def _stored_heat(
    sheet: Worksheet, sums: Sums, means: Mapping[str, float], wall: Wall, series: Series
) -> bool | None:
    """Two plates measure it, and a capacity gives it from the temperatures. The larger figure counts."""
    flux, shares = quantity("q", means["flux"], ".5g"), []
    if "outer_flux" in means:
        term = (flux - quantity("q_e", means["outer_flux"], ".5g")) / absolute(flux) * 100
        shares.append(sheet.work(_("Stored heat, from the two fluxes"), "s_q", term, "%", spec=".1f"))
    if wall.layers and (rise := warming(sums)):
        whole, rows = _chain(wall, series)
        outer = sum(capacity * (before + own / 2) / whole for capacity, own, before, after in rows)
        inner = sum(row[0] for row in rows) - outer
        heat = quantity("C_i", inner) * rise[0] + quantity("C_e", outer) * rise[1]
        term = heat / (absolute(flux) * quantity("t", means["seconds"])) * 100
        shares.append(sheet.work(_("Stored heat, from the heat capacity"), "s_C", term, "%", spec=".1f"))
    if not shares:
        reason = _("it needs the outer flux, or the wall's heat capacity and two whole days.")
        sheet.add(NotMade("stored_heat", condition_labels()["stored_heat"], reason))
        return None
    largest = max(shares, key=lambda share: abs(share.value))
    met = _within_limit(sheet, "stored_heat", quantity("s", abs(largest.value), ".1f"), _stopping())
    if not met:
        text = (
            _("The wall was storing heat: {share} % of the heat that passed the inner plate.")
            if largest.value > 0
            else _("The wall was giving up stored heat: {share} % of the heat that passed the inner plate.")
        )
        sheet.add(Remark(text.format(share=f"{abs(largest.value):.0f}"), warning=True))
    return met


def storage_correction(
    sheet: Worksheet, sums: Sums, series: Series, wall: Wall, average: Average
) -> Quantity | None:
    label, rise = _("Resistance corrected for storage"), warming(sums)
    if not wall.layers or rise is None or "nights" in average.conditions:
        reason = _("it needs the layers' heat capacities and two whole days, and is not for light elements.")
        sheet.add(NotMade("storage_correction", label, reason))
        return None
    resistance, rows = _chain(wall, series)
    whole, inner, outer = quantity("R_d", resistance), [], []
    for index, row in enumerate(rows, start=1):
        c, r, ri, re = (
            quantity(f"{name}{index}", value)
            for name, value in zip(("C_", "R_", "R_i", "R_e"), row, strict=True)
        )
        inner.append(c * (re / whole + r**2 / (3 * whole**2) - ri * re / whole**2))
        outer.append(c * (r / whole * (Quantity(None, 1) / 6 + (ri + re) / (3 * whole)) + ri * re / whole**2))

    def factor(text: str, name: str, terms: Sequence[Term]) -> Quantity:
        if len(terms) > 1:
            terms = [
                sheet.work(
                    _("{factor}, layer {number}").format(factor=text, number=index),
                    f"{name}{index}",
                    term,
                    _("J/(m²·K)"),
                )
                for index, term in enumerate(terms, start=1)
            ]
        return sheet.work(text, name, total(terms), _("J/(m²·K)"), recalled_iso())

    stored = (
        factor(_("Inner mass factor"), "F_i", inner) * rise[0]
        + factor(_("Outer mass factor"), "F_e", outer) * rise[1]
    )
    means = average.means
    flux = quantity("q", means["flux"], ".5g") - stored / quantity("t", means["seconds"])
    if flux.evaluate() / means["flux"] < 0.2:
        sheet.add(NotMade("storage_correction", label, _("the wall stored most of the heat that went in.")))
        return None
    difference = quantity("T_i", means["inside"], ".3f") - quantity("T_e", means["outside"], ".3f")
    return sheet.work(label, "R_c", difference / flux, resistance_unit(), recalled_iso())


def _nights(sums: Sums, clock: float | None, night: tuple[float, float]) -> FloatArray:
    """The nights that have readings nearly throughout."""
    if clock is None:
        return np.empty((0, 2))
    length = (night[1] - night[0]) % 24 * HOUR
    starts = (night[0] * HOUR - clock - sums.origin) % DAY + DAY * np.arange(-1, sums.days + 1)
    spans = np.column_stack([starts, starts + length])
    return spans[sums.covered(spans.ravel())[::2] > 0.9 * length]


def _night_conditions(
    sheet: Worksheet, sums: Sums, spans: FloatArray, resistance: Quantity
) -> dict[str, bool | None]:
    labels = condition_labels()
    breaks = np.flatnonzero(np.diff(spans[:, 0]) > 1.5 * DAY)
    in_a_row = quantity("n", len(spans) - (int(breaks[-1]) + 1 if len(breaks) else 0))
    needed = Quantity(None, LEAST_NIGHTS)
    enough = _judge(
        sheet,
        Verdict("duration", labels["duration"], in_a_row, "≥", needed, _("nights in a row"), recalled_iso()),
    )
    sheet.add(
        *(NotMade(name, labels[name], _("it does not apply to a light element.")) for name in CONDITIONS[1:])
    )
    last = [
        quantity(f"R_{index}", ratio(sums.between(*span))) for index, span in enumerate(spans[-3:], start=1)
    ]
    if not enough or not np.isfinite([night.value for night in last]).all():
        sheet.add(NotMade("nights", labels["nights"], _("it needs three nights in a row.")))
        return {"duration": enough, "nights": None}
    spread = sheet.work(
        labels["nights"], "δ", (greatest(*last) - least(*last)) / resistance * 100, "%", spec=".2f"
    )
    return {"duration": enough, "nights": _within_limit(sheet, "nights", spread, recalled_iso())}
