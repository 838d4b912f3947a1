"""Read a wall's record, or an export: BenchLink, Campbell TOA5, HOBOware, PicoLog, plain CSV or XLSX."""

from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.files.units import TEMPERATURES, Unit, parse_unit
from lab.insitu.columns import Body, read_body
from lab.insitu.dates import DateOrder
from lab.insitu.layout import Column, Layout, find_layout
from lab.insitu.log import Channel, Log
from lab.insitu.screening import mark_sentinels, screened
from lab.insitu.time_columns import row_times
from lab.insitu.timeline import Rows, in_order
from lab.records.file import mark_of
from lab.table_file import Row, Table, open_table
from solver.arrays import FloatArray
from solver.progress import Progress, silent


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
    if reading.interval is None:
        times, dated, zoned = row_times(head, layout, body, reading.dates, reading.time_unit)
    else:
        times = np.where(filled, (body.lines - body.lines[0]) * reading.interval, np.nan)
        dated = zoned = False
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
