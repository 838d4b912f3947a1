"""A working for someone who reads it and has no input file: no keys, and each source's address once."""

import re
from collections.abc import Callable, Iterable
from dataclasses import fields, is_dataclass, replace
from gettext import gettext as _
from typing import Any, TypeVar

from lab.catalogue.provenance import TRANSCRIPTIONS
from solver.norms.element.input_names import without_keys
from solver.working import Calculation, NotMade

T = TypeVar("T")

_ADDRESS = re.compile("|".join(map(re.escape, TRANSCRIPTIONS.values())))
_KEYS = re.compile(r" \([a-z_]+(, [a-z_]+)*\)")


def reworded(value: T, reword: Callable[[str], str]) -> T:
    """The same tree of frozen values and tuples, with `reword` applied to each text in reading order."""

    def walked(node: Any) -> Any:
        if isinstance(node, str):
            return reword(node)
        if type(node) is tuple:
            items = tuple(map(walked, node))
            return node if all(new is old for new, old in zip(items, node, strict=True)) else items
        if is_dataclass(node) and not isinstance(node, type):
            old = {each.name: getattr(node, each.name) for each in fields(node) if each.init}
            changed = {name: new for name, was in old.items() if (new := walked(was)) is not was}
            return replace(node, **changed) if changed else node
        return node

    result: T = walked(value)
    return result


def keyless_element(calculation: Calculation) -> Calculation:
    """Only an input's own name loses its key: the brackets round a layer's name stay."""
    return reworded(calculation, without_keys())


def keyless_calculation(calculation: Calculation) -> Calculation:
    """Its keys stand only in the reasons, which hold no words of the user's."""

    def plain(lines: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(
            replace(line, reason=_KEYS.sub("", line.reason)) if isinstance(line, NotMade) else line
            for line in lines
        )

    return replace(calculation, parts=tuple(replace(x, lines=plain(x.lines)) for x in calculation.parts))


def with_references(value: T) -> tuple[T, tuple[str, ...]]:
    """Each transcription's address becomes its number, and the list that explains the numbers follows."""
    numbers: dict[str, str] = {}

    def numbered(found: re.Match[str]) -> str:
        return numbers.setdefault(found[0], f"[{len(numbers) + 1}]")

    shortened = reworded(value, lambda text: _ADDRESS.sub(numbered, text))
    return shortened, tuple(f"{number} {address}" for address, number in numbers.items())


def references_title() -> str:
    return _("Transcriptions of the tables used")
