"""A plotter or engraver frame run by GRBL 1.1, carrying the probe."""

import math
import threading
import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.drivers.grbl_machine import Machine
from firmware_iface.drivers.grbl_position import Reckoning, restarted
from firmware_iface.drivers.grbl_replies import (
    Report,
    explain_alarm,
    is_obstacle,
    parse_report,
    parse_settings,
)
from firmware_iface.errors import InstrumentError, NeedsHands, SetupError
from firmware_iface.transport.faults import Fault, Garbled, garbled, rejected, silence
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.wire import Wire

SERIAL = SerialSettings(115200)

_HOLD, _STATUS, _RESET = b"!", b"?", b"\x18"
_STOPPED = ("Idle", "Hold:0", "Alarm", "Door:0", "Door:1", "Check", "Sleep")
_LOCKED = "error:9"
_STATUS_PERIOD = 0.2  # GRBL asks for no more than five reports a second
_GLANCE = 0.05  # how soon a waiting move notices `halt`
_NEAR = 0.01  # mm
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
        self._reckoning = Reckoning()
        self._may_park = self._lifted = False
        self._report = Report("", (0.0, 0.0), (0.0, 0.0))
        self._machine = Machine()
        self.identity = "Grbl"
        # Opening the port usually resets the board, and bytes sent to its bootloader can keep it there.
        with suppress(Fault):
            self._await_banner(1.5 * wire.timeout)
            self._in_step = True
        wire.retrying(self._introduce)
        self._check_machine()

    @property
    def astray(self) -> bool:
        known = not (self._reckoning.lost or self._reckoning.under_way)
        return not (self._settings.home or (known and math.hypot(*self._report.position) < _NEAR))

    def move_to(self, x: float, y: float, *, lower: bool = True) -> None:
        if not (abs(x) <= _FARTHEST and abs(y) <= _FARTHEST):
            text = _("The point ({x:g}; {y:g}) m is beyond any stage. Check the units.").format(x=x, y=y)
            raise SetupError(self._wire.about(text))

        def move() -> None:
            if self._reckoning.has_moved and not self._reckoning.may_be_at_zero:
                self._ask_status()  # it may have restarted while it stood idle
            self._travel(x * 1000, y * 1000, self._settings.down if lower else self._settings.up)

        self._may_park = not self._settings.home
        self._exchange(move)

    def lift(self) -> None:
        def unless_lifted() -> None:
            if not self._lifted:
                self._lift()

        try:
            self._exchange(unless_lifted, brief=True)
        except Halted:
            with self._halt_lock:
                self._exchange(unless_lifted, brief=True)

    def recover(self) -> None:
        """The port is not opened anew unless it was lost, because that restarts most boards."""
        if not self._reckoning.lost:
            self._in_step = False
            try:
                self._exchange(self._lift, brief=True)
            except InstrumentError:
                if not self._reckoning.lost:
                    raise
        if cause := self._reckoning.lost:
            if self._reckoning.blocked or not self._settings.home:
                raise self._lose_position(cause)
            self._exchange(self._home, brief=True, locked=True)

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

    def park_only_within(self, seconds: float) -> None:
        self._may_park &= self._seconds_to(0.0, 0.0) + 2 * self._settings.dwell <= seconds

    def close(self) -> None:
        """Return to the origin, where the next connection starts counting; but not after a halt or fault."""
        try:
            if self._may_park and not self._reckoning.lost:
                with suppress(NeedsHands):  # the work is done, and `astray` tells the rest
                    self._exchange(lambda: self._travel(0.0, 0.0, self._settings.up))
        finally:
            self._may_park = False
            self._wire.close()

    def _exchange(self, operation: Callable[[], None], *, brief: bool = False, locked: bool = False) -> None:
        """Moves are absolute, so one can be repeated once the controller's queue is known to be empty.

        A `locked` controller takes no G-code, and has no position to keep.
        """

        def attempt() -> None:
            was_in_step, self._in_step = self._in_step, False
            try:
                if locked and not was_in_step:
                    self._reset()
                elif not was_in_step:
                    self._stop()
                    self._command("G21 G90")
                operation()
            except Fault:
                self._reckoning.exchange_failed()
                raise
            self._in_step = True

        with self._lock, self._wire.briefly() if brief else nullcontext():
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
        self._machine = Machine(parse_settings(self._command("$$")))
        # The owner can store a name for the machine after the version.
        for line in self._command("$I"):
            if line.startswith("[VER:") and line.isprintable():
                self.identity = "Grbl " + line[5:].rstrip("]:")
        self._ask_status()
        self._reckoning.came_to_rest(self._report)
        self._in_step = True

    def _check_machine(self) -> None:
        if self._machine.laser_mode and "M" in self._settings.down.upper():
            raise self._wire.error(
                _("Laser mode would drop the probe's lift. Unplug the laser and set $32=0.")
            )
        if self._settings.home:
            self._exchange(self._home, locked=True)
        elif self._report.state == "Alarm":
            raise self._wire.error(explain_alarm("Alarm"))
        else:
            self._exchange(lambda: self._commands("G21 G90"))

    def _home(self) -> None:
        """It has just answered, to a reset or at connection: only one that dies under way is waited for."""
        self._reckoning.may_be_at_zero = True
        self._command("$H", self._machine.homing_seconds, homing=True)
        self._ask_status()
        self._command("G21 G90")  # refused if it is still locked
        self._reckoning = Reckoning(may_be_at_zero=self._report.at_machine_zero)

    def _lift(self) -> None:
        self._commands(self._settings.up, f"G4 P{self._settings.dwell:.3f}")
        self._lifted = True

    def _travel(self, x: float, y: float, then: str) -> None:
        if self._reckoning.lost:
            raise self._lose_position(self._reckoning.lost)
        seconds = 2 * self._seconds_to(x, y)  # doubled for acceleration
        self._lift()
        self._lifted = False
        if math.dist(self._report.position, (x, y)) > _NEAR:
            self._reckoning.set_off(to_zero=math.dist((-x, -y), self._report.offset) < _NEAR)
        # A move's "ok" means only "queued". That of G4, on a line of its own, means "stopped".
        self._commands(
            f"G1 X{x:.3f} Y{y:.3f} F{self._settings.feed:.0f}",
            then,
            f"G4 P{self._settings.dwell:.3f}",
            seconds=seconds,
        )
        self._ask_status()
        missed = math.dist(self._report.position, (x, y))
        if self._report.state != "Idle" or missed > self._machine.step + 0.005:
            raise Fault(_("The carriage did not stop at the point it was sent to."))
        self._reckoning.came_to_rest(self._report)

    def _seconds_to(self, x: float, y: float) -> float:
        return math.dist(self._report.position, (x, y)) / self._machine.speed(self._settings.feed)

    def _commands(self, *lines: str, seconds: float = 0.0) -> None:
        for line in lines:
            self._command(line, seconds + self._settings.dwell)

    def _command(self, line: str, seconds: float = 0.0, *, homing: bool = False) -> list[str]:
        """Through a long wait it is asked for its status, so that silence shows before the move would end.

        While it homes it does not answer, so there a report means that the "ok" is due.
        """
        self._wire.write(line.encode("ascii") + b"\n")  # CR LF would count as two lines
        deadline = time.monotonic() + self._wire.timeout + seconds
        printed: list[str] = []
        done = asked = False
        while asked or not done:
            moment = time.monotonic() + self._wire.timeout / 2
            reply = self._poll(moment if asked else min(moment, deadline))
            if reply is None:
                if asked or time.monotonic() >= deadline:
                    raise silence()
                self._wire.write(_STATUS)
                asked = not homing
            elif reply == _LOCKED:
                raise self._lose_position(self._reckoning.lost or explain_alarm("Alarm"))
            elif reply.startswith("error"):
                raise rejected(line, reply)
            elif reply == "ok":
                done = True
            elif reply.startswith("<"):
                asked = False
                if homing and not reply.startswith("<Home"):
                    deadline = min(deadline, time.monotonic() + self._wire.timeout / 4)
            else:
                printed.append(reply)
        return printed

    def _ask_status(self) -> None:
        self._wire.write(_STATUS)
        deadline = time.monotonic() + self._wire.timeout / 2
        while (line := self._poll(deadline)) is not None and not line.startswith("<"):
            pass
        if line is None:
            raise silence()
        self._report = parse_report(line, self._report.offset, self._machine.millimetres_per_reported_unit)
        if self._reckoning.shows_restart(self._report):
            raise self._lose_position(restarted())

    def _poll(self, deadline: float) -> str | None:
        while time.monotonic() < deadline:
            if self._halting.is_set() or self._interrupted:
                raise Halted(self._wire.about(_("The move was stopped.")))
            line = self._wire.poll_line(_GLANCE)
            if line is None:
                continue
            if line.startswith("ALARM"):
                self._reckoning.blocked |= is_obstacle(line)
                raise self._lose_position(explain_alarm(line))
            if line.startswith("Grbl"):  # the counters tell next whether the position has gone
                self._reckoning.heard_banner()
                raise garbled(line)
            return line
        return None

    def _stop(self) -> None:
        """A reset in motion loses the position; a reset after a hold only empties the queue."""
        self._wire.write(_HOLD)
        deadline = time.monotonic() + 2 * self._wire.timeout
        try:
            try:
                self._ask_status()
            except Garbled:  # no reason to reset a carriage that may still be braking
                self._ask_status()
        except Fault:
            # After a limit is hit GRBL ignores even "?". A reset in motion is safe too: it raises an alarm.
            deadline = 0.0
        while self._report.state not in _STOPPED and time.monotonic() < deadline:
            time.sleep(_STATUS_PERIOD)
            self._ask_status()
        self._reset()
        self._ask_status()
        self._reckoning.came_to_rest(self._report)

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
                self._reckoning.lost = explain_alarm(line)
            last = line
        raise garbled(last) if last else silence()

    def _lose_position(self, cause: str) -> InstrumentError:
        self._reckoning.lost = cause
        curable = self._settings.home and not self._reckoning.blocked
        return (InstrumentError if curable else NeedsHands)(self._wire.about(cause))
