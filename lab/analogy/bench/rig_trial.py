"""Try a rig out with no record: live values, the supply, jogging the stage and taking marks."""

import contextlib
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.errors import InstrumentError
from lab.analogy.bench.circuit import NO_VOLTAGE, OPEN, Sample, check_circuit
from lab.analogy.bench.instruments import Bench, after_emergency_stop, open_bench, secure_after
from lab.analogy.bench.registration import Mark, Registration, register
from lab.analogy.bench.rig import Rig
from lab.records.practical import Position
from lab.rigs.edits import with_registration
from solver.errors import InputError
from solver.progress import Cancelled

MOST_MARKS = 3


@dataclass(frozen=True)
class Value:
    name: str
    sample: Sample
    unit: str


class RigTrial:
    """Calls block and go one at a time; only `halt` and `emergency_stop` may cut in from another thread."""

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.marks: tuple[Mark, ...] = ()
        self.carriage: Position | None = None
        self.lowered = False
        self.left_astray = False  # a stage that does not home was let go away from its zero
        self.bench: Bench | None = None
        self.halted = threading.Event()
        self._resources = contextlib.ExitStack()

    def change(self, rig: Rig) -> None:
        self.disconnect()
        if rig.stage != self.rig.stage:
            self.marks = ()
        self.rig = rig

    def connect(self) -> Bench:
        if self.halted.is_set():
            raise Cancelled
        if self.bench is None:
            if not (self.rig.meter or self.rig.supply or self.rig.stage):
                raise InputError(_("The rig has no instruments yet. Pick a port and press Enter."))
            self.bench = self._resources.enter_context(open_bench(self.rig, with_stage=True))
            self.carriage = self.bench.carriage()
        bench = self.bench
        bench.rearm()
        if self.halted.is_set():  # a stop that came while connecting, or that `rearm` has overtaken
            bench.emergency_stop()
            raise Cancelled
        return bench

    def disconnect(self) -> None:
        try:
            self._resources.close()
        finally:
            self.left_astray |= self.bench is not None and self.bench.astray
            self.bench, self.carriage, self.lowered = None, None, False
            if not self.rig.stage_settings.home:  # it counts from wherever the next connection finds it
                self.marks = ()

    def halt(self) -> None:
        """The part of an emergency stop that takes no time: nothing starts until `halted` is cleared."""
        self.halted.set()

    def emergency_stop(self) -> str:
        """Returns what was done, in words."""
        self.halt()
        bench = self.bench
        if bench is None:
            return ""
        bench.emergency_stop()
        self.lowered = False
        return after_emergency_stop(bench.identities)

    def switch(self) -> None:
        if self.rig.supply is None:
            raise InputError(_("This rig's supply has no link: switch it by hand."))
        with self._connected() as bench:
            if bench.powered:
                bench.switch_off()
            else:
                bench.switch_on()
                self._circuit(bench)

    def look(self) -> Iterator[Value]:
        """One value at a time, so that a jog need not wait for a whole grid of pins."""
        with self._connected() as bench:
            values = self._circuit(bench)
        yield from values
        channels = {self.rig.channels.probe: _("Probe")} | {
            pin.channel: _("Pin {channel}").format(channel=pin.channel) for pin in self.rig.pins
        }
        for channel in (channel for channel in channels if channel is not None):
            with self._connected() as bench:
                sample = bench.volts(channel)
            yield Value(channels[channel], sample, _("V"))
        for sensor in self.rig.sensors:
            with self._connected() as bench:
                sample = bench.sensor(sensor)
            yield Value(sensor.name, sample, sensor.unit)

    def jog(self, right: float, up: float) -> None:
        """The probe lifts and stays up: what lies under it, a clamp or the board, is not known yet."""
        x, y = self._position()
        with self._connected() as bench:
            bench.move_carriage((x + right, y + up), lower=False)
            self.carriage, self.lowered = bench.carriage(), False

    def lower_or_lift(self) -> None:
        here = self._position()
        with self._connected() as bench:
            if self.lowered:
                bench.lift()
            else:
                bench.move_carriage(here)
            self.lowered = not self.lowered

    def mark(self, on_model: Position) -> Registration | None:
        """The probe stands on this point of the model. From the second mark on, the rig is registered."""
        others = [mark for mark in self.marks if mark.on_model != on_model]
        marks = (*others, Mark(on_model, self._position()))[-MOST_MARKS:]
        found = register(marks, mirrored=self.rig.mirrored) if len(marks) > 1 else None
        self.marks = marks
        if found:
            self.rig = with_registration(self.rig, found)
        return found

    def _position(self) -> Position:
        if self.rig.stage is None:
            raise InputError(_("This rig has no stage."))
        with self._connected() as bench:
            self.carriage = bench.carriage()
        assert self.carriage is not None
        return self.carriage

    def _circuit(self, bench: Bench) -> list[Value]:
        circuit = bench.circuit()
        fault = check_circuit(circuit, self.rig, None) if bench.powered else None
        # Leads that are still off are what this trial is for; only what can do harm ends it.
        if fault and fault.status not in (OPEN, NO_VOLTAGE):
            raise InstrumentError(fault.message)
        found = (
            (_("Hot electrode"), circuit.hot, _("V")),
            (_("Cold electrode"), circuit.cold, _("V")),
            (_("Current"), circuit.current, _("A")),
        )
        return [Value(name, sample, unit) for name, sample, unit in found if sample]

    @contextlib.contextmanager
    def _connected(self) -> Iterator[Bench]:
        try:
            yield self.connect()
        except InstrumentError as error:
            secure_after(error, self.disconnect)
            raise
