"""An Arduino running StandardFirmata, as a voltmeter. Channel n is pin An."""

import statistics
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from gettext import gettext as _

from firmware_iface.drivers.channels import check_channels, no_ohms, no_thermocouples
from firmware_iface.errors import SetupError
from firmware_iface.roles import Reading, Status
from firmware_iface.transport.faults import Silence, garbled, silence
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(57600)

_VERSION, _SYSEX, _END, _PIN_MODE, _REPORTING, _REPORT = 0xF9, 0xF0, 0xF7, 0xF4, 0xC0, 0xE0
_FIRMWARE, _MAPPING, _CAPABILITIES, _INTERVAL = 0x79, 0x69, 0x6B, 0x7A
_ANALOG, _NONE = 0x02, 0x7F
_SAMPLES = 4
_INTERVAL_MS = 10  # two samples a mains cycle at 50 Hz, so that hum cancels in their mean
_BOOT = 2.5  # reply timeouts: the bootloader, then two seconds of blinking


class Firmata:
    """`reference` is the converter's full scale in volts, usually the USB supply and so not exact."""

    def __init__(self, wire: Wire, reference: float = 5.0) -> None:
        if not 0 < reference <= 5.5:
            raise SetupError(wire.about(_("The reference voltage must be above 0 and at most 5.5 V.")))
        self.identity = ""
        self._wire, self._reference = wire, reference
        self._lock = threading.RLock()
        self._inputs: dict[int, tuple[int, int]] = {}  # channel: its pin and its highest count
        self._analog: set[int] = set()
        wire.retrying(self._introduce)
        self._in_step = True

    def read_volts(self, channels: Sequence[int]) -> list[Reading]:
        check_channels(self._wire, channels, self._inputs)
        if not channels:
            return []
        with self._lock:
            counts = self._wire.retrying(lambda: self._sample(sorted(set(channels))))
        return [self._reading(channel, counts[channel]) for channel in channels]

    def read_ohms(self, channels: Sequence[int]) -> list[Reading]:
        raise no_ohms(self._wire)

    def read_celsius(self, channels: Sequence[int], thermocouple: str = "K") -> list[Reading]:
        raise no_thermocouples(self._wire)

    def close(self) -> None:
        self._wire.close()

    def _reading(self, channel: int, counts: list[int]) -> Reading:
        top = self._inputs[channel][1]
        if top in counts:
            return Reading(channel, None, "V", Status.OVERLOAD)
        return Reading(channel, statistics.fmean(counts) * self._reference / top, "V")

    def _introduce(self) -> None:
        self._await_board()
        firmware = self._query(_FIRMWARE, _FIRMWARE)
        mapping = self._query(_MAPPING, _MAPPING + 1)
        pins = self._query(_CAPABILITIES, _CAPABILITIES + 1).split(bytes([_NONE]))
        bits = [dict(zip(pin[::2], pin[1::2], strict=False)).get(_ANALOG) for pin in pins]
        self._inputs = {
            channel: (pin, 2**width - 1)
            for pin, (channel, width) in enumerate(zip(mapping, bits, strict=False))
            if channel < 16 and width
        }
        if len(firmware) < 2 or len(firmware) % 2 or not self._inputs or any(len(pin) % 2 for pin in pins):
            raise garbled(firmware + mapping)
        name = "".join(filter(str.isprintable, firmware[2::2].decode("ascii")))
        self.identity = f"{name} {firmware[0]}.{firmware[1]}"

    def _await_board(self) -> None:
        """Opening the port may have reset it, and then it hears nothing until it has started."""
        self._wire.discard()
        self._analog.clear()
        deadline = time.monotonic() + _BOOT * self._wire.timeout
        while time.monotonic() < deadline:
            with suppress(Silence):
                self._pass_old_reports(min(self._wire.timeout / 2, deadline - time.monotonic()))
                self._wire.write(bytes([_SYSEX, _INTERVAL, _INTERVAL_MS, 0, _END]))
                return
        raise silence()

    def _pass_old_reports(self, timeout: float) -> None:
        """Reports carry no time. Those that follow the answer to a question were taken after it."""
        self._wire.write(bytes([_VERSION]))
        deadline = time.monotonic() + timeout
        while self._message(deadline)[0] != _VERSION:
            pass

    def _query(self, question: int, answer: int) -> bytes:
        self._wire.write(bytes([_SYSEX, question, _END]))
        deadline = time.monotonic() + self._wire.timeout
        while (message := self._message(deadline))[:2] != bytes([_SYSEX, answer]):
            pass
        return message[2:]

    def _sample(self, channels: list[int]) -> dict[int, list[int]]:
        was_in_step, self._in_step = self._in_step, False
        if was_in_step:
            self._wire.discard()
            self._pass_old_reports(self._wire.timeout)
        else:
            self._await_board()
        for channel in channels:
            if channel not in self._analog:
                self._wire.write(bytes([_PIN_MODE, self._inputs[channel][0], _ANALOG]))
                self._analog.add(channel)
        self._report(channels, on=True)
        counts: dict[int, list[int]] = {channel: [] for channel in channels}
        deadline = time.monotonic() + self._wire.timeout
        while any(len(taken) <= _SAMPLES for taken in counts.values()):
            message = self._message(deadline)
            if (channel := message[0] - _REPORT) in counts:
                count = message[1] | message[2] << 7
                if count > self._inputs[channel][1]:
                    raise garbled(message)
                counts[channel].append(count)
        self._report(channels, on=False)
        self._in_step = True
        # The first sample comes at once, out of step with the mains.
        return {channel: taken[-_SAMPLES:] for channel, taken in counts.items()}

    def _report(self, channels: list[int], *, on: bool) -> None:
        self._wire.write(b"".join(bytes([_REPORTING + channel, on]) for channel in channels))

    def _message(self, deadline: float) -> bytes:
        """The next whole message. Only a first byte has bit 7 set, so a broken one is simply passed over."""
        message = b""
        while True:
            byte = self._wire.read_bytes(1, deadline - time.monotonic() - self._wire.timeout)
            in_sysex = message[:1] == bytes([_SYSEX])
            if byte[0] == _END and in_sysex:
                return message
            if byte[0] & 0x80:
                message = byte
            elif message:
                message += byte
                if len(message) == 3 and not in_sysex:
                    return message
