"""`teplolab catalogue`: search the materials and cities, and keep the lab's own."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.catalogue import add_row, own_faults, own_folder
from lab.catalogue.columns import KINDS, Kind, column_captions, kind_of
from lab.catalogue.describing import card_lines, kind_title, nothing_matches, row_values, table_lines
from lab.catalogue.doubts import row_doubts
from lab.catalogue.finding import search_both, search_kind
from lab.catalogue.own_rows import add_file, change_row, find_own, own_warnings, remove_row
from lab.catalogue.rows import PRESSURE_COLUMNS, TEMPERATURE_COLUMNS, CatalogueRow
from solver.errors import InputError
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit, warn

_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("material", "materials", "материал", "материалы"), "materials"),
    **dict.fromkeys(("city", "cities", "город", "города"), "cities"),
}
MOST_CARDS = 2


def _key_lines(kind: Kind) -> list[str]:
    captions = column_captions(kind)
    for label, months in ((_("By month, °C"), TEMPERATURE_COLUMNS), (_("By month, Pa"), PRESSURE_COLUMNS)):
        if months[0] in captions:
            captions = {key: caption for key, caption in captions.items() if key not in months}
            captions[f"{months[0]} … {months[-1]}"] = label
    return [f"  {key:<24}{caption}" for key, caption in captions.items()]


@click.command(
    "catalogue",
    help=_(
        "Search the materials and cities, in either language. An id shows every figure with its source.\n\n"
        "\b\n"
        "teplolab catalogue [materials|cities] [WORDS]\n"
        "teplolab catalogue add material|city KEY=VALUE ...\n"
        "teplolab catalogue add TABLE.csv|xlsx\n"
        "teplolab catalogue change ID KEY=VALUE ...\n"
        "teplolab catalogue remove ID"
    ),
    epilog="\n\n".join(
        "\n".join(["\b", title, *_key_lines(kind)])
        for kind, title in zip(KINDS, (_("Keys of a material:"), _("Keys of a city:")), strict=True)
    ),
)
@click.argument("words", nargs=-1)
@json_option
@language_option
def command(words: tuple[str, ...], as_json: bool) -> None:
    for warning in own_warnings():
        warn(warning)
    if words and (edit := {"add": _add, "change": _change, "remove": _remove}.get(words[0])):
        edit(words[1:], as_json)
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
    _warn_of(rows)
    emit(as_json, {"added": list(map(row_values, rows)), "folder": own_folder()}, lines)


def _change(words: tuple[str, ...], as_json: bool) -> None:
    if not words or "=" in words[0]:
        raise InputError(_("Name the row first: teplolab catalogue change ID KEY=VALUE"))
    old = find_own(words[0])
    row = change_row(old, _cells(kind_of(old), words[1:]))
    _warn_of((row,))
    line = _("Changed: {id} ({name})").format(id=row.id, name=row.label)
    emit(as_json, {"changed": [row_values(row)], "folder": own_folder()}, [line])


def _remove(words: tuple[str, ...], as_json: bool) -> None:
    """The figures are printed, so that a row removed by mistake can be typed again."""
    if not words:
        raise InputError(_("Name the row: teplolab catalogue remove ID"))
    row = find_own(" ".join(words))
    remove_row(row)
    lines = [_("Removed from the catalogue:"), *card_lines(row)]
    emit(as_json, {"removed": [row_values(row)], "folder": own_folder()}, lines)


def _warn_of(rows: tuple[CatalogueRow, ...]) -> None:
    cure = _("The row is saved. To correct it: teplolab catalogue change {id} KEY=VALUE")
    for row in rows:
        if doubts := row_doubts(row):
            warn("\n".join([*doubts, cure.format(id=row.id)]))


def _cells(kind: Kind, pairs: tuple[str, ...]) -> dict[str, str]:
    if pairs and all("=" in pair for pair in pairs):
        return {key.strip(): value for key, sign, value in (pair.partition("=") for pair in pairs)}
    raise InputError(
        "\n".join([_('Write KEY=VALUE pairs, with quotes as in name="two words". Keys:'), *_key_lines(kind)])
    )
