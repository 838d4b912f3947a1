"""Read a table of calibration points: a reading and a reference in each row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.table_file import Row, Table, parse_number, read_table

_READING = ("reading", "readings", "показание", "показания", "x")
_REFERENCE = ("reference", "эталон", "y")
_CORRECTION = ("correction", "поправка")
_UNITS = {
    **dict.fromkeys(("degC", "°C", "°С", "C"), "degC"),
    **dict.fromkeys(("V", "В"), "V"),
    **dict.fromkeys(("mV", "мВ"), "mV"),
    **dict.fromkeys(("ohm", "ohms", "Ohm", "Ω", "Ом"), "ohm"),
    **dict.fromkeys(("W/m²", "W/m2", "Вт/м²", "Вт/м2"), "W/m²"),
}


@dataclass(frozen=True)
class Points:
    """`lines` are those of the file. A unit is empty unless its column's heading gives a known one."""

    readings: tuple[float, ...]
    references: tuple[float, ...]
    lines: tuple[int, ...]
    reading_unit: str = ""
    unit: str = ""
    notes: tuple[str, ...] = ()


def unit_code(text: str) -> str:
    """The register's spelling of a unit that was typed in either language."""
    return _UNITS.get(text.strip(), text.strip())


def read_points(path: Path, reading: str = "", reference: str = "", correction: str = "") -> Points:
    """A column is named by its heading or its number. A `correction` is the reference less the reading."""
    table = read_table(path)
    if reference and correction:
        raise table.error(None, _("name the column of references or that of corrections, not both."))
    filled = [row for row in table.rows if row.cells and not row.text.startswith("#")]
    header, rows = _split(filled, reading, reference or correction)
    if not rows:
        raise table.error(None, _("there are no points. Each row needs a reading and a reference."))
    notes = list(table.notes)
    if not header and not (reading or reference or correction) and len(rows[0].cells) == 2:
        reading, reference = "1", "2"
        notes.append(_("The table has no headings: column 1 is taken as the reading, 2 as the reference."))
    x = _column(header, reading, _READING)
    y = None if correction else _column(header, reference, _REFERENCE)
    if corrections := y is None and not reference:
        y = _column(header, correction, _CORRECTION)
    if x is None or y is None or x == y:
        raise _no_columns(table, header)
    whole = _whole_rows(table, header, rows, (x, y), notes)
    pairs = [(table.number(row, x), table.number(row, y)) for row in whole]
    return Points(
        tuple(first for first, second in pairs),
        tuple(first + second if corrections else second for first, second in pairs),
        tuple(row.line for row in whole),
        _unit(header, x),
        _unit(header, x if corrections else y),
        tuple(notes),
    )


def _split(rows: Sequence[Row], reading: str, reference: str) -> tuple[tuple[str, ...], Sequence[Row]]:
    """The headings and the rows under them. Whatever stands above is a preamble."""
    for place, row in enumerate(rows):
        x, y = _column(row.cells, reading, _READING), _column(row.cells, reference, _REFERENCE + _CORRECTION)
        by_name = not (reading.isdecimal() or reference.isdecimal())
        if by_name and x is not None and y is not None and x != y:
            return _headings(row), rows[place + 1 :]
    bare = (place for place, row in enumerate(rows) if 2 <= row.numbers == len(row.cells))
    labelled = (place for place, row in enumerate(rows) if row.numbers >= 2)
    start = next(bare, next(labelled, len(rows)))
    # A row with a slip in it is a point to complain of, and not a heading.
    while 0 < start < len(rows) and rows[start - 1].numbers and rows[start - 1].line + 1 == rows[start].line:
        start -= 1
    has_header = start and not rows[start - 1].numbers
    return (_headings(rows[start - 1]) if has_header else ()), rows[start:]


def _headings(row: Row) -> tuple[str, ...]:
    """NIST's files put "Data:" before the headings."""
    return row.cells[1:] if row.cells[0] == "Data:" else row.cells


def _column(header: Sequence[str], asked: str, usual: Sequence[str]) -> int | None:
    names = [cell.casefold() for cell in header]
    stems = [re.split(r"[\s_,(\[]", name)[0] for name in names]
    for wanted in [asked.strip().casefold()] if asked else usual:
        for candidates in (names, stems):
            if candidates.count(wanted) == 1:
                return candidates.index(wanted)
    return int(asked) - 1 if asked.isdecimal() and int(asked) > 0 else None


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


def _unit(header: Sequence[str], column: int) -> str:
    words = re.findall(r"[^\s_,()\[\]]+", header[column]) if column < len(header) else []
    return _UNITS.get(words[-1], "") if len(words) > 1 else ""


def _no_columns(table: Table, header: Sequence[str]) -> Exception:
    cause = _(
        "the columns “reading” and “reference” are not found; the headings are: {found}. Rename them, "
        "or name two columns by heading or number (--reading, --reference)."
    )
    return table.error(None, cause.format(found=", ".join(header[:12]) or "—"))
