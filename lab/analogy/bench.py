"""The connected instruments of a rig, and the rules that keep the model and the probe safe."""

import contextlib
import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from gettext import gettext as _

from firmware_iface.connect import open_meter, open_stage, open_supply
from firmware_iface.errors import InstrumentError
from firmware_iface.roles import Meter, Reading, Stage, Supply
from lab.analogy.rig import Rig
from lab.language import number
from lab.record import OK, Position
from solver.errors import InputError
from solver.progress import Cancelled

# A model's resistance is this many times off what its test strip foretells only if it is shorted or cut.
FAR_OFF = 10.0
OPEN_OHMS = 2e6
# A bench supply's ammeter steps by about a milliampere.
LEAST_SUPPLY_AMPS = 0.005


@dataclass(frozen=True)
class Sample:
    """A value on its way to the record. `raw` is the instrument's number, where `value` is worked from it."""

    value: float | None
    status: str
    source: str
    raw: float | None = None

    def flagged(self, status: str) -> "Sample":
        return replace(self, value=None, status=status, raw=self.value if self.raw is None else self.raw)


@dataclass(frozen=True)
class Circuit:
    """The electrodes and the current at one moment; None where the rig cannot tell."""

    hot: Sample | None
    cold: Sample | None
    current: Sample | None
    supply_volts: float | None = None
    supply_amps: float | None = None


@dataclass(frozen=True)
class Fault:
    status: str
    message: str


class Bench:
    def __init__(self, rig: Rig, meter: Meter | None, supply: Supply | None, stage: Stage | None) -> None:
        self.rig = rig
        self.powered = False
        roles = {"meter": meter, "supply": supply, "stage": stage}
        self.identities = {role: device.identity for role, device in roles.items() if device}
        self._meter, self._supply, self._stage = meter, supply, stage
        self._stopped = threading.Event()
        self._supply_lock = threading.Lock()

    def rearm(self) -> None:
        self._stopped.clear()

    def emergency_stop(self) -> None:
        self._stopped.set()
        try:
            if self._stage:
                self._stage.halt()
        finally:
            self.switch_off()

    def make_safe(self) -> None:
        try:
            self.switch_off()
        finally:
            if self._stage:
                self._stage.lift()

    def switch_on(self) -> None:
        # Checked under the lock, so that a stop from another thread always has the last word.
        with self._supply_lock:
            self._refuse_if_stopped()
            if self._supply:
                self._supply.switch_on(self.rig.volts, self.rig.current_limit)
            self.powered = True

    def switch_off(self) -> None:
        with self._supply_lock:
            self.powered = False
            if self._supply:
                self._supply.switch_off()

    def move_to(self, at: Position) -> None:
        if self._stage:
            with self._unless_stopped():
                self._stage.move_to(*self.rig.on_stage(at))

    def volts(self, channel: int | None) -> Sample:
        if self._meter is None or channel is None:
            raise InputError(_("No meter is connected to the probe. Type the value in."))
        with self._unless_stopped():
            return _sample(self._meter.read_volts([channel])[0])

    def sheet_resistance(self) -> Sample | None:
        if self._meter and self.rig.channels.strip is not None and self.rig.strip_squares:
            with self._unless_stopped():
                strip = _sample(self._meter.read_ohms([self.rig.channels.strip])[0], self.rig.strip_squares)
            return strip.flagged("short") if strip.value is not None and strip.value <= 0 else strip
        return Sample(self.rig.sheet_resistance, OK, "rig file") if self.rig.sheet_resistance else None

    def circuit(self) -> Circuit:
        hot = cold = current = volts = amps = None
        wiring = self.rig.channels
        with self._unless_stopped():
            if self._supply:
                with self._supply_lock:
                    volts, amps = self._supply.measure()
                hot, current = Sample(volts, OK, "supply"), Sample(amps, OK, "supply")
                if amps < LEAST_SUPPLY_AMPS:
                    current = current.flagged("too-small")
            channels = sorted({n for n in (wiring.hot, wiring.cold, wiring.shunt) if n is not None})
            read: dict[int | None, Reading] = {}
            if self._meter and channels:
                read = {r.channel: r for r in self._meter.read_volts(channels)}
        if wiring.hot in read:
            hot = _sample(read[wiring.hot])
        if wiring.shunt in read and self.rig.shunt_ohms:
            current = _sample(read[wiring.shunt], self.rig.shunt_ohms)
        # The cold electrode sits on top of the shunt, or with no shunt on the meter's common terminal.
        if below := read.get(wiring.cold) or read.get(wiring.shunt):
            cold = _sample(below)
        elif hot:
            cold = Sample(0.0, OK, "wiring")
        return Circuit(hot, cold, current, volts, amps)

    def _refuse_if_stopped(self) -> None:
        if self._stopped.is_set():
            raise Cancelled

    @contextlib.contextmanager
    def _unless_stopped(self) -> Iterator[None]:
        """What is read while the supply is being cut is no reading, and a halted move is no fault."""
        self._refuse_if_stopped()
        try:
            yield
        except InstrumentError:
            self._refuse_if_stopped()
            raise
        self._refuse_if_stopped()


