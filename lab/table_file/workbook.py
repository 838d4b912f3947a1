"""Read the sheet of an XLSX workbook that holds its table."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from gettext import gettext as _
from itertools import islice
from typing import Any

from lab.table_file.table import MAX_BYTES, MAX_CELLS, Row, Table, not_a_table, rows_of, too_large
from solver.errors import InputError

SHEET_ROWS = 1_048_576
MOST_SHEETS = 50
FIRST_ROWS = 1000
"""A sheet is chosen by so many rows, and only then read whole."""
# Real sheets pack 5 to 20 times. One that packs far tighter is padding, and would fill the memory.
TIGHTEST_PACKING = 100


def workbook_table(content: bytes, source: str, *, words: bool = False) -> Table:
    import openpyxl

    try:
        _check_size(content, source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"][:MOST_SHEETS]
            if not sheets:
                return Table(source, ())
            ranks = (
                [_rank(_rows(sheet, FIRST_ROWS, source), words) for sheet in sheets] if sheets[1:] else [0]
            )
            sheet = sheets[ranks.index(max(ranks))]
            rows = _rows(sheet, SHEET_ROWS, source)
    except InputError:
        raise
    # A damaged workbook fails in zipfile, zlib, XML or openpyxl, each in its own way.
    except Exception as error:
        raise not_a_table(source) from error
    note = _("Several sheets hold tables; only “{sheet}” is read.").format(sheet=sheet.title)
    return Table(source, rows, notes=(note,) if sum(rank > 1 for rank in ranks) > 1 else ())


def _check_size(content: bytes, source: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
    padding = sum(part.file_size for part in parts if part.file_size > TIGHTEST_PACKING * part.compress_size)
    if sum(part.file_size for part in parts) > 2 * MAX_BYTES or padding > MAX_BYTES / 10:
        raise too_large(source)


def _rank(rows: Sequence[Row], words: bool) -> int:
    """A table outranks a title page with a few numbers, and that an empty sheet."""
    count = sum(bool(row.cells) if words else row.numbers > 1 for row in rows)
    return 3 if count > 2 else 2 if count else int(bool(rows))


def _rows(sheet: Any, most: int, source: str) -> tuple[Row, ...]:
    def records() -> Iterator[list[str]]:
        spanned = 0
        for record in islice(sheet.iter_rows(values_only=True), most):
            spanned += len(record)
            if spanned > 20 * MAX_CELLS:
                raise too_large(source)
            # A fill or a border may run to the sheet's edge, far past the last value.
            left, cells = len(record) - record.count(None), []
            for value in record:
                if not left:
                    break
                cells.append("" if value is None else str(value))
                left -= value is not None
            yield cells

    sheet.reset_dimensions()  # some programs state too small a size, which would cut the table
    return rows_of(records(), source)
