"""Keysight (HP, Agilent) 34970A, 34972A and DAQ970A scanners."""

import re
from collections.abc import Sequence

from firmware_iface.drivers.channels import check_card_channels, thermocouple_letter
from firmware_iface.drivers.scpi import Scpi, reading
from firmware_iface.roles import Reading
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire, garbled

SERIAL = SerialSettings(57600, xon_xoff=True)
NAMES = ("34970A", "34972A", "DAQ970A", "DAQ973A")

# The format is fixed, so a lost character shows as a wrong length instead of a wrong value.
_READING = re.compile(r"[+-]\d\.\d{8,9}E[+-]\d\d")
_SECONDS_PER_CHANNEL = 0.08  # one mains cycle, as much again for autozero, the relay and autoranging
_BYTES_PER_CHANNEL = 20


class Keysight34970A:
    """Channels are slot × 100 + number. Ohms are four-wire, with the card's paired channel as sense."""

    def __init__(self, wire: Wire, names: Sequence[str] = NAMES) -> None:
        self._scan: tuple[str, list[int]] | None = None
        self._scpi = Scpi(wire, names, self._prepare)
        self._scpi.connect()

    @property
    def identity(self) -> str:
        return self._scpi.identity

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "VOLT:DC", "V")

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "FRES", "ohm")

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        return self._read(channels, f"TEMP TC,{thermocouple_letter(self._scpi.wire, thermocouple)}", "degC")

    def close(self) -> None:
        self._scpi.close()

    def _prepare(self) -> None:
        self._scan = None
        self._scpi.reset()

    def _read(self, channels: Sequence[int], function: str, unit: str) -> list[Reading]:
        check_card_channels(self._scpi.wire, channels, slots=3)
        if not channels:
            return []
        numbers = self._scpi.exchange(lambda: self._sweep(function, sorted(set(channels))))
        return [reading(channel, numbers[channel], unit) for channel in channels]

    def _sweep(self, function: str, channels: list[int]) -> dict[int, str]:
        if self._scan != (function, channels):
            self._configure(function, channels)
        seconds = _SECONDS_PER_CHANNEL + self._scpi.wire.transfer_seconds(_BYTES_PER_CHANNEL)
        reply = self._scpi.ask("READ?", len(channels) * seconds)
        fields = [field.strip() for field in reply.split(",")]
        numbers, labels = fields[::2], [label.lstrip("+") for label in fields[1::2]]
        whole = len(numbers) == len(channels) and all(map(_READING.fullmatch, numbers))
        if not whole or sorted(labels) != [str(channel) for channel in channels]:
            raise garbled(reply)
        return dict(zip(map(int, labels), numbers, strict=True))

    def _configure(self, function: str, channels: list[int]) -> None:
        listed = channel_list(channels)
        if function == "FRES":
            self._scpi.set(f"CONF:FRES AUTO,DEF,{listed}")
        elif function.startswith("TEMP"):
            # Without the check, an open couple gives plausible noise.
            couple = "SENS:TEMP:TRAN:TC"
            for command in (
                f"CONF:{function}",
                "UNIT:TEMP C",
                f"{couple}:RJUN:TYPE INT",
                f"{couple}:CHECK ON",
            ):
                self._scpi.set(f"{command},{listed}")
        else:
            self._scpi.set(f"CONF:VOLT:DC {listed}")
            self._scpi.set(f"VOLT:DC:NPLC 1,{listed}")
            # The default 10 MΩ input would load the paper.
            self._scpi.set(f"INP:IMP:AUTO ON,{listed}")
        # CONF replaces the scan list and switches the channel field off, so these come last.
        for command in (f"ROUT:SCAN {listed}", "FORM:READ:CHAN ON", "TRIG:SOUR IMM", "TRIG:COUN 1"):
            self._scpi.set(command)
        self._scan = (function, channels)


def channel_list(ascending: Sequence[int]) -> str:
    """Runs are written as ranges, which keeps a command within the instrument's input buffer."""
    firsts = [channel for channel in ascending if channel - 1 not in ascending]
    lasts = [channel for channel in ascending if channel + 1 not in ascending]
    runs = (str(a) if a == b else f"{a}:{b}" for a, b in zip(firsts, lasts, strict=True))
    return f"(@{','.join(runs)})"
