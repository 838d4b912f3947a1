"""Numbers and places as people type them at the bench."""

import re
from gettext import gettext as _

from lab.record import Position
from solver.errors import InputError


def parse_number(text: str) -> float:
    """A typed number, with a decimal point or comma."""
    plain = text.strip().replace(",", ".").replace("−", "-")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", plain):
        raise InputError(_("“{text}” is not a number. Type it as 4.75 or 4,75.").format(text=text))
    return float(plain)


def parse_place(text: str, refusal: str) -> Position:
    """Metres, from "x y" in millimetres. `refusal` is the message for any other count of words."""
    words = text.replace(";", " ").replace(", ", " ").split()
    if len(words) != 2:
        raise InputError(refusal)
    return parse_number(words[0]) / 1000, parse_number(words[1]) / 1000
