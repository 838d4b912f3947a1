"""Recognise an instrument by what it calls itself."""

import re
from collections.abc import Sequence
from gettext import gettext as _

from firmware_iface.transport.faults import Garbled


def is_named(identity: str, names: Sequence[str]) -> bool:
    """Firmware versions differ in case and spacing, so neither counts."""
    return any(_squeezed(name) in _squeezed(identity) for name in names)


def check_identity(identity: str, names: Sequence[str]) -> str:
    if not is_named(identity, names):
        raise Garbled(
            _("It calls itself {identity}, but this driver is for {names}.").format(
                identity=ascii(identity[:80]), names=", ".join(names)
            )
        )
    return identity


def legible(reply: bytes) -> str:
    """Some supplies pad their identity with NULs and stray bytes."""
    return re.sub(rb"[^ -~]", b"", reply).decode("ascii").strip()


def _squeezed(text: str) -> str:
    return "".join(text.split()).upper()
