"""A table laid out as the sheet is: a voltage in each cell, with or without coordinates along its edges."""

from collections.abc import Sequence
from gettext import gettext as _

import numpy as np

from lab.analogy.readings.headings import stated_unit, words
from lab.analogy.readings.raw import (
    RawReadings,
    is_gap,
    is_numbering,
    is_remark,
    no_readings,
    voltage,
)
from lab.table_file import Row, Table, check_commas, parse_number


def matrix_rows(table: Table) -> list[Row]:
    """The rows of the matrix, without the title and without empty columns on its left."""
    rows = [row for row in table.rows if row.cells]
    start = next(
        (i for i, row in enumerate(rows) if _starts_matrix(table, row, rows[i + 1 : i + 2])), len(rows)
    )
    rows = rows[start : start + 1] + [row for row in rows[start + 1 :] if not is_remark(table, row)]
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [Row(row.line, row.cells[margin:]) for row in rows]


def _starts_matrix(table: Table, row: Row, below: Sequence[Row]) -> bool:
    if row.numbers > 1 and {"x", "y"} & set(words(row.text)[:2]) and row.numbers * 2 >= len(row.cells):
        return True
    named = [cell for cell in row.cells if cell[:1].isalpha() and not _is_blank(cell)]
    if len(named) >= max(2, row.numbers):  # a title such as: Team; 2; Variant; 7
        return False
    return row.numbers > 0 and not is_remark(table, row) and (row.numbers > 1 or _narrows(row, below))


def _narrows(row: Row, below: Sequence[Row]) -> bool:
    return all(is_gap(cell) or parse_number(cell) is not None for cell in row.cells) and bool(below)


def edges(table: Table, rows: Sequence[Row]) -> tuple[list[float], list[float], str] | None:
    """The coordinates along the top and down the side, and the text of the corner, if the matrix has them."""
    if len(rows) < 3:
        return None
    top = list(rows[0].cells)
    width = max(len(row.cells) for row in rows[1:])
    corner = ""
    while top and parse_number(top[0]) is None:
        corner += " " + top.pop(0)
    if not corner and len(top) >= width:
        corner = top.pop(0)
    across = [value for value in map(parse_number, top) if value is not None]
    down = [value for row in rows[1:] if (value := parse_number(row.cell(0))) is not None]
    if len(across) < max(2, len(top), width - 1) or len(down) < len(rows) - 1:
        return None
    steps = np.diff(across), np.diff(down)
    if not all((step > 0).all() or (step < 0).all() for step in steps):
        return None
    # Voltages can rise along both edges too, but not in even steps from a corner of zero.
    even = all(np.allclose(step, step[0], rtol=1e-3) for step in steps)
    if parse_number(corner) is not None and not (parse_number(corner) == 0 and even and width > 3):
        return None
    return across, down, corner


def read_matrix(table: Table, rows: Sequence[Row], pitch_given: bool) -> RawReadings:
    check_commas(table, rows)
    found = edges(table, rows)
    title = " ".join(row.text for row in table.rows[: rows[0].line - 1]) + " " + (found[2] if found else "")
    if found and not (pitch_given and is_numbering([*found[0]]) and is_numbering([*found[1]])):
        across, down, corner = found
        if pitch_given:
            cause = _(
                "this row and the first column look like coordinates. Remove them, or leave out --pitch."
            )
            raise table.error(rows[0], cause)
        rows, skip, frame = rows[1:], 1, "model"
        x_down = [word for word in words(corner) if word in ("x", "y")] == ["x", "y"]
        note = _("The matrix is read with {across} along its first row and {down} down its first column.")
        notes = [note.format(across="y" if x_down else "x", down="x" if x_down else "y")]
    else:
        top = [parse_number(cell) for cell in rows[0].cells]
        numbered = len(rows) > 1 and (found is not None or is_numbering(top))
        rows = rows[1:] if numbered else rows
        first = [parse_number(row.cell(0)) for row in rows]
        labels = all(row.cell(0).isalpha() and not _is_blank(row.cell(0)) for row in rows)
        skip, frame, x_down = int(is_numbering(first) or labels), "cells", False
        across = [float(i) for i in range(max(len(row.cells) for row in rows) - skip)]
        down = [float(i) for i in reversed(range(len(rows)))]
        notes = [_("The first column of the matrix is taken as row numbers.")] if skip else []
        notes += [_("The first row of the matrix is taken as column numbers.")] if numbered else []
    points, volts, places = [], [], []
    volt = stated_unit("volts", title) or 1.0
    place = _("line {line}, column {column}")
    for row, row_coordinate in zip(rows, down, strict=True):
        for column, coordinate in enumerate(across, start=skip):
            if not _is_blank(row.cell(column)):
                points.append((row_coordinate, coordinate) if x_down else (coordinate, row_coordinate))
                volts.append(voltage(table, row, column, volt))
                places.append(place.format(line=row.line, column=column + 1))
    if not points:
        raise no_readings(table)
    if table.separator == " " and len({len(row.cells) for row in rows}) > 1:
        notes.append(_("The rows differ in length; the short ones are taken to start at the left edge."))
    unit = stated_unit("x", title)
    return RawReadings(
        np.array(points, float), np.array(volts), tuple(places), (unit, unit), frame, notes=tuple(notes)
    )


def _is_blank(cell: str) -> bool:
    """A matrix is a rectangle and a model seldom is, so such a cell is off the sheet and no gap."""
    return is_gap(cell) or cell.casefold() == "nan"
