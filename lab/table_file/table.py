"""A table's rows, and the limits on them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from gettext import gettext as _

from lab.table_file.numbers import parse_number
from solver.errors import InputError

MAX_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_CELLS = 5_000_000
MAX_COLUMNS = 16_384
LONGEST_LINE = 200_000
LONGEST_CELL = 2000
"""Only a remark is longer, and it is cut there."""

# A spreadsheet's mark of text, which our own files put before what would pass for a formula.
_TEXT_MARK = re.compile(r"'(?=[-=+@\d])")


@dataclass(frozen=True)
class Row:
    """`line` counts from 1, as an editor does. Empty cells at the end are dropped."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @cached_property
    def numbers(self) -> int:
        return sum(parse_number(cell) is not None for cell in self.cells)


@dataclass(frozen=True)
class Table:
    """Every row of a file, the empty ones too. A workbook has no `separator`."""

    source: str
    rows: tuple[Row, ...]
    separator: str = ""
    notes: tuple[str, ...] = ()

    def error(self, row: Row | None, cause: str) -> InputError:
        place = self.source
        if row is not None:
            place += ", " + _("line {line}").format(line=row.line)
        return InputError(f"{place}: {cause}")

    def number(self, row: Row, column: int) -> float:
        cell = row.cell(column)
        value = parse_number(cell)
        if value is not None:
            return value
        if not cell:
            cause = _("column {column} is empty, and it needs a number.")
        elif re.fullmatch(
            r"\d{4}-\d\d-\d\d.*|\d\d?[.-][^\W\d]{3}|[^\W\d]{3}[.-]\d\d|\d\d\.\d\d\.\d{4}", cell
        ):
            cause = _("column {column} holds the date “{cell}”. Excel does this to numbers: type it again.")
        else:
            cause = _("“{cell}” in column {column} is not a number. Correct it, or leave the cell empty.")
        raise self.error(row, cause.format(cell=cell[:40], column=column + 1))


def rows_of(records: Iterable[Sequence[str]], source: str) -> tuple[Row, ...]:
    """Empty rows after the last filled one are dropped, and do not count towards the limit."""
    rows: list[Row] = []
    count = filled = widest = 0
    for line, record in enumerate(records, start=1):
        cells = [_trimmed(cell) for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        count += len(record)
        if cells:
            filled, widest = filled + 1, max(widest, len(cells))
        if count > MAX_CELLS or (cells and line > MAX_ROWS + 1):
            raise too_large(source)
        if cells:
            check_shape(filled, widest, source)
            rows += (Row(empty, ()) for empty in range(len(rows) + 1, line))
            rows.append(Row(line, tuple(cells)))
    return tuple(rows)


def check_shape(rows: int, widest: int, source: str) -> None:
    """Readers fill short rows out to the widest, so a few cells can stand for very many."""
    if widest > MAX_COLUMNS:
        raise too_wide(source)
    if rows * widest > 4 * MAX_CELLS:
        raise too_large(source)


def _trimmed(cell: str) -> str:
    cell = cell.strip()[:LONGEST_CELL]
    if not (cell.isascii() and cell.isprintable()):
        cell = " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").replace("\xad", "").split())
    return cell[1:] if cell[:1] == "'" and _TEXT_MARK.match(cell) else cell


def not_a_table(source: str) -> InputError:
    message = _(
        "{source} is damaged, or is neither a text table nor an XLSX workbook. Save it as CSV or XLSX."
    )
    return InputError(message.format(source=source))


def too_large(source: str) -> InputError:
    message = _("{source} is past the limit of {megabytes} MB, {rows} rows or {cells} cells. Split the file.")
    return InputError(
        message.format(source=source, megabytes=MAX_BYTES // 10**6, rows=MAX_ROWS, cells=MAX_CELLS)
    )


def too_wide(source: str) -> InputError:
    message = _(
        "{source} has a line past the limit of {columns} columns or {characters} characters. "
        "Check that it is a table, with one row to a line."
    )
    return InputError(message.format(source=source, columns=MAX_COLUMNS, characters=LONGEST_LINE))
