"""The rows that a lab adds: every CSV or XLSX table in its catalogue folder."""

import re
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
from lab.language import current_language, number
from lab.table_file import Table, parse_number, read_table
from solver.errors import InputError

FORMAT = 1
Cells = Mapping[str, str]


@dataclass(frozen=True)
class _Own:
    """`places` are by id: the file, the record's place in it, and its line."""

    rows: tuple[CatalogueRow, ...]
    faults: tuple[str, ...]
    places: Mapping[str, tuple[Path, int, int]]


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
    row = checked_row(kind, cells)
    _append(kind, [row])
    return row


def checked_row(kind: Kind, cells: Cells, replacing: CatalogueRow | None = None) -> CatalogueRow:
    """The row that `cells` would make. Nothing is written."""
    known = _columns(kind)
    for column in cells:
        if column not in known:
            raise KeyedError("", (column,), _("unknown key.") + " " + suggestion(column, known))
    return _row(kind, cells, _taken([row for row in own_rows() if not replacing or row.id != replacing.id]))


def find_own(id_or_name: str) -> CatalogueRow:
    rows, wanted = own_rows(), folded(id_or_name)
    found = [row for row in rows if folded(row.id) == wanted]
    found = found or [row for row in rows if wanted in map(folded, row.names)]
    if len(found) != 1:
        cause = _("Only the lab's own rows can be changed, and “{name}” is not the id of one.")
        ids = [row.id for row in found or rows]
        raise InputError(
            f"{cause.format(name=id_or_name)} {suggestion(id_or_name, ids) if ids else ''}".strip()
        )
    return found[0]


def typed_cells(row: CatalogueRow) -> dict[str, str]:
    """As a person would type the row. A Russian name that only repeats the name is left to follow it."""
    cells = {
        key: value if isinstance(value, str) else number(value, ".12g")
        for key, value in _cells(row).items()
        if key in _columns(kind_of(row)) and key != "format" and value != ""
    }
    return {key: text for key, text in cells.items() if key != "name_ru" or text != cells["name"]}


def change_row(old: CatalogueRow, cells: Cells) -> CatalogueRow:
    """`cells` go over the row's own, and an empty one clears its column. The id stays unless it is given."""
    row = checked_row(kind_of(old), {**typed_cells(old), **cells}, old)
    _replace(old, [row])
    return row


def remove_row(row: CatalogueRow) -> None:
    _replace(row, [])


def rewritable_place(row: CatalogueRow) -> tuple[Path, int]:
    """The row's file, and its place among the records. A table that the lab made is the lab's to edit."""
    own, kind = _own(), kind_of(row)
    if row.id not in own.places:
        raise InputError(_("The catalogue no longer has “{id}”.").format(id=row.id))
    path, place, line = own.places[row.id]
    if not (re.fullmatch(rf"{kind}(-\d+)?\.csv", path.name) and _can_rewrite(path)):
        text = _("“{id}” is in the lab's table {path}, line {line}. Edit it there with a spreadsheet.")
        raise InputError(text.format(id=row.id, path=path, line=line))
    return path, place


def add_file(path: Path) -> tuple[CatalogueRow, ...]:
    """Every row of a table, or none if one is at fault."""
    table = _read(path)
    found, faults = _table_rows(table, _taken(own_rows()))
    rows = list(found.values())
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
    places: dict[str, tuple[Path, int, int]] = {}
    for stamp in stamps:
        try:
            found, refused = _table_rows(_read(stamp[0]), _taken(rows))
        except InputError as error:
            found, refused = {}, [str(error)]
        rows += found.values()
        places |= {row.id: (stamp[0], *place) for place, row in found.items()}
        faults += refused
    return _Own(tuple(rows), tuple(faults), places)


def _read(path: Path) -> Table:
    return read_table(path, words=True)


def _taken(own: Sequence[CatalogueRow]) -> dict[str, CatalogueRow]:
    return {folded(row.id): row for rows in (own, *map(bundled_rows, KINDS)) for row in rows}


def _columns(kind: Kind) -> list[str]:
    texts = list(text_columns(kind))
    return [*texts[:-2], *figure_columns(kind), *texts[-2:], "format"]


def _headings(table: Table) -> Headings:
    return find_headings(table, {kind: _columns(kind) for kind in KINDS})


def _table_rows(
    table: Table, taken: dict[str, CatalogueRow]
) -> tuple[dict[tuple[int, int], CatalogueRow], list[str]]:
    """The rows are by their place among the records, and their line."""
    headings = _headings(table)
    kind, rows, faults = headings.kind, {}, []
    for place, (line, cells) in enumerate(headings.records(table)):
        try:
            if len(line.cells) > len(headings.columns):
                raise InputError(_("there are more cells than headings. Put text with a comma in quotes."))
            row = _row(kind, cells, taken)
            rows[place, line.line] = taken[folded(row.id)] = row
        except InputError as error:
            faults.append(str(table.error(line, str(error))))
    return rows, faults


def _row(kind: Kind, cells: Cells, taken: Mapping[str, CatalogueRow]) -> CatalogueRow:
    if (parse_number(cells.get("format", "")) or FORMAT) > FORMAT:
        raise KeyedError("", ("format",), _("a newer teplolab wrote this row. Update the program."))
    row = make_row(kind, cells, Provenance(OWN, remark=cells.get("source", "").strip()), figure_columns(kind))
    if other := taken.get(folded(row.id)):
        cause = _("the catalogue already has “{id}”. Give this row another id.")
        if other.own:
            cause = _(
                "the lab already has “{id}”. To correct that row, press F4 on it in the catalogue, or run: "
                "teplolab catalogue change {id} KEY=VALUE. To keep both, give this one another id."
            )
        raise KeyedError("", ("id",), cause.format(id=other.id))
    return row


def _append(kind: Kind, rows: Sequence[CatalogueRow]) -> None:
    names = (f"{kind}-{serial}.csv" if serial > 1 else f"{kind}.csv" for serial in count(1))
    path = next(filter(_can_rewrite, map(own_folder().joinpath, names)))
    _write(path, kind, [*_kept(path, kind), *map(_cells, rows)])


def _replace(old: CatalogueRow, rows: Sequence[CatalogueRow]) -> None:
    (path, place), kind = rewritable_place(old), kind_of(old)
    records = list(_kept(path, kind))
    records[place : place + 1] = map(_cells, rows)
    _write(path, kind, records)


def _write(path: Path, kind: Kind, records: Sequence[Mapping[str, str | float]]) -> None:
    columns = _columns(kind)
    write_csv(path, columns, ([record.get(column) for column in columns] for record in records))
    # A corrected digit keeps the file's size, and a coarse clock may keep its time.
    _load.cache_clear()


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
