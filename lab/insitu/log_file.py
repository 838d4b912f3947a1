"""Read a wall's record, or an export: BenchLink, Campbell TOA5, HOBOware, PicoLog, plain CSV or XLSX."""

import re
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.files.units import TEMPERATURES, Unit, parse_unit, span_of
from lab.insitu.columns import Body, read_body
from lab.insitu.dates import DateOrder, days_of
from lab.insitu.layout import Column, Layout, find_layout
from lab.insitu.log import Channel, Log
from lab.insitu.screening import mark_sentinels, screened
from lab.insitu.stamps import CLOCK, FORM, OFFSET
from lab.insitu.timeline import Rows, in_order
from lab.records.file import mark_of
from lab.table_file import Row, Table, open_table
from solver.arrays import BoolArray, FloatArray
from solver.errors import InputError
from solver.insitu.series import DAY
from solver.notation import number
from solver.progress import Progress, silent

EXCEL_EPOCH = 25569
"""The day number that a spreadsheet gives 1 January 1970."""
LATEST = 1e15
"""No count of time is larger, in any unit; an overload in the column of time is."""


class UnknownTimeUnit(InputError):
    """The time is a bare number."""


@dataclass(frozen=True)
class Reading:
    """What a file may leave unsaid. `time_unit` and `interval` (for a log with no times) are seconds."""

    dates: DateOrder | None = None
    time: str | None = None
    time_unit: float | None = None
    interval: float | None = None


def read_log(path: Path, reading: Reading | None = None, *, progress: Progress = silent) -> Log:
    """Raises `AmbiguousDates` where the user must say which number of a date is the day."""
    if mark_of(path):
        from lab.wall_log import read_record

        return read_record(path, progress)
    return _read_export(path, reading or Reading(), progress)


def _read_export(path: Path, reading: Reading, progress: Progress) -> Log:
    table = open_table(path)
    head, notes = table.head, list(table.head.notes)
    layout = find_layout(head, reading.time, timeless=reading.interval is not None)
    body = read_body(table, layout, progress)
    kept = [place for place, column in enumerate(layout.channels) if _is_channel(column, body, place, layout)]
    if not kept:
        raise head.error(None, _("there are no rows with a time and a reading."))
    for place in sorted(body.words.keys() - {*kept}):
        if layout.channels[place].unit:
            note = _("{channel}: no cell holds a number (“{text}”), so the column is left out.")
            notes.append(note.format(channel=layout.channels[place].name, text=body.words[place][2][:30]))
    values = body.values if len(kept) == len(body.values) else body.values[kept]
    for row in values:
        mark_sentinels(row)
    filled = np.asarray(~np.isnan(values).all(axis=0))
    times, dated, zoned = _times(head, layout, body, filled, reading)
    timed = np.isfinite(times)
    _check_untimed(head, body.lines[filled & ~timed], int(timed.sum()), notes)
    rows = Rows(times, body.lines, values, dated)
    rows = in_order(
        rows if timed.all() else rows.take(timed), head.source, notes, not (zoned or layout.zone_stated)
    )
    seconds, channels = rows.times - rows.times[0], []
    for place, readings in zip(kept, rows.values, strict=True):
        column = layout.channels[place]
        unit = column.unit or parse_unit(body.suffixes.get(place, "")) or Unit("")
        channels.append(screened(_channel(column, unit, readings, notes), seconds))
        if place in body.words:
            count, line, text = body.words[place]
            note = _(
                "{channel}: cells that are not numbers are gaps: {count}, the first “{text}” at line {line}."
            )
            notes.append(note.format(channel=column.name, count=count, text=text[:30], line=line))
    elapsed = 0.0 if rows.dated else float(rows.times[0])
    return Log(
        str(path),
        seconds,
        tuple(channels),
        rows.start,
        layout.format,
        layout.virtual,
        tuple(notes),
        elapsed=elapsed,
    )


def _is_channel(column: Column, body: Body, place: int, layout: Layout) -> bool:
    """Columns of remarks or events are not channels, and nor is a nameless one that counts the rows."""
    values = body.values[place]
    if np.isnan(values).all():
        return (
            place not in body.words
            and bool(column.heading)
            and (column.unit is not None or layout.format == "TOA5")
        )
    start = values[:50]
    steps = np.diff(start[np.isfinite(start)])
    return bool(column.heading) or len(steps) < 3 or not (steps == 1).all()


def _channel(column: Column, unit: Unit, values: FloatArray, notes: list[str]) -> Channel:
    if unit == TEMPERATURES["K"] and not (values[np.isfinite(values)] > 150).any():
        notes.append(
            _("{channel}: the values are too low for kelvins, so the unit is left open.").format(
                channel=column.name
            )
        )
        unit = Unit("")
    return Channel(
        column.name,
        unit.name,
        values * unit.scale + unit.shift,
        heading=column.heading,
        column=column.index + 1,
        written=(unit.scale, unit.shift),
    )


def _check_untimed(head: Table, lines: FloatArray, timed: int, notes: list[str]) -> None:
    if not timed or len(lines) > max(5, 0.05 * timed):
        place = Row(int(lines[0]), ()) if len(lines) else None
        raise head.error(
            place,
            _("the time cannot be read. Write it as 2025-01-31 16:30:00, or name its column with --time."),
        )
    if len(lines):
        text = _("Rows with no readable time are left out: {count}, the first at line {line}.")
        notes.append(text.format(count=len(lines), line=int(lines[0])))


def _times(
    head: Table, layout: Layout, body: Body, filled: BoolArray, reading: Reading
) -> tuple[FloatArray, bool, bool]:
    """Each row's seconds, whether they count from 1970, and whether the stamps state their zone."""
    if reading.interval is not None:
        return np.where(filled, (body.lines - body.lines[0]) * reading.interval, np.nan), False, False
    for part in body.times:
        part[np.abs(part) > LATEST] = np.nan
    if len(body.times) == 1 and len(body.times[0]) == 1:
        return *_counted(head, layout.times[0], body.times[0][0], reading.time_unit), False
    days: FloatArray | None = None
    clock, offset = np.full(len(filled), np.nan), np.full(len(filled), np.nan)
    for part in body.times:
        if len(part) == 1:
            if _middle(part[0]) <= 1:
                clock = np.round(part[0] * DAY) if _is_flat(clock) else clock
            elif days is None and 20_000 < _middle(part[0]) < 80_000:
                days = np.floor(part[0]) - EXCEL_EPOCH
            continue
        has_date = np.isfinite(part[FORM])
        if days is None and has_date.any():
            days = np.full(len(filled), np.nan)
            dates = part[: FORM + 1] if has_date.all() else part[: FORM + 1, has_date]
            days[has_date] = days_of(dates, body.lines[has_date], head.source, reading.dates or layout.order)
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
