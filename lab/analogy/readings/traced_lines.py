"""Sort the points of a file of isolines into their lines."""

from collections.abc import Sequence
from gettext import gettext as _

import numpy as np

from lab.table_file import Row, Table
from solver.arrays import FloatArray, IntArray

# As shares of the largest voltage: the step that starts another line, and the spread one line may have.
_STEP, _SPREAD = 0.02, 0.1


def traced_lines(
    table: Table, rows: Sequence[Row], volts: FloatArray, name_column: Sequence[int]
) -> tuple[tuple[IntArray, ...], FloatArray]:
    """The lines, and the voltages with each line's own filled in where only some of its points state it."""
    lines = _blocks(rows, name_column)
    volts = volts.copy()
    known = volts[np.isfinite(volts)]
    if len(lines) > 2 and len(known) == len(volts) and np.ptp(known) == 0:
        return tuple(lines), np.full(len(volts), np.nan)  # one number on every line is a placeholder
    largest = np.abs(known).max(initial=0.0)
    for line in lines:
        for before, point in zip(line, line[1:], strict=False):
            if np.isnan(volts[point]):
                volts[point] = volts[before]
    stray = not name_column and min(map(len, lines)) == 1  # a blank line that parts no isolines
    if (len(lines) == 1 or stray) and np.isfinite(volts).all():
        order = np.argsort(volts, kind="stable")
        steps = np.flatnonzero(np.diff(volts[order]) > _STEP * largest) + 1
        lines = sorted((np.sort(part) for part in np.split(order, steps)), key=lambda line: int(line[0]))
    for line in lines:
        stated = volts[line][np.isfinite(volts[line])]
        if len(line) < 2 or (len(stated) and np.ptp(stated) > _SPREAD * largest):
            cause = _(
                "the line that starts here has one point, or its voltage varies. "
                "Put a blank line between isolines, or leave out --isolines."
            )
            raise table.error(rows[line[0]], cause)
        if len(stated):
            volts[line] = np.where(np.isnan(volts[line]), stated.mean(), volts[line])
    return tuple(lines), volts


def _blocks(rows: Sequence[Row], name_column: Sequence[int]) -> list[IntArray]:
    if name_column:
        named: dict[str, list[int]] = {}
        name = ""
        for index, row in enumerate(rows):
            name = row.cell(name_column[0]) or name
            named.setdefault(name, []).append(index)
        return [np.array(line, dtype=np.intp) for line in named.values()]
    steps = np.diff([row.line for row in rows])
    # The smallest step, not 1: some files have a blank line after every row.
    breaks = np.flatnonzero(steps > steps.min(initial=2)) + 1
    return np.split(np.arange(len(rows)), breaks)
