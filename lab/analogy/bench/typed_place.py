"""A place as people type it at the bench."""

from lab.records.practical import Position
from lab.table_file import typed_number
from solver.errors import InputError


def parse_place(text: str, refusal: str) -> Position:
    """Metres, from "x y" in millimetres. `refusal` is the message for any other count of words."""
    words = text.replace(";", " ").replace(", ", " ").split()
    if len(words) != 2:
        raise InputError(refusal)
    return typed_number(words[0]) / 1000, typed_number(words[1]) / 1000
