"""The faults of a bench that the virtual rig can have and the diagnosis can name."""

from collections.abc import Iterable, Sequence
from gettext import gettext as _

from solver.errors import InputError

REVERSED, CONTACT, ANISOTROPY, LOADING, MISALIGNED, OUTLIERS, DRIFT = FAULTS = (
    "reversed-polarity",
    "contact-resistance",
    "anisotropy",
    "meter-loading",
    "misaligned",
    "outliers",
    "supply-drift",
)
WRONG_RESISTOR = "wrong-resistor"
"""Only a network has it."""
SHIFTED_ROWS = "shifted-rows"
"""A slip in writing the readings down, which the virtual rig cannot make."""


def fault_title(name: str) -> str:
    return {
        REVERSED: _("reversed leads"),
        CONTACT: _("poor electrode contact"),
        ANISOTROPY: _("anisotropic paper"),
        LOADING: _("meter loading"),
        MISALIGNED: _("sheet out of place"),
        OUTLIERS: _("stray readings"),
        DRIFT: _("supply drift"),
        WRONG_RESISTOR: _("a resistor of the wrong value"),
        SHIFTED_ROWS: _("readings in the wrong rows"),
    }[name]


def known_faults(names: Iterable[str], possible: Sequence[str] = FAULTS) -> tuple[str, ...]:
    """Each once, in the order of `possible`."""
    asked = set(names)
    for name in sorted(asked - set(possible)):
        message = _("There is no fault “{name}”. Choose from: {names}.")
        raise InputError(message.format(name=name, names=", ".join(possible)))
    return tuple(name for name in possible if name in asked)
