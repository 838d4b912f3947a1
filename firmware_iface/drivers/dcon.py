"""ADAM-4017 and 4018, ICP DAS I-7017 and 7018 input modules, over DCON. Their channels are 0 to 7."""

import re
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.drivers.channels import check_channels, check_unit, no_ohms
from firmware_iface.drivers.conversation import Conversation
from firmware_iface.errors import SetupError
from firmware_iface.roles import Reading, Status
from firmware_iface.transport.faults import Fault, Silence, garbled, rejected, silence
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(9600)

_CHANNELS = range(8)
_SWEEP = 0.9  # seconds to convert all eight, at ten samples a second
_FORMAT_BITS = 0x03
_FIELD = re.compile(r"[+-][^+-]*")
_NUMBER = re.compile(r"[+-](?=.{6}$)\d+\.\d+")
_GAPS = dict.fromkeys(("+9999", "-0000", "+9999.9", "-9999.9", "+999999", "-999999"), Status.OVERLOAD) | {
    "+888888": Status.OPEN
}


@dataclass(frozen=True)
class _Range:
    """The module gives numbers in the range's own unit, of which `per_unit` make one `unit`."""

    unit: str
    top: float = float("inf")
    per_unit: int = 1
    thermocouple: str = ""


_RANGES = {
    **{
        code: _Range("V", top, 1000) for code, top in {0: 15, 1: 50, 2: 100, 3: 500, 11: 500, 12: 150}.items()
    },
    **{code: _Range("V", top) for code, top in {4: 1, 5: 2.5, 8: 10, 9: 5, 10: 1}.items()},
    **dict.fromkeys((0x06, 0x0D), _Range("A", 20, 1000)),
    **{code: _Range("degC", thermocouple=letter) for code, letter in enumerate("JKTERSBN", 0x0E)},
}


class Dcon:
    """The module's range is read and never changed. Whether it wants checksums is found by trying."""

    def __init__(self, wire: Wire, unit: int | None = None, settle: float | None = None) -> None:
        unit = check_unit(wire, 1 if unit is None else unit, range(256))
        wire.protocol = f"DCON #{unit}"
        self._wire, self._unit = wire, f"{unit:02X}"
        self._settle = _SWEEP if settle is None else settle
        self._checksum = False
        self._range = wire.retrying(self._find_range)
        self.identity = wire.retrying(self._name)
        self._talk = Conversation(wire, self._resynchronise, in_step=True)

    def read_as_set(self, channels: Sequence[int]) -> list[Reading]:
        check_channels(self._wire, channels, _CHANNELS)
        readings = self._talk.exchange(self._sweep)
        return [readings[channel] for channel in channels]

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        return self._read(channels, "V", "")

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        raise no_ohms(self._wire)

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        return self._read(channels, "degC", thermocouple.upper())

    def close(self) -> None:
        self._wire.close()

    def _read(self, channels: Sequence[int], unit: str, thermocouple: str) -> list[Reading]:
        check_channels(self._wire, channels, _CHANNELS)
        if not channels:
            return []
        time.sleep(self._settle)  # until then it repeats what it converted before this call
        readings = self.read_as_set(channels)
        if (self._range.unit, self._range.thermocouple) != (unit, thermocouple):
            text = _("Its inputs are set to {actual}, not {wanted}. Change that with the vendor's program.")
            actual = self._range.thermocouple or self._range.unit
            raise SetupError(self._wire.about(text.format(actual=actual, wanted=thermocouple or unit)))
        return readings

    def _find_range(self) -> _Range:
        """A module is silent both to a checksum it does not want and to the lack of one it wants."""
        with suppress(Silence):
            return self._ask_range(self._wire.timeout / 2)
        self._checksum = not self._checksum
        return self._ask_range(self._wire.timeout / 2)

    def _ask_range(self, timeout: float) -> _Range:
        setup = self._ask(
            f"${self._unit}2", rf"!{self._unit}([0-9A-F]{{2}})[0-9A-F]{{2}}([0-9A-F]{{2}})", timeout
        )
        if int(setup[2], 16) & _FORMAT_BITS or int(setup[1], 16) not in _RANGES:
            text = _(
                "Its configuration {setup} is not usable. With the vendor's program, choose engineering "
                "units and a range of volts or a thermocouple."
            )
            raise self._wire.error(text.format(setup=setup[0]))
        return _RANGES[int(setup[1], 16)]

    def _name(self) -> str:
        text = rf"!{self._unit}([ -~]+)"
        name = self._ask(f"${self._unit}M", text, self._wire.timeout)[1]
        with suppress(Fault):  # the firmware version, which not every module gives
            name += " " + self._ask(f"${self._unit}F", text, self._wire.timeout / 2)[1]
        return name

    def _resynchronise(self) -> None:
        """Readings carry no address or number, so a late one is flushed out by a reply of another kind."""
        self._range = self._ask_range(self._wire.timeout)

    def _sweep(self) -> list[Reading]:
        reply = self._ask(
            f"#{self._unit}", r">([+-].*)", self._wire.timeout + self._wire.transfer_seconds(60)
        )
        fields = _FIELD.findall(reply[1])
        if len(fields) != len(_CHANNELS) or not all(f in _GAPS or _NUMBER.fullmatch(f) for f in fields):
            raise garbled(reply[0])
        return [self._reading(channel, field) for channel, field in enumerate(fields)]

    def _reading(self, channel: int, field: str) -> Reading:
        if field in _GAPS or abs(float(field)) > self._range.top:
            return Reading(channel, None, self._range.unit, _GAPS.get(field, Status.OVERLOAD))
        return Reading(channel, round(float(field) / self._range.per_unit, 9), self._range.unit)

    def _ask(self, command: str, pattern: str, timeout: float) -> re.Match[str]:
        request = self._sealed(command)
        self._wire.discard()
        self._wire.write(request.encode("ascii") + b"\r")
        deadline = time.monotonic() + timeout
        while (line := self._wire.poll_line(deadline - time.monotonic())) is not None:
            if line == request or (line.startswith(">") and command.startswith("$")):
                continue  # the adapter's echo, or a late reading
            reply = line[:-2] if self._checksum else line
            if self._sealed(reply) == line and (match := re.fullmatch(pattern, reply)):
                return match
            raise rejected(command, line) if reply == f"?{self._unit}" else garbled(line)
        raise silence()

    def _sealed(self, text: str) -> str:
        return f"{text}{sum(map(ord, text)) % 256:02X}" if self._checksum else text
