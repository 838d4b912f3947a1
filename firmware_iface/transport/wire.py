"""Lines and counted bytes over any port, with bounded retries and a log of what passed."""

import math
import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from gettext import gettext as _
from typing import TypeVar

from firmware_iface.errors import InstrumentError, Unanswered
from firmware_iface.transport.address import parse_address
from firmware_iface.transport.faults import Fault, LinkLost, Silence, garbled, silence
from firmware_iface.transport.port import Port, SerialSettings
from firmware_iface.wire_log import Entry, Event, note

T = TypeVar("T")

REPLY_TIMEOUT = 2.0
ATTEMPTS = 6
# Retrying stops this many reply timeouts after the first failure, so a dead device is reported soon.
_PATIENCE, _PATIENCE_ONCE_WORKING = 2.0, 3.0
_PLACES = 20
_CLOCK_STEP = 0.02  # seconds by which a timed wait can end early, on Windows
_LINE_END = re.compile(rb"[\r\n]")
_PADDING = b"\x00\x11\x13"  # NUL, XON, XOFF


class Wire:
    """The link to one instrument. It opens on first use, and again after it was lost."""

    def __init__(
        self, model: str, address: str, settings: SerialSettings, timeout: float = REPLY_TIMEOUT
    ) -> None:
        self.model = model
        self.address = parse_address(address)
        self.settings = settings
        self.timeout = timeout
        self.protocol = ""  # what a driver adds to the settings tried, such as the address on a bus
        self._port: Port | None = None
        self._received = bytearray()
        self._closed = False
        self._given_up = False
        self._has_opened = self._has_worked = False
        self._sent, self._heard = 0, False  # in the present attempt
        self._quiet_since = time.monotonic()
        self._answer_by = math.inf

    def expect_answer(self, seconds: float) -> None:
        """Give up, whatever the driver is waiting for, unless some byte arrives within this time."""
        self._answer_by = time.monotonic() + seconds

    @contextmanager
    def briefly(self) -> Iterator[None]:
        """For the steps that make a rig safe: several follow a failure, and each must not wait it out."""
        if self._given_up:
            self.expect_answer(self.timeout / 4)
        try:
            yield
        finally:
            self._answer_by = math.inf

    def open(self) -> Port:
        if self._closed:
            raise self.error(_("The connection has been closed. Connect again."))
        if self._port is None:
            self._port = self.address.open(self.settings)
            self._has_opened = True
            self._note(Event.OPENED, (str(self.settings) if self.address.is_serial else "VISA").encode())
        return self._port

    def write(self, data: bytes) -> None:
        port = self.open()
        self._note(Event.SENT, data)
        self._sent += len(data)
        port.write(data)

    def poll_line(self, timeout: float) -> str | None:
        """The next line that is not blank, or None if it is not complete in time. Nothing is lost."""
        deadline = time.monotonic() + timeout
        while True:
            while end := _LINE_END.search(self._received):
                raw = self._take(end.end())
                if line := raw.translate(None, _PADDING).decode("ascii", "replace").strip():
                    return line
            if not self._receive(deadline):
                return None

    def read_line(self, timeout: float | None = None) -> str:
        line = self.poll_line(self.timeout if timeout is None else timeout)
        if line is None:
            raise garbled(self._take(len(self._received))) if self._received else silence()
        return line

    def read_bytes(self, count: int, extra_seconds: float = 0.0) -> bytes:
        deadline = time.monotonic() + self.timeout + extra_seconds
        while len(self._received) < count:
            if not self._receive(deadline):
                raise silence()
        return self._take(count)

    def read_burst(self, timeout: float, pause: float) -> bytes:
        """A reply that is ended only by `pause` seconds of silence; empty if none starts in `timeout`."""
        start = time.monotonic()
        more = self._receive(start + timeout)
        while more:
            more = self._receive(min(time.monotonic() + pause, start + timeout + self.timeout))
        return self._take(len(self._received))

    def discard(self) -> None:
        self._take(len(self._received))
        self.open().discard()

    def transfer_seconds(self, count: int) -> float:
        return count * self.settings.seconds_per_byte if self.address.is_serial else 0.0

    def retrying(self, attempt: Callable[[], T]) -> T:
        """Repeat `attempt`, which must be safe to repeat and must itself get back in step after a fault."""
        self._quiet_since = time.monotonic()
        last_moment = time.monotonic() + self.timeout / 2 if self._given_up else math.inf
        deadline, failures = math.inf, 0
        places: set[int] = set()
        while True:
            self._sent, self._heard = 0, False
            try:
                result = attempt()
                self._given_up, self._has_worked, self._answer_by = False, True, math.inf
                return result
            except Fault as fault:
                lost = isinstance(fault, LinkLost)
                self._note(Event.LOST if lost else Event.FAULT, str(fault).encode())
                # A live device that fails at a new place in the dialogue is on a noisy line, not broken.
                if self._has_worked and self._heard and self._sent not in places and len(places) < _PLACES:
                    places.add(self._sent)
                    deadline, failures = math.inf, 0
                patience = _PATIENCE_ONCE_WORKING if self._has_worked else _PATIENCE
                deadline = min(deadline, last_moment, time.monotonic() + patience * self.timeout)
                # A pulled cable is waited for until the deadline. A port that never opened is not.
                failures += not (lost and self._has_worked)
                if lost:
                    self._release()
                    time.sleep(self.timeout / 20)
                if failures >= ATTEMPTS or time.monotonic() >= min(deadline, self._answer_by):
                    raise self._give_up(fault) from fault
                if self._has_worked:  # one attempt can be long, such as the wait for a board to start
                    self._answer_by = deadline + self.timeout / 2

    def _give_up(self, fault: Fault) -> InstrumentError:
        self._given_up, self._answer_by = True, math.inf
        return self.explain(fault)

    def error(self, text: str) -> InstrumentError:
        return InstrumentError(self.about(text))

    def about(self, text: str) -> str:
        return _("{model} at {address}: {text}").format(
            model=self.model, address=self.address.text, text=text
        )

    def close(self) -> None:
        self._closed = True
        self._release()

    def _release(self) -> None:
        port, self._port = self._port, None
        self._take(len(self._received))
        if port is not None:
            port.close()

    def _receive(self, deadline: float) -> bool:
        remaining = min(deadline, self._answer_by) - time.monotonic()
        data = self.open().read(remaining) if remaining > 0 else b""
        self._received += data
        if data:
            self._heard, self._quiet_since, self._answer_by = True, time.monotonic(), math.inf
        elif deadline > self._answer_by and time.monotonic() > self._answer_by - _CLOCK_STEP:
            self._note(Event.FAULT, str(silence()).encode())
            raise self._give_up(silence())
        return bool(data)

    def _take(self, count: int) -> bytes:
        data = bytes(self._received[:count])
        del self._received[:count]
        if data:
            self._note(Event.RECEIVED, data)
        return data

    def _note(self, event: Event, data: bytes) -> None:
        note(Entry(self.model, self.address.text, event, data))

    def explain(self, fault: Fault) -> InstrumentError:
        cause = str(fault)
        if isinstance(fault, LinkLost):
            cause = _("The link failed ({reason}).").format(reason=" ".join(cause.split()))
        settings = str(self.settings) if self.address.is_serial else "VISA"
        if self.address.has_cable and isinstance(fault, LinkLost) and not self._has_opened:
            advice = _(
                "Check that the port's name is right (such as COM3 or /dev/ttyUSB0), that its adapter is "
                "plugged in, that you have the right to open the port, and that no other program "
                "holds it."
            )
        elif self.address.has_cable or (self.address.is_serial and self._has_opened):
            advice = _(
                "Check that it is switched on, that the cable is in and of the right kind (straight or "
                "null-modem), that its baud rate and framing match, that you have the right to open the "
                "port, and that no other program holds it."
            )
        else:
            advice = _(
                "Check that it is switched on, that the cable is in, that the address and port match those "
                "on its panel, and that no other program is connected to it."
            )
        tried = _("Settings tried: {settings}, timeout {milliseconds} ms.").format(
            settings=f"{settings} {self.protocol}".strip(), milliseconds=round(self.timeout * 1000)
        )
        text = self.about(f"{cause} {tried} {advice}")
        quiet = isinstance(fault, Silence | LinkLost)
        return Unanswered(text, self._quiet_since) if quiet else InstrumentError(text)
