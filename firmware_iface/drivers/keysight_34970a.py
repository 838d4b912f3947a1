"""Keysight (HP, Agilent) 34970A, 34972A and DAQ970A scanners."""

import re

from firmware_iface.drivers.scanner import Scan, Scanner
from firmware_iface.transport.port import SerialSettings

SERIAL = SerialSettings(57600, xon_xoff=True)
NAMES = ("34970A", "34972A", "DAQ970A", "DAQ973A")

# The format is fixed, so a lost character shows as a wrong length instead of a wrong value.
_READING = re.compile(r"[+-]\d\.\d{8,9}E[+-]\d\d")


class Keysight34970A(Scanner):
    SLOTS = 3
    SECONDS_PER_CHANNEL = 0.08  # one mains cycle, as much again for autozero, the relay and autoranging

    def _numbers(self, fields: list[str], channels: list[int]) -> dict[int, str] | None:
        numbers, labels = fields[::2], [label.lstrip("+") for label in fields[1::2]]
        whole = len(numbers) == len(channels) and all(map(_READING.fullmatch, numbers))
        if not whole or sorted(labels) != [str(channel) for channel in channels]:
            return None
        return dict(zip(map(int, labels), numbers, strict=True))

    def _configure(self, scan: Scan) -> None:
        listed = scan.channel_list
        if scan.unit == "ohm":
            self._scpi.set(f"CONF:FRES AUTO,DEF,{listed}")
        elif scan.unit == "degC":
            couple = "SENS:TEMP:TRAN:TC"
            for command in (
                f"CONF:TEMP TC,{scan.thermocouple}",
                "UNIT:TEMP C",
                f"{couple}:RJUN:TYPE INT",
                f"{couple}:CHECK ON",  # without it, an open couple gives plausible noise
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
