"""Frozen dataclasses to JSON values and back, checked against their annotations."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import date, datetime
from enum import Enum
from functools import cache
from types import UnionType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

Stored = TypeVar("Stored")
_annotations = cache(get_type_hints)


def stored(value: Any) -> Any:
    """A gap in raw data becomes null, since JSON has no NaN."""
    if is_dataclass(value):
        return {field.name: stored(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): stored(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return stored(value.tolist())
    if isinstance(value, list | tuple):
        return [stored(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, date):
        return value.isoformat()
    return value.value if isinstance(value, Enum) else value


def restored(kind: type[Stored], value: object) -> Stored:
    """Raises ValueError or TypeError where `value` is not a stored `kind`."""
    return cast(Stored, _restored(kind, value))


def _restored(kind: Any, value: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return None if value is None else _restored(parts[0], value)
    if origin is Mapping:
        return _expect(value, dict)
    if origin is tuple:
        kinds = parts[:1] * len(_expect(value, list)) if parts[-1] is Ellipsis else parts
        return tuple(_restored(*pair) for pair in zip(kinds, _expect(value, list), strict=True))
    if isinstance(kind, type) and is_dataclass(kind):
        known = _annotations(kind)
        return kind(**{k: _restored(known[k], v) for k, v in _expect(value, dict).items() if k in known})
    if kind in (date, datetime):
        return kind.fromisoformat(value)
    if kind is float:
        if not abs(_expect(value, float, int)) < 1e300:
            raise ValueError(f"{value} is not finite")
        return float(value)
    return kind(value) if issubclass(kind, Enum) else _expect(value, kind)


def _expect(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise TypeError(f"{str(value)[:40]} is not of type {kinds[0].__name__}")
    if isinstance(value, str):
        value.encode("utf-8")  # JSON can spell half a surrogate pair, which nothing can print or store
    return value
