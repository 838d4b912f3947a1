"""Keithley 2700, 2701 and 2750 scanners with 7700-series cards."""

import re
from collections.abc import Sequence
from gettext import gettext as _

from firmware_iface.drivers.scanner import Scan, Scanner
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(9600, xon_xoff=True)
NAMES = ("MODEL 2700", "MODEL 2701", "MODEL 2750")

# The format is fixed, so a lost character shows as a wrong length instead of a wrong value.
_READING = re.compile(r"([+-]\d\.\d{8}E[+-]\d\d|[+-]9\.9\d*E\+?37)(?:VDC|OHM4W|OHM|C)?")
_START = ("TRAC:CLE", "INIT:CONT OFF", "TRIG:SOUR IMM", "TRIG:COUN 1", "FORM:ELEM READ,CHAN")
_FUNCTIONS = {"V": "VOLT", "ohm": "FRES", "degC": "TEMP"}


class Keithley2700(Scanner):
    SLOTS = 5
    SECONDS_PER_CHANNEL = 0.3  # functions other than volts stay at five mains cycles, with autozero

    def __init__(self, wire: Wire, names: Sequence[str] = NAMES) -> None:
        # Its manuals end a command with CR on RS-232, and programs in use send LF.
        super().__init__(wire, names, b"\r\n" if wire.address.is_serial else b"\n")

    def close(self) -> None:
        self._scpi.close("ROUT:SCAN:LSEL NONE;:ROUT:OPEN:ALL" if self._scan else None)

    def _prepare(self) -> None:
        super()._prepare()
        for command in _START:
            self._scpi.set(command)
        if self._scpi.ask_if_known("SYST:FRSW?") == "1":
            raise self._scpi.wire.error(_("Its INPUTS switch is on the front terminals. Set it to rear."))

    def _numbers(self, fields: list[str], channels: list[int]) -> dict[int, str] | None:
        numbers = [match[1] for match in map(_READING.fullmatch, fields[::2]) if match]
        labels = [label.lstrip("+").removesuffix("INTCHAN") for label in fields[1::2]]
        if not len(fields) == 2 * len(numbers) == 2 * len(channels) or labels != list(map(str, channels)):
            return None
        return dict(zip(channels, numbers, strict=True))

    def _configure(self, scan: Scan) -> None:
        listed = scan.channel_list
        commands = ["ROUT:SCAN:LSEL NONE", *_function_commands(scan, f",{listed}")]
        if len(scan.channels) > 1:
            commands += [f"ROUT:SCAN {listed}", f"SAMP:COUN {len(scan.channels)}"]
            commands += ["ROUT:SCAN:TSO IMM", "ROUT:SCAN:LSEL INT"]
        else:
            # A scan needs two channels. One closed by hand is read with the meter's own function.
            commands += [*_function_commands(scan, ""), "SAMP:COUN 1", f"ROUT:CLOS {listed}"]
        for command in commands:
            self._scpi.set(command)


def _function_commands(scan: Scan, channels: str) -> list[str]:
    commands = [f"SENS:FUNC '{_FUNCTIONS[scan.unit]}'{channels}"]
    if scan.unit == "V":
        commands.append(f"SENS:VOLT:NPLC 1{channels}")
    if scan.unit == "degC":
        settings = ("TEMP:TRAN TC", f"TEMP:TC:TYPE {scan.thermocouple}", "TEMP:RJUN:RSEL INT")
        commands += [*(setting + channels for setting in settings), "TEMP:TC:ODET ON"]
    return commands
