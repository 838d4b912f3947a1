"""A calculation's inputs in the reader's words: their values, and what each key takes."""

from collections.abc import Iterator, Mapping
from gettext import gettext as _
from typing import Any

from solver.norms.inputs import NEEDED, Description, Inputs
from solver.notation import number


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
