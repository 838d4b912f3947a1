"""Fit a table to the width of a printed page: share out the columns, shrink the type, and at last split."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from lab.document.blocks import Table
from lab.document.wording import typeset

PAGE = 170 / 25.4 * 72
"""The width of the text, in points."""
SIZES = (10.0, 9.0, 8.0, 7.0)
PADDING = 0.35
"""On each side of a cell, in ems."""
ROWS_IN_PART = 40
"""A compact table is cut into parts that stand side by side and each fit a printed page."""
LONGEST_WORD = 28
"""A longer word, such as a path, is broken wherever the line ends."""
ROOM_TO_WRITE = 6.0


@dataclass(frozen=True)
class Grid:
    """A table, or a part of one, as printed. `size` of the type and `widths` are in points."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    text_columns: tuple[int, ...]
    widths: tuple[float, ...]
    size: float


def grids(table: Table, page: float = PAGE, sizes: Sequence[float] = SIZES) -> list[Grid]:
    """One grid if the columns fit at any size; else several, each starting with the first column."""
    count = max(map(len, (table.header, *table.rows)))
    header, *rows = (tuple(row) + ("",) * (count - len(row)) for row in (table.header, *table.rows))
    needs = [_needs(header[column], [row[column] for row in rows]) for column in range(count)]
    groups = [list(range(count))] if count else []
    if sum(least for least, most in needs) * sizes[-1] > page:
        groups = [[0]]
        for column in range(1, count):
            if groups[-1][1:] and sum(needs[each][0] for each in (*groups[-1], column)) * 8 > page:
                groups.append([0])
            groups[-1].append(column)
    made = []
    for group in groups:
        own = [needs[column] for column in group]
        # Text squeezed to one word a line is harder to read than smaller type.
        easy = sum(max(least, min(most, 12)) for least, most in own)
        size = next((size for size in sizes if easy * size <= page), sizes[-1])
        made.append(
            Grid(
                tuple(header[column] for column in group),
                tuple(tuple(row[column] for column in group) for row in rows),
                tuple(index for index, column in enumerate(group) if column in table.text_columns),
                tuple(size * ems for ems in _shared(own, page / size)),
                size,
            )
        )
    return made


def in_parts(grid: Grid, longest: int = ROWS_IN_PART) -> list[Grid]:
    """A long grid cut into an even number of parts."""
    if len(grid.rows) <= ROWS_IN_PART // 4:
        return [grid]
    pairs = math.ceil(len(grid.rows) / (2 * longest))
    size = math.ceil(len(grid.rows) / (2 * pairs))
    return [replace(grid, rows=grid.rows[start : start + size]) for start in range(0, len(grid.rows), size)]


def folded(table: Table) -> list[Grid]:
    """A compact table's parts in pairs, with a narrow empty column between; nothing if they do not fit."""
    gap = 10.0
    halves = grids(table, (PAGE - gap) / 2, SIZES[2:]) if table.compact and not table.form else []
    # A pair is never broken, so short ones leave less of a page empty.
    if len(halves) != 1 or len(parts := in_parts(halves[0], ROWS_IN_PART // 2)) == 1:
        return []
    half, nothing = halves[0], ("",) * len(halves[0].header)
    paired = []
    for index in range(0, len(parts), 2):
        left, right = parts[index].rows, parts[index + 1].rows if parts[index + 1 :] else ()
        right += (nothing,) * (len(left) - len(right))
        paired.append(
            Grid(
                (*half.header, "", *half.header),
                tuple((*first, "", *second) for first, second in zip(left, right, strict=True)),
                (*half.text_columns, *(column + len(nothing) + 1 for column in half.text_columns)),
                (*half.widths, gap, *half.widths),
                half.size,
            )
        )
    return paired


def _needs(heading: str, cells: Sequence[str]) -> tuple[float, float]:
    """The least width of a column, and the width at which no cell wraps, in ems."""
    texts = [typeset(cell) for cell in set(cells)]
    words = [_ems(word[:LONGEST_WORD]) for text in texts for word in text.split(" ")]
    bold = [1.1 * _ems(word[:LONGEST_WORD]) for word in typeset(heading).split(" ")]
    least = max(*bold, *words, 1.0 if any(texts) or not texts else ROOM_TO_WRITE / 2)
    most = max(least, sum(bold) / 2 + 1, *map(_ems, texts), 0 if any(texts) else ROOM_TO_WRITE)
    return least + 2 * PADDING, min(most, 40) + 2 * PADDING


def _shared(needs: Sequence[tuple[float, float]], room: float) -> list[float]:
    least, most = (sum(side) for side in zip(*needs, strict=True))
    if most <= room:
        return [high + (room - most) / len(needs) for low, high in needs]
    if least >= room:
        return [low * room / least for low, high in needs]
    return [low + (high - low) * (room - least) / (most - least) for low, high in needs]


def _ems(text: str) -> float:
    narrow, wide = " \u00a0.,;:()/·ijlt²³", "mwжмфшщыю—%"
    return sum(0.32 if mark in narrow else 0.8 if mark.isupper() or mark in wide else 0.53 for mark in text)
