"""Texts and numbers as the reader's language writes them."""

import math
from gettext import gettext as _


def N_(text: str) -> str:
    """Marks a text for the translators. It is translated when it is shown."""
    return text


def number(value: float | None, spec: str = ".2f") -> str:
    """A number with the language's decimal mark, and a dash for no value."""
    if value is None or value != value:
        return "—"
    text = format(value, spec).replace("inf", "∞")
    if text.startswith("-") and not text.strip("-0."):
        text = text[1:]
    # The catalogue holds the decimal mark, so this package need not know which language is set.
    return text.replace(".", _("1.5")[1]) if "." in text else text


def rounded(value: float, uncertainty: float) -> str:
    """To the second significant digit of the uncertainty (GUM 7.2.6)."""
    if not (math.isfinite(value) and uncertainty > 1e-12 * abs(value) and uncertainty > 1e-13):
        return number(round(value, 12), ".10g")
    decimals = 1 - math.floor(math.log10(float(f"{uncertainty:.1e}")))
    return number(round(value, decimals), f".{max(decimals, 0)}f")
