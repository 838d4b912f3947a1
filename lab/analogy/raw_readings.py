"""Readings as a table gives them, before the unit of length is settled."""

import math
from dataclasses import dataclass

from lab.analogy.readings import FloatArray, IndexArray
from lab.table_file import Row, Table

_NO_READING = {"", "-", "--", "\u2212", "–", "—", "?", "x", "х", "na", "n/a", "#n/a", "#н/д", "нет"}
_OVERLOAD = {"ol", "ovld", "overload"}
_SCPI_OVERLOAD = 9e37


@dataclass(frozen=True, eq=False)
class RawReadings:
    """`coordinates` are in the file's units; `units` are those it states for the two axes, in metres.

    `frame` is "model" for coordinates on the model, "polar" for ones from a pole, and "cells" for the
    column and row numbers of a bare matrix, counted from its bottom left cell.
    """

    coordinates: FloatArray
    volts: FloatArray
    places: tuple[str, ...]
    units: tuple[float | None, float | None] = (None, None)
    frame: str = "model"
    lines: tuple[IndexArray, ...] = ()
    notes: tuple[str, ...] = ()


def is_gap(cell: str) -> bool:
    return cell.casefold() in _NO_READING or cell.casefold() in _OVERLOAD


def voltage(table: Table, row: Row, column: int) -> float:
    """The reading in a cell, or NaN where the cell says that there is none."""
    if is_gap(row.cell(column)):
        return math.nan
    value = table.number(row, column)
    return value if abs(value) < _SCPI_OVERLOAD else math.nan


def is_remark(table: Table, row: Row) -> bool:
    """A comment, or a row of words alone: a label between lines, or a signature under the table."""
    if row.text.startswith(("#", "%", "//")):
        return True
    if not row.text[:1].isalpha() or is_gap(row.cell(0)) or row.cell(0).casefold() == "nan":
        return False
    filled = sum(map(bool, row.cells))
    return filled == 1 or (row.numbers == 0 if table.separator != " " else 2 * row.numbers < filled + 1)


def is_numbering(values: list[float | None]) -> bool:
    return len(values) > 2 and values[0] in (0, 1) and values == [values[0] + i for i in range(len(values))]
