"""The HP 34401A and the bench meters that speak its commands. They have one input, channel 1."""

import re
from collections.abc import Sequence
from contextlib import suppress
from gettext import gettext as _

from firmware_iface.drivers.channels import no_thermocouples
from firmware_iface.drivers.scpi import Scpi, reading
from firmware_iface.errors import SetupError
from firmware_iface.roles import Reading
from firmware_iface.transport.faults import Rejected
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(9600, stop_bits=2)
NAMES = ("34401A", "3441", "3446", "DM3058", "DM3068", "SDM30")

_READING = re.compile(r"[+-]?\d\.\d+[Ee][+-]\d\d")
_HP_READING = re.compile(r"[+-]\d\.\d{8}E[+-]\d\d")  # fixed, so a lost character shows
_SLOWEST_READING = 0.5  # seconds, at the default ten mains cycles


class ScpiDmm:
    """Ohms are four-wire."""

    def __init__(self, wire: Wire, names: Sequence[str] = NAMES) -> None:
        self._function: str | None = None
        self._scpi = Scpi(wire, names, self._prepare)
        self._scpi.connect()

    @property
    def identity(self) -> str:
        return self._scpi.identity

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        return [self._read(channel, "VOLT:DC", "V") for channel in channels]

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        return [self._read(channel, "FRES", "ohm") for channel in channels]

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        raise no_thermocouples(self._scpi.wire)

    def close(self) -> None:
        self._scpi.close("SYST:LOC" if self._scpi.wire.address.is_serial else None)

    def _prepare(self) -> None:
        self._function = None
        if "RIGOL" in self.identity.upper():
            self._scpi.send("CMDSET AGILENT")  # it starts in a dialect of its own
        if self._scpi.wire.address.is_serial:
            self._offer("SYST:REM")

    def _read(self, channel: int, function: str, unit: str) -> Reading:
        if channel != 1:
            text = _("There is no channel {channel}. It has only channel 1.").format(channel=channel)
            raise SetupError(self._scpi.wire.about(text))
        return reading(channel, self._scpi.exchange(lambda: self._sample(function)), unit)

    def _sample(self, function: str) -> str:
        # A meter that lost power comes back measuring volts, and its replies do not say so.
        if self._function != function or function == "FRES":
            self._scpi.set(f"CONF:{function}")
            if function == "VOLT:DC":
                self._offer("VOLT:DC:NPLC 1")
                self._offer("INP:IMP:AUTO ON")
            self._function = function
        form = _HP_READING if "34401A" in self.identity else _READING
        return self._scpi.expect("READ?", form, _SLOWEST_READING)[0]

    def _offer(self, command: str) -> None:
        """A setting that some look-alikes lack, and that they measure well enough without."""
        with suppress(Rejected):
            self._scpi.set(command)
