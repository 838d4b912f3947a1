"""Strict reading of TOML: every refusal names the key, the cause and, where it can, the cure."""

import difflib
import math
import re
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from gettext import gettext as _
from typing import Any

from lab.files.causes import toml_cause
from lab.files.text_file import LARGEST_TEXT
from solver.errors import InputError

Key = tuple[str | int, ...]
DEEPEST = 20
# The parser's cost grows as the square of a key's parts.
_LONG_KEY = re.compile(
    r"""(?:^[\[ \t]*+|[{,][ \t]*+)(?:(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){50}""", re.M
)


class KeyedError(InputError):
    """Bad input at `key`, so that an editor can point at the field."""

    def __init__(self, source: str, key: Key, cause: str) -> None:
        name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
        super().__init__(": ".join(filter(None, [source, name, cause])))
        self.key, self.cause = key, cause


def suggestion(word: str, known: Collection[str]) -> str:
    if close := difflib.get_close_matches(word.lower(), known, n=1):
        return _("Did you mean “{name}”?").format(name=close[0])
    return _("Choose from: {names}.").format(names=", ".join(known))


@dataclass(frozen=True)
class Entry:
    """A value in a TOML file, with where it stands."""

    value: object
    source: str = ""
    key: Key = ()

    def error(self, cause: str) -> KeyedError:
        return KeyedError(self.source, self.key, cause)

    def table(self, known: Collection[str] | None = None) -> dict[str, "Entry"]:
        if not isinstance(self.value, dict):
            raise self.error(_("expected a table of keys and values."))
        entries = {name: Entry(value, self.source, (*self.key, name)) for name, value in self.value.items()}
        for name, entry in entries.items():
            if known is not None and name not in known:
                raise entry.error(_("unknown key.") + " " + suggestion(name, known))
        return entries

    def required(self, name: str) -> "Entry":
        entries = self.table()
        if name not in entries:
            raise KeyedError(self.source, (*self.key, name), _("this key is missing."))
        return entries[name]

    def items(self) -> Iterator["Entry"]:
        if not isinstance(self.value, list):
            raise self.error(_("expected a list in square brackets."))
        return (Entry(value, self.source, (*self.key, index)) for index, value in enumerate(self.value))

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.error(_("expected text in quotes."))
        return self.value

    def choice(self, known: Collection[str]) -> str:
        if self.text() not in known:
            raise self.error(suggestion(self.text(), known))
        return self.text()

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self.error(_("expected true or false."))
        return self.value

    def check_format(self, newest: int) -> None:
        """Comes before any other key is read, since a newer format may have keys that are unknown here."""
        if (version := self.table().get("format")) and version.number(1) > newest:
            raise version.error(_("a newer teplolab wrote this file. Update the program."))

    def number(self, low: float = -1e12, high: float = 1e12) -> float:
        value = self.value
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise self.error(
                _("expected a number, with a decimal point and no quotes: {value}.").format(value=value)
            )
        if isinstance(value, float) and not math.isfinite(value):
            raise self.error(_("{value} is not a finite number.").format(value=value))
        if not low <= value <= high:
            raise self.error(
                _("{value} is out of range: it must lie between {low} and {high}.").format(
                    value=value, low=f"{low:g}", high=f"{high:g}"
                )
            )
        return float(value)

    def positive(self, high: float = 1e12) -> float:
        if self.number(-math.inf, math.inf) <= 0:
            raise self.error(_("must be greater than zero, but is {value}.").format(value=self.value))
        return self.number(1e-12, high)


def parse_toml(text: str, source: str = "") -> Entry:
    if len(text) > LARGEST_TEXT:
        cause = _("the text is past the limit of {limit} MB.").format(limit=LARGEST_TEXT // 10**6)
        raise KeyedError(source, (), cause)
    try:
        if _LONG_KEY.search(text):
            raise RecursionError
        root = Entry(tomllib.loads(text.removeprefix("\ufeff")), source)
    except RecursionError:
        raise _too_deep(source) from None
    except ValueError as error:
        raise KeyedError(source, (), _syntax_cause(text, str(error))) from None
    _check_values(root.value, source, ())
    return root


def toml_values(text: str) -> dict[str, Any]:
    """For an editor, which shows values that the file's own reader would refuse."""
    return {name: entry.value for name, entry in parse_toml(text).table().items()}


def _check_values(value: object, source: str, key: Key) -> None:
    """What is valid to the parser, but cannot be shown in a message or edited."""
    if len(key) > DEEPEST:
        raise _too_deep(source)
    if isinstance(value, int) and value.bit_length() > 64:
        raise KeyedError(source, key, _("the number has too many digits."))
    parts = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for part, inner in parts:
        _check_values(inner, source, (*key, part))


def _too_deep(source: str) -> KeyedError:
    cause = _("tables and lists are nested past the limit of {limit} levels.").format(limit=DEEPEST)
    return KeyedError(source, (), cause)


def _syntax_cause(text: str, detail: str) -> str:
    place = re.search(r"at line (\d+)", detail)
    if place is None:
        return _("this is not valid TOML ({detail}).").format(detail=toml_cause(detail))
    line = text.split("\n")[int(place[1]) - 1].strip()[:2000]
    cause = _("line {number} is not valid TOML ({detail}): {line}").format(
        number=place[1], detail=toml_cause(detail), line=line[:120]
    )
    if re.search(r"=\s*-?\d+,\d", line):
        cause += "\n" + _("Write numbers with a decimal point, not a comma.")
    elif re.search("[“”«»−–]", line):
        cause += "\n" + _("Use plain quotes and a plain minus sign, not typographic ones.")
    elif re.search(r'"[^"]*\\[^"\\]', line):
        cause += "\n" + _("Put a Windows path in single quotes, or write it with forward slashes.")
    elif re.search("[\u00a0\u202f\u2009\u200b]", line):
        cause += "\n" + _(
            "The line holds a no-break or invisible space. Delete its spaces and type them again."
        )
    elif re.match(r'[^"=#]*[^\x00-\x7f][^"=]*[=\]]', line[:500]):
        cause += "\n" + _("Put a name with non-Latin letters in quotes.")
    return cause
