"""Texts and numbers as the reader's language writes them."""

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
