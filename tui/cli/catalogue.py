"""`teplolab catalogue`: search the materials and cities, and add the lab's own."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.catalogue import add_row, own_faults, own_folder
from lab.catalogue.columns import KINDS, Kind, column_captions
from lab.catalogue.describing import card_lines, kind_title, nothing_matches, row_values, table_lines
from lab.catalogue.finding import search_both, search_kind
from lab.catalogue.own_rows import add_file, own_warnings
from lab.catalogue.rows import CatalogueRow
from solver.errors import InputError
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit, warn

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("material", "materials", "материал", "материалы"), "materials"),
    **dict.fromkeys(("city", "cities", "город", "города"), "cities"),
}
MOST_CARDS = 2


@click.command(
    "catalogue",
    help=_(
        "Search the materials and cities, in either language. An id shows every figure with its source.\n\n"
        "\b\n"
        "teplolab catalogue [materials|cities] [WORDS]\n"
        "teplolab catalogue add material|city KEY=VALUE ...\n"
        "teplolab catalogue add TABLE.csv|xlsx"
    ),
)
@click.argument("words", nargs=-1)
@json_option
@language_option
def command(words: tuple[str, ...], as_json: bool) -> None:
    for warning in own_warnings():
        warn(warning)
    if words[:1] == ("add",):
        _add(words[1:], as_json)
        return
    kind = _KINDS.get(words[0].lower()) if words else None
    typed = " ".join(words[bool(kind) :])
    found: dict[Kind, tuple[CatalogueRow, ...]] = dict.fromkeys(KINDS, ())
    if kind is None:
        found["materials"], found["cities"] = search_both(typed)
    else:
        found[kind] = search_kind(kind, typed)
    if any(row.id == typed for rows in found.values() for row in rows):
        found = {each: tuple(row for row in rows if row.id == typed) for each, rows in found.items()}
    values: dict[str, object] = {each: list(map(row_values, rows)) for each, rows in found.items()}
    emit(as_json, {**values, "folder": own_folder(), "warnings": own_faults()}, _lines(found, typed))


def _lines(found: dict[Kind, tuple[CatalogueRow, ...]], typed: str) -> list[str]:
    every = [row for rows in found.values() for row in rows]
    if not every:
        return [
            nothing_matches(typed),
            _("To add a row of the lab's own: teplolab catalogue add material, or add city."),
        ]
    if len(every) <= MOST_CARDS:
        blocks = [*map(card_lines, every), *([[_("? unconfirmed")]] * any(row.unconfirmed for row in every))]
    else:
        blocks = [[kind_title(kind), *table_lines(kind, rows)] for kind, rows in found.items() if rows]
    return [line for block in blocks for line in ("", *block)][1:]


def _add(words: tuple[str, ...], as_json: bool) -> None:
    kind = _KINDS.get(words[0].lower()) if words else None
    if kind is not None:
        rows: tuple[CatalogueRow, ...] = (add_row(kind, _cells(kind, words[1:])),)
    elif len(words) == 1:
        rows = add_file(Path(words[0]))
    else:
        raise InputError(_("Say what to add: material or city with KEY=VALUE pairs, or one table file."))
    lines = [_("Added: {id} ({name})").format(id=row.id, name=row.label) for row in rows]
    lines.append(_("The lab's own rows are in {folder}").format(folder=own_folder()))
    emit(as_json, {"added": list(map(row_values, rows)), "folder": own_folder()}, lines)


def _cells(kind: Kind, pairs: tuple[str, ...]) -> dict[str, str]:
    if pairs and all("=" in pair for pair in pairs):
        return {key.strip(): value for key, sign, value in (pair.partition("=") for pair in pairs)}
    keys = [f"  {key:<24}{caption}" for key, caption in column_captions(kind).items()]
    raise InputError(
        "\n".join([_('Write KEY=VALUE pairs, with quotes as in name="two words". Keys:'), *keys])
    )
