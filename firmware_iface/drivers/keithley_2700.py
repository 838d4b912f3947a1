"""Keithley 2700, 2701 and 2750 scanners with 7700-series cards."""

import re
from collections.abc import Sequence
from gettext import gettext as _

from firmware_iface.drivers.channels import check_card_channels, thermocouple_letter
from firmware_iface.drivers.keysight_34970a import channel_list
from firmware_iface.drivers.scpi import Scpi, reading
from firmware_iface.roles import Reading
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire, garbled

SERIAL = SerialSettings(9600, xon_xoff=True)
NAMES = ("MODEL 2700", "MODEL 2701", "MODEL 2750")

# The format is fixed, so a lost character shows as a wrong length instead of a wrong value.
_READING = re.compile(r"([+-]\d\.\d{8}E[+-]\d\d|[+-]9\.9\d*E\+?37)(?:VDC|OHM4W|OHM|C)?")
_START = ("TRAC:CLE", "INIT:CONT OFF", "TRIG:SOUR IMM", "TRIG:COUN 1", "FORM:ELEM READ,CHAN")
_SECONDS_PER_CHANNEL = 0.3  # functions other than volts stay at five mains cycles, with autozero
_BYTES_PER_CHANNEL = 20
_SLOTS = 5


class Keithley2700:
    """Channels are slot × 100 + number. Ohms are four-wire, with the card's paired channel as sense."""

    def __init__(self, wire: Wire, names: Sequence[str] = NAMES) -> None:
        self._scan: tuple[str, str, list[int]] | None = None
        # Its manuals end a command with CR on RS-232, and programs in use send LF.
        self._scpi = Scpi(wire, names, self._prepare, b"\r\n" if wire.address.is_serial else b"\n")
        self._scpi.connect()

    @property
    def identity(self) -> str:
        return self._scpi.identity

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "VOLT", "V")

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "FRES", "ohm")

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        return self._read(channels, "TEMP", "degC", thermocouple_letter(self._scpi.wire, thermocouple))

    def close(self) -> None:
        self._scpi.close("ROUT:SCAN:LSEL NONE;:ROUT:OPEN:ALL" if self._scan else None)

    def _prepare(self) -> None:
        self._scan = None
        self._scpi.reset()
        for command in _START:
            self._scpi.set(command)
        if self._scpi.ask_if_known("SYST:FRSW?") == "1":
            raise self._scpi.wire.error(_("Its INPUTS switch is on the front terminals. Set it to rear."))

    def _read(self, channels: Sequence[int], function: str, unit: str, letter: str = "") -> list[Reading]:
        check_card_channels(self._scpi.wire, channels, _SLOTS)
        if not channels:
            return []
        numbers = self._scpi.exchange(lambda: self._sweep(function, letter, sorted(set(channels))))
        return [reading(channel, numbers[channel], unit) for channel in channels]

    def _sweep(self, function: str, letter: str, channels: list[int]) -> dict[int, str]:
        if self._scan != (function, letter, channels):
            self._configure(function, letter, channels)
        seconds = _SECONDS_PER_CHANNEL + self._scpi.wire.transfer_seconds(_BYTES_PER_CHANNEL)
        reply = self._scpi.ask("READ?", len(channels) * seconds)
        fields = [field.strip() for field in reply.split(",")]
        numbers = [match[1] for match in map(_READING.fullmatch, fields[::2]) if match]
        labels = [label.lstrip("+").removesuffix("INTCHAN") for label in fields[1::2]]
        if not len(fields) == 2 * len(numbers) == 2 * len(channels) or labels != list(map(str, channels)):
            raise garbled(reply)
        return dict(zip(channels, numbers, strict=True))

    def _configure(self, function: str, letter: str, channels: list[int]) -> None:
        listed = channel_list(channels)
        commands = ["ROUT:SCAN:LSEL NONE", *_function(function, letter, f",{listed}")]
        if len(channels) > 1:
            commands += [f"ROUT:SCAN {listed}", f"SAMP:COUN {len(channels)}"]
            commands += ["ROUT:SCAN:TSO IMM", "ROUT:SCAN:LSEL INT"]
        else:
            # A scan needs two channels. One closed by hand is read with the meter's own function.
            commands += [*_function(function, letter, ""), "SAMP:COUN 1", f"ROUT:CLOS {listed}"]
        for command in commands:
            self._scpi.set(command)
        self._scan = (function, letter, channels)


def _function(function: str, letter: str, channels: str) -> list[str]:
    commands = [f"SENS:FUNC '{function}'{channels}"]
    if function == "VOLT":
        commands.append(f"SENS:VOLT:NPLC 1{channels}")
    if function == "TEMP":
        settings = ("TEMP:TRAN TC", f"TEMP:TC:TYPE {letter}", "TEMP:RJUN:RSEL INT")
        commands += [*(setting + channels for setting in settings), "TEMP:TC:ODET ON"]
    return commands
