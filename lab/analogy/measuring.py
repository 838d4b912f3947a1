"""A sitting at the bench: each way of taking a reading, and each reading into the record."""

import contextlib
import math
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from gettext import gettext as _
from typing import Any, TypeVar

import numpy as np
import shapely

from firmware_iface.errors import InstrumentError
from lab.analogy.bench import Bench, Dropout, secure_after
from lab.analogy.circuit import NO_VOLTAGE, SUPPLY_OFF, Sample, beyond_limits, check_circuit
from lab.analogy.preparation import Preparation
from lab.analogy.rig import AUTOMATIC, Mode, role_name
from lab.analogy.steadiness import Steadiness
from lab.analogy.survey import COLD, CURRENT, HOT, PROBE, SHEET, Survey, survey
from lab.analogy.virtual_rig import VirtualRig
from lab.language import number
from lab.record import OK, Entry, Position, Record
from solver.errors import InputError
from solver.progress import Progress, silent

POINTS_BETWEEN_ELECTRODE_READINGS = 20
GAPS_IN_A_ROW = 8
DROPOUTS_AT_ONE_POINT, SECONDS_BETWEEN_CONNECTIONS = 3, 0.5
# Shares of the voltage between the electrodes.
BEYOND_ELECTRODES, LIFTED, STEADY, ON_ISOTHERM = 0.02, 0.001, 0.002, 0.01

T = TypeVar("T")


@dataclass(frozen=True)
class Live:
    """What the meter shows under a hand probe. `entry` is set when this look became a reading."""

    volts: float | None
    steady: bool
    entry: Entry | None = None


def parse_number(text: str) -> float:
    """A typed number, with a decimal point or comma."""
    plain = text.strip().replace(",", ".").replace("−", "-")
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?", plain):
        raise InputError(_("“{text}” is not a number. Type it as 4.75 or 4,75.").format(text=text))
    return float(plain)


