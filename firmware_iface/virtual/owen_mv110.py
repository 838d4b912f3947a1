"""A virtual OWEN MV110-8A. It frames Modbus RTU itself, so it shares nothing with the driver's library.

Left out: the configuration registers.
"""

import struct
import time

from firmware_iface.virtual.converter import Signal
from firmware_iface.virtual.server import Device

_INPUTS, _PLACES = 8, 3
_NAME_REGISTER, _NAME = 0x7F00, b"VIRTUAL".ljust(16, b"\0")  # its one departure from the real register map
_ILLEGAL_FUNCTION, _ILLEGAL_ADDRESS, _ILLEGAL_VALUE = 1, 2, 3
_TOO_HIGH, _TOO_LOW, _OPEN = 0xF00A, 0xF00B, 0xF00D
_SPAN = 9999
_SHORTEST, _READ_LENGTH, _LONGEST = 4, 8, 256


class VirtualMV110(Device):
    """`values` are on each input's own scale. They are converted anew every `cycle` seconds, or at each
    request if that is zero. It is silent to a wrong address or CRC, and an input in fault keeps its value.
    """

    def __init__(self, values: Signal, unit: int = 16, cycle: float = 0.0) -> None:
        self._values, self._unit, self._cycle = values, unit, cycle
        self._input = b""
        self._held = [0.0] * _INPUTS
        self._map = b""
        self._converted_at, self._stamp = time.monotonic(), 0

    def connected(self) -> bytes:
        self._input = b""
        return b""

    def receive(self, data: bytes) -> bytes:
        """A socket has no pauses to end a frame by, so a frame is whatever ends in its own CRC."""
        replies = b""
        for byte in data:
            self._input = self._input[-_LONGEST:] + bytes([byte])
            for frame in (self._input[-_READ_LENGTH:], self._input):
                is_read = frame[1:2] in (b"\x03", b"\x04")
                if (len(frame) == _READ_LENGTH if is_read else len(frame) >= _SHORTEST) and not _crc(frame):
                    self._input = b""
                    replies += self._answer(frame[:-2])
                    break
        return replies

    def _answer(self, request: bytes) -> bytes:
        if request[0] != self._unit:
            return b""
        result = self._read(*struct.unpack(">HH", request[2:])) if request[1] in (3, 4) else _ILLEGAL_FUNCTION
        if isinstance(result, int):
            reply = bytes([self._unit, request[1] | 0x80, result])
        else:
            reply = bytes([self._unit, request[1], len(result)]) + result
        return reply + struct.pack("<H", _crc(reply))

    def _read(self, first: int, count: int) -> bytes | int:
        if not 1 <= count <= 125:
            return _ILLEGAL_VALUE
        if (first, 2 * count) == (_NAME_REGISTER, len(_NAME)):
            return _NAME
        if first + count > 6 * _INPUTS:
            return _ILLEGAL_ADDRESS
        elapsed = time.monotonic() - self._converted_at
        if not self._map or elapsed >= self._cycle:
            self._converted_at += elapsed
            self._stamp = (self._stamp + max(1, round(elapsed * 100))) % 0x10000
            self._map = b"".join(map(self._convert, range(_INPUTS)))
        return self._map[2 * first : 2 * (first + count)]

    def _convert(self, index: int) -> bytes:
        value = self._values(index + 1)
        status = _OPEN
        if value is not None:
            status = _TOO_HIGH if value > _SPAN else 0 if value >= -_SPAN else _TOO_LOW
            self._held[index] = self._held[index] if status else value
        held = self._held[index]
        return struct.pack(">4Hf", _PLACES, round(held * 10**_PLACES) % 0x10000, status, self._stamp, held)


def _crc(data: bytes) -> int:
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _bit in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return crc
