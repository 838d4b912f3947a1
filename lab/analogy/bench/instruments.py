"""The connected instruments of a rig, and the rules that keep the model and the probe safe."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from gettext import gettext as _

from firmware_iface.connect import open_meter, open_stage, open_supply
from firmware_iface.errors import InstrumentError, NeedsHands, SetupError, Unanswered
from firmware_iface.roles import Meter, Reading, Stage, Supply, is_virtual
from firmware_iface.transport.address import parse_address
from lab.analogy.bench.circuit import LEAST_SUPPLY_AMPS, Circuit, Sample
from lab.analogy.bench.rig import Device, Rig, Sensor
from lab.analogy.calibrated import REGISTER, Corrections
from lab.language import number
from lab.records.practical import OK, Position
from lab.rigs.sensor_values import scan, shown_value
from solver.errors import InputError
from solver.progress import Cancelled

SECONDS_BETWEEN_SUPPLY_CALLS = 1.0


class Dropout(InstrumentError):
    """An instrument has failed in a way that connecting to it again may cure. `since` it has been silent."""

    def __init__(self, role: str, message: str, since: float | None = None) -> None:
        super().__init__(message)
        self.role = role
        self.since = time.monotonic() if since is None else since


class Bench:
    """Made by `open_bench`. `emergency_stop` may be called from any thread."""

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.powered = False
        self.corrections = Corrections()
        self.identities: dict[str, str] = {}
        self._meter: Meter | None = None
        self._supply: Supply | None = None
        self._stage: Stage | None = None
        self._stopped = threading.Event()
        self._supply_lock = threading.RLock()
        self._supply_heard = -math.inf
        # Set while the supply's connection is closed for a new one: the warning that it left, if any.
        self._supply_gone: str | None = None

    @property
    def simulated(self) -> bool:
        return any(map(is_virtual, self.identities.values()))

    @property
    def astray(self) -> bool:
        return self._stage is not None and self._stage.astray

    def connect(self, role: str, first_answer: float = math.inf) -> None:
        """Open the instrument of this role, if the rig has one, in place of any earlier connection.

        A stage that is already open is recovered instead, so that it keeps its position if it can.
        """
        rig = self.rig
        if role == "supply" and rig.supply:
            link = replace(rig.supply.link, first_answer=first_answer)
            with self._supply_lock:
                self._let_supply_go()
                self._supply = open_supply(rig.supply.model, rig.supply.address, link)
                self._supply_gone = None
                self.identities[role] = self._supply.identity
                self.switch_off()  # a killed run leaves it on
        elif role == "meter" and rig.meter:
            if self._meter:
                with contextlib.suppress(InstrumentError):
                    self._meter.close()
            link = replace(rig.meter.link, first_answer=first_answer)
            self._meter = open_meter(rig.meter.model, rig.meter.address, link)
            self.identities[role] = self._meter.identity
        elif role == "stage" and self._stage:
            with self._unless_stopped():
                self._stage.recover()
        elif role == "stage" and rig.stage:
            self._stage = open_stage(rig.stage.model, rig.stage.address, rig.stage.link, rig.stage_settings)
            self.identities[role] = self._stage.identity

    def close(self) -> None:
        devices = (self._stage, self._meter, self._supply)
        _try_all([self.switch_off, self.lift, *(device.close for device in devices if device)])

    def rearm(self) -> None:
        self._stopped.clear()

    def wait(self, seconds: float) -> None:
        self._stopped.wait(seconds)
        self._refuse_if_stopped()

    def emergency_stop(self) -> None:
        """Both at once, so that an instrument that does not answer cannot hold the other up."""
        self._stopped.set()
        with ThreadPoolExecutor(1) as pool:
            halting = pool.submit(self.lift, halt=True)
            _try_all([self.switch_off, halting.result])

    def make_safe(self) -> None:
        _try_all([self.switch_off, self.lift])

    def switch_on(self) -> None:
        if refusal := self.rig.refusal():
            raise InputError(refusal)
        # Checked under the lock, so that a stop from another thread always has the last word.
        with self._supply_lock, self._unless_stopped("supply"):
            if self._supply:
                self._supply.switch_on(self.rig.volts, self.rig.current_limit)
            self.powered = True

    def switch_off(self) -> None:
        with self._supply_lock:
            self.powered = False
            if self._supply_gone:
                raise InstrumentError(self._supply_gone)
            if self._supply and self._supply_gone is None:
                self._supply.switch_off()

    def call_supply(self) -> None:
        """The electrodes are read seldom, and a supply that has fallen silent must show sooner than that."""
        if self._supply and time.monotonic() - self._supply_heard >= SECONDS_BETWEEN_SUPPLY_CALLS:
            self._measure_supply(self._supply)

    def hurry(self, seconds: float) -> None:
        """On closing, the stage goes back to its zero only if that takes no longer than this."""
        if self._stage:
            self._stage.park_only_within(seconds)

    def move_to(self, at: Position) -> None:
        self.move_carriage(self.rig.on_stage(at))

    def move_carriage(self, to: Position, *, lower: bool = True) -> None:
        if not self.rig.reaches(to):
            raise InputError(
                _("({x}; {y}) mm is beyond the stage's travel.").format(
                    x=number(to[0] * 1000, ".1f"), y=number(to[1] * 1000, ".1f")
                )
            )
        if self._stage:
            with self._unless_stopped("stage"):
                self._stage.move_to(*to, lower=lower)

    def lift(self, *, halt: bool = False) -> None:
        try:
            if self._stage:
                (self._stage.halt if halt else self._stage.lift)()
        except InstrumentError as error:
            warning = _("THE PROBE MAY STILL BE DOWN OR MOVING. Switch the stage off and raise it by hand.")
            raise InstrumentError(f"{warning} {error}") from error

    def lift_after_scan(self) -> None:
        """Unlike `lift`, it takes a fault for a dropout, which can still be waited out."""
        if self._stage:
            with self._unless_stopped("stage"):
                self._stage.lift()

    def carriage(self) -> Position | None:
        return self._stage.position() if self._stage else None

    def volts(self, channel: int | None) -> Sample:
        if self._meter is None or channel is None:
            raise _no_meter()
        with self._unless_stopped("meter"):
            return self._undivided(self._meter.read_volts([channel])[0], on_paper=True)

    def uncorrected(self, channels: Sequence[int], unit: str, thermocouple: str = "K") -> list[Reading]:
        """One scan in "V", "ohm" or "degC", just as the meter gives it."""
        if self._meter is None:
            raise _no_meter()
        with self._unless_stopped("meter"):
            if unit == "degC":
                return self._meter.read_celsius(channels, thermocouple)
            return self._meter.read_ohms(channels) if unit == "ohm" else self._meter.read_volts(channels)

    def sensor(self, sensor: Sensor) -> Sample:
        if self._meter is None:
            raise _no_meter()
        beside = sensor.companion
        if isinstance(beside, str):
            beside = self.sensor(self.rig.sensor_named(beside)).value
        with self._unless_stopped("meter"):
            sample = _sample(scan(self._meter, [sensor])[0])
        if sample.value is None:
            return sample
        value = shown_value(self.rig, sensor, sample.value, beside)
        return sample.flagged("invalid") if value is None else replace(sample, value=value)

    def sheet_resistance(self) -> Sample | None:
        if self._meter and self.rig.channels.strip is not None and self.rig.strip_squares:
            with self._unless_stopped("meter"):
                reading = self._meter.read_ohms([self.rig.channels.strip])[0]
            strip = self._corrected(reading, self.corrections.strip_to_mean() / self.rig.strip_squares)
            return strip.flagged("short") if strip.value is not None and strip.value <= 0 else strip
        if self.rig.sheet_resistance:
            return Sample(self.rig.sheet_resistance, OK, "rig file")
        ohms = self.corrections.sheet_resistance
        return Sample(ohms, OK, REGISTER) if ohms else None

    def circuit(self) -> Circuit:
        hot = cold = current = volts = amps = None
        wiring = self.rig.channels
        if self._supply:
            volts, amps = self._measure_supply(self._supply)
            hot, current = Sample(volts, OK, "supply"), Sample(amps, OK, "supply")
            if amps < LEAST_SUPPLY_AMPS:
                current = current.flagged("too-small")
        channels = sorted({n for n in (wiring.hot, wiring.cold, wiring.shunt) if n is not None})
        read: dict[int | None, Reading] = {}
        if self._meter and channels:
            with self._unless_stopped("meter"):
                read = {r.channel: r for r in self._meter.read_volts(channels)}
        if wiring.hot in read:
            hot = self._undivided(read[wiring.hot])
        if wiring.shunt in read and self.rig.shunt_ohms:
            current = self._undivided(read[wiring.shunt], 1 / self.rig.shunt_ohms)
        # The cold electrode sits on top of the shunt, or with no shunt on the meter's common terminal.
        if below := read.get(wiring.cold) or read.get(wiring.shunt):
            cold = self._undivided(below)
        elif hot:
            cold = Sample(0.0, OK, "wiring")
        return Circuit(hot, cold, current, volts, amps)

    def _measure_supply(self, supply: Supply) -> tuple[float, float]:
        with self._supply_lock, self._unless_stopped("supply"):
            measured = supply.measure()
        self._supply_heard = time.monotonic()
        return measured

    def _let_supply_go(self) -> None:
        if self._supply and self._supply_gone is None:
            self._supply_gone = ""
            try:
                self._supply.close()
            except InstrumentError as danger:
                self._supply_gone = str(danger)

    def _undivided(self, reading: Reading, factor: float = 1.0, on_paper: bool = False) -> Sample:
        return self._corrected(reading, factor * self.rig.divider(reading.channel), on_paper)

    def _corrected(self, reading: Reading, factor: float, on_paper: bool = False) -> Sample:
        if reading.value is None:
            return _sample(reading)
        value = self.corrections.value(reading.channel, reading.value, reading.unit, on_paper)
        return replace(_sample(reading), value=value * factor)

    def _refuse_if_stopped(self) -> None:
        if self._stopped.is_set():
            raise Cancelled

    @contextlib.contextmanager
    def _unless_stopped(self, role: str = "") -> Iterator[None]:
        """What is read while the supply is being cut is no reading, and a halted move is no fault."""
        self._refuse_if_stopped()
        try:
            yield
        except InstrumentError as error:
            self._refuse_if_stopped()
            if role and not isinstance(error, SetupError | NeedsHands):
                since = error.since if isinstance(error, Unanswered) else None
                raise Dropout(role, str(error), since) from error
            raise
        self._refuse_if_stopped()


@contextlib.contextmanager
def open_bench(rig: Rig, *, with_stage: bool) -> Iterator[Bench]:
    devices = {"supply": rig.supply, "meter": rig.meter, **({"stage": rig.stage} if with_stage else {})}
    _check_ports(devices)
    bench = Bench(rig)
    try:
        for role in devices:
            bench.connect(role)
        yield bench
    except BaseException as error:
        secure_after(error, bench.close)
        raise
    bench.close()


def _check_ports(devices: Mapping[str, Device | None]) -> None:
    """Not on reading the rig file, which has such clashes while its addresses are being set."""
    holders: dict[str, str] = {}
    for role, device in devices.items():
        address = parse_address(device.address) if device else None
        if address and (first := holders.setdefault(address.serial_name or address.text, role)) != role:
            text = _(
                "In the rig file, [{first}] and [{second}] are both at {address}. Give each its own port."
            )
            raise InputError(text.format(first=first, second=role, address=address.text))


def after_emergency_stop(identities: Mapping[str, str]) -> str:
    """What to tell the user, given the instruments that were connected."""
    if "supply" not in identities:
        return _("Stopped. The supply is not under the program's control: switch it off by hand.")
    return _("Emergency stop. The supply is off.")


def secure_after(error: BaseException, secure: Callable[[], None]) -> None:
    """If the bench cannot be made safe, that is told first, and the error that led to it as well."""
    try:
        secure()
    except InstrumentError as danger:
        raise _together([danger, error]) from error


def _try_all(steps: Sequence[Callable[[], object]]) -> None:
    """One step's failure neither skips the next nor hides its warning."""
    errors = []
    for step in steps:
        try:
            step()
        except InstrumentError as error:
            errors.append(error)
    if errors:
        raise _together(errors)


def _together(errors: Sequence[BaseException]) -> InstrumentError:
    lines = dict.fromkeys(line for error in errors for line in str(error).splitlines())
    # A warning quotes the fault behind it, which then need not be told again.
    told = (line for line in lines if not any(other != line and other.endswith(line) for other in lines))
    return InstrumentError("\n".join(told))


def _no_meter() -> InputError:
    return InputError(_("No meter is connected to the probe. Type the value in."))


def _sample(reading: Reading) -> Sample:
    return Sample(reading.value, str(reading.status), f"channel {reading.channel}", reading.value)
