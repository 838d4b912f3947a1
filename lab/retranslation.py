"""Put a finished message into the present language, by finding the text that it was made from."""

import gettext
import re
import string
from functools import cache

from lab.language import CATALOGUES, DOMAIN, current_language

SHORTEST_CLUE = 6
"""A text with fewer letters of its own, such as “{name}: {value}”, would fit too much."""


def retranslated(text: str) -> str:
    """`text` is in the other language. What is not in the catalogue, such as a path, stays as it is."""
    pairs = _pairs(current_language())
    if text in pairs:
        return pairs[text]
    for gap in ("\n\n", "\n"):
        if gap in text:
            return gap.join(map(retranslated, text.split(gap)))
    for clue, source in _forms(current_language()):
        if clue in text and (found := re.search(_pattern(source), text)):
            values = {
                key: retranslated(part) if " " in part else part for key, part in found.groupdict().items()
            }
            middle = re.sub(r"\{(\w+)[^{}]*\}", lambda field: values.get(field[1], ""), pairs[source])  # noqa: B023
            return " ".join(
                filter(None, [_around(text[: found.start()]), middle, _around(text[found.end() :])])
            )
    return text


def _around(text: str) -> str:
    return text.strip() and retranslated(text.strip())


@cache
def _pairs(language: str) -> dict[str, str]:
    # gettext has no public way to list a catalogue.
    catalogue = vars(gettext.translation(DOMAIN, CATALOGUES, ["ru"]))["_catalog"]
    russian = {key: text for key, text in catalogue.items() if key and isinstance(key, str)}
    return russian if language == "ru" else {text: key for key, text in russian.items()}


@cache
def _forms(language: str) -> list[tuple[str, str]]:
    """Sentences and texts with values, each after its longest fixed part; the most telling first."""
    sources = (text for text in _pairs(language) if "{" in text or text.endswith((".", "?")))
    forms = ((max(re.split(r"\{[^{}]*\}", text), key=len), text) for text in sources)
    return sorted((form for form in forms if len(form[0]) >= SHORTEST_CLUE), key=lambda form: -len(form[0]))


def _pattern(source: str) -> str:
    parts, seen = [], set()
    for literal, field, _spec, _conversion in string.Formatter().parse(source):
        parts.append(re.escape(literal))
        if field:
            parts.append(f"(?P={field})" if field in seen else f"(?P<{field}>.*?)")
            seen.add(field)
    return r"(?<!\S)" + "".join(parts) + ("$" if source.endswith("}") else r"(?!\S)")
