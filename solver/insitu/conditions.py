"""The conditions of ISO 9869-1 for stopping a test. Each is met, failed, or None if it cannot be checked."""

from collections.abc import Mapping
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.insitu.conventions import recalled_iso
from solver.insitu.series import DAY, HOUR, Series, Wall
from solver.insitu.storage import stored_shares
from solver.insitu.sums import Sums, resistance_of
from solver.working import NotMade, Origin, Quantity, Remark, Verdict, Worksheet, quantity
from solver.working.terms import absolute, greatest, least

CONDITIONS = ("duration", "last_day", "two_thirds", "stored_heat")
LIMIT_PERCENT, LEAST_HOURS, LEAST_NIGHTS = 5.0, 72.0, 3


def condition_labels() -> dict[str, str]:
    return {
        "duration": _("Length of the test"),
        "last_day": _("Change of R in the last 24 h"),
        "two_thirds": _("First and last two thirds"),
        "stored_heat": _("Heat stored in the wall"),
        "nights": _("Spread of the last three nights"),
    }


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


def day_conditions(
    sheet: Worksheet, sums: Sums, means: Mapping[str, float], resistance: Quantity
) -> dict[str, bool | None]:
    # Stamps that jitter must not turn 72 h of readings into 71.99.
    seconds = means["seconds"]
    seconds = sums.days * DAY if abs(seconds - sums.days * DAY) <= min(sums.step, HOUR) / 2 else seconds
    hours, needed = quantity("t", seconds / HOUR, ".1f"), Quantity(None, LEAST_HOURS)
    label, days, part = condition_labels()["duration"], sums.days, 2 * sums.days // 3
    long_enough = _judge(sheet, Verdict("duration", label, hours, "≥", needed, _("hours"), _stopping()))

    def over(name: str, first: int, last: int) -> Quantity:
        return quantity(name, resistance_of(sums.between(first * DAY, max(first, last) * DAY)))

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


def stored_heat_condition(
    sheet: Worksheet, sums: Sums, means: Mapping[str, float], wall: Wall, series: Series
) -> bool | None:
    """Where it is known in two ways, the larger figure counts."""
    shares = stored_shares(sheet, sums, means, wall, series)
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


def night_conditions(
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
        quantity(f"R_{index}", resistance_of(sums.between(*span)))
        for index, span in enumerate(spans[-3:], start=1)
    ]
    if not enough or not np.isfinite([night.value for night in last]).all():
        sheet.add(NotMade("nights", labels["nights"], _("it needs three nights in a row.")))
        return {"duration": enough, "nights": None}
    spread = sheet.work(
        labels["nights"], "δ", (greatest(*last) - least(*last)) / resistance * 100, "%", spec=".2f"
    )
    return {"duration": enough, "nights": _within_limit(sheet, "nights", spread, recalled_iso())}
