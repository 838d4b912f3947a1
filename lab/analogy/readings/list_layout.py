"""A table with one reading a row: x, y and U, or radius, angle and U, or the points of traced isolines."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from lab.analogy.readings.headings import Heading, is_unit, parse_headings, rejoin, stated_unit, unit_of
from lab.analogy.readings.raw import (
    RawReadings,
    is_numbering,
    is_remark,
    no_readings,
    too_many_numbers,
    voltage,
)
from lab.analogy.readings.traced_lines import traced_lines
from lab.files.units import DEGREE, with_units
from lab.table_file import Row, Table, parse_number
from solver.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class Columns:
    """What each column holds (None: nothing that is needed), and the line after which the readings start."""

    headings: Sequence[Heading | None]
    after: int
    notes: tuple[str, ...] = ()

    def find(self, quantity: str) -> list[int]:
        return [i for i, heading in enumerate(self.headings) if heading and heading.quantity == quantity]

    def unit(self, quantity: str) -> float | None:
        return next((h.unit for h in self.headings if h and h.quantity == quantity), None)

    @property
    def axes(self) -> tuple[str, str] | None:
        return next((pair for pair in (("x", "y"), ("r", "angle")) if all(map(self.find, pair))), None)


def number_rows(table: Table) -> list[Row]:
    return [row for row in table.rows if row.numbers > 1 and not is_remark(table, row)]


def headed_columns(table: Table, body: Sequence[Row]) -> Columns | None:
    """The columns by their headings, if some row above the readings names both coordinates."""
    width = Counter(len(row.cells) for row in body).most_common(1)[0][0]
    rows = [row for row in table.rows[:200] if row.cells]
    for row, below in zip(rows, rows[1:], strict=False):
        if row.numbers:
            continue
        cells, units, after = list(row.cells), list(below.cells), row.line
        if table.separator == " " and len(cells) > width and cells[0] in ("#", "%", "//"):
            del cells[0]
        if table.separator in (" ", ",", ", ") and len(cells) > width:
            cells = rejoin(cells)
        if not below.numbers and any(map(is_unit, units)) and not Columns(parse_headings(units), 0).axes:
            if table.separator == " ":
                units = [""] * (len(cells) - len(units)) + units
            cells = list(with_units(cells, units) or cells)
            after = below.line
        columns = Columns(parse_headings(cells), after)
        if columns.axes:
            names = [cell.casefold() for cell in cells]
            if "z" in names and not columns.find("volts"):  # as plotting programs head a map's values
                cells[names.index("z")] = "U"
            return Columns(parse_headings(cells), after)
    return None


def named_columns(table: Table, body: Sequence[Row], names: Sequence[str]) -> Columns:
    columns = Columns(parse_headings(names), _above(table, body))
    if not columns.axes:
        raise table.error(None, _("--columns must name x and y, or r and angle; for example n,y,x,U."))
    return columns


def _above(table: Table, body: Sequence[Row]) -> int:
    """The last line of the title. A mistyped first reading is not part of it."""
    titles = [row for row in table.rows[: body[0].line - 1] if row.cells]
    while titles and titles[-1].numbers and len(titles[-1].cells) > 1 and not is_remark(table, titles[-1]):
        titles.pop()
    return titles[-1].line if titles else 0


def usual_columns(table: Table, body: Sequence[Row], isolines: bool) -> Columns | None:
    """x, y and U in that order, after a column of numbers or labels. None if the table is too wide."""
    widths = (len(row.cells) - bool(unit_of("volts", row.cells[-1])) for row in body)
    width = Counter(widths).most_common(1)[0][0]
    first = [parse_number(row.cell(0)) for row in body]
    # Three columns of a traced line that start 1, 2, 3 are a number, x and y if the last one wanders.
    wanders = isolines and len({row.cell(2) for row in body}) > len(body) / 2
    skip = all(value is None for value in first) or (is_numbering(first) and (width > 3 or wanders))
    if width - skip > 3:
        return None
    names = ["x", "y", "U"][: width - skip]
    after = _above(table, body)
    if after and any(parse_headings(table.rows[after - 1].cells)) and len(table.rows[after - 1].cells) > 1:
        heading = table.rows[after - 1]
        if len(heading.cells) >= width and not re.search(r"\d\s*\w*$", heading.text):
            cause = _(
                "these headings do not tell which columns are x and y. Write them as x (mm), y (mm), U (V)."
            )
            raise table.error(heading, cause)
    headings = parse_headings(["n"] * skip + (names if len(names) > 1 else ["x", "y"]))
    # Whatever the headings call the columns, a unit after the name holds.
    above = table.rows[after - 1].cells if after and len(table.rows[after - 1].cells) == width else ()
    for index, (cell, usual) in enumerate(zip(above, headings, strict=False)):
        if usual and (stated := re.search(r"(?:^|[,(\[] ?)(\w+)[)\]]?$", cell)):
            headings[index] = Heading(usual.quantity, unit_of(usual.quantity, stated[1]))
    note = _("The columns have no known headings and are read as {names}.")
    return Columns(headings, after, (note.format(names=", ".join(["№"] * skip + names)),))


def read_list(table: Table, columns: Columns, isolines: bool) -> RawReadings:
    axes = columns.axes or ("x", "y")
    heading = table.rows[columns.after - 1] if columns.after else None
    if any(len(columns.find(quantity)) > 1 for quantity in (*axes, "volts")):
        raise table.error(
            heading, _("two columns hold the same quantity. Keep one, or choose with --columns.")
        )
    if not columns.find("volts") and not isolines:
        cause = _("no column of voltages is found. Head it U (V) or U (mV); for traced lines add --isolines.")
        raise table.error(heading, cause)
    rows, remarks = _reading_rows(table, columns)
    first, second = (np.array([table.number(row, columns.find(q)[0]) for row in rows]) for q in axes)
    title = " ".join(row.text for row in table.rows[: columns.after] if sum(map(bool, row.cells)) == 1)
    if table.separator in (" ", ","):
        title = " ".join(
            row.text for row in table.rows[: columns.after] if not any(parse_headings(row.cells))
        )
    volts = np.full(len(rows), np.nan)
    for column in columns.find("volts"):
        unit = columns.unit("volts") or stated_unit("volts", title) or 1.0
        volts = np.array([voltage(table, row, column, unit) for row in rows])
    notes = list(columns.notes)
    if remarks and not isolines:
        lines = ", ".join(str(row.line) for row in remarks[:10])
        notes.append(_("Lines of text among the readings are passed over: {lines}.").format(lines=lines))
    length = columns.unit(axes[0]) or columns.unit("y") or stated_unit("x", title)
    units = (length, columns.unit("y") or length)
    if axes[0] == "r":
        if columns.unit("angle") is None:
            notes.append(_("Angles are taken in degrees, anticlockwise from the x axis."))
        angle = second * (columns.unit("angle") or DEGREE)
        first, second = first * np.cos(angle), first * np.sin(angle)
    traced: tuple[IntArray, ...] = ()
    if isolines:
        traced, volts = traced_lines(table, rows, _labelled(table, rows, volts), columns.find("line"))
    elif len(rows) > 1 and not np.nan_to_num(volts).any():
        raise table.error(None, _("every voltage is zero or missing. For traced lines add --isolines."))
    frame = "polar" if axes[0] == "r" else "model"
    place = _("line {line}")  # once: each look-up of a translation searches the disk
    places = tuple(place.format(line=row.line) for row in rows)
    return RawReadings(np.column_stack([first, second]), volts, places, units, frame, traced, tuple(notes))


def _reading_rows(table: Table, columns: Columns) -> tuple[list[Row], list[Row]]:
    rows, remarks = [], []
    heading = table.rows[columns.after - 1].cells if columns.after else ()
    # Spaces do not mark an empty cell, so a short row may have lost any of its columns.
    needed = max(i for i, h in enumerate(columns.headings) if h) + 1
    for row in table.rows[columns.after :]:
        if not row.cells:
            continue
        if is_remark(table, row):
            again = parse_headings(rejoin(row.cells) if len(row.cells) > len(columns.headings) else row.cells)
            if Columns(again, 0).axes and again != list(columns.headings) and row.cells != heading:
                raise table.error(
                    row, _("a second table with other headings starts here. Give it its own file.")
                )
            remarks.append(row)
        elif any(parse_number(cell) is not None for cell in row.cells[len(columns.headings) :]):
            raise too_many_numbers(table, row)
        elif table.separator == " " and len(row.cells) < needed and None in columns.headings[:needed]:
            raise table.error(row, _("a cell is missing. Mark a missing reading with a dash."))
        else:
            rows.append(row)
    if not rows:
        raise no_readings(table)
    return rows, remarks


def _labelled(table: Table, rows: Sequence[Row], volts: FloatArray) -> FloatArray:
    """The voltages, with those that labels such as `U = 3 V` give to the point under them."""
    volts = np.where(np.nan_to_num(volts).any(), volts, np.nan)  # a column of zeros only fills the place
    labels, above = {}, 0
    for index, row in enumerate(rows):
        # The nearest text above, past blank lines and the headings that each line may repeat.
        between = [other for other in table.rows[above : row.line - 1] if other.cells]
        texts = [
            other for other in between if other.numbers or not Columns(parse_headings(other.cells), 0).axes
        ]
        if texts and above and texts[-1].line == above + 1 and not table.rows[above + 1].cells:
            texts = []  # it closes the line before
        if texts and (value := _label_volts(table, texts[-1])) is not None:
            labels[index] = value
        above = row.line
    whole = rows[-1].line - rows[0].line < len(rows)
    if list(labels) == [0] and not (whole and _label_volts(table, table.rows[rows[0].line - 2]) is not None):
        return volts  # a voltage over the whole table is its title, and names the supply
    for index, value in labels.items():
        if np.isnan(volts[index]):
            volts[index] = value
    return volts


def _label_volts(table: Table, label: Row) -> float | None:
    text = (table.separator if table.separator == "," else " ").join(label.cells)
    digits = r"([-\u2212]?\d+(?:[.,]\d+)?)"
    for value, word in reversed(re.findall(digits + r"\s*([^\W\d]+)", text)):
        if unit := unit_of("volts", word):
            return unit * (parse_number(value) or 0.0)
    if found := re.fullmatch(r"(.*?)\d*\s*[=:]\s*" + digits, text):
        (heading,) = parse_headings([found[1]])
        if heading and heading.quantity == "volts":
            return (heading.unit or 1.0) * (parse_number(found[2]) or 0.0)
    return None
