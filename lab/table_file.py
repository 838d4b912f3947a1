"""The one reader of tables: text in any usual encoding and separator, or an XLSX workbook under any name.

`read_table` holds every row. `open_table` is for long files: it holds the first rows, and streams the rest.
"""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from gettext import gettext as _
from itertools import islice, repeat, zip_longest
from pathlib import Path

from lab.text_file import decode, opened, opened_text, read_bytes
from solver.errors import InputError

MAX_BYTES = 50_000_000
MAX_ROWS = 200_000
MAX_CELLS = 5_000_000
HEAD_LINES, BLOCK_CHARACTERS = 600, 200_000

# A comma comes last because it may be a decimal mark beside any of the others.
_SEPARATORS = ("\t", ";", "|", ", ", " ", ",")
_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|[.,][0-9]+)(?:e[+-]?[0-9]+)?", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014Ее", "------ee")
_DIGIT_GROUP = re.compile(r"(?<=[0-9])[\u00a0\u202f\u2009](?=[0-9]{3}(?![0-9]))")
_DATE_THEN_COMMA = re.compile(r"[^\W\d]{3}\.? [\d ,]+:[\d:.]+(?: ?[AP]M)?\"?,[^;\t\n]*$", re.MULTILINE)
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def parse_number(cell: str) -> float | None:
    """The number in a cell, with either decimal mark and any minus sign. NaN and infinity are not numbers."""
    text = cell if cell.isascii() else _DIGIT_GROUP.sub("", cell.translate(_TYPOGRAPHY))
    if not _NUMBER.fullmatch(text):
        return None
    value = float(text.replace(",", "."))
    return value if abs(value) < float("inf") else None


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

    @property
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
        elif re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d\d?[.-][^\W\d]{3}|[^\W\d]{3}[.-]\d\d", cell):
            cause = _("column {column} holds the date “{cell}”. Excel does this to numbers: type it again.")
        else:
            cause = _("“{cell}” in column {column} is not a number. Correct it, or leave the cell empty.")
        raise self.error(row, cause.format(cell=cell[:40], column=column + 1))


def read_table(path: Path) -> Table:
    return parse_table(read_bytes(path), str(path))


def parse_table(content: bytes, source: str = "", separator: str = "") -> Table:
    """A text's `separator` is found from its rows of numbers, unless the caller knows it."""
    if len(content) > MAX_BYTES:
        raise _too_large(source)
    if content.startswith(_ZIP):
        return _workbook(content, source)
    return _text_table("\0" if content.startswith(_OLD_EXCEL) else decode(content), source, separator)


@dataclass(frozen=True)
class Block:
    """Rows as equal columns, untrimmed. `line` is the first row's, `done` the share of the file read."""

    line: int
    columns: Sequence[Sequence[str]]
    done: float


@dataclass(frozen=True)
class LongTable:
    """`head` is the first rows of a text file, or the whole of a workbook."""

    path: Path
    head: Table

    def blocks(self, line: int) -> Iterator[Block]:
        """The rows from this line on."""
        separator = self.head.separator
        if not separator:
            yield Block(line, _columns(row.cells for row in self.head.rows[line - 1 :]), 1.0)
            return
        with opened_text(self.path) as file:
            size = max(1, self.path.stat().st_size)
            for _skipped in range(line - 1):
                file.readline()
            while text := file.read(BLOCK_CHARACTERS):
                # A logger that loses power leaves zeros in its file.
                text = (text + file.readline()).replace("\0", "").replace("\ufeff", "").rstrip("\x1a")
                lines = text.removesuffix("\n").split("\n")
                try:
                    columns = _split_all(lines, separator)
                except csv.Error as error:
                    raise _not_a_table(self.head.source) from error
                yield Block(line, columns, min(1.0, file.buffer.tell() / size))
                line += len(lines)


def open_table(path: Path) -> LongTable:
    with opened(path) as file:
        start = file.read(4)
    if start in (_ZIP, _OLD_EXCEL):
        return LongTable(path, read_table(path))
    with opened_text(path) as text:
        lines = [text.readline(BLOCK_CHARACTERS) for _line in range(HEAD_LINES)]
    head = "".join(lines).rstrip("\0")
    # The spaces in a date such as 5 Oct 2014 16:30 would pass for the separator.
    commas = len(_DATE_THEN_COMMA.findall(head)) > head.count("\n") / 2
    return LongTable(path, _text_table(head, str(path), "," if commas else ""))


