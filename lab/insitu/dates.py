"""Settle which of a date's numbers is the day, from the whole file."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from gettext import gettext as _
from typing import Literal

import numpy as np

from lab.insitu.stamps import DOTTED, FORM, SHORT_YEAR, YEAR_FIRST
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.series import DAY

DateOrder = Literal["dmy", "mdy", "ymd"]
EPOCH = datetime(1970, 1, 1)
_PLACES: dict[DateOrder, tuple[int, int, int]] = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}


class AmbiguousDates(InputError):
    """`readings` gives the first date as each order that fits the file would read it."""

    def __init__(self, source: str, readings: Mapping[DateOrder, datetime]) -> None:
        choices = "; ".join(f"--dates {order}: {day:%Y-%m-%d}" for order, day in readings.items())
        text = _("{source}: the file does not show which number of a date is the day. Choose: {choices}.")
        super().__init__(text.format(source=source, choices=choices))
        self.readings = readings


def order_labels() -> dict[DateOrder, str]:
    return {"dmy": _("day first"), "mdy": _("month first"), "ymd": _("year first")}


def days_of(dates: FloatArray, lines: FloatArray, source: str, order: DateOrder | None) -> FloatArray:
    """Days since 1970. `dates` has the rows FIRST to FORM of `read_stamps`."""
    # A date repeats for many rows, so only its changes are worked on.
    changes = np.flatnonzero(np.append(True, (np.diff(dates) != 0).any(axis=0)))
    distinct, forms = dates[:, changes], set(dates[FORM, changes].tolist())
    orders: list[DateOrder] = ["dmy", "mdy", "ymd"] if SHORT_YEAR in forms else ["dmy", "mdy"]
    readings = {each: _read(distinct, each) for each in ([order] if order else orders)}
    valid = {each: days for each, days in readings.items() if np.isfinite(days).all()}
    if not valid:
        best = min(readings, key=lambda each: np.isnan(readings[each]).sum())
        line = int(lines[changes[np.isnan(readings[best])][0]])
        text = _(
            "{source}, line {line}: this date does not exist when read {order}. Correct it, or give --dates."
        )
        raise InputError(text.format(source=source, line=line, order=order_labels()[best]))
    # Read the wrong way, a log leaps by a month or a year at each midnight.
    shortest = min(np.ptp(days) for days in valid.values())
    fitting = {each: days for each, days in valid.items() if np.ptp(days) <= 1.5 * shortest + 10}
    first = next(iter(fitting.values()))
    dotted = "dmy" in fitting and forms <= {DOTTED, YEAR_FIRST}  # nobody writes the month first with dots
    if not dotted and any((days != first).any() for days in fitting.values()):
        raise AmbiguousDates(
            source, {each: EPOCH + timedelta(seconds=days[0] * DAY) for each, days in fitting.items()}
        )
    return np.repeat(first, np.diff(changes, append=dates.shape[1]).astype(np.intp))


def _read(dates: FloatArray, order: DateOrder) -> FloatArray:
    year, month, day = np.where(dates[FORM] == YEAR_FIRST, dates[:3], dates[list(_PLACES[order])])
    year = np.where(year < 70, year + 2000, np.where(year < 100, year + 1900, year))
    months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
    start, end = (bound.astype("datetime64[D]").astype(np.float64) for bound in (months, months + 1))
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= end - start) & (year >= 1899) & (year < 2200)
    return np.where(exists, start + day - 1, np.nan)
