"""Turn the values of a file into a calculation's inputs, by the inputs' own description."""

from collections.abc import Iterator, Mapping
from gettext import gettext as _
from typing import Any

from lab.catalogue import find_city
from lab.files.toml_file import Entry, KeyedError, suggestion
from lab.norms.element_values import slug
from solver.errors import InputError
from solver.norms.building.energy_inputs import heating_threshold
from solver.norms.inputs import NEEDED, BadInput, Description, Inputs
from solver.notation import number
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


def shown(description: Description, value: object) -> str:
    """A value as the reader writes it."""
    if value is None or value is NEEDED:
        return ""
    if isinstance(value, list | tuple):
        return "; ".join(shown(description, item) for item in value)
    if isinstance(value, int | float):
        return number(value, ".10g")
    return _(description.choices[str(value)]) if str(value) in description.choices else str(value)


def input_rows(inputs: Inputs, prefix: str = "") -> Iterator[tuple[str, str, str]]:
    """What was given, as (label, symbol, value). A list's entries come after it, without their defaults."""
    for key, description in inputs.described().items():
        value = getattr(inputs, key)
        if description.row:
            for index, row in enumerate(value, 1):
                yield from input_rows(row, f"{_(description.label)}, {index}: ")
        elif value not in (None, "") and not (prefix and value == description.default):
            yield prefix + description.caption, description.symbol, shown(description, value)


def input_help(described: Mapping[str, Description], prefix: str = "") -> list[dict[str, Any]]:
    """Each key, with what it means and what it takes."""
    found: list[dict[str, Any]] = []
    for key, each in described.items():
        numeric = each.kind in ("number", "whole", "numbers")
        found.append(
            {
                "key": prefix + key,
                "kind": each.kind,
                "label": _(each.label),
                "unit": each.unit,
                "range": [each.measure.low, each.measure.high] if numeric else None,
                "choices": {name: _(label) for name, label in each.choices.items()} or None,
                "required": each.required,
                "default": None if each.required or each.default in ("", ()) else each.default,
                "from_city": bool(each.city),
                "text": explained(each),
            }
        )
        if each.row:
            found += input_help(each.row.described(), f"{prefix}{key}.N.")
    return found


def explained(description: Description) -> str:
    choices = "; ".join(f"{name} ({_(label)})" for name, label in description.choices.items())
    notes = [": ".join(filter(None, [description.caption, choices or description.allowed]))]
    if description.required:
        notes.append(_("Needed, unless a city gives it") if description.city else _("Needed"))
    elif description.default not in (None, "", ()):
        default = description.default if description.choices else shown(description, description.default)
        notes.append(_("If left out: {value}").format(value=default))
    return ". ".join(notes) + "."
