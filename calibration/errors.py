"""The one error that the package raises, and numbers for its messages."""

from gettext import gettext as _


class CalibrationError(ValueError):
    """A value or a set of points that cannot be used, with a message fit to show to the user."""


def shown(value: float) -> str:
    """The catalogue holds the decimal mark, so this package need not know which language is set."""
    return format(value, ".6g").replace(".", _("1.5")[1])
