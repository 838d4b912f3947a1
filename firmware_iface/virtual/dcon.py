"""A virtual ADAM-4017, or a 4018 when its range is a thermocouple.

As in the real one, numbers are in the range's own unit, a thermocouple out of range gives a short mark, and
volts out of range are not flagged. Left out: the configuration commands and the conversion time.
"""

import re

from firmware_iface.virtual.converter import Signal
from firmware_iface.virtual.server import Device

# Range code: how many of its own units make a volt, decimal places, full scale.
_VOLTS = {0x08: (1, 3, 10), 0x09: (1, 4, 5), 0x0A: (1, 4, 1), 0x0B: (1000, 2, 500), 0x0C: (1000, 2, 150)}
# Range code: lowest and highest °C, decimal places.
_COUPLES = {0x0E: (0, 760, 2), 0x0F: (0, 1370, 1), 0x10: (-100, 400, 2), 0x11: (0, 1000, 1)}
_HEADROOM = 1.15  # the converter saturates a little beyond the range, and does not say so


class VirtualDcon(Device):
    """`values` are volts, or °C on a thermocouple range. Bad syntax, address or checksum get no reply."""

    def __init__(
        self, values: Signal, unit: int = 1, range_code: int = 0x08, *, checksum: bool = False
    ) -> None:
        self._values, self._unit, self._code, self._checksum = values, f"{unit:02X}", range_code, checksum
        self._input = b""

    def connected(self) -> bytes:
        self._input = b""
        return b""

    def receive(self, data: bytes) -> bytes:
        *frames, self._input = (self._input + data).split(b"\r")
        replies = (self._answer(frame.decode("latin-1")) for frame in frames)
        return "".join(f"{reply}{self._sum(reply)}\r" for reply in replies if reply).encode("ascii")

    def _sum(self, text: str) -> str:
        return f"{sum(text.encode('latin-1')) & 0xFF:02X}" if self._checksum else ""

    def _answer(self, frame: str) -> str:
        command = frame[:-2] if self._checksum else frame
        if frame != command + self._sum(command) or command[1:3] != self._unit:
            return ""
        match command[0] + command[3:]:
            case "$M":
                return f"!{self._unit}{4018 if self._code in _COUPLES else 4017}"
            case "$F":
                return f"!{self._unit}VIRTUAL"
            case "$2":
                return f"!{self._unit}{self._code:02X}06{0x40 * self._checksum:02X}"
            case "#":
                return ">" + "".join(map(self._field, range(8)))
            case one if re.fullmatch("#[0-9]", one):
                return f">{self._field(int(one[1]))}" if int(one[1]) < 8 else f"?{self._unit}"
        return ""

    def _field(self, channel: int) -> str:
        value = self._values(channel)
        if self._code in _VOLTS:
            per_volt, places, top = _VOLTS[self._code]
            shown = max(-_HEADROOM * top, min(_HEADROOM * top, (value or 0.0) * per_volt))
            return f"{shown:+07.{places}f}"
        lowest, highest, places = _COUPLES[self._code]
        if value is None:
            return "+888888"
        return "+9999" if value > highest else "-0000" if value < lowest else f"{value:+07.{places}f}"
