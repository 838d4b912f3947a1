"""Runs of readings that stand against the wrong points, after one was skipped or written twice."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from lab.analogy.diagnosis.fitting import LEAST_STRAY, Fit, fit
from lab.analogy.diagnosis.probed_sheet import ProbedSheet
from solver.arrays import BoolArray, FloatArray, IntArray

SHIFTS = np.array([0, 1, -1, 2, -2, 3, -3])
SLIP_COST, WORST_MISS, NO_POINT = 0.15, 0.2, 0.03
"""Shares of the supply: for a change of the shift, the most for one reading, and for one with no point."""
FEWEST_TELLING, BETTER = 4, 4.0
"""In a run, so many readings must fit their new points that many times better than any fault lets them fit
their old ones, and so must the run on average."""


@dataclass(frozen=True)
class ShiftedRun:
    """The readings from `first` to `last`, by their indices, belong `rows` further down the list."""

    first: int
    last: int
    rows: int


@dataclass(frozen=True, eq=False)
class Mended:
    """The sheet with its `runs` moved back, and the fit to that."""

    runs: tuple[ShiftedRun, ...]
    sheet: ProbedSheet
    found: Fit


def mend_rows(sheet: ProbedSheet, found: Fit) -> Mended | None:
    """None unless moving readings explains far more than the faults of `found` do.

    Along one line of points a shift is much like a lost voltage or a moved sheet, so those are preferred.
    """
    before = _unexplained(sheet, found)
    if sheet.comparison.readings.lines or (np.abs(before) > LEAST_STRAY).sum() < FEWEST_TELLING:
        return None
    runs = _runs(_likeliest_shifts(sheet), np.isfinite(sheet.comparison.readings.volts))
    while runs:
        if (moved := _moved_back(sheet, runs)) is None or len(moved.index) < len(sheet.index) / 2:
            return None
        again = fit(moved)
        after = _unexplained(moved, again)
        if len(kept := tuple(run for run in runs if _is_borne_out(run, before, after))) == len(runs):
            return Mended(runs, moved, again) if np.nanmedian(np.abs(after)) < LEAST_STRAY else None
        runs = kept
    return None


def _by_row(sheet: ProbedSheet, values: FloatArray) -> FloatArray:
    every = np.full(len(sheet.comparison.readings), np.nan)
    every[sheet.index] = values
    return every


def _unexplained(sheet: ProbedSheet, found: Fit) -> FloatArray:
    return _by_row(sheet, found.evidence.problem.straight - found.changes(found.best))


def _likeliest_shifts(sheet: ProbedSheet) -> IntArray:
    """Each reading's shift, on the cheapest path through the list (Viterbi)."""
    comparison, count = sheet.comparison, len(sheet.comparison.readings)
    # A point left blank has no place in `sheet`, and the last of a run often belongs to one.
    wanted = (comparison.scales.volts(comparison.computed) - comparison.terminals[1]) / sheet.supply
    wanted = np.pad(wanted, SHIFTS.max(), constant_values=np.nan)
    wanted[sheet.index + SHIFTS.max()] = sheet.sound.value
    values = _by_row(sheet, sheet.values)
    misses = np.abs(values[:, None] - wanted[np.arange(count)[:, None] + SHIFTS + SHIFTS.max()])
    costs = np.minimum(np.nan_to_num(misses, nan=NO_POINT), WORST_MISS)
    change = SLIP_COST * (1 - np.eye(len(SHIFTS)))
    totals, came_from = change[0], np.zeros(costs.shape, dtype=np.intp)
    for row, cost in enumerate(costs):
        ways = totals + change
        came_from[row], totals = ways.argmin(axis=1), ways.min(axis=1) + cost
    path = [int(totals.argmin())]
    for sources in came_from[:0:-1]:
        path.append(int(sources[path[-1]]))
    return np.asarray(SHIFTS[path[::-1]])


def _runs(shifts: IntArray, read: BoolArray) -> tuple[ShiftedRun, ...]:
    groups = (list(rows) for _shift, rows in groupby(np.flatnonzero(read).tolist(), shifts.__getitem__))
    runs = (
        ShiftedRun(rows[0], rows[-1], int(shifts[rows[0]])) for rows in groups if len(rows) >= FEWEST_TELLING
    )
    return tuple(run for run in runs if run.rows)


def _rows(run: ShiftedRun, count: int) -> IntArray:
    """Those whose own point is in the list."""
    return np.arange(max(run.first, -run.rows), min(run.last + 1, count - run.rows))


def _moved_back(sheet: ProbedSheet, runs: tuple[ShiftedRun, ...]) -> ProbedSheet | None:
    comparison, readings = sheet.comparison, sheet.comparison.readings
    volts = readings.volts.copy()
    for run in runs:
        volts[run.first : run.last + 1] = np.nan
    for run in runs:
        rows = _rows(run, len(volts))
        volts[rows + run.rows] = readings.volts[rows]
    measured = np.where(np.isfinite(comparison.computed), comparison.scales.celsius(volts), np.nan)
    return ProbedSheet.of(replace(comparison, readings=replace(readings, volts=volts), measured=measured))


def _is_borne_out(run: ShiftedRun, before: FloatArray, after: FloatArray) -> bool:
    rows = _rows(run, len(before))
    rows = rows[np.isfinite(before[rows] + after[rows + run.rows])]
    old, new = before[rows], np.abs(after[rows + run.rows])
    if (np.abs(old) > np.maximum(LEAST_STRAY, BETTER * new)).sum() < FEWEST_TELLING:
        return False
    # A run that is all off by one amount may as well be a contact that was loose for a while.
    return bool(np.abs(old - np.median(old)).sum() > BETTER * new.sum())
