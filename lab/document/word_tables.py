"""Whatever a DOCX sets as a table: tables proper, facts, key figures and room to type."""

from collections.abc import Iterable, Sequence

from docx.document import Document as WordFile
from docx.shared import Mm, Pt
from docx.table import Table as WordTable
from docx.table import _Cell, _Row

from lab.document.blocks import Blank, Facts, Highlights
from lab.document.table_layout import PADDING, PAGE, Grid
from lab.document.word_styles import FAINT, HAIRLINE, INK, edge, markup, write

RULED = "".join(edge(side, 4, FAINT) for side in ("top", "left", "bottom", "right", "insideH", "insideV"))
LINED = edge("bottom", 4, HAIRLINE) + edge("insideH", 4, HAIRLINE)
SHORT_TABLE = 8
"""A table of no more rows than this is kept on one page."""


def add_grid(file: WordFile, grid: Grid, form: bool, whole: bool) -> None:
    table = new_table(file, grid.widths, RULED if form else LINED, PADDING * grid.size)
    styles = ["Table Text" if x in grid.text_columns else "Table Number" for x in range(len(grid.header))]
    rows = [grid.header, *grid.rows] if any(grid.header) else list(grid.rows)
    for index, texts in enumerate(rows):
        heading = index == 0 and any(grid.header)
        keep = heading or ((whole or len(grid.rows) <= SHORT_TABLE) and index < len(rows) - 1)
        row, cells = add_row(table, zip(texts, styles, strict=True), keep)
        if form:
            row.height = Mm(7.5)
        if heading:
            row._tr.get_or_add_trPr().extend(markup("<w:tblHeader/>"))
        for cell in cells:
            if heading:
                rule = f'<w:tcBorders>{edge("bottom", 8, INK)}</w:tcBorders><w:vAlign w:val="bottom"/>'
                cell._tc.get_or_add_tcPr().extend(markup(rule))
            if heading or grid.size != 10:
                _set_type(cell, grid.size, heading)
    end_table(file)


def add_facts(file: WordFile, facts: Facts) -> None:
    if facts.items:
        table = new_table(file, (PAGE / 2,) * 2, LINED)
        for index, pair in enumerate(facts.items, 1):
            keep = index < len(facts.items) <= SHORT_TABLE
            add_row(table, zip(pair, ("Table Label", "Table Text"), strict=True), keep)
        end_table(file)


def add_highlights(file: WordFile, highlights: Highlights) -> None:
    across = 4 if len(highlights.items) == 4 else 3
    for start in range(0, len(highlights.items), across):
        items = highlights.items[start : start + across]
        table = new_table(file, (PAGE / len(items),) * len(items), edge("insideV", 36, "FFFFFF"), 7)
        for key, style in (("label", "Table Label"), ("value", "Key Figure"), ("remark", "Table Label")):
            for cell in add_row(table, ((getattr(item, key), style) for item in items), key != "remark")[1]:
                cell._tc.get_or_add_tcPr().extend(markup('<w:shd w:val="clear" w:fill="F1F4F7"/>'))
        end_table(file)


def add_blank(file: WordFile, blank: Blank) -> None:
    """One frame, which grows as it is typed in: ruled lines would get in the way."""
    write(file.add_paragraph(), blank.label, "Lead In")
    row = add_row(new_table(file, (PAGE,), RULED), [("", "Normal")], unbroken=False)[0]
    row.height = Mm(min(8 * blank.lines, 230))
    end_table(file)


def new_table(file: WordFile, widths: Sequence[float], borders: str, padding: float = 4) -> WordTable:
    table: WordTable = file.add_table(0, len(widths))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    sides = "".join(f'<w:{side} w:w="{round(20 * padding)}" w:type="dxa"/>' for side in ("left", "right"))
    table._tbl.tblPr[:] = markup(
        f'<w:tblW w:w="{round(20 * sum(widths))}" w:type="dxa"/><w:jc w:val="right"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{sides}</w:tblCellMar>"
    )
    return table


def add_row(
    table: WordTable, texts: Iterable[tuple[str, str]], keep: bool = False, unbroken: bool = True
) -> tuple[_Row, list[_Cell]]:
    """`texts` are pairs of a text and its style."""
    row: _Row = table.add_row()  # type: ignore[no-untyped-call]
    cells = [_Cell(element, table) for element in row._tr.tc_lst]
    for cell, (text, style) in zip(cells, texts, strict=True):
        paragraph = write(cell.paragraphs[0], text, style)
        unbroken = unbroken and len(text) < 600
        if keep:
            paragraph.paragraph_format.keep_with_next = True
    if unbroken:
        row._tr.get_or_add_trPr().extend(markup("<w:cantSplit/>"))
    return row, cells


def end_table(file: WordFile) -> None:
    """Word joins two tables that have no paragraph between them."""
    write(file.add_paragraph(), "", "Table End")


def _set_type(cell: _Cell, size: float, bold: bool) -> None:
    paragraph = cell.paragraphs[0]
    for run in paragraph.runs:
        run.font.size, run.bold = Pt(size), bold or None
    if not paragraph.runs:
        # An empty cell is as high as its paragraph mark.
        paragraph._p.get_or_add_pPr().extend(markup(f'<w:rPr><w:sz w:val="{round(2 * size)}"/></w:rPr>'))
