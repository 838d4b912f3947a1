"""Read the body of a log into arrays, a block of rows at a time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from itertools import zip_longest

import numpy as np

from lab.files.units import parse_unit
from lab.insitu.layout import Layout
from lab.insitu.stamps import read_stamps
from lab.table_file import Block, LongTable, Row, Table, parse_number
from solver.arrays import FloatArray
from solver.progress import Progress

MOST_READINGS = 60_000_000
MOST_ROWS = 10_000_000
_MISSING = re.compile(r"|nan|n/?a|null|none|#.*|[-–—.?*_]+|нет.*|н/д", re.IGNORECASE)
_OVERLOAD = re.compile(
    r"[-+]?(inf.*|over.*|under.*|ovld|ol)|open.*|burn ?out|err.*|\+{3,}|обрыв.*|ошибка.*|кз", re.IGNORECASE
)
_WITH_UNIT = re.compile(r"([-+−]?[\d.,]+) ?(\D.*)")


@dataclass(frozen=True, eq=False)
class Body:
    """`times` has, for each column of time, its stamps or a row of numbers. An overload is infinite.

    `words` gives the count of a channel's cells that are not numbers, and the first one's line and text.
    `suffixes` gives the unit that a channel's cells carry after the number.
    """

    lines: FloatArray
    times: tuple[FloatArray, ...]
    values: FloatArray
    words: dict[int, tuple[int, int, str]]
    suffixes: dict[int, str]


def read_body(table: LongTable, layout: Layout, progress: Progress) -> Body:
    lines, values, count = [], [], 0
    times: list[list[FloatArray]] = [[] for column in layout.times]
    words: dict[int, tuple[int, int, str]] = {}
    suffixes: dict[int, str] = {}
    headings = {column.heading for column in layout.channels} - {""}
    watched = [column.index for column in layout.channels[:2]]
    for block in table.blocks(layout.first.line):
        progress(_("Reading the log"), round(100 * block.done), 100)
        cells, length = list(block.columns), max(map(len, block.columns), default=0)
        if not length:
            continue
        count += length * len(layout.channels)
        if count > MOST_READINGS:
            raise table.head.error(None, _("it holds over 60 million readings. Split the file."))
        if block.line + length > MOST_ROWS:
            raise table.head.error(None, _("it holds over 10 million rows. Split the file."))
        # Two columns show whether the block repeats the headings, which saves a look at every row.
        if any(headings.intersection(cells[index]) for index in watched if index < len(cells)):
            cells = list(zip_longest(*_readings(block, layout, table.head), fillvalue=""))
        _check_width(cells[layout.width :], block, table.head)
        cells += [("",) * length] * (layout.width - len(cells))
        lines.append(block.line + np.arange(length, dtype=np.float64))
        for parts, column in zip(times, layout.times, strict=True):
            stamped = column.index in layout.stamped
            parts.append(
                read_stamps(cells[column.index]) if stamped else _numbers(cells[column.index])[0][None]
            )
        values.append(np.empty((len(layout.channels), length)))
        for place, column in enumerate(layout.channels):
            values[-1][place], odd, suffix = _numbers(cells[column.index])
            if odd:
                known = words.get(place, (0, block.line + odd[0], cells[column.index][odd[0]].strip()))
                words[place] = (known[0] + len(odd), *known[1:])
            if suffix:
                suffixes.setdefault(place, suffix)
    return Body(
        np.concatenate(lines), tuple(np.hstack(parts) for parts in times), np.hstack(values), words, suffixes
    )


def _readings(block: Block, layout: Layout, head: Table) -> list[tuple[str, ...]]:
    """The rows, with repeats of the headings blanked. Files joined end to end must share their columns."""
    places = {
        column.heading: column.index for column in layout.channels if parse_number(column.heading) is None
    }
    places.pop("", None)
    rows, names = list(zip(*block.columns, strict=True)), places.keys()
    for index, row in enumerate(rows):
        if not names.isdisjoint(row):
            if (
                any(row[place : place + 1] != (name,) for name, place in places.items())
                and len(names & set(row)) > 1
            ):
                cause = _("the headings change here. Split the file at this line.")
                raise head.error(Row(block.line + index, ()), cause)
            rows[index] = () if len(names & set(row)) >= min(2, len(names)) else row
    return rows


def _check_width(extra: Sequence[Sequence[str]], block: Block, head: Table) -> None:
    for cells in extra if head.separator in (",", " ") else ():
        for index, cell in enumerate(cells):
            if cell and parse_number(cell.strip()) is not None:
                cause = _(
                    "there are more numbers than headings. "
                    "If commas mark decimals, save the file with semicolons."
                )
                raise head.error(Row(block.line + index, ()), cause)


def _numbers(cells: Sequence[str]) -> tuple[FloatArray, list[int], str]:
    """The values, the rows that hold words, and a unit found after the numbers."""
    text = "\x1f".join(cells)
    plain = text.replace(",", ".").split("\x1f") if "," in text else cells
    if "_" not in text and len(plain) == len(cells):  # Python would read 1_0 as ten
        try:
            return (
                np.array([cell or "nan" for cell in plain] if "" in plain else plain, dtype=np.float64),
                [],
                "",
            )
        except ValueError:
            pass
    known = {cell: _cell(cell.strip()) for cell in set(cells)}
    odd = [index for index, cell in enumerate(cells) if known[cell][0] is None]
    suffix = next((unit for value, unit in known.values() if unit), "")
    return np.array([known[cell][0] for cell in cells], dtype=np.float64), odd, suffix


def _cell(cell: str) -> tuple[float | None, str]:
    value = parse_number(cell.lstrip("'"))
    if value is not None:
        return value, ""
    if _MISSING.fullmatch(cell):
        return np.nan, ""
    if _OVERLOAD.fullmatch(cell):
        return np.inf, ""
    found = _WITH_UNIT.fullmatch(cell)
    return (parse_number(found[1]), found[2]) if found and parse_unit(found[2]) else (None, "")
