"""Read a table of calibration points: a reading and a reference in each row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.calibrations.point_units import NO_UNIT, column_unit, correction_ratio
from lab.files.units import CELSIUS, MILLIVOLT, Unit, split_heading, with_units
from lab.table_file import Row, Table, is_counter, parse_number, read_table

# In this order, since "reference reading" and "correction to the reading" hold the last word too.
_ROLES = {
    "correction": r"correction|поправк",
    "reference": r"reference|\bref\b|standard\b(?! dev| unc)|\btrue\b|эталон|образцов|действительн|^[yу]\b",
    "reading": r"reading|indicat|measured|signal|\bemf\b|показани|измеренн|сигнал|эдс|^[xх]\b",
}
_QUANTITY = re.compile(
    "temperature|voltage|resistance|current|flux|pressure|load|force|deflection|"
    "температур|напряжени|сопротивлени|поток|давлени|нагрузк|прогиб"
)
_ABOUT_ANOTHER = re.compile(r"uncertain|error|deviation|неопредел|погрешн|отклонен|^u\(")


@dataclass(frozen=True)
class Points:
    """`lines` are those of the file. A unit is empty unless its column's heading gives a known one."""

    readings: tuple[float, ...]
    references: tuple[float, ...]
    lines: tuple[int, ...]
    reading_unit: str = ""
    unit: str = ""
    notes: tuple[str, ...] = ()


def read_points(
    path: Path, reading: str = "", reference: str = "", correction: str = "", units: Sequence[str] = ("", "")
) -> Points:
    """A column is named by its heading or its number. A `correction` is the reference less the reading.

    `units` are those that the user gives for the two columns, which are then left as written.
    """
    table = read_table(path)
    if reference and correction:
        raise table.error(None, _("name the column of references or that of corrections, not both."))
    filled = [row for row in table.rows if row.cells and not row.text.startswith("#")]
    header, rows = _split(filled, reading, reference or correction)
    notes = list(table.notes)
    if rows and header and (joined := with_units(header, rows[0].cells)):
        header, rows = joined, rows[1:]
    rows = _without_text(rows, notes)
    if not rows:
        raise table.error(None, _("there are no points. Each row needs a reading and a reference."))
    x = _column(header, reading, "reading")
    y = None if correction else _column(header, reference, "reference")
    if corrections := y is None and not reference:
        y = _column(header, correction, "correction")
    if (x is None or y is None) and not (reading or reference or correction) and not (corrections and y):
        x, y, corrections = *_unnamed(header, rows, (x, y), notes), False
    if x is None or y is None or x == y:
        raise _no_columns(table, header)
    whole = _whole_rows(table, header, rows, (x, y), notes)
    readings, references = ([table.number(row, column) for row in whole] for column in (x, y))
    first, second = column_unit(header, x, readings), column_unit(header, y, references)
    if corrections:
        ratio = correction_ratio(table, header[y] if y < len(header) else "", first, second)
        references = [value + ratio * change for value, change in zip(readings, references, strict=True)]
        second = first
    first, second = (NO_UNIT if given else unit for given, unit in zip(units, (first, second), strict=True))
    for column, unit in ((x, first), (y, second)):
        if unit != Unit(unit.name):
            note = _("Column {column} is converted to {unit}. Give the options in that unit too.")
            notes.append(note.format(column=column + 1, unit=CELSIUS if unit.name == "degC" else unit.name))
    return Points(
        tuple(value * first.scale + first.shift for value in readings),
        tuple(value * second.scale + second.shift for value in references),
        tuple(row.line for row in whole),
        first.name,
        second.name,
        tuple(notes),
    )


def _without_text(rows: Sequence[Row], notes: list[str]) -> list[Row]:
    """Repeated headings and signatures hold no number, and start with a word."""
    text = [row.line for row in rows if not row.numbers and row.text[0].isalpha() and row.cell(0) != "nan"]
    if text:
        note = _("Lines of text among the readings are passed over: {lines}.")
        notes.append(note.format(lines=", ".join(map(str, text[:10]))))
    passed = set(text)
    return [row for row in rows if row.line not in passed]


