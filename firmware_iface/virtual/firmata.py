"""A virtual Arduino Uno running StandardFirmata 2.5.

It streams reports, clips, and reads noise on an open pin. Left out: digital pins, I²C and servos.
"""

import random
import time

from firmware_iface.virtual.converter import Signal
from firmware_iface.virtual.server import Device

NAME = "StandardFirmata-VIRTUAL.ino"

_VERSION = b"\xf9\x02\x05"
_FIRMWARE = b"\xf0\x79\x02\x05" + NAME.encode("utf-16-le") + b"\xf7"
_DIGITAL, _CHANNELS = 14, range(6)
_PWM, _I2C = (3, 5, 6, 9, 10, 11), (18, 19)
_LENGTHS = {0x90: 3, 0xC0: 2, 0xD0: 2, 0xE0: 3, 0xF4: 3, 0xF5: 3, 0xF9: 1, 0xFF: 1}


class VirtualFirmata(Device):
    """With `boot` it resets when its port opens and is deaf for that many seconds; without, it runs on."""

    def __init__(
        self, volts: Signal, seed: int = 0, *, reference: float = 5.0, boot: float | None = None
    ) -> None:
        self._volts, self._reference, self._boot = volts, reference, boot
        self._random = random.Random(seed)
        self.reset()

    def reset(self, seconds: float | None = None) -> None:
        self._message = b""
        self._reporting: set[int] = set()
        self._analog = set(_CHANNELS)
        self._interval, self._next_report = 0.019, 0.0
        self._starts_at = None if seconds is None else time.monotonic() + seconds

    def connected(self) -> bytes:
        if self._boot is not None:
            self.reset(self._boot)
        return b""

    def busy_for(self) -> float | None:
        due = self._starts_at or (self._next_report if self._reporting else None)
        return None if due is None else max(0.0, due - time.monotonic())

    def receive(self, data: bytes) -> bytes:
        said = b""
        if self._starts_at is not None:
            if time.monotonic() < self._starts_at:
                return b""
            self._starts_at, said = None, _VERSION + _FIRMWARE
        said += b"".join(map(self._take, data))
        if time.monotonic() >= self._next_report:
            self._next_report = time.monotonic() + self._interval
            said += b"".join(map(self._report, sorted(self._reporting & self._analog)))
        return said

    def _take(self, byte: int) -> bytes:
        if byte == 0xF7:
            message, self._message = self._message, b""
            return self._sysex(message[1:]) if message[:1] == b"\xf0" else b""
        if byte & 0x80:
            self._message = bytes([byte])
        elif self._message:
            self._message += bytes([byte])
        first = self._message[0] if self._message else 0
        if len(self._message) != _LENGTHS.get(first if first >= 0xF0 else first & 0xF0):
            return b""
        message, self._message = self._message, b""
        return self._command(message)

    def _command(self, message: bytes) -> bytes:
        if message[0] == 0xF9:
            return _VERSION
        if message[0] == 0xFF:
            self._reporting, self._analog = set(), set(_CHANNELS)
        elif message[0] & 0xF0 == 0xC0:
            return self._switch(message[0] & 0x0F, bool(message[1]))
        elif message[0] == 0xF4 and (channel := message[1] - _DIGITAL) in _CHANNELS:
            (self._analog.add if message[2] == 2 else self._analog.discard)(channel)
            return self._switch(channel, message[2] == 2)
        return b""

    def _switch(self, channel: int, on: bool) -> bytes:
        if not on or channel not in _CHANNELS:
            self._reporting.discard(channel)
            return b""
        self._reporting.add(channel)
        return self._report(channel)

    def _sysex(self, body: bytes) -> bytes:
        match list(body):
            case [0x79]:
                return _FIRMWARE
            case [0x69]:
                return b"\xf0\x6a" + b"\x7f" * _DIGITAL + bytes(_CHANNELS) + b"\xf7"
            case [0x6B]:
                return b"\xf0\x6c" + b"".join(map(_capabilities, range(_DIGITAL + len(_CHANNELS)))) + b"\xf7"
            case [0x7A, low, high]:
                self._interval = max(1, low | high << 7) / 1000
        return b""

    def _report(self, channel: int) -> bytes:
        volts = self._volts(channel)
        # An open pin floats, and reads like any other.
        share = self._random.uniform(0.2, 0.5) if volts is None else volts / self._reference
        count = max(0, min(1023, round(share * 1023)))
        return bytes([0xE0 + channel, count & 0x7F, count >> 7])


def _capabilities(pin: int) -> bytes:
    if pin < 2:  # the serial port's own pins
        return b"\x7f"
    analog, pwm, i2c = (
        b"\x02\x0a" * (pin >= _DIGITAL),
        b"\x03\x08" * (pin in _PWM),
        b"\x06\x01" * (pin in _I2C),
    )
    return b"\x00\x01\x0b\x01\x01\x01" + analog + pwm + b"\x04\x0e" + i2c + b"\x7f"
