"""A sitting at the bench: each way of taking a reading, and each reading into the record."""

import contextlib
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from gettext import gettext as _
from typing import Any

import shapely

from firmware_iface.errors import InstrumentError
from lab.analogy.bench.circuit import NO_VOLTAGE, SUPPLY_OFF, Sample, beyond_limits, check_circuit
from lab.analogy.bench.instruments import Bench, Dropout, secure_after
from lab.analogy.bench.notebook import LIFTED, Notebook
from lab.analogy.bench.recovery import Recovery
from lab.analogy.bench.rig import AUTOMATIC, Mode
from lab.analogy.bench.specimen import Specimen, VirtualHand
from lab.analogy.bench.steadiness import Steadiness
from lab.analogy.bench.survey import COLD, CURRENT, HOT, SHEET, Survey, survey
from lab.analogy.bench.typed_units import typed_value
from lab.analogy.calibrated.sitting import take_up
from lab.analogy.virtual.hidden_errors import hidden_errors_of
from lab.language import number
from lab.records.practical import OK, TYPED, Entry, Position, Record
from solver.errors import InputError
from solver.progress import Progress, silent

__all__ = ["Live", "Session"]

POINTS_BETWEEN_ELECTRODE_READINGS = 20
GAPS_IN_A_ROW = 8
# Shares of the voltage between the electrodes.
STEADY, ON_ISOTHERM = 0.002, 0.01


@dataclass(frozen=True)
class Live:
    """What the meter shows under a hand probe. `entry` is set when this look became a reading."""

    volts: float | None
    steady: bool
    entry: Entry | None = None


def probing_stage(record: Record) -> str:
    """What the progress of a scan is called."""
    return _("Probing the model (virtual rig)") if record.simulated else _("Probing the model")


