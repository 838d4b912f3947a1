"""A serial port, or a serial server on the network, through pyserial."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import serial

from firmware_iface.system_causes import link_cause
from firmware_iface.transport.faults import LinkLost
from firmware_iface.transport.port import SerialSettings

if sys.platform == "win32":
    _FAILURES = (OSError, ValueError)
else:
    import termios

    _FAILURES = (OSError, ValueError, termios.error)

# Changing pyserial's timeout reprograms the port, which upsets some USB adapters. So it is set once,
# short, and a long wait is made of many short ones.
_SLICE = 0.01
_WRITE_TIMEOUT = 2.0


@contextmanager
def _as_link_lost() -> Iterator[None]:
    try:
        yield
    except _FAILURES as error:
        raise LinkLost(link_cause(error)) from error


class SerialPort:
    def __init__(self, name: str, settings: SerialSettings) -> None:
        with _as_link_lost():
            self._serial = serial.serial_for_url(
                name,
                baudrate=settings.baud,
                bytesize=settings.data_bits,
                parity=settings.parity,
                stopbits=settings.stop_bits,
                xonxoff=settings.xon_xoff,
                timeout=_SLICE,
                write_timeout=_WRITE_TIMEOUT,
                exclusive=True,
            )

    def write(self, data: bytes) -> None:
        with _as_link_lost():
            self._serial.write(data)

    def read(self, timeout: float) -> bytes:
        deadline = time.monotonic() + timeout
        with _as_link_lost():
            while True:
                data = self._serial.read(max(1, self._serial.in_waiting))
                if data or time.monotonic() >= deadline:
                    return data

    def discard(self) -> None:
        with _as_link_lost():
            self._serial.reset_input_buffer()

    def close(self) -> None:
        with suppress(*_FAILURES):
            self._serial.close()