@contextlib.contextmanager
def open_bench(rig: Rig, *, with_stage: bool) -> Iterator[Bench]:
    with contextlib.ExitStack() as stack:
        meter = supply = stage = None
        if rig.supply:
            supply = open_supply(rig.supply.model, rig.supply.address, rig.supply.link)
            stack.callback(supply.close)
            supply.switch_off()  # a killed run leaves it on
        if rig.meter:
            meter = open_meter(rig.meter.model, rig.meter.address, rig.meter.link)
            stack.callback(meter.close)
        if rig.stage and with_stage:
            stage = open_stage(rig.stage.model, rig.stage.address, rig.stage.link, rig.stage_settings)
            stack.callback(stage.close)
        bench = Bench(rig, meter, supply, stage)
        stack.callback(bench.make_safe)
        yield bench


def check_circuit(circuit: Circuit, rig: Rig, expected_ohms: float | None) -> Fault | None:
    """Tell a shorted model, an open one and a loose electrode lead from a sound circuit."""
    limited = (circuit.supply_amps or 0) >= 0.95 * rig.current_limit
    sagging = circuit.supply_volts is not None and circuit.supply_volts < 0.5 * rig.volts
    short = _(
        "The model is shorted, or draws more than the limit of {limit} mA. Switch off, and look for "
        "electrodes or leads that touch."
    ).format(limit=number(rig.current_limit * 1000, "g"))
    if limited or sagging:
        return Fault("short", short)
    if circuit.hot is None or circuit.cold is None:
        return None
    hot, cold = circuit.hot.value, circuit.cold.value
    if hot is None or cold is None or abs(hot - cold) < 0.05 * rig.volts:
        return Fault(
            "no-voltage",
            _(
                "The meter finds no voltage between the electrodes. "
                "Check their leads and the channel numbers."
            ),
        )
    current = circuit.current
    if current is None:
        return None
    most_amps = abs(hot - cold) * FAR_OFF / expected_ohms if expected_ohms else float("inf")
    least_amps = abs(hot - cold) / (expected_ohms * FAR_OFF if expected_ohms else OPEN_OHMS)
    if current.value is not None and abs(current.value) > most_amps:
        return Fault("short", short)
    if current.source == "supply":
        # Its zero proves a break only where a sound model would have shown on it.
        should_show = expected_ohms is not None and least_amps * FAR_OFF > LEAST_SUPPLY_AMPS
        broken = should_show and (circuit.supply_amps or 0) < least_amps
    else:
        broken = current.value is not None and abs(current.value) < least_amps
    if broken:
        return Fault(
            "open",
            _(
                "No current flows through the model. "
                "Check the electrode clamps, the leads and the paper for a tear."
            ),
        )
    return None


def _sample(reading: Reading, divisor: float = 1.0) -> Sample:
    value = None if reading.value is None else reading.value / divisor
    return Sample(value, str(reading.status), f"channel {reading.channel}", reading.value)
