"""Modbus RTU registers over a `Wire`. This is the only module that calls the Modbus library."""

from typing import Any, cast

import minimalmodbus

from firmware_iface.transport.faults import garbled, rejected
from firmware_iface.transport.wire import Wire

_HEADER, _CRC = 3, 2
_EXCEPTION = 0x80


class _Frames:
    """The serial port that minimalmodbus expects, on any wire.

    A frame ends by the length in its header: USB adapters deliver in bursts, so a pause proves nothing.
    """

    is_open = True

    def __init__(self, wire: Wire) -> None:
        self.port, self.baudrate = wire.address.text, wire.settings.baud
        self.last = b""
        self._wire = wire
        self._request = b""

    def open(self) -> None:
        self._wire.open()

    def close(self) -> None:
        self._wire.close()

    def write(self, request: bytes) -> None:
        self._request = request
        self._wire.discard()
        self._wire.write(request)

    def read(self, expected: int) -> bytes:
        header = self._wire.read_bytes(_HEADER)
        # Some RS-485 adapters hear themselves. No register asked for makes a request begin like its reply.
        if header == self._request[:_HEADER]:
            self._wire.read_bytes(len(self._request) - _HEADER)
            header = self._wire.read_bytes(_HEADER)
        rest = _CRC + (0 if header[1] & _EXCEPTION else header[2])
        self.last = header + self._wire.read_bytes(rest, self._wire.transfer_seconds(rest))
        return self.last


class Modbus:
    def __init__(self, wire: Wire, unit: int) -> None:
        self._frames = _Frames(wire)
        self._instrument = minimalmodbus.Instrument(cast(Any, self._frames), unit)
        self._instrument.clear_buffers_before_each_transaction = False

    def registers(self, first: int, count: int) -> list[int]:
        try:
            return list(self._instrument.read_registers(first, count, functioncode=3))
        except minimalmodbus.SlaveReportedException as error:
            raise rejected(f"03 {first}+{count}", self._frames.last.hex(" ")) from error
        except minimalmodbus.ModbusException as error:
            raise garbled(self._frames.last.hex(" ")) from error
