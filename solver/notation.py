"""Numbers as the reader writes them."""

import os
from functools import cache
from gettext import gettext as _
from gettext import textdomain


def number(value: float | None, spec: str = ".2f") -> str:
    """A number with the language's decimal mark, and a dash for no value."""
    if value is None or value != value:
        return "—"
    text = format(value, spec).replace("inf", "∞")
    if text.startswith("-") and not text.strip("-0."):
        text = text[1:]
    return text.replace(".", _decimal_mark(textdomain(), os.environ.get("LANGUAGE")))


@cache
def _decimal_mark(domain: str, language: str | None) -> str:
    """From the catalogue. gettext searches the disk at each call, and a report has thousands of numbers."""
    return _("1.5")[1]