def _split_all(lines: Sequence[str], separator: str) -> Sequence[Sequence[str]]:
    if separator not in (" ", ", "):
        text, counts = separator.join(lines), set(map(str.count, lines, repeat(separator)))
        # Most blocks are plain and even, and one split of the whole is twice as quick as the csv module.
        if len(counts) == 1 and '"' not in text and f"{separator} " not in text:
            cells, width = text.split(separator), counts.pop() + 1
            return [cells[column::width] for column in range(width)]
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
        if len(rows) == len(lines):  # or else a stray quote has swallowed the lines after it
            return _columns(rows)
    return _columns(_split(line, separator) for line in lines)


def _columns(rows: Iterable[Sequence[str]]) -> Sequence[Sequence[str]]:
    return list(zip_longest(*rows, fillvalue=""))


def _text_table(text: str, source: str, separator: str = "") -> Table:
    if "\0" in text:
        raise _not_a_table(source)
    lines = text.replace("\ufeff", "").rstrip("\x1a").split("\n", MAX_ROWS + 1)
    try:
        separator = separator or _separator(lines)
        table = Table(source, _rows((_split(line, separator) for line in lines), source), separator)
    except csv.Error as error:
        raise _not_a_table(source) from error
    _check_decimal_marks(table)
    return table


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip()
    elif separator == ", ":
        return line.rstrip(", ").split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _separator(lines: Sequence[str]) -> str:
    """The first separator that finds nearly as many rows of numbers as the best one does."""
    filled = [line[:2000] for line in lines if line.strip()]
    sample = filled[:: max(1, len(filled) // 300)]

    def score(separator: str) -> int:
        rows = [[cell.strip() for cell in _split(line, separator)] for line in sample]
        return sum(min(2, Row(0, tuple(cells)).numbers) ** 2 for cells in rows if len(cells) > 1)

    scores = {separator: score(separator) for separator in _SEPARATORS}
    # Comma and space is a separator in its own right only where a bare comma is the decimal mark.
    if not any(re.search(r"\d,\d", line) for line in sample) or any(
        re.search(r"\d\.\d+,", line) for line in sample
    ):
        scores[", "] = 0
    return next(name for name, value in scores.items() if value >= 0.6 * max(scores.values()))


def _rows(records: Iterable[Sequence[str]], source: str) -> tuple[Row, ...]:
    rows, count = [], 0
    for line, record in enumerate(records, start=1):
        count += len(record)
        if line > MAX_ROWS + 1 or count > MAX_CELLS:
            raise _too_large(source)
        cells = [cell.strip() for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        rows.append(Row(line, tuple(cells)))
    return tuple(rows)


def _check_decimal_marks(table: Table) -> None:
    """Beside 987.5, the cell 1,234 may be a thousand times what it seems."""
    commas = [(row, cell) for row in table.rows for cell in row.cells if "," in cell and parse_number(cell)]
    if not commas or not all(re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", cell) for row, cell in commas):
        return
    others = (cell for row in table.rows for cell in row.cells if "," not in cell and parse_number(cell))
    if table.separator == "," or any("." in cell for cell in others):
        row, cell = commas[0]
        cause = _("the comma in “{cell}” may mark decimals or thousands. Write the number without it.")
        raise table.error(row, cause.format(cell=cell))


def _workbook(content: bytes, source: str) -> Table:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > 2 * MAX_BYTES:
                raise _too_large(source)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state too small a size, which would cut the table
                records = islice(sheet.iter_rows(values_only=True), MAX_ROWS + 2)
                rows = _rows((["" if v is None else str(v) for v in record] for record in records), source)
                if any(row.numbers > 1 for row in rows):
                    sheets[sheet.title] = rows
    except InputError:
        raise
    except (
        Exception
    ) as error:  # a damaged workbook fails in zipfile, zlib, XML or openpyxl, each in its own way
        raise _not_a_table(source) from error
    first = next(iter(sheets), "")
    note = _("Several sheets hold numbers; only the first, “{sheet}”, is read.").format(sheet=first)
    return Table(source, sheets.get(first, ()), notes=(note,) if len(sheets) > 1 else ())


def _not_a_table(source: str) -> InputError:
    message = _(
        "{source} is damaged, or is neither a text table nor an XLSX workbook. Save it as CSV or XLSX."
    )
    return InputError(message.format(source=source))


def _too_large(source: str) -> InputError:
    message = _("{source} is past the limit of {megabytes} MB, {rows} rows or {cells} cells. Split the file.")
    return InputError(
        message.format(source=source, megabytes=MAX_BYTES // 10**6, rows=MAX_ROWS, cells=MAX_CELLS)
    )
