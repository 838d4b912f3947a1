"""Readings as a table gives them, before the unit of length is settled."""

import math
import re
from dataclasses import dataclass
from gettext import gettext as _

from lab.analogy.readings.headings import Heading, parse_headings, unit_of
from lab.table_file import Row, Table, parse_number
from solver.arrays import FloatArray, IntArray
from solver.errors import InputError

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
    lines: tuple[IntArray, ...] = ()
    notes: tuple[str, ...] = ()


def no_readings(table: Table) -> InputError:
    return table.error(None, _("there are no readings in the file."))


def too_many_numbers(table: Table, row: Row) -> InputError:
    cause = _("the row has more numbers than the table has columns. Are decimal commas splitting them?")
    return table.error(row, cause)


def is_gap(cell: str) -> bool:
    return cell.casefold() in _NO_READING or cell.casefold() in _OVERLOAD


def _with_unit(text: str) -> tuple[float, float] | None:
    """The number and the size of its unit in a text such as `825 mV`."""
    found = re.fullmatch(r"(.*\d)\s*([^\W\d]+)", text)
    if found and (value := parse_number(found[1])) is not None and (unit := unit_of("volts", found[2])):
        return value, unit
    return None


def voltage(table: Table, row: Row, column: int, unit: float) -> float:
    """The volts in a cell, or NaN where the cell says that there are none.

    A meter that changes its range writes the unit after each reading, and that wins over the column's `unit`.
    """
    if is_gap(row.cell(column)):
        return math.nan
    value, unit = _with_unit(row.cell(column)) or (
        table.number(row, column),
        unit_of("volts", row.cell(column + 1)) or unit,
    )
    return value * unit if abs(value) < _SCPI_OVERLOAD else math.nan


def is_remark(table: Table, row: Row) -> bool:
    """A comment, or a row of words alone: a label between lines, or a signature under the table."""
    if row.text.startswith(("#", "%", "//")) or _with_unit(row.text):
        return True
    if not row.text[:1].isalpha() or row.cell(0).casefold() == "nan":
        return False
    if is_gap(row.cell(0)):  # an x marks a gap, but it also starts a repeated row of headings
        return (
            Heading("y") in [Heading(h.quantity) for h in parse_headings(row.cells) if h] and not row.numbers
        )
    filled = sum(map(bool, row.cells))
    return filled == 1 or (row.numbers == 0 if table.separator != " " else 2 * row.numbers < filled + 1)


def is_numbering(values: list[float | None]) -> bool:
    return len(values) > 2 and values[0] in (0, 1) and values == [values[0] + i for i in range(len(values))]
