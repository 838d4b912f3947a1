"""Put a log's rows on one rising clock, whatever was done to the logger's clock or to the file."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from gettext import gettext as _

import numpy as np

from lab.insitu.dates import EPOCH
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.series import DAY, HOUR, gaps_in, usual_step

MOST_CHANGES = 60
"""More steps back than this are rows out of order, not changes of the clock."""
LONGEST_CHANGE = 3 * HOUR


@dataclass(frozen=True, eq=False)
class Rows:
    """`values` has a row a channel. `dated` times count seconds from 1970 on the local clock."""

    times: FloatArray
    lines: FloatArray
    values: FloatArray
    dated: bool

    def take(self, rows: object) -> "Rows":
        index = np.asarray(rows)
        return Rows(self.times[index], self.lines[index], self.values[:, index], self.dated)

    @property
    def start(self) -> datetime | None:
        return EPOCH + timedelta(seconds=float(self.times[0])) if self.dated else None


def in_order(rows: Rows, source: str, notes: list[str], local_clock: bool) -> Rows:
    """`local_clock` is false where the file states its zone, so that summer time cannot have moved it."""
    steps = np.diff(rows.times)
    if (steps < 0).sum() > 0.9 * (steps != 0).sum():
        notes.append(_("The rows run from the newest to the oldest; they are read in reverse."))
        rows = rows.take(np.arange(len(rows.times))[::-1])
    if (np.diff(rows.times) <= 0).any():
        rows = _without_copies(rows, notes)
        rows = _set_back(rows, source, notes, local_clock)
        if (np.diff(rows.times) < 0).any():
            notes.append(_("The rows were out of order, and are sorted by time."))
            rows = rows.take(np.argsort(rows.times, kind="stable"))
        rows = _merged(rows, source, notes)
    return _set_forward(rows, notes) if rows.dated and local_clock else rows


def _without_copies(rows: Rows, notes: list[str]) -> Rows:
    # A weighted sum stands for the row's values, so that copies sort next to each other.
    digest = np.sqrt(np.arange(2.0, len(rows.values) + 2)) @ np.nan_to_num(
        rows.values, nan=0.123, posinf=1e9, neginf=1e9
    )
    order = np.lexsort((digest.round(9), rows.times))
    copies = order[1:][(np.diff(rows.times[order]) == 0) & (np.abs(np.diff(digest[order])) < 1e-9)]
    if not len(copies):
        return rows
    notes.append(_("Rows that repeat an earlier one are dropped: {count}.").format(count=len(copies)))
    return rows.take(np.delete(np.arange(len(digest)), copies))


def _set_back(rows: Rows, source: str, notes: list[str], local_clock: bool) -> Rows:
    """A step back is a change of the clock if the rows after it cover the same time again."""
    times, step = rows.times.copy(), usual_step(np.unique(rows.times))
    steps = np.diff(times)
    hourly = local_clock and rows.dated and step == HOUR
    backs = np.flatnonzero((steps < 0) | (hourly & (steps == 0) & (times[1:] % DAY <= 4 * HOUR)))
    for back in backs if len(backs) <= MOST_CHANGES and step else ():
        high, low = times[back], times[back + 1]
        before, after = (((part >= low) & (part <= high)).sum() for part in np.split(times, [back + 1]))
        if before + after < 1.4 * ((high - low) / step + 1) or min(before, after) < 0.3 * max(before, after):
            continue
        shift, line = high - low + step, int(rows.lines[back + 1])
        if shift > LONGEST_CHANGE or not rows.dated:
            text = _(
                "{source}, line {line}: the time goes back, and other readings follow "
                "for times already logged. "
                "Split the file there, or add the dates or AM and PM if they are missing."
            )
            raise InputError(text.format(source=source, line=line))
        shift = HOUR if abs(shift - HOUR) <= step / 2 else shift
        times[back + 1 :] += shift
        text = _(
            "The clock was set back by {minutes} min at line {line}; later times are moved on by as much."
        )
        notes.append(text.format(minutes=round(shift / 60), line=line))
    return Rows(times, rows.lines, rows.values, rows.dated)


def _set_forward(rows: Rows, notes: list[str]) -> Rows:
    """Exactly an hour missing in the small hours of a Sunday in spring is the start of summer time."""
    times, step = rows.times.copy(), usual_step(rows.times)
    for before, after in gaps_in(rows.times):
        moment = EPOCH + timedelta(seconds=after)
        in_season = moment.month == 3 and moment.day >= 8 and moment.weekday() == 6
        if (
            in_season
            and 2 <= moment.hour <= 4
            and moment.minute * 60 <= step
            and abs(after - before - step - HOUR) < step / 2
        ):
            times[rows.times >= after] -= HOUR
            notes.append(
                _("Summer time began on {date}; later times are moved back by an hour.").format(
                    date=moment.date()
                )
            )
    return Rows(times, rows.lines, rows.values, rows.dated)


def _merged(rows: Rows, source: str, notes: list[str]) -> Rows:
    """Rows that share a time, as when a spreadsheet drops the seconds, become their mean."""
    firsts = np.flatnonzero(np.append(True, np.diff(rows.times) > 0))
    shared = len(rows.times) - len(firsts)
    if not shared:
        return rows
    if shared > 0.3 * len(rows.times) and not 0 < usual_step(rows.times[firsts]) <= 60:
        line = int(rows.lines[np.argmin(np.diff(rows.times)) + 1])
        text = _(
            "{source}, line {line}: many rows share one time. Save the log with its full dates and times."
        )
        raise InputError(text.format(source=source, line=line))
    known = np.isfinite(rows.values)
    sums = np.add.reduceat(np.where(known, rows.values, 0), firsts, axis=1)
    counts = np.add.reduceat(known, firsts, axis=1, dtype=np.int32)
    notes.append(_("Rows that share a time with another are averaged with it: {count}.").format(count=shared))
    values = np.where(counts, sums / np.maximum(counts, 1), rows.values[:, firsts])
    return Rows(rows.times[firsts], rows.lines[firsts], values, rows.dated)
