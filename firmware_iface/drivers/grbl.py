"""A plotter or engraver frame run by GRBL 1.1, carrying the probe."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.drivers.grbl_replies import Report, explain_alarm, parse_report, parse_settings
from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.transport.port import Fault, SerialSettings
from firmware_iface.transport.wire import Wire, garbled, silence

SERIAL = SerialSettings(115200)

_HOLD, _STATUS, _RESET = b"!", b"?", b"\x18"
_INCHES, _LASER_MODE, _STEPS_PER_MM, _TOP_SPEEDS = 13, 32, (100, 101), (110, 111)
_STOPPED = ("Idle", "Hold:0", "Alarm", "Door:0", "Door:1", "Check", "Sleep")
_LOCKED = "error:9"
_STATUS_PERIOD = 0.2  # GRBL asks for no more than five reports a second
_GLANCE = 0.05  # how soon a waiting move notices `halt`
_NEAR = 0.1  # mm
_HOMING_SECONDS = 120.0
_FARTHEST = 10.0  # metres: beyond any stage, so surely a mistake of units


@dataclass(frozen=True)
class StageSettings:
    """Probe lifts have no standard. For one on the spindle pin use `up="M5"` and `down="M3 S1000"`."""

    up: str = "G0 Z0"  # zero, so that a controller reset with the probe parked changes nothing
    down: str = "G1 Z-3 F300"
    dwell: float = 0.2  # seconds for the probe to settle
    feed: float = 3000.0  # mm/min
    home: bool = False  # without homing, the origin is where the carriage stands at connection


class Halted(InstrumentError):
    """`halt` cut the exchange short."""


class Grbl:
    def __init__(self, wire: Wire, settings: StageSettings | None = None) -> None:
        self._wire = wire
        self._settings = settings or StageSettings()
        self._lock = threading.RLock()
        self._halt_lock = threading.RLock()
        self._halting = threading.Event()
        self._interrupted = False
        self._in_step = False
        self._lost: str | None = None
        self._may_park = False
        self._report = Report("", (0.0, 0.0), (0.0, 0.0))
        self._target = (0.0, 0.0)
        self._machine: dict[int, float] = {}
        self.identity = "Grbl"
        # Opening the port usually resets the board, and bytes sent to its bootloader can keep it there.
        with suppress(Fault):
            self._await_banner(1.5 * wire.timeout)
            self._in_step = True
        wire.retrying(self._introduce)
        self._check_machine()

    def move_to(self, x: float, y: float) -> None:
        if not (abs(x) <= _FARTHEST and abs(y) <= _FARTHEST):
            text = _("The point ({x:g}; {y:g}) m is beyond any stage. Check the units.").format(x=x, y=y)
            raise SetupError(self._wire.about(text))

        self._may_park = True
        self._exchange(lambda: self._travel(x * 1000, y * 1000, self._settings.down))

    def lift(self) -> None:
        try:
            self._exchange(self._lift)
        except Halted:
            with self._halt_lock:
                self._exchange(self._lift)

    def position(self) -> tuple[float, float]:
        """Where the carriage is, in metres."""
        self._exchange(self._ask_status)
        return self._report.position[0] / 1000, self._report.position[1] / 1000

    def halt(self) -> None:
        """Brake, forget the queued moves and lift the probe. The position is kept."""
        with self._halt_lock:
            self._halting.set()
            try:
                with suppress(Fault):
                    self._wire.write(_HOLD)
                self._lock.acquire()
            finally:
                self._halting.clear()
            try:
                self._in_step = self._may_park = False
                self._exchange(self._lift)
            finally:
                # A signal handler calls this from inside the very move that it stops.
                self._interrupted = True
                self._lock.release()

    def close(self) -> None:
        """Return to the origin, where the next connection starts counting; but not after a halt or fault."""
        try:
            if self._may_park and not self._lost:
                self._exchange(lambda: self._travel(0.0, 0.0, self._settings.up))
        finally:
            self._may_park = False
            self._wire.close()

    def _exchange(self, operation: Callable[[], None]) -> None:
        """Moves are absolute, so one can be repeated once the controller's queue is known to be empty."""

        def attempt() -> None:
            was_in_step, self._in_step = self._in_step, False
            if not was_in_step:
                self._stop()
                self._command("G21 G90")
            operation()
            self._in_step = True

        with self._lock:
            self._interrupted = False
            try:
                self._wire.retrying(attempt)
            except InstrumentError:
                self._may_park = False
                raise

    def _introduce(self) -> None:
        greeted, self._in_step = self._in_step, False
        if not greeted:
            self._reset()
        self._machine = parse_settings(self._command("$$"))
        # The owner can store a name for the machine after the version.
        for line in self._command("$I"):
            if line.startswith("[VER:") and line.isprintable():
                self.identity = "Grbl " + line[5:].rstrip("]:")
        self._ask_status()
        self._in_step = True

    def _check_machine(self) -> None:
        if self._machine.get(_LASER_MODE) and "M" in self._settings.down.upper():
            raise self._wire.error(
                _("Laser mode would drop the probe's lift. Unplug the laser and set $32=0.")
            )
        if self._settings.home:
            self._exchange(self._home)
        if self._report.state == "Alarm":
            raise self._wire.error(explain_alarm("Alarm"))
        self._exchange(lambda: self._commands("G21 G90"))

    def _home(self) -> None:
        self._command("$H", _HOMING_SECONDS)
        self._ask_status()

    def _lift(self) -> None:
        self._commands(self._settings.up, f"G4 P{self._settings.dwell:.3f}")

    def _travel(self, x: float, y: float, then: str) -> None:
        if self._lost:
            raise self._wire.error(self._lost)
        speed = min(self._settings.feed, *(self._machine.get(key) or math.inf for key in _TOP_SPEEDS)) / 60
        seconds = 2 * math.dist(self._report.position, (x, y)) / speed  # doubled for acceleration
        self._lift()
        self._target = (x, y)
        # A move's "ok" means only "queued". That of G4, on a line of its own, means "stopped".
        self._commands(
            f"G1 X{x:.3f} Y{y:.3f} F{self._settings.feed:.0f}",
            then,
            f"G4 P{self._settings.dwell:.3f}",
            seconds=seconds,
        )
        self._ask_status()
        step = max(1 / (self._machine.get(key) or 10) for key in _STEPS_PER_MM)
        if self._report.state != "Idle" or math.dist(self._report.position, (x, y)) > step + 0.005:
            raise Fault(_("The carriage did not stop at the point it was sent to."))

    def _commands(self, *lines: str, seconds: float = 0.0) -> None:
        for line in lines:
            self._command(line, seconds + self._settings.dwell)

    def _command(self, line: str, seconds: float = 0.0) -> list[str]:
        self._wire.write(line.encode("ascii") + b"\n")  # CR LF would count as two lines
        deadline = time.monotonic() + self._wire.timeout + seconds
        printed = []
        while (reply := self._next_line(deadline)) != "ok":
            if reply == _LOCKED:
                raise self._lose_position(self._lost or explain_alarm("Alarm"))
            if reply.startswith("error"):
                raise Fault(_("It rejects {command}: {error}.").format(command=line, error=ascii(reply)))
            printed.append(reply)
        return printed

    def _ask_status(self) -> None:
        self._wire.write(_STATUS)
        deadline = time.monotonic() + self._wire.timeout / 2
        while not (line := self._next_line(deadline)).startswith("<"):
            pass
        self._report = parse_report(line, self._report.offset, 25.4 if self._machine.get(_INCHES) else 1.0)

    def _next_line(self, deadline: float) -> str:
        while time.monotonic() < deadline:
            if self._halting.is_set() or self._interrupted:
                raise Halted(self._wire.about(_("The move was stopped.")))
            line = self._wire.poll_line(_GLANCE)
            if line is None:
                continue
            if line.startswith("ALARM"):
                raise self._lose_position(explain_alarm(line))
            if line.startswith("Grbl"):
                raise self._restarted()
            return line
        raise silence()

    def _stop(self) -> None:
        """A reset in motion loses the position; a reset after a hold only empties the queue."""
        before = self._report.position
        self._wire.write(_HOLD)
        deadline = time.monotonic() + 2 * self._wire.timeout
        try:
            self._ask_status()
        except Fault:
            # After a limit is hit GRBL ignores even "?". A reset in motion is safe too: it raises an alarm.
            deadline = 0.0
        while self._report.state not in _STOPPED and time.monotonic() < deadline:
            time.sleep(_STATUS_PERIOD)
            self._ask_status()
        self._reset()
        self._ask_status()
        # The banner of a restart can be lost with the link. The zeroed counters still give it away.
        now = self._report.position
        if self._report.at_machine_zero and min(math.dist(now, before), math.dist(now, self._target)) > _NEAR:
            raise self._restarted()

    def _reset(self) -> None:
        self._wire.write(_RESET)
        self._await_banner(self._wire.timeout)

    def _await_banner(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        last = None
        while (line := self._wire.poll_line(deadline - time.monotonic())) is not None:
            if line.startswith("Grbl"):
                return
            if line.startswith("ALARM"):
                self._lost = explain_alarm(line)
            last = line
        raise garbled(last) if last else silence()

    def _restarted(self) -> InstrumentError:
        return self._lose_position(
            _(
                "The controller restarted and lost its position. Check its power and USB cable, "
                "raise the probe, bring the carriage back to the origin and connect again."
            )
        )

    def _lose_position(self, cause: str) -> InstrumentError:
        self._lost = cause
        return self._wire.error(cause)
