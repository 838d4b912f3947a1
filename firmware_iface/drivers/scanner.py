"""What SCPI scanners share. Channels are slot × 100 + number, and ohms are four-wire."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from gettext import gettext as _
from typing import NamedTuple

from firmware_iface.drivers.scpi import Scpi, reading
from firmware_iface.errors import SetupError
from firmware_iface.roles import Reading
from firmware_iface.transport.faults import garbled
from firmware_iface.transport.wire import Wire

_THERMOCOUPLES = ("B", "E", "J", "K", "N", "R", "S", "T")
_BYTES_PER_CHANNEL = 20


class Scan(NamedTuple):
    """What a scanner is set to. `channels` ascend, and only a scan in "degC" has a `thermocouple`."""

    unit: str
    thermocouple: str
    channels: list[int]

    @property
    def channel_list(self) -> str:
        """Runs are written as ranges, which keeps a command within the instrument's input buffer."""
        firsts = [channel for channel in self.channels if channel - 1 not in self.channels]
        lasts = [channel for channel in self.channels if channel + 1 not in self.channels]
        runs = (str(a) if a == b else f"{a}:{b}" for a, b in zip(firsts, lasts, strict=True))
        return f"(@{','.join(runs)})"


class Scanner(ABC):
    """It is configured only when the scan differs from the last one, or after a fault."""

    SLOTS: int
    SECONDS_PER_CHANNEL: float

    def __init__(self, wire: Wire, names: Sequence[str], ending: bytes = b"\n") -> None:
        self._scan: Scan | None = None
        self._scpi = Scpi(wire, names, self._prepare, ending)
        self._scpi.connect()

    @property
    def identity(self) -> str:
        return self._scpi.identity

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "V")

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "ohm")

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        if thermocouple.upper() not in _THERMOCOUPLES:
            text = _("{text!r} is not a type of thermocouple that it knows. Choose from: {known}.")
            raise self._refusal(text.format(text=thermocouple, known=", ".join(_THERMOCOUPLES)))
        return self._read(channels, "degC", thermocouple.upper())

    def close(self) -> None:
        self._scpi.close()

    @abstractmethod
    def _configure(self, scan: Scan) -> None: ...

    @abstractmethod
    def _numbers(self, fields: list[str], channels: list[int]) -> dict[int, str] | None:
        """Each channel's number, from a reply of readings and labels in turn. None if it is not whole."""

    def _prepare(self) -> None:
        self._scan = None
        self._scpi.reset()

    def _read(self, channels: Sequence[int], unit: str, thermocouple: str = "") -> list[Reading]:
        for channel in channels:
            if not (1 <= channel // 100 <= self.SLOTS and 1 <= channel % 100 <= 40):
                text = _("There is no channel {channel}. Channels are slot × 100 + number, such as 101.")
                raise self._refusal(text.format(channel=channel))
        if not channels:
            return []
        numbers = self._scpi.exchange(lambda: self._sweep(Scan(unit, thermocouple, sorted(set(channels)))))
        return [reading(channel, numbers[channel], unit) for channel in channels]

    def _sweep(self, scan: Scan) -> dict[int, str]:
        if self._scan != scan:
            self._configure(scan)
            self._scan = scan
        seconds = self.SECONDS_PER_CHANNEL + self._scpi.wire.transfer_seconds(_BYTES_PER_CHANNEL)
        reply = self._scpi.ask("READ?", len(scan.channels) * seconds)
        if numbers := self._numbers([field.strip() for field in reply.split(",")], scan.channels):
            return numbers
        raise garbled(reply)

    def _refusal(self, text: str) -> SetupError:
        return SetupError(self._scpi.wire.about(text))
