"""A virtual Korad KA3005P with a load on its output.

As in the real one, nothing ends a reply and the status is a raw byte. Left out: protection and memories.
"""

import math
import re
import time
from dataclasses import replace

from firmware_iface.virtual.output import Output
from firmware_iface.virtual.server import Device

IDENTITY = b"KORAD KA3005P V4.2 SN:VIRTUAL\x00"

_COMMAND = rb"\*IDN\?|STATUS\?|[VI](?:SET|OUT)1\?|[VI]SET1:\d+(?:\.\d*)?|OUT[01]"
_MOST_VOLTS, _MOST_AMPS = 31.0, 5.1
_CONSTANT_VOLTAGE, _BEEP, _OUTPUT_ON = 0x01, 0x10, 0x40


class VirtualKorad(Device):
    """A command that is unknown, split, or within `deaf_for` seconds of the last vanishes without a word.

    With `needs_newline` it is the KA3005PS, which acts only at the end of a line.
    """

    def __init__(self, load_ohms: float, deaf_for: float = 0.04, *, needs_newline: bool = False) -> None:
        self.output = Output(load_ohms, current_limit=_MOST_AMPS)
        self._deaf_for, self._needs_newline = deaf_for, needs_newline
        self._input = b""
        self._last_command = -math.inf
        self._identified = False

    def receive(self, data: bytes) -> bytes:
        if self._needs_newline:
            data, _newline, self._input = (self._input + data).rpartition(b"\n")
        reply = b""
        for command in re.findall(_COMMAND, data):
            if time.monotonic() - self._last_command >= self._deaf_for:
                self._last_command = time.monotonic()
                reply += self._execute(command.decode("ascii"))
        return reply

    def _execute(self, command: str) -> bytes:
        output = self.output
        match command.split(":"):
            case ["*IDN?"]:
                self._identified = True
                return IDENTITY
            case ["STATUS?"]:
                return bytes([_CONSTANT_VOLTAGE * (not output.limiting) | _BEEP | _OUTPUT_ON * output.on])
            case ["VSET1?"]:
                return b"%05.2f" % output.set_volts
            case ["VOUT1?"]:
                return b"%05.2f" % output.volts
            case ["ISET1?"]:
                # The firmware sends one byte too many from the buffer that last held the identity.
                return b"%.3f" % output.current_limit + IDENTITY[5:6] * self._identified
            case ["IOUT1?"]:
                return b"%.3f" % output.amps
            case ["VSET1", volts] if float(volts) <= _MOST_VOLTS:
                self.output = replace(output, set_volts=float(volts))
            case ["ISET1", amps] if float(amps) <= _MOST_AMPS:
                self.output = replace(output, current_limit=float(amps))
            case ["OUT0" | "OUT1"]:
                self.output = replace(output, on=command == "OUT1")
        return b""
