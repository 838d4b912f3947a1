"""The rows that a lab adds: every CSV or XLSX table in its catalogue folder."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from gettext import gettext as _
from itertools import count
from pathlib import Path

from lab.catalogue.bundled_rows import bundled_rows
from lab.catalogue.columns import KINDS, Kind, figure_columns, kind_of, make_row, text_columns
from lab.catalogue.headings import Headings, find_headings
from lab.catalogue.matching import folded
from lab.catalogue.provenance import OWN, Provenance
from lab.catalogue.rows import CatalogueRow
from lab.files.outputs import write_csv
from lab.files.toml_file import KeyedError, suggestion
from lab.files.user_folder import user_folder
from lab.language import current_language
from lab.table_file import Table, parse_number, read_table
from solver.errors import InputError

FORMAT = 1
Cells = Mapping[str, str]


@dataclass(frozen=True)
class _Own:
    rows: tuple[CatalogueRow, ...]
    faults: tuple[str, ...]


def own_folder() -> Path:
    return user_folder() / "catalogue"


def own_rows() -> tuple[CatalogueRow, ...]:
    return _own().rows


def own_faults() -> tuple[str, ...]:
    """Why rows or whole files were left out. One slip must not take the other rows from a class."""
    return _own().faults


def own_warnings() -> list[str]:
    return [_("A row of the lab's own was left out: {fault}").format(fault=fault) for fault in own_faults()]


def add_row(kind: Kind, cells: Cells) -> CatalogueRow:
    """`cells` are by column, as typed. A KeyedError names the one at fault."""
    known = _columns(kind)
    for column in cells:
        if column not in known:
            raise KeyedError("", (column,), _("unknown key.") + " " + suggestion(column, known))
    row = _row(kind, cells, _taken(own_rows()))
    _append(kind, [row])
    return row


def add_file(path: Path) -> tuple[CatalogueRow, ...]:
    """Every row of a table, or none if one is at fault."""
    table = _read(path)
    rows, faults = _table_rows(table, _taken(own_rows()))
    if faults:
        raise InputError("\n".join(faults[:10]))
    if not rows:
        raise table.error(None, _("there are no rows under the headings."))
    _append(kind_of(rows[0]), rows)
    return tuple(rows)


def _own() -> _Own:
    stamps = []
    for path in sorted(own_folder().glob("*")):
        # Excel and LibreOffice leave a lock file beside a table that is open.
        if path.suffix.lower() in (".csv", ".xlsx") and path.is_file() and path.name[0] not in "~.":
            status = path.stat()
            stamps.append((path, status.st_mtime_ns, status.st_size))
    return _load(tuple(stamps), current_language())


@lru_cache(maxsize=2)
def _load(stamps: tuple[tuple[Path, int, int], ...], language: str) -> _Own:
    """The files' times and sizes, and the language of the faults, serve only as the cache's key."""
    rows: list[CatalogueRow] = []
    faults: list[str] = []
    for stamp in stamps:
        try:
            found, refused = _table_rows(_read(stamp[0]), _taken(rows))
        except InputError as error:
            found, refused = [], [str(error)]
        rows += found
        faults += refused
    return _Own(tuple(rows), tuple(faults))


def _read(path: Path) -> Table:
    return read_table(path, words=True)


def _taken(own: Sequence[CatalogueRow]) -> set[str]:
    return {folded(row.id) for rows in (own, *map(bundled_rows, KINDS)) for row in rows}


def _columns(kind: Kind) -> list[str]:
    texts = list(text_columns(kind))
    return [*texts[:-2], *figure_columns(kind), *texts[-2:], "format"]


def _headings(table: Table) -> Headings:
    return find_headings(table, {kind: _columns(kind) for kind in KINDS})


def _table_rows(table: Table, taken: set[str]) -> tuple[list[CatalogueRow], list[str]]:
    headings = _headings(table)
    kind, rows, faults = headings.kind, [], []
    for line, cells in headings.records(table):
        try:
            if len(line.cells) > len(headings.columns):
                raise InputError(_("there are more cells than headings. Put text with a comma in quotes."))
            rows.append(_row(kind, cells, taken))
            taken.add(folded(rows[-1].id))
        except InputError as error:
            faults.append(str(table.error(line, str(error))))
    return rows, faults


def _row(kind: Kind, cells: Cells, taken: set[str]) -> CatalogueRow:
    if (parse_number(cells.get("format", "")) or FORMAT) > FORMAT:
        raise KeyedError("", ("format",), _("a newer teplolab wrote this row. Update the program."))
    row = make_row(kind, cells, Provenance(OWN, remark=cells.get("source", "").strip()), figure_columns(kind))
    if folded(row.id) in taken:
        cause = _("the catalogue already has “{id}”. Give this row another id.").format(id=row.id)
        raise KeyedError("", ("id",), cause)
    return row


def _append(kind: Kind, rows: Sequence[CatalogueRow]) -> None:
    names = (f"{kind}-{serial}.csv" if serial > 1 else f"{kind}.csv" for serial in count(1))
    path, columns = next(filter(_can_rewrite, map(own_folder().joinpath, names))), _columns(kind)
    records = [*_kept(path, kind), *map(_cells, rows)]
    write_csv(path, columns, ([record.get(column) for column in columns] for record in records))


def _can_rewrite(path: Path) -> bool:
    """Not if the lab has added a title, remarks or totals, which would be lost."""
    if not path.exists():
        return True
    table = _read(path)
    headings = _headings(table)
    filled = sum(bool(row.cells) for row in table.rows)
    return all(headings.columns) and not table.notes and filled == 1 + len(headings.records(table))


def _kept(path: Path, kind: Kind) -> Iterator[dict[str, str | float]]:
    """What the file holds already, faulty rows too: they are the lab's to correct."""
    if not path.exists():
        return
    table, figures = _read(path), figure_columns(kind)
    headings = _headings(table)
    for line, cells in headings.records(table):
        if headings.kind != kind or len(line.cells) > len(headings.columns):
            raise table.error(line, _("this row does not fit the headings. Correct it before adding more."))
        numbers = {key: parse_number(cell) for key, cell in cells.items() if key in figures}
        yield {**cells, **{key: value for key, value in numbers.items() if value is not None}}


def _cells(row: CatalogueRow) -> dict[str, str | float]:
    texts = {"id": row.id, "name": row.names[0], "name_ru": row.names[1], "edition": row.edition}
    texts |= {key: getattr(row, key, None) or "" for key in ("country", "humidity_zone")}
    texts["source"] = row.provenance.remark
    return {**{key: " ".join(text.split()) for key, text in texts.items()}, **row.figures, "format": FORMAT}