class Session:
    """Made by `lab.analogy.practical.connect`. Calls block, so a screen makes them in a worker.

    `emergency_stop`, `place_probe` and `survey` may be called from any thread at any time; the rest,
    one call at a time. Points are indices into `record.points`; positions are model metres.
    Every Entry is on the disk before it is returned. An instrument fault leaves the supply off, and
    `check` takes the work up again after that or after a stop.
    """

    def __init__(
        self,
        preparation: Preparation,
        record: Record,
        sitting: int,
        mode: Mode,
        bench: Bench,
        virtual: VirtualRig | None,
        resources: contextlib.ExitStack,
    ) -> None:
        self.preparation = preparation
        self.record = record
        self.mode = mode
        self.rig = bench.rig
        self.identities = bench.identities
        self._sitting = sitting
        self._bench = bench
        self._virtual = virtual
        self._resources = resources
        self._steadiness = Steadiness()
        self._since_electrodes = 0
        self._given_up: str | None = None
        self._electrodes = survey(record).electrodes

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

    def check(self) -> Survey:
        """Measure the test strip, switch on, and read the electrodes and the current.

        Raises InstrumentError for a shorted or an open model. What the rig cannot measure is listed
        in the result's `missing`, to be given to `type_quantity`.
        """
        with self._safely():
            self._bench.rearm()
            if self._given_up:
                self._connect(self._given_up)
            if sheet := self._bench.sheet_resistance():
                self._add(SHEET, sheet)
            self._bench.switch_on()
            self._read_electrodes()
        return self.survey()

    def scan(self, progress: Progress = silent, on_reading: Callable[[Entry], None] | None = None) -> None:
        """Read every pending point by stage or pins, then switch off and lift the probe.

        To pause, raise `Cancelled` from `progress`; to go on, call `scan` again.
        After `emergency_stop` it takes `check` first. A meter or supply that drops out is waited for.
        """
        if self.mode not in AUTOMATIC:
            raise InputError(_("Only a stage or fixed pins can scan. Read the points one by one."))
        stage = _("Probing the model (virtual rig)") if self.record.simulated else _("Probing the model")
        pending, total, gaps = self.survey().pending, len(self.record.points), 0
        with self._safely():
            progress(stage, total - len(pending), total)
            for done, point in enumerate(pending, total - len(pending) + 1):
                entry = self._persist(partial(self._read_twice, point), progress)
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
                self._persist(self._close_scan, progress)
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
        with self._safely():
            self._make_ready()
            sample = self._bench.volts(self.rig.channels.probe)
        span = self._span()
        # A voltmeter with its probe in the air shows a steady zero.
        touching = sample.value is not None and abs(sample.value) > LIFTED * span
        steady = self._steadiness.feed(sample.value if touching else None, STEADY * span)
        if not steady or point is None or not self._steadiness.fresh:
            return Live(sample.value, steady)
        self._steadiness.take(sample.value)
        return Live(sample.value, True, self._add_probe(sample, self.record.points[point], point=point))

    def place_probe(self, at: Position | None) -> None:
        """Put the virtual rig's hand probe on the sheet, or lift it with None. A real rig ignores it."""
        if self._virtual and at != self._virtual.hand:
            self._virtual.hand = at
            self._steadiness.moved()

    def type_point(self, point: int, text: str) -> Entry:
        """Take a typed voltage as the point's reading. A slip of the finger raises InputError."""
        return self._add_probe(self._typed_volts(text), self.record.points[point], point=point)

    def type_quantity(self, quantity: str, text: str) -> Entry:
        """Take a typed "hot" or "cold" (V), "current" (A) or "sheet_resistance" (ohms per square)."""
        if quantity not in (HOT, COLD, CURRENT, SHEET):
            raise ValueError(quantity)
        value = parse_number(text)
        if quantity in (CURRENT, SHEET) and value <= 0:
            raise InputError(_("The current and the sheet resistance must be above zero."))
        if quantity in (HOT, COLD) and value == self.survey().latest.get(COLD if quantity == HOT else HOT):
            raise InputError(_("The two electrodes cannot be at the same voltage."))
        known = {**self.survey().latest, quantity: value}
        volts = known.get(HOT, 0.0) - known.get(COLD, 0.0)
        if refusal := beyond_limits(self.rig, volts, known.get(CURRENT)):
            raise InputError(refusal)
        entry = self._add(quantity, Sample(value, OK, "typed"))
        self._electrodes = self.survey().electrodes
        return entry

    def isotherm_volts(self, temperature: float) -> float:
        """The voltage to look for when tracing the isotherm of this many °C."""
        hot, cold = self._known_electrodes()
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
            sample = self._typed_volts(text)
        elif self.mode == "typed":
            sample = Sample(wanted, OK, "typed")
        else:
            with self._safely():
                self._make_ready()
                sample = self._bench.volts(self.rig.channels.probe)
        if sample.value is None or abs(sample.value - wanted) > ON_ISOTHERM * self._span():
            raise InputError(
                _("The probe shows {volts} V, and this isotherm is at {wanted} V. Move the probe.").format(
                    volts=number(sample.value, ".3f"), wanted=number(wanted, ".3f")
                )
            )
        return self._add_probe(sample, at, level=temperature)

    def undo(self, point: int | None = None) -> Entry | None:
        """Strike out the last probe reading, or the last of `point`. Returns it, or None if there is none."""
        for entry in reversed(self.record.entries()):
            if entry.quantity == PROBE and not entry.undone and point in (None, entry.point):
                self.record.undo(entry)
                return entry
        return None

    @contextlib.contextmanager
    def _safely(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            secure_after(error, self._bench.make_safe)
            raise

    def _read_point(self, point: int) -> Entry:
        at = self.record.points[point]
        self._make_ready()
        if self.mode == "stage":
            self._bench.move_to(at)
        channel = self.rig.pins[point].channel if self.mode == "pins" else self.rig.channels.probe
        return self._add_probe(self._bench.volts(channel), at, point=point)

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

    def _persist(self, step: Callable[[], T], progress: Progress) -> T:
        for _dropout in range(DROPOUTS_AT_ONE_POINT if self.rig.limits.reconnect_seconds else 0):
            try:
                return step()
            except Dropout as dropout:
                self._reconnect(dropout, progress)
        return step()

    def _reconnect(self, dropout: Dropout, progress: Progress) -> None:
        """The stage is never connected anew: its controller would restart and forget where it stands."""
        with contextlib.suppress(InstrumentError):  # tried again, and told, if the wait is in vain
            self._bench.make_safe()
        seconds, start = self.rig.limits.reconnect_seconds, time.monotonic()
        stage = _("{role}: connection lost, trying again").format(role=role_name(dropout.role))
        while (waited := time.monotonic() - start) < seconds:
            progress(stage, int(waited), math.ceil(seconds))
            try:
                return self._connect(dropout.role)
            except InstrumentError:
                self._bench.wait(SECONDS_BETWEEN_CONNECTIONS)
        raise dropout

    def _connect(self, role: str) -> None:
        self._given_up = role
        self._bench.connect(role)
        self._given_up = None
        # The supply may come back at another voltage, and drift is followed only within a sitting.
        self._sitting = self.record.begin_sitting(self.mode, self.rig.text, self.identities)

    def _make_ready(self) -> None:
        if not self._bench.powered:
            self._bench.switch_on()
            self._read_electrodes()
        elif self._since_electrodes >= POINTS_BETWEEN_ELECTRODE_READINGS:
            self._read_electrodes()

    def _read_electrodes(self) -> None:
        circuit = self._bench.circuit()
        sheet = self.survey().sheet_resistance
        expected_ohms = sheet / self.preparation.twin.shape_factor if sheet else None
        fault = check_circuit(circuit, self.rig, expected_ohms)
        for quantity, sample in ((HOT, circuit.hot), (COLD, circuit.cold), (CURRENT, circuit.current)):
            if sample:
                self._add(quantity, sample.flagged(fault.status) if fault else sample)
        if fault:
            # A supply's own voltmeter lags, so an output that has just gone off shows first on the meter.
            off = self.rig.supply and fault.status in (SUPPLY_OFF, NO_VOLTAGE)
            raise Dropout("supply", fault.message) if off else InstrumentError(fault.message)
        self._electrodes = self.survey().electrodes
        self._since_electrodes = 0

    def _known_electrodes(self) -> tuple[float, float]:
        if self._electrodes is None:
            raise InputError(_("The electrode voltages are not known yet. Check the rig, or type them in."))
        return self._electrodes

    def _span(self) -> float:
        return abs(self._electrodes[0] - self._electrodes[1]) if self._electrodes else self.rig.volts

    def _between_electrodes(self, volts: float) -> bool:
        hot, cold = self._known_electrodes()
        return abs(volts - (hot + cold) / 2) <= (0.5 + BEYOND_ELECTRODES) * self._span()

    def _typed_volts(self, text: str) -> Sample:
        volts = parse_number(text)
        if not self._between_electrodes(volts):
            low, high = sorted(self._known_electrodes())
            raise InputError(
                _("{volts} V is not between the electrodes, at {low} and {high} V. Read it again.").format(
                    volts=number(volts, "g"), low=number(low), high=number(high)
                )
            )
        return Sample(volts, OK, "typed")

    def _add_probe(
        self, sample: Sample, at: Position, *, point: int | None = None, level: float | None = None
    ) -> Entry:
        if (volts := sample.value) is not None and sample.source != "typed":
            hot, cold = self._known_electrodes()
            expected = cold + (hot - cold) * float(self.preparation.twin.fraction(np.array([at]))[0])
            if abs(volts) < LIFTED * self._span() and abs(expected) > 20 * LIFTED * self._span():
                sample = sample.flagged("no-contact")
            elif not self._between_electrodes(volts):
                sample = sample.flagged("out-of-range")
        self._since_electrodes += 1
        return self._add(PROBE, sample, point=point, at=at, level=level)

    def _add(
        self,
        quantity: str,
        sample: Sample,
        *,
        point: int | None = None,
        at: Position | None = None,
        level: float | None = None,
    ) -> Entry:
        return self.record.add(
            self._sitting,
            quantity,
            sample.value,
            source=sample.source,
            status=sample.status,
            raw=sample.raw,
            point=point,
            at=at,
            level=level,
        )
