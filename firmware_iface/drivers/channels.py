"""Refusals that meters share: a channel, a bus address or a quantity that the device does not have."""

from collections.abc import Collection, Sequence
from gettext import gettext as _

from firmware_iface.errors import SetupError
from firmware_iface.transport.wire import Wire


def check_channels(wire: Wire, channels: Sequence[int], own: Collection[int]) -> None:
    for channel in channels:
        if channel not in own:
            text = _("There is no channel {channel}. Its channels are {first} to {last}.")
            raise SetupError(wire.about(text.format(channel=channel, first=min(own), last=max(own))))


def check_unit(wire: Wire, unit: int, own: range) -> int:
    if unit not in own:
        text = _("{unit} is not an address on its bus. Give one from {first} to {last}.")
        raise SetupError(wire.about(text.format(unit=unit, first=own[0], last=own[-1])))
    return unit


def no_ohms(wire: Wire) -> SetupError:
    return SetupError(wire.about(_("It cannot measure resistance. Use a multimeter or a scanner.")))


def no_thermocouples(wire: Wire) -> SetupError:
    return SetupError(wire.about(_("It cannot read thermocouples. Use a scanner or an input module.")))
