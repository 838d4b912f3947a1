"""What the editors of element and calculation files share: a value by its key, and a number as typed."""

from gettext import gettext as _
from typing import Any

from lab.files.toml_file import Key, KeyedError
from lab.table_file import parse_number


def value_at(data: Any, key: Key) -> Any:
    """None where the file has no such key."""
    for part in key:
        if isinstance(data, dict):
            data = data.get(part)
        elif isinstance(data, list) and isinstance(part, int) and 0 <= part < len(data):
            data = data[part]
        else:
            return None
    return data


def typed_number(typed: str, key: Key = ()) -> float:
    """A whole number is an int, so that a file says 20 and not 20.0. A refusal points at `key`."""
    if (value := parse_number(typed)) is None:
        raise KeyedError("", key, _("“{value}” is not a finite number.").format(value=typed))
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
