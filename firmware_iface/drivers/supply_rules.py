"""What holds for any supply: the settings it may be given, and what to say when it cannot be switched off."""

from collections.abc import Callable
from gettext import gettext as _

from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.transport.wire import Wire

_LEAST_AMPS = 0.001


def check_setting(wire: Wire, volts: float, amps: float, most_volts: int, most_milliamps: int) -> None:
    if not (0 <= volts <= most_volts and _LEAST_AMPS <= amps <= most_milliamps / 1000):
        text = _(
            "It cannot give {volts:g} V with a limit of {milliamps:g} mA. "
            "Ask for 0 to {most_volts} V and 1 to {most_milliamps} mA."
        ).format(volts=volts, milliamps=amps * 1000, most_volts=most_volts, most_milliamps=most_milliamps)
        raise SetupError(wire.about(text))


def switch_off_or_warn(wire: Wire, switch_off: Callable[[], None]) -> None:
    """A supply keeps its output on when the link drops, so only the user can make it safe."""
    try:
        with wire.briefly():
            switch_off()
    except InstrumentError as error:
        warning = _("THE SUPPLY MAY STILL BE ON. Switch it off by hand.")
        raise InstrumentError(f"{warning} {error}") from error
