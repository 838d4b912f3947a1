"""Find the one row that a file names, or all the rows that match some words."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from gettext import gettext as _

from lab.catalogue.bundled_rows import bundled_rows
from lab.catalogue.columns import Kind
from lab.catalogue.matching import folded, matching
from lab.catalogue.own_rows import own_rows, own_warnings
from lab.catalogue.rows import CatalogueRow, CityRow, MaterialRow
from solver.errors import InputError

_1999, _2020, _2025, _KAZAKH = (
    "SNiP 23-01-99*",
    "SP 131.13330.2020",
    "SP 131.13330.2025",
    "SP RK 2.04-01-2017",
)
_SUGGESTED = 6
_OTHER_NAMES = {
    "moscow": "moskva",
    "saint_petersburg": "st petersburg, sankt peterburg, petersburg, петербург, с петербург, спб",
    "yekaterinburg": "ekaterinburg",
    "nizhny_novgorod": "nizhniy novgorod, nizhni novgorod, н новгород",
    "veliky_novgorod": "velikiy novgorod",
    "oryol": "orel",
    "arkhangelsk": "archangelsk",
    "astana": "nur sultan, нур султан",
    "almaty": "alma ata, алма ата",
    "shymkent": "chimkent, чимкент",
    "karaganda": "karagandy, qaraghandy",
    "aktobe": "aqtobe, актюбинск",
}


def search_materials(words: str = "") -> tuple[MaterialRow, ...]:
    rows = (*own_rows(), *bundled_rows("materials"))
    return matching((row for row in rows if isinstance(row, MaterialRow)), words)


def search_cities(words: str = "") -> tuple[CityRow, ...]:
    rows = (row for row in (*own_rows(), *bundled_rows("cities")) if isinstance(row, CityRow))
    return matching(sorted(rows, key=lambda row: (not row.own, folded(row.name))), words)


def search_kind(kind: Kind, words: str) -> tuple[CatalogueRow, ...]:
    return search_materials(words) if kind == "materials" else search_cities(words)


def search_both(words: str) -> tuple[tuple[MaterialRow, ...], tuple[CityRow, ...]]:
    """One search, so that a near miss in one catalogue does not stand beside a true match in the other."""
    rows = matching((*search_materials(), *search_cities()), words)
    materials = tuple(row for row in rows if isinstance(row, MaterialRow))
    return materials, tuple(row for row in rows if isinstance(row, CityRow))


def find_material(id_or_name: str, density: float | None = None) -> MaterialRow:
    """By id, or by name in either language; where grades share a name, by the name and the density."""
    rows, wanted = search_materials(), folded(id_or_name)
    found = [row for row in rows if folded(row.id) == wanted] or [
        row for row in rows if wanted in _spellings(row, f"{row.density or 0:g}")
    ]
    found = [row for row in found if row.density == density] or found
    if len(found) == 1:
        return found[0]
    if found:
        cause = _("“{name}” fits several materials. Give one of these: {rows}.")
        raise InputError(cause.format(name=id_or_name, rows=_listed(found)))
    raise _unknown(_("There is no material “{name}” in the catalogue."), id_or_name, rows)


def find_city(id_or_name: str, norm: str | None = None) -> CityRow:
    """An id gives that very row. A name gives the lab's own row, or else the edition that suits the norm."""
    rows, wanted, editions = search_cities(), folded(id_or_name), _editions(norm)
    bare = re.sub(r"^(г|город) ", "", wanted)
    found = [row for row in rows if folded(row.id) == wanted] or [
        row for row in rows if wanted in _spellings(row, row.id.rpartition("_")[2])
    ]
    found = found or [row for row in rows if bare in (*map(folded, row.names), *_other_names(row))]
    if not found:
        raise _unknown(_("There is no city “{name}” in the catalogue."), id_or_name, rows)
    # An edition that is not listed ranks second, behind the one that goes with the norm.
    rank = {edition: place for place, edition in enumerate(editions)}
    row = min(found, key=lambda row: (not row.own, rank.get(row.edition, 0.5)))
    if norm and row.edition in editions[1:]:
        return replace(row, wanted_edition=editions[0])
    return row


def shown_city(written: str) -> str:
    """A city's name in the reader's language. An id, or a name that would then mean another row, stays."""
    rows = search_cities()
    named = [row for row in rows if written in row.names]
    alike = [row for row in rows if named and named[0].name in row.names]
    return named[0].name if named and named == alike else written


def shown_material(written: str) -> str:
    """An id as the material's name and density, in the reader's language, if those find the same row."""
    for row in search_materials():
        if row.id == written:
            shown = f"{row.name} {row.density:g}" if row.density else row.name
            with suppress(InputError):
                return shown if find_material(shown).id == row.id else written
    return written


def material_name(written: str) -> str:
    """In the reader's language, or as it is written if that finds no one row."""
    try:
        return find_material(written).name if written else ""
    except InputError:
        return written


def without_ids(refusal: str) -> str:
    """For a form, where a row is typed by its name or is picked."""
    for material in search_materials():
        if (listed := _listed([material])) in refusal:
            refusal = refusal.replace(listed, shown_material(material.id))
    for city in search_cities():
        refusal = refusal.replace(_listed([city]), city.name).replace(f"{city.name}; {city.name}", city.name)
    return refusal.replace(_search_hint(), _("F4 opens the catalogue."))


def _search_hint() -> str:
    return _("Search with “teplolab catalogue WORDS”, or write the figures out.")


def _other_names(row: CityRow) -> list[str]:
    names = _OTHER_NAMES.get(row.id.rpartition("_")[0])
    return names.split(", ") if names else []


def _editions(norm: str | None) -> tuple[str, ...]:
    """The climate tables, from the one that goes with the norm to the least suitable."""
    words = folded(norm or "").split()
    if not {"rk", "рк", "2002"}.isdisjoint(words):
        return (_KAZAKH, _1999, _2020, _2025)
    if "2003" in words:
        return (_1999, _2020, _2025, _KAZAKH)
    return (_2020, _2025, _1999, _KAZAKH)


def _spellings(row: CatalogueRow, grade: str) -> set[str]:
    names = (*row.names, re.sub(r"_\d+$", "", row.id))
    return {folded(f"{name} {suffix}") for name in names for suffix in ("", grade)}


def _listed(rows: Sequence[CatalogueRow]) -> str:
    return "; ".join(f"{row.id} ({row.label})" for row in rows)


def _unknown(refusal: str, name: str, rows: Sequence[CatalogueRow]) -> InputError:
    close = (matching(rows, name) or matching(rows, name, every_word=False)) if folded(name) else ()
    sentences = [refusal.format(name=name)]
    if close:
        sentences.append(_("The closest: {rows}.").format(rows=_listed(close[:_SUGGESTED])))
    sentences.append(_search_hint())
    return InputError(" ".join([*sentences, *own_warnings()[:1]]))
