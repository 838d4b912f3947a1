"""Edits to an element file's text that keep its comments and layout."""

import re
from collections.abc import Mapping, Sequence
from gettext import gettext as _
from typing import Any

import tomlkit

from lab.files.toml_file import Key, KeyedError, parse_toml, toml_values

_LAYER = re.compile(r"\s*\[\[\s*layers\s*\]\]")
_OTHER_TABLE = re.compile(r"\s*\[\[?\s*(?!layers\b)[A-Za-z_][\w.\- ]*\]")


def with_values(text: str, values: Mapping[Key, object]) -> str:
    """None removes a key, and with the last key of an optional table, the table."""
    parse_toml(text)  # for its refusal, which names the line
    document: Any = tomlkit.parse(text)
    for key, value in values.items():
        *tables, name = key
        holder = document
        for part in tables:
            if isinstance(part, str) and part not in holder:
                holder[part] = tomlkit.table()
            holder = holder[part]
        if not isinstance(holder, dict):
            raise KeyedError("", tuple(tables), _("expected a table of keys and values."))
        if value is None:
            holder.pop(name, None)
        elif holder.get(name) != value:
            holder[name] = value
        if len(tables) == 1 and not holder:
            del document[tables[0]]
    return tomlkit.dumps(document)


def with_layers(text: str, layers: Sequence[int | Mapping[str, object]]) -> str:
    """The layers anew, each an old one's index or a new one's keys. Comments go with their layer."""
    data = toml_values(text)
    wanted = [data["layers"][each] if isinstance(each, int) else dict(each) for each in layers]
    data.pop("layers", None)
    before, blocks, after = _split(text)
    if all(each < len(blocks) for each in layers if isinstance(each, int)):
        written = [
            blocks[each] if isinstance(each, int) else tomlkit.dumps({"layers": [each]}) for each in layers
        ]
        moved = "\n\n".join(filter(None, (part.strip("\n") for part in (before, *written, after)))) + "\n"
        if _reads_as(moved, data | ({"layers": wanted} if wanted else {})):
            return moved
    # The layers are one inline list, whose comments cannot be told apart.
    return with_values(text, {("layers",): wanted or None})


def _split(text: str) -> tuple[str, list[str], str]:
    """What precedes the layers, each layer with the comment lines just above it, and the other tables."""
    before: list[str] = []
    after: list[str] = []
    blocks: list[list[str]] = []
    current = before
    for line in text.split("\n"):
        if _LAYER.match(line) or (blocks and _OTHER_TABLE.match(line)):
            comments: list[str] = []
            while current and current[-1].lstrip().startswith("#"):
                comments.insert(0, current.pop())
            if _LAYER.match(line):
                blocks.append([])
            current = blocks[-1] if _LAYER.match(line) else after
            current += comments
        current.append(line)
    return "\n".join(before), ["\n".join(block) for block in blocks], "\n".join(after)


def _reads_as(text: str, data: Mapping[str, object]) -> bool:
    try:
        return toml_values(text) == data
    except ValueError:
        return False
