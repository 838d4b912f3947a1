"""What holds for any supply: the settings it may be given, and that it is never left on in silence."""

from abc import ABC, abstractmethod
from gettext import gettext as _

from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.transport.wire import Wire

_LEAST_AMPS = 0.001


class GuardedSupply(ABC):
    MOST_VOLTS: int
    MOST_MILLIAMPS: int

    def __init__(self, wire: Wire) -> None:
        self._wire = wire
        self._may_be_on = False

    def switch_on(self, volts: float, current_limit: float) -> None:
        self._check_setting(volts, current_limit)
        self._may_be_on = True
        self._turn_on(volts, current_limit)

    def switch_off(self) -> None:
        """A supply keeps its output on when the link drops, and then only the user can make it safe."""
        self._send_off_blind()
        try:
            with self._wire.briefly():
                self._turn_off()
        except InstrumentError as error:
            warning = _("THE SUPPLY MAY STILL BE ON. Switch it off by hand.")
            raise InstrumentError(f"{warning} {error}") from error
        self._may_be_on = False

    def close(self) -> None:
        try:
            if self._may_be_on:
                self.switch_off()
        finally:
            self._may_be_on = False
            self._release()

    @abstractmethod
    def _turn_on(self, volts: float, amps: float) -> None:
        """The output goes on only after the current limit has been read back."""

    @abstractmethod
    def _send_off_blind(self) -> None:
        """With no handshake and no error: a supply whose replies are lost may still hear."""

    @abstractmethod
    def _turn_off(self) -> None:
        """And see that it is off."""

    def _release(self) -> None:
        self._wire.close()

    def _check_setting(self, volts: float, amps: float) -> None:
        if not (0 <= volts <= self.MOST_VOLTS and _LEAST_AMPS <= amps <= self.MOST_MILLIAMPS / 1000):
            text = _(
                "It cannot give {volts:g} V with a limit of {milliamps:g} mA. "
                "Ask for 0 to {most_volts} V and 1 to {most_milliamps} mA."
            ).format(
                volts=volts,
                milliamps=amps * 1000,
                most_volts=self.MOST_VOLTS,
                most_milliamps=self.MOST_MILLIAMPS,
            )
            raise SetupError(self._wire.about(text))
