"""The time of each row of a log, from its dates and clock times or from a count."""

import re
from gettext import gettext as _

import numpy as np

from lab.files.units import span_of
from lab.insitu.columns import Body
from lab.insitu.dates import DateOrder, days_of
from lab.insitu.layout import Column, Layout
from lab.insitu.stamps import CLOCK, FORM, OFFSET
from lab.language import number
from lab.table_file import Table
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.series import DAY

EXCEL_EPOCH = 25569
"""The day number that a spreadsheet gives 1 January 1970."""
LATEST = 1e15
"""No count of time is larger, in any unit; an overload in the column of time is."""


class UnknownTimeUnit(InputError):
    """The time is a bare number."""


def row_times(
    head: Table, layout: Layout, body: Body, order: DateOrder | None, unit: float | None
) -> tuple[FloatArray, bool, bool]:
    """Each row's seconds, whether they count from 1970, and whether the stamps state their zone."""
    for part in body.times:
        part[np.abs(part) > LATEST] = np.nan
    if len(body.times) == 1 and len(body.times[0]) == 1:
        return *_counted(head, layout.times[0], body.times[0][0], unit), False
    days: FloatArray | None = None
    clock, offset = np.full(len(body.lines), np.nan), np.full(len(body.lines), np.nan)
    for part in body.times:
        if len(part) == 1:
            if _middle(part[0]) <= 1:
                clock = np.round(part[0] * DAY) if _is_flat(clock) else clock
            elif days is None and 20_000 < _middle(part[0]) < 80_000:
                days = np.floor(part[0]) - EXCEL_EPOCH
            continue
        has_date = np.isfinite(part[FORM])
        if days is None and has_date.any():
            days = np.full(len(body.lines), np.nan)
            dates = part[: FORM + 1] if has_date.all() else part[: FORM + 1, has_date]
            days[has_date] = days_of(dates, body.lines[has_date], head.source, order or layout.order)
        if _is_flat(clock):
            # A spreadsheet writes midnight as the bare date.
            clock, offset = np.where(has_date & np.isnan(part[CLOCK]), 0.0, part[CLOCK]), part[OFFSET]
    if days is None:
        minutes_first = re.search(r"(?<!h:)mm:ss|(?<!ч:)мм:сс", layout.times[0].heading, re.IGNORECASE)
        return _unwrapped(clock / 60 if minutes_first else clock), False, False
    if len(body.times) > 1:  # people write the date only where it changes
        days = days[np.maximum.accumulate(np.where(np.isfinite(days), np.arange(len(days)), 0))]
    zoned = bool(np.isfinite(offset).any())
    shift = np.nan_to_num(offset - offset[np.isfinite(offset)][0]) if zoned else 0.0
    return days * DAY + clock - shift, True, zoned


def _middle(values: FloatArray) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def _is_flat(clock: FloatArray) -> bool:
    return not np.nan_to_num(clock).any()


def _unwrapped(clock: FloatArray) -> FloatArray:
    """Times of day with no date: a fall of over half a day is the next day."""
    known = np.flatnonzero(np.isfinite(clock))
    steps, clock = np.diff(clock[known]), clock.copy()
    if len(known) and clock[known].max() <= DAY:
        forward = -1 if (steps < 0).sum() > (steps > 0).sum() else 1
        clock[known[1:]] += forward * DAY * np.cumsum(forward * steps < -DAY / 2)
    return clock


def _counted(head: Table, column: Column, values: FloatArray, unit: float | None) -> tuple[FloatArray, bool]:
    """A time written as one number: elapsed in a stated unit, a spreadsheet's day, or Unix time."""
    middle, low = _middle(values), np.nanmin(values, initial=np.inf)
    stated = unit or span_of(f"{column.heading} {column.unit.name if column.unit else ''}")
    for scale in (1.0, 1e-3):
        if low * scale > 6e8 and middle * scale < 5e9 and stated in (None, scale):
            return values * scale, True
    step = _middle(np.abs(np.diff(values)))
    if not unit and stated in (None, DAY) and low > 20_000 and middle < 80_000 and step < 1:
        return np.round((values - EXCEL_EPOCH) * DAY, 0 if step * DAY > 2 else 2), True
    if stated is None:
        cause = _(
            "the time in column {column} steps by {step}, in no stated unit. "
            "Give --time-unit, --time or --interval."
        )
        raise UnknownTimeUnit(
            f"{head.source}: " + cause.format(column=column.index + 1, step=number(step, ".4g"))
        )
    return values * stated, False
