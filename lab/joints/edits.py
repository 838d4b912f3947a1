"""Edits to a joint file's text that keep its comments and layout."""

import re
from collections.abc import Mapping
from gettext import gettext as _
from typing import Any

import tomlkit

from lab.files.toml_file import Key, KeyedError, parse_toml
from lab.joints.file import SHAPES
from lab.joints.materials import LOOK_UP
from lab.language import current_language
from lab.table_file import parse_number

COLUMNS = {
    "materials": ("name", "conductivity", "material", "condition"),
    "environments": ("name", "temperature", "h", "resistance", "humidity"),
    "regions": ("fill", "shape", "coordinates"),
    "points": ("name", "coordinates"),
}
Row = dict[str, str]


def rows(text: str, table: str) -> list[Row]:
    """A table of the file as the texts that a user would type into a form."""
    document: Any = parse_toml(text).value
    entries = document.get(table, {})
    if table == "regions":
        kinds = [next(kind for kind in SHAPES if kind in region) for region in entries]
        return [
            {"fill": region["fill"], "shape": kind, "coordinates": _typed(region[kind])}
            for region, kind in zip(entries, kinds, strict=True)
        ]
    if table == "points":
        return [{"name": name, "coordinates": _typed(point)} for name, point in entries.items()]
    entries = {name: {"material": each} if isinstance(each, str) else each for name, each in entries.items()}
    return [
        {"name": name, **{column: str(entry.get(column, "")) for column in COLUMNS[table][1:]}}
        for name, entry in entries.items()
    ]


def with_row(text: str, table: str, index: int, row: Mapping[str, str]) -> str:
    """Replace a row, or add one when `index` is past the end. A rename is carried to the regions."""
    document: Any = tomlkit.parse(text)
    if table == "regions":
        _set_region(document["regions"], index, row)
        return tomlkit.dumps(document)
    if table not in document:
        document[table] = tomlkit.table()
    entries, name = document[table], row["name"].strip()
    old = list(entries)[index] if index < len(entries) else None
    if not name or (name != old and name in entries):
        raise KeyedError("", (table, name, "name"), _("give a name that is not in use."))
    if old is not None and old != name:
        return with_row(_renamed(text, table, old, name), table, index, row)
    if table == "points":
        entries[name] = _numbers(row["coordinates"], (table, name))
        return tomlkit.dumps(document)
    if old is None or isinstance(entries[name], str):
        entries[name] = tomlkit.inline_table()
    for column in COLUMNS[table][1:]:
        typed = row.get(column, "").strip()
        value = typed if column in LOOK_UP or not typed else _number(typed, (table, name, column))
        if entries[name].get(column, "") == value:
            continue
        entries[name].get("sources", {}).pop(column, None)
        if typed:
            entries[name][column] = value
        else:
            del entries[name][column]
    return tomlkit.dumps(document)


def without_row(text: str, table: str, index: int) -> str:
    document: Any = tomlkit.parse(text)
    del document[table][index if table == "regions" else list(document[table])[index]]
    return tomlkit.dumps(document)


def with_title(text: str, title: str, *, of_example: bool) -> str:
    """Set the title that is shown in this language. An example's title in the other one no longer fits."""
    document: Any = tomlkit.parse(text)
    if of_example:
        document.pop("title_ru", None)
    own = f"title_{current_language()}"
    document[own if own in document else "title"] = title
    return tomlkit.dumps(document)


def _renamed(text: str, table: str, old: str, new: str) -> str:
    """tomlkit cannot rename a key in place, so try each mention until that very key has changed."""
    expected = [new if row["name"] == old else row["name"] for row in rows(text, table)]
    for mention in re.finditer(f"([\"']?){re.escape(old)}\\1", text):
        trial = text[: mention.start()] + tomlkit.key(new).as_string() + text[mention.end() :]
        try:
            document: Any = tomlkit.parse(trial)
        except ValueError:
            continue
        if list(document.get(table, ())) == expected:
            for region in document["regions"] if table != "points" else ():
                if region["fill"] == old:
                    region["fill"] = new
            return tomlkit.dumps(document)
    raise KeyedError("", (table, old, "name"), _("this name can be changed only in a text editor."))


def _set_region(regions: Any, index: int, row: Mapping[str, str]) -> None:
    kind = row["shape"]
    key: Key = ("regions", index, kind)
    points = [_numbers(part, key) for part in row["coordinates"].split(";") if part.strip()]
    shape: object = points
    if kind == "circle":
        if len(points) != 2 or len(points[1]) != 1:
            raise KeyedError("", key, _("a circle is its centre and its radius: x y; r."))
        circle = tomlkit.inline_table()
        circle.update(center=points[0], radius=points[1][0])
        shape = circle
    if index >= len(regions):
        regions.append({"fill": row["fill"], kind: shape})
        return
    region = regions[index]
    for other in set(SHAPES) - {kind}:
        region.pop(other, None)
    region["fill"], region[kind] = row["fill"], shape


def _typed(value: object) -> str:
    if isinstance(value, dict):
        return f"{_typed(value['center'])}; {value['radius']}"
    if isinstance(value, list):
        return ("; " if isinstance(value[0], list) else " ").join(map(_typed, value))
    return str(value)


def _numbers(text: str, key: Key) -> list[float]:
    return [_number(word.rstrip(","), key) for word in text.split()]


def _number(text: str, key: Key) -> float:
    value = parse_number(text)
    if value is None:
        raise KeyedError("", key, _("“{text}” is not a number.").format(text=text))
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
