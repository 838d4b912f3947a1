"""A number as people write it, in a cell, a form or an option."""

import math
import re
from gettext import gettext as _

from solver.errors import InputError

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|[.,][0-9]+)(?:e[+-]?[0-9]+)?", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014Ее\u00a0\u202f\u2009·×⋅∙", "------ee   ****")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_TYPESET = re.compile(
    r"([+-]?) ?([1-9][0-9]{0,2}(?: [0-9]{3})+|[0-9]+)([.,][0-9]+)?"
    r"(?: ?[*xх] ?10(?:\^([+-]?[0-9]+)|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)))?"
)


def plain_number(cell: str) -> str | None:
    """The number as Python writes one. Takes either decimal mark, any minus sign, 12 345,6 and 1,5·10⁻³."""
    text = cell if cell.isascii() else cell.translate(_TYPOGRAPHY)
    if not _NUMBER.fullmatch(text):
        found = _TYPESET.fullmatch(text)
        if found is None:
            return None
        sign, whole, fraction, power, raised = found.groups("")
        text = f"{sign}{whole.replace(' ', '')}{fraction}e{power or raised.translate(_RAISED) or 0}"
    return text.replace(",", ".")


def parse_number(cell: str) -> float | None:
    """NaN and infinity are not numbers."""
    text = plain_number(cell)
    return value if text and math.isfinite(value := float(text)) else None


def typed_number(text: str) -> float:
    """At the bench a space between digits may part two readings, so it is refused."""
    value = None if re.search(r"\d \d|[eе^][+-]?\d{3}", text, re.I) else parse_number(text.strip())
    if value is None:
        raise InputError(_("“{text}” is not a number. Type it as 4.75 or 4,75.").format(text=text))
    return value
