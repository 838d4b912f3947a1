"""Write sheets of plain values as XLSX. Text is always stored as text, whatever it begins with."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lab.document.wording import printable
from lab.files.edited_files import sealed
from lab.files.outputs import write_atomically

LONGEST_TEXT = 2000
_FILLS = {"heading": "DDE3EA", "typed": "FFF9DB", "poor": "F8D7D3", "fair": "FDEBC8", "notice": "FFF3B0"}


@dataclass(frozen=True)
class Styled:
    """`style` is "title", "note", or a key of the fills. A "typed" cell is for the reader to fill in."""

    value: str | float | None
    style: str


Cell = str | float | Styled | None


@dataclass(frozen=True)
class Sheet:
    """`widths` are in characters. Rows above `frozen`, such as "C4", and columns before it stay in view."""

    name: str
    rows: Sequence[Sequence[Cell]]
    widths: Sequence[float]
    frozen: str | None = None


def headings(*texts: str) -> list[Cell]:
    return [Styled(text, "heading") for text in texts]


def plain_value(cell: Cell) -> str | float | None:
    return cell.value if isinstance(cell, Styled) else cell


def write_workbook(path: Path, sheets: Sequence[Sheet]) -> Path:
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    _add_styles(book)
    for sheet in sheets:
        _fill(book.create_sheet(sheet.name), sheet)
    content = io.BytesIO()
    book.save(content)
    return write_atomically(path, sealed(content.getvalue()))


def _add_styles(book: Any) -> None:
    from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side

    for name in ("title", "note", "plain", *_FILLS):
        font = Font(name="Calibri", size=13 if name == "title" else 11, bold=name in ("title", "heading"))
        style = NamedStyle(f"teplolab {name}", font)
        if name not in ("title", "note"):
            style.border = Border(*[Side("thin", color="B8C0C8")] * 4)
            style.alignment = Alignment(wrap_text=True, vertical="top")
        if name in _FILLS:
            style.fill = PatternFill("solid", fgColor=_FILLS[name])
        if name == "typed":
            style.number_format = "@"  # Russian Excel would take 4.5 for the fourth of May
        book.add_named_style(style)


def _fill(page: Any, sheet: Sheet) -> None:
    from openpyxl.utils import get_column_letter

    for line, row in enumerate(sheet.rows, 1):
        lines = 1
        for column, given in enumerate(row, 1):
            value, style = plain_value(given), given.style if isinstance(given, Styled) else ""
            cell = page.cell(line, column)
            cell.style = f"teplolab {style or 'plain'}"
            if isinstance(value, str) and value:
                cell.value = printable(value)[:LONGEST_TEXT]
                cell.data_type = "s"
                cell.quotePrefix = value[0] in "=+-@"  # or else editing the cell would make it a formula
            elif value != "":
                cell.value = value
            if isinstance(value, str) and style not in ("title", "note"):
                room = 0.92 * sheet.widths[column - 1]
                lines = max(lines, sum(math.ceil(len(part) / room) for part in value.split("\n")))
        if lines > 1:
            page.row_dimensions[line].height = min(15 * lines + 3, 400)
    for column, width in enumerate(sheet.widths, 1):
        page.column_dimensions[get_column_letter(column)].width = width
    page.freeze_panes = sheet.frozen
    page.page_setup.paperSize = page.PAPERSIZE_A4
    page.page_setup.orientation = "landscape" if sum(sheet.widths) > 110 else "portrait"
    page.sheet_properties.pageSetUpPr.fitToPage, page.page_setup.fitToHeight = True, 0