class Session:
    """Made by `connect`, the practical's or the network's. Calls block, so a screen makes them in a worker.

    `emergency_stop`, `place_probe` and `survey` may be called from any thread at any time; the rest,
    one call at a time. Points are indices into `record.points`; positions are model metres.
    Every Entry is on the disk before it is returned. An instrument fault leaves the supply off, and
    `check` takes the work up again after that or after a stop.
    """

    def __init__(
        self,
        preparation: Specimen,
        record: Record,
        sitting: int,
        mode: Mode,
        bench: Bench,
        virtual: VirtualHand | None,
        resources: contextlib.ExitStack,
    ) -> None:
        self.preparation = preparation
        self.record = record
        self.mode = mode
        self.rig = bench.rig
        self.identities = bench.identities
        self._bench = bench
        self._virtual = virtual
        self._resources = resources
        self._steadiness = Steadiness()
        self._notebook = Notebook(preparation, record, sitting, bench.rig.volts)
        self._recovery = Recovery(bench, self._begin_sitting)
        self._take_up_calibrations()

    @property
    def astray(self) -> bool:
        """After `close`: the carriage has to be brought back by hand before the next connection."""
        return self._bench.astray

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *exception: Any) -> None:
        self._resources.__exit__(*exception)

    def close(self) -> None:
        """Switch the supply off, lift the probe and let the instruments go."""
        self._resources.close()

    def emergency_stop(self) -> None:
        """Stop the stage and switch the supply off. A call in progress raises `Cancelled`."""
        self._bench.emergency_stop()

    def survey(self) -> Survey:
        """What the record holds now: `.next_point`, `.pending`, `.probes`, `.missing`, `.readings()`..."""
        return survey(self.record)

    def check(self, progress: Progress = silent) -> Survey:
        """Measure the test strip, switch on, and read the electrodes and the current.

        Raises InstrumentError for a shorted or an open model. What the rig cannot measure is listed
        in the result's `missing`, to be given to `type_quantity`. Dropouts are waited out as in `scan`.
        """
        with self._safely():
            self._bench.rearm()
            self._recovery.take_up()
            self._recovery.persist(self._check, progress)
        return self.survey()

    def scan(self, progress: Progress = silent, on_reading: Callable[[Entry], None] | None = None) -> None:
        """Read every pending point by stage or pins, then switch off and lift the probe.

        To pause, raise `Cancelled` from `progress`; to go on, call `scan` again.
        After `emergency_stop` it takes `check` first. An instrument that drops out is waited for.
        """
        if self.mode not in AUTOMATIC:
            raise InputError(_("Only a stage or fixed pins can scan. Read the points one by one."))
        stage = probing_stage(self.record)
        pending, total, gaps = self.survey().pending, len(self.record.points), 0
        with self._safely():
            progress(stage, total - len(pending), total)
            for done, point in enumerate(pending, total - len(pending) + 1):
                entry = self._recovery.persist(partial(self._read_twice, point), progress)
                if on_reading:
                    on_reading(entry)
                gaps = gaps + 1 if entry.value is None else 0
                if gaps == GAPS_IN_A_ROW:
                    raise InstrumentError(
                        _(
                            "{count} points in a row gave no reading. Check that the probe touches the "
                            "paper, its lead, and where the sheet lies; then resume the run."
                        ).format(count=gaps)
                    )
                progress(stage, done, total)
            if self._bench.powered:
                self._recovery.persist(self._close_scan, progress)
        self._bench.make_safe()

    def read_point(self, point: int) -> Entry:
        """Read a point now, or again: move the stage there, read its pin, or read the hand probe."""
        with self._safely():
            return self._read_point(point)

    def poll(self, point: int | None = None) -> Live:
        """Look at the hand probe once; call it a few times a second.

        With `point`, the value becomes that point's reading as soon as it is steady. The next is taken
        only after the probe has been lifted or moved. Without, it only shows: for tracing an isotherm,
        or as the face of the virtual handheld meter.
        """
        sample = self._read_hand_probe()
        span = self._notebook.span()
        # A voltmeter with its probe in the air shows a steady zero.
        touching = sample.value is not None and abs(sample.value) > LIFTED * span
        steady = self._steadiness.feed(sample.value if touching else None, STEADY * span)
        if not steady or point is None or not self._steadiness.fresh:
            return Live(sample.value, steady)
        self._steadiness.take(sample.value)
        return Live(
            sample.value, True, self._notebook.add_probe(sample, self.record.points[point], point=point)
        )

    def place_probe(self, at: Position | None) -> None:
        """Put the virtual rig's hand probe on the sheet, or lift it with None. A real rig ignores it."""
        if self._virtual and at != self._virtual.hand:
            self._virtual.hand = at
            self._steadiness.moved()

    def type_point(self, point: int, text: str) -> Entry:
        """Take a typed voltage as the point's reading. A slip of the finger raises InputError."""
        return self._notebook.add_probe(
            self._notebook.typed_volts(text), self.record.points[point], point=point
        )

    def type_quantity(self, quantity: str, text: str, *, mends_slip: bool = False) -> Entry:
        """Take a typed "hot" or "cold" (V), "current" (A) or "sheet_resistance" (ohms per square).

        Readings of earlier sittings keep the voltages typed then, unless this value `mends_slip` in one.
        """
        if quantity not in (HOT, COLD, CURRENT, SHEET):
            raise ValueError(quantity)
        value, state = typed_value(quantity, text), self.survey()
        if quantity in (CURRENT, SHEET) and value <= 0:
            raise InputError(_("The current and the sheet resistance must be above zero."))
        if quantity in (HOT, COLD) and value == state.latest.get(COLD if quantity == HOT else HOT):
            raise InputError(_("The two electrodes cannot be at the same voltage."))
        known = {**state.latest, quantity: value}
        volts = known.get(HOT, 0.0) - known.get(COLD, 0.0)
        if refusal := beyond_limits(self.rig, volts, known.get(CURRENT)):
            unit = _("Is the current in amperes? For 25 mA, type {amps}.").format(amps=number(0.025, "g"))
            raise InputError(f"{unit} {refusal}" if quantity == CURRENT else refusal)
        slip = state.last_typed(quantity) if mends_slip else None
        sitting = slip.sitting if slip else None
        entry = self._notebook.add(quantity, Sample(value, OK, TYPED), sitting=sitting)
        self._notebook.take_electrodes()
        return entry

    def isotherm_volts(self, temperature: float) -> float:
        """The voltage to look for when tracing the isotherm of this many °C."""
        hot, cold = self._notebook.known_electrodes()
        volts = float(self.preparation.scales(hot, cold).volts(temperature))
        if not min(hot, cold) < volts < max(hot, cold):
            raise InputError(_("Choose an isotherm between the temperatures of the two environments."))
        return volts

    def trace(self, temperature: float, at: Position, text: str | None = None) -> Entry:
        """Add the place where the probe has found an isotherm.

        The voltage is `text` if given. Otherwise the meter is read, and must be near `isotherm_volts`;
        in the typed mode the student's word is taken for that.
        """
        wanted = self.isotherm_volts(temperature)
        on_body = shapely.intersects_xy(self.preparation.model.body.buffer(1e-6), *at)
        if not (all(map(math.isfinite, at)) and on_body):
            raise InputError(_("That place is off the wall of the model. Check its coordinates."))
        if text is not None:
            sample = self._notebook.typed_volts(text)
        elif self.mode == "typed":
            sample = Sample(wanted, OK, TYPED)
        else:
            sample = self._read_hand_probe()
        if sample.value is None or abs(sample.value - wanted) > ON_ISOTHERM * self._notebook.span():
            raise InputError(
                _("The probe shows {volts} V, and this isotherm is at {wanted} V. Move the probe.").format(
                    volts=number(sample.value, ".3f"), wanted=number(wanted, ".3f")
                )
            )
        return self._notebook.add_probe(sample, at, level=temperature)

    def undo(self, point: int | None = None) -> Entry | None:
        """Strike out the last probe reading, or the last of `point`. Returns it, or None if there is none."""
        state = self.survey()
        entry = state.last_reading if point is None else state.probes.get(point)
        if entry:
            self.record.undo(entry)
        return entry

    @contextlib.contextmanager
    def _safely(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            secure_after(error, self._bench.make_safe)
            raise

    def _check(self) -> None:
        if sheet := self._bench.sheet_resistance():
            self._notebook.add(SHEET, sheet)
        self._bench.switch_on()
        self._read_electrodes()

    def _read_point(self, point: int) -> Entry:
        at = self.record.points[point]
        self._make_ready()
        if self.mode == "stage":
            self._bench.move_to(at)
        channel = self.rig.pins[point].channel if self.mode == "pins" else self.rig.channels.probe
        return self._notebook.add_probe(self._bench.volts(channel), at, point=point)

    def _read_hand_probe(self) -> Sample:
        with self._safely():
            self._make_ready()
            return self._bench.volts(self.rig.channels.probe)

    def _read_twice(self, point: int) -> Entry:
        """A speck under the probe seldom stays for a second touch; a dead circuit shows on the electrodes."""
        entry = self._read_point(point)
        if entry.value is not None:
            return entry
        self._read_electrodes()
        return self._read_point(point)

    def _close_scan(self) -> None:
        if self._bench.powered:
            self._read_electrodes()
        self._bench.lift_after_scan()

    def _begin_sitting(self) -> None:
        """The supply may come back at another voltage, and drift is followed only within a sitting."""
        self._notebook.sitting = self.record.begin_sitting(self.mode, self.rig.text, self.identities)
        self._take_up_calibrations()

    def _take_up_calibrations(self) -> None:
        perfect = hidden_errors_of(self.record.settings).perfect if self.record.virtual else ()
        sitting, meter = self._notebook.sitting, self.identities.get("meter", "")
        self.corrections = take_up(self.record, sitting, self.rig, self.mode, meter, perfect)
        self._bench.corrections = self._notebook.corrections = self.corrections

    def _make_ready(self) -> None:
        if not self._bench.powered:
            self._bench.switch_on()
            self._read_electrodes()
        elif self._notebook.since_electrodes >= POINTS_BETWEEN_ELECTRODE_READINGS:
            self._read_electrodes()
        else:
            self._bench.call_supply()

    def _read_electrodes(self) -> None:
        circuit = self._bench.circuit()
        sheet = self.survey().sheet_resistance
        expected_ohms = sheet / self.preparation.twin.shape_factor if sheet else None
        fault = check_circuit(circuit, self.rig, expected_ohms)
        for quantity, sample in ((HOT, circuit.hot), (COLD, circuit.cold), (CURRENT, circuit.current)):
            if sample:
                self._notebook.add(quantity, sample.flagged(fault.status) if fault else sample)
        if fault:
            # A supply's own voltmeter lags, so an output that has just gone off shows first on the meter.
            off = self.rig.supply and fault.status in (SUPPLY_OFF, NO_VOLTAGE)
            message = fault.message
            if self._bench.simulated and not self.record.virtual:
                message += " " + _(
                    "These instruments are virtual: served one by one, they have fixed signals and no model. "
                    "For a whole virtual rig, leave the rig file out."
                )
            raise Dropout("supply", message) if off else InstrumentError(message)
        self._notebook.take_electrodes()
