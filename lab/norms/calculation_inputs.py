"""Turn the values of a file into a calculation's inputs, by the inputs' own description."""

from collections.abc import Mapping
from gettext import gettext as _
from typing import Any

from lab.catalogue import find_city
from lab.files.toml_file import Entry, KeyedError, suggestion
from lab.norms.element_values import slug
from solver.errors import InputError
from solver.norms.building.energy_inputs import heating_threshold
from solver.norms.inputs import BadInput, Description, Inputs
from solver.working import Origin

_AS_IN_ELEMENTS = {
    "residential": "dwelling",
    "hotel": "dwelling",
    "care-home": "medical",
    "attic-floor": "roof",
    "basement-floor": "floor",
    "gate": "door",
}


def read_inputs(
    kind: type[Inputs], entry: Entry, also: tuple[str, ...] = (), city: Entry | None = None, norm: str = ""
) -> Inputs:
    """`also` are the keys that the caller reads itself. A key that is written out wins over the city."""
    described = kind.described()
    entries = entry.table([*described, *also])
    values = {key: _value(described[key], each) for key, each in entries.items() if key in described}
    origins: dict[str, Origin] = {}
    if city is not None:
        origins = _fill_climate(values, described, city, norm)
    try:
        for key, description in described.items():
            if description.required and key not in values:
                raise kind.missing(key)
        return kind(origins=origins, **values)
    except BadInput as error:
        raise KeyedError(entry.source, (*entry.key, *error.key), error.cause) from None


def _value(description: Description, entry: Entry) -> Any:
    if description.row:
        return tuple(read_inputs(description.row, row) for row in entry.items())
    if description.kind == "numbers":
        return tuple(item.number() for item in entry.items())
    if description.kind in ("number", "whole"):
        value = entry.number()
        return int(value) if description.kind == "whole" and value.is_integer() else value
    if description.kind == "text":
        return entry.text()
    if not (name := named_choice(description, entry.text())):
        cause = _("“{value}” is not one of the choices.").format(value=entry.value)
        raise entry.error(f"{cause} {suggestion(entry.text(), description.choices)}")
    return name


def named_choice(description: Description, written: str) -> str:
    """By its name, by its label, or by what an element file calls it. Empty if there is none."""
    labels = {slug(text): name for name, label in description.choices.items() for text in (label, _(label))}
    known = labels | {slug(name): name for name in description.choices}
    word = slug(written)
    return known.get(word) or known.get(_AS_IN_ELEMENTS.get(word, word), "")


def _fill_climate(
    values: dict[str, Any], described: Mapping[str, Description], city: Entry, norm: str
) -> dict[str, Origin]:
    name = city.text()
    try:
        row = find_city(name, norm)
    except InputError as error:
        raise city.error(str(error)) from None
    origins = {}
    for key, description in described.items():
        if not description.city or key in values:
            continue
        figure = getattr(row, description.city)
        if isinstance(figure, Mapping):
            figure = figure.get(heating_threshold(values.get("building", "")))
        if figure is not None and not (isinstance(figure, tuple) and (not figure or None in figure)):
            values[key], origins[key] = figure, row.origin(description.city)
    return origins