def _unnamed(
    header: Sequence[str], rows: Sequence[Row], known: tuple[int | None, int | None], notes: list[str]
) -> tuple[int | None, int | None]:
    """The reading and the reference in a table of just two columns of values, with a note of the choice."""
    columns = [column for column in range(len(rows[0].cells)) if rows[0].cells[column]]
    if header:
        columns = [at for at in columns if at >= len(header) or not is_counter(header[at])]
    elif len(columns) == 3 and all(row.cell(columns[0]) == str(at) for at, row in enumerate(rows, start=1)):
        del columns[0]
    if len(columns) != 2 or any(_ABOUT_ANOTHER.search(cell.casefold()) for cell in header):
        return None, None
    x, y = columns
    if not header:
        note = _("The table has no headings: column {x} is taken as the reading, {y} as the reference.")
        notes.append(note.format(x=x + 1, y=y + 1))
        return x, y
    if y >= len(header) or "correction" in map(_role, header) or _role(header[x]) == _role(header[y]) != "":
        return None, None
    units = {column: split_heading(header[column])[1] for column in columns}
    signals = [at for at in columns if column_unit(header, at, ()).name in ("V", MILLIVOLT, "ohm")]
    if known[0] == y or known[1] == x or (known == (None, None) and signals == [y]):
        x, y = y, x
    # A column that is not named for its part must at least be a measured quantity, and no time or label.
    others = [column for column in (x, y) if column not in known]
    if not all(units[column] or _QUANTITY.search(header[column].casefold()) for column in others):
        return None, None
    note = _(
        "“{x}” is taken as the reading and “{y}” as the reference. "
        "To change that, use --reading and --reference."
    )
    notes.append(note.format(x=header[x], y=header[y]))
    return x, y


def _split(rows: Sequence[Row], reading: str, reference: str) -> tuple[tuple[str, ...], Sequence[Row]]:
    """The headings and the rows under them. Whatever stands above is a preamble."""
    for place, row in enumerate(rows):
        if row.numbers > 1 and not (reading or reference):
            continue
        x, y = _column(row.cells, reading, "reading"), _column(row.cells, reference, "reference")
        y = _column(row.cells, reference, "correction") if y is None else y
        by_name = not (reading.isdecimal() or reference.isdecimal())
        if by_name and x is not None and y is not None and x != y:
            return _headings(row), rows[place + 1 :]
    bare = (place for place, row in enumerate(rows) if 2 <= row.numbers == len(row.cells))
    labelled = (place for place, row in enumerate(rows) if row.numbers >= 2)
    start = next(bare, next(labelled, len(rows)))
    # A row with a slip in it is a point to complain of, and not a heading.
    while 0 < start < len(rows) and rows[start - 1].numbers and rows[start - 1].line + 1 == rows[start].line:
        start -= 1
    if start > 1 and not rows[start - 2].numbers and with_units(rows[start - 2].cells, rows[start - 1].cells):
        start -= len(rows[start - 2].cells) > 1 and not any(map(_names_unit, rows[start - 1].cells))
    has_header = start and not rows[start - 1].numbers and len(rows[start - 1].cells) > 1
    return (_headings(rows[start - 1]) if has_header else ()), rows[start:]


def _headings(row: Row) -> tuple[str, ...]:
    """NIST's files put "Data:" before the headings."""
    return row.cells[1:] if row.cells[0] == "Data:" else row.cells


def _names_unit(cell: str) -> bool:
    """Whether the cell is a whole heading, with a name and a unit."""
    return bool(split_heading(cell)[1] and split_heading(cell)[0])


def _role(heading: str) -> str:
    words = heading.casefold().replace("_", " ")
    if _ABOUT_ANOTHER.search(words):
        return ""
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), "")


def _column(header: Sequence[str], asked: str, role: str) -> int | None:
    names = [cell.casefold() for cell in header]
    stems = [re.split(r"[\s_,(\[]", name)[0] for name in names]
    wanted = asked.strip().casefold() or role
    bare = [split_heading(name)[0] for name in names]
    for candidates in (names, bare, stems if asked else list(map(_role, header))):
        if candidates.count(wanted) == 1:
            return candidates.index(wanted)
    return int(asked) - 1 if asked.isdecimal() and 0 < len(asked.lstrip("0")) < 6 else None


def _whole_rows(
    table: Table, header: Sequence[str], rows: Sequence[Row], columns: tuple[int, int], notes: list[str]
) -> list[Row]:
    for row in rows:
        spilled = header and any(parse_number(cell) is not None for cell in row.cells[len(header) :])
        if spilled:
            raise table.error(
                row, _("there are more numbers than headings. With decimal commas, separate cells by “;”.")
            )
    whole = [row for row in rows if all(map(row.cell, columns))]
    if not whole:
        raise _no_columns(table, header)
    if lines := [str(row.line) for row in rows if not all(map(row.cell, columns))]:
        notes.append(_("Left out for an empty cell: lines {lines}.").format(lines=", ".join(lines[:20])))
    return whole


def _no_columns(table: Table, header: Sequence[str]) -> Exception:
    cause = _(
        "the columns “reading” and “reference” are not found; the headings are: {found}. Rename them, "
        "or name two columns by heading or number (--reading, --reference)."
    )
    return table.error(None, cause.format(found=", ".join(header[:12]) or "—"))
