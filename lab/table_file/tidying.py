"""What people put into a table besides its data, and the commas that cannot be trusted."""

import re
from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _

from lab.table_file.numbers import parse_number
from lab.table_file.table import Row, Table

HEADING_ROWS = 200
_DASHES = re.compile(r"[-–—:=]*")
_SUMMARY = re.compile(
    r"(totals?|sum|mean|average|avg|итого|всего|сумма|средн(ее|яя|ие)|ср\.? ?знач\w*)"
    r"( values?| значени[ея])?[.:]?",
    re.IGNORECASE,
)
_COUNTER = re.compile(r"#|№.*|n|no\.?|n?\s*п[/.]?\s*п\.?|номер.*|index|row|unnamed: 0", re.IGNORECASE)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def is_counter(heading: str) -> bool:
    """Whether a column under this heading only numbers the rows."""
    return bool(_COUNTER.fullmatch(heading))


def tidied(table: Table) -> Table:
    """Rules, a row that numbers the columns and totals at the foot become empty rows."""
    _check_decimal_marks(table)
    filled = [row for row in table.rows if row.cells]
    notes, dropped = list(table.notes), set()
    for place, (above, row) in enumerate(zip(filled, filled[1:HEADING_ROWS], strict=False)):
        if len(row.cells) > 1 and all(map(_DASHES.fullmatch, row.cells)):
            if table.separator == "|" and "---" in row.text or _is_heading(above):
                dropped.add(row.line)
        elif _counts_columns(row) and any(map(_is_heading, filled[max(0, place - 1) : place + 1])):
            if above.numbers or len(above.cells) > len(row.cells) and table.separator != " ":
                continue
            if _stands_apart(row, filled[place + 2 : place + 7]):
                dropped.add(row.line)
                note = _("Line {line} numbers the columns, and is passed over.")
            else:
                note = _("Line {line} is read as data. If it only numbers the columns, delete it.")
            notes.append(note.format(line=row.line))
    for row in filled[:-10:-1]:
        if row.numbers and row is not filled[0] and _SUMMARY.fullmatch(next(filter(None, row.cells))):
            dropped.add(row.line)
            notes.append(_("Line {line} sums up the table, and is passed over.").format(line=row.line))
        elif row.numbers > 1:
            break
    rows = tuple(Row(row.line, ()) if row.line in dropped else row for row in table.rows)
    return replace(table, rows=rows, notes=tuple(notes))


def _is_heading(row: Row) -> bool:
    return not row.numbers and sum(any(map(str.isalpha, cell)) for cell in row.cells) > 1


def _counts_columns(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    return len(cells) > 1 and all(cell == str(count) for count, cell in enumerate(cells, start=1))


def _stands_apart(row: Row, below: Sequence[Row]) -> bool:
    """The fewer the columns, the likelier that 1, 2, 3 is a reading like those under it."""
    if len(below) < 2:
        return False
    start = row.cells.index("1")
    first, second = below[0].cell(start), below[0].cell(start + 1)
    worded = range(start, len(row.cells))
    if any(all(each.cell(at) and parse_number(each.cell(at)) is None for each in below) for at in worded):
        return True
    if row.numbers > 2 and [each.cell(start) for each in below[:3]] == ["1", "2", "3"]:
        return True  # the numbering of the rows starts under it
    if row.numbers > 3:
        return first != "2" and (first != "1" or below[1].cell(start) != "1")
    return row.numbers == 3 and len(below) == 5 and first not in ("1", "2") and second != "2"


def _check_decimal_marks(table: Table) -> None:
    """Beside 987.5, the cell 1,234 may be a thousand times what it seems."""
    doubtful = None
    for row in table.rows:
        for cell in row.cells:
            if "," in cell and parse_number(cell):
                if not _THOUSANDS.fullmatch(cell):
                    return
                doubtful = doubtful or (row, cell)
    points = (cell for row in table.rows for cell in row.cells if "." in cell)
    if doubtful and (table.separator == "," or any(map(parse_number, points))):
        cause = _("the comma in “{cell}” may mark decimals or thousands. Write the number without it.")
        raise table.error(doubtful[0], cause.format(cell=doubtful[1]))


def check_commas(table: Table, rows: Sequence[Row]) -> None:
    """Refuse a matrix whose decimal commas have cut each number in two: it has no headings to show that.

    Whole parts and fractions then alternate, and a row zigzags as no field does.
    """
    if table.separator != "," or any("." in cell for row in rows for cell in row.cells):
        return
    turns = []
    for row in rows[:50]:
        values = [value for value in map(parse_number, row.cells) if value is not None]
        turns += [(b - a) * (c - b) < 0 for a, b, c in zip(values, values[1:], values[2:], strict=False)]
    if len(turns) >= 12 and sum(turns) > 0.7 * len(turns):
        cause = _("commas seem to mark both the decimals and the cells. Save the file with semicolons.")
        raise table.error(rows[0], cause)
