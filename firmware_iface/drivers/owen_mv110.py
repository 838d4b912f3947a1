"""The OWEN MV110-8A input module, over Modbus RTU. Its inputs are channels 1 to 8."""

import math
import struct
import time
from collections.abc import Sequence

from firmware_iface.drivers.channels import check_channels, check_unit
from firmware_iface.drivers.conversation import Conversation
from firmware_iface.drivers.modbus import Modbus
from firmware_iface.roles import Reading, Status
from firmware_iface.transport.faults import Fault, Rejected
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(9600)

_FACTORY_UNIT = 16
_INPUTS, _WIDTH = range(1, 9), 6
_STATUS, _STAMP = 2, 3
_CONVERSION = 0.9  # seconds for one input, at most; the eight are converted in turn
_NAME_REGISTER = 0x7F00  # the module has no name to give, and refuses; the virtual one names itself here
_FAULTS = {
    0xF006: Status.NOT_READY,
    0xF007: Status.SWITCHED_OFF,
    0xF00A: Status.OVERLOAD,
    0xF00B: Status.OVERLOAD,
    0xF00C: Status.SHORTED,
    0xF00D: Status.OPEN,
}


class OwenMV110:
    """The sensor type and scale of an input are set with the vendor's program and cannot be read here.

    So each method trusts that the input is set to the quantity asked for, and for volts to a scale in volts.
    """

    def __init__(self, wire: Wire, unit: int | None = None, settle: float | None = None) -> None:
        unit = check_unit(wire, _FACTORY_UNIT if unit is None else unit, range(1, 248))
        wire.protocol = f"Modbus RTU #{unit}"
        self._wire, self._modbus = wire, Modbus(wire, unit)
        self._settle = _CONVERSION if settle is None else settle
        self._talk = Conversation(wire, self._resynchronise, in_step=True)
        self._fresh_starts = 0
        self._inputs()
        self.identity = f"OWEN MV110-8A #{unit} {self._name()}".strip()

    def read_as_set(self, channels: Sequence[int]) -> list[Reading]:
        check_channels(self._wire, channels, _INPUTS)
        inputs = self._inputs()
        return [_reading(channel, inputs[channel], "") for channel in channels]

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "V")

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "ohm")

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        return self._read(channels, "degC")

    def close(self) -> None:
        self._wire.close()

    def _read(self, channels: Sequence[int], unit: str) -> list[Reading]:
        """The module runs on its own, so only a sample that it began after this call is of the present."""
        check_channels(self._wire, channels, _INPUTS)
        if not channels:
            return []
        time.sleep(self._settle)
        now = before = self._inputs()
        old = set(channels) if self._settle else set()
        deadline = time.monotonic() + len(_INPUTS) * self._settle + self._wire.timeout
        while old:
            overdue = time.monotonic() > deadline
            time.sleep(self._settle / 4)
            now = self._inputs()
            old = {n for n in old if _awaited(before[n], now[n])}
            if overdue:
                break
        return [
            Reading(n, None, unit, Status.NOT_READY) if n in old else _reading(n, now[n], unit)
            for n in channels
        ]

    def _resynchronise(self) -> None:
        """RTU replies carry no number. Only its length tells this one from a late reply before it."""
        self._fresh_starts += 1
        self._modbus.registers(0, 1 + self._fresh_starts % _WIDTH)

    def _inputs(self) -> dict[int, list[int]]:
        registers = self._talk.exchange(lambda: self._modbus.registers(0, len(_INPUTS) * _WIDTH))
        return {n: registers[(n - 1) * _WIDTH : n * _WIDTH] for n in _INPUTS}

    def _name(self) -> str:
        """The question is outside the register map, so no kind of failure counts against the module."""
        for _attempt in range(2):
            try:
                name = struct.pack(">8H", *self._modbus.registers(_NAME_REGISTER, 8)).strip(b"\0")
                return name.decode("ascii") if name.isalpha() else ""
            except Rejected:
                break
            except Fault:
                self._talk.in_step = False
        return ""


def _awaited(before: list[int], now: list[int]) -> bool:
    if now[_STATUS]:
        return _FAULTS.get(now[_STATUS]) == Status.NOT_READY
    return not before[_STATUS] and now[_STAMP] == before[_STAMP]


def _reading(channel: int, registers: list[int], unit: str) -> Reading:
    """On a fault the value registers keep the last good reading, so the status decides."""
    status = registers[_STATUS]
    value = None if status else _value(registers)
    if value is None:
        return Reading(channel, None, unit, _FAULTS.get(status, Status.INVALID))
    return Reading(channel, float(f"{value:.7g}"), unit)


def _value(registers: list[int]) -> float | None:
    """The value comes twice, as a float and as a scaled integer. The integer shows the float's word order."""
    places, whole, high = struct.unpack(">Hh4xf", struct.pack(">6H", *registers))
    (low,) = struct.unpack(">f", struct.pack(">2H", registers[5], registers[4]))
    scale = 10 ** min(places, 9)
    overflows = math.isfinite(high) and abs(high * scale) > 0x7FFF
    if abs(high * scale - whole) <= 1:
        return float(high)
    if abs(low * scale - whole) <= 1 and (whole or overflows):
        return float(low)
    return float(high) if overflows else None
