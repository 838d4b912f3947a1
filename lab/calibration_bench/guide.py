"""A procedure under way: its points one by one, its raw data, and its way into the register."""

import contextlib
import math
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

from calibration import CalibrationError
from firmware_iface.errors import InstrumentError
from firmware_iface.roles import is_virtual
from lab.analogy.bench.instruments import after_emergency_stop, secure_after
from lab.calibration_bench.journal import Journal, moment
from lab.calibration_bench.plan import METER, Input, Plan, Point, Result, Taken
from lab.calibration_bench.procedures import make_plan, make_result
from lab.calibration_bench.request import Request
from lab.calibration_bench.station import Station
from lab.calibration_bench.steady import WINDOW, Scan, column, dead, unsettled
from lab.calibration_bench.typed import parse_repeats
from lab.calibration_bench.virtual import virtual_request, virtual_rig
from lab.calibrations import Register
from lab.rigs.file import load_rig, parse_rig
from solver.errors import InputError
from solver.progress import Cancelled


@dataclass(frozen=True)
class Look:
    """The scans of a point so far. `taken` of them count towards it, and `moving` are still awaited."""

    scans: tuple[Scan, ...]
    moving: tuple[Input, ...]
    taken: int


class Guide:
    """Calls block and go one at a time; only `halt`, `emergency_stop` and `hurry` may cut in.

    The supply is on only from `measure` to `keep` or `drop`, and any error switches it off.
    """

    def __init__(self, journal: Journal) -> None:
        self.journal, asked = journal, journal.request.checked()
        self.virtual_bench = asked.virtual
        self.request = virtual_request(asked) if asked.virtual else asked
        self.rig = virtual_rig(asked.seed) if asked.virtual else parse_rig(journal.rig_text, asked.rig)
        self.station: Station | None = None
        self.halted, self._hurried = threading.Event(), threading.Event()
        self._measured: Point | None = None
        self._resources = contextlib.ExitStack()
        keys, steps = {each.key for each in self.plan.inputs}, range(len(self.plan.steps))
        if any(step not in steps or point.values.keys() != keys for step, point in journal.points.items()):
            raise InputError(_("The points in {path} do not fit its procedure.").format(path=journal.path))

    @classmethod
    def start(cls, request: Request) -> "Guide":
        rig_text = load_rig(request.rig).text if request.rig else ""
        cls(Journal(Path(), request, rig_text))  # a request that is refused leaves no file behind
        return cls(Journal.create(request, rig_text))

    @classmethod
    def resume(cls, path: Path) -> "Guide":
        return cls(Journal.read(path))

    def __enter__(self) -> "Guide":
        return self

    def __exit__(self, *exception: Any) -> None:
        self.station = None
        self._resources.__exit__(*exception)

    def close(self) -> None:
        self.__exit__(None, None, None)

    @property
    def plan(self) -> Plan:
        """Made anew, so that its words follow the language."""
        return make_plan(self.request, self.rig)

    @property
    def pending(self) -> list[int]:
        return [step for step in range(len(self.plan.steps)) if step not in self.journal.points]

    @property
    def simulated(self) -> bool:
        return self.virtual_bench or any(map(is_virtual, self.journal.identities.values()))

    def halt(self) -> None:
        """Takes no time. Nothing is switched on or kept until `halted` is cleared."""
        self.halted.set()

    def emergency_stop(self) -> str:
        """Returns what was done, in words."""
        self.halt()
        if station := self.station:
            station.bench.emergency_stop()
        if not any(step.volts is not None for step in self.plan.steps):
            return _("The measurement is stopped. Switch any heater off by hand.")
        return after_emergency_stop(
            station.identities if station else {"supply": ""} if self.rig.supply else {}
        )

    def hurry(self) -> None:
        """Take the point from the latest scans, steady or not. The certificate says so."""
        self._hurried.set()

    def measure(self, step: int, watch: Callable[[Look], object] = lambda look: None) -> None:
        """Set the supply and scan until the linked inputs are steady. `watch` may raise `Cancelled`."""
        if self.journal.filed:
            raise InputError(_("This calibration is already in the register. Start a new one."))
        plan, self._measured = self.plan, None
        self._hurried.clear()
        with self._safely():
            station = self._connect()
            station.set_up(plan.steps[step])
            station.check_supply()
            scans, steady = self._settle(station, plan, step, watch) if plan.linked else ([], True)
        values = {each.key: column(scans, each).tolist() for each in plan.linked}
        self._measured = Point(step, moment(), values, {}, steady)

    def display(self) -> float | None:
        """What the virtual reference shows, for a user who is to type it."""
        return self.station.virtual.reference() if self.station and self.station.virtual else None

    def keep(self, typed: Mapping[str, str] | None = None) -> Point:
        """Complete the point with the typed values, by input. After a slip in one, call it again."""
        if self._measured is None or self.halted.is_set():
            raise Cancelled
        plan = self.plan
        parsed = {each.key: parse_repeats((typed or {}).get(each.key, ""), each, plan) for each in plan.typed}
        counts = {len(parsed[item.key][0]) for item in plan.items if item.key in parsed}
        if plan.matches_items and len(counts) > 1:
            raise InputError(_("Type the same number of readings for each thermometer."))
        point = replace(
            self._measured,
            values={**self._measured.values, **{key: values for key, (values, digit) in parsed.items()}},
            digits={key: digit for key, (values, digit) in parsed.items()},
        )
        with self._safely():
            self.journal.write({"point": point, "typed": dict(typed or {})})
        self.drop()
        return self.journal.points[point.step]

    def drop(self) -> None:
        """Switch the supply off, and forget a point that was measured and not kept."""
        self._measured = None
        if self.station and self.station.bench.powered:
            self.station.bench.switch_off()

    def result(self) -> Result:
        """From the points so far, with the as-found errors. Raises InputError while they are too few."""
        journal = self.journal
        points = tuple(journal.points[step] for step in sorted(journal.points))
        if not points:
            raise InputError(_("No point has been taken yet."))
        meter = journal.identities.get(METER, "")
        result = make_result(Taken(self.request, self.rig, self.plan, points, meter, self.simulated), journal)
        if journal.filed:
            return replace(result, entries=tuple(map(Register().find, journal.filed)), filed=True)
        return replace(result, entries=tuple(Register().drafted(result.entries)))

    def file(self) -> Result:
        result = self.result()
        if not result.filed:
            result = replace(result, entries=tuple(Register().add_all(result.entries)), filed=True)
            self.journal.write({"filed": [entry.id for entry in result.entries]})
        return result

    def _connect(self) -> Station:
        self._refuse_if_halted()
        if self.station is None:
            self.station = Station(self.request, self.rig, self.plan, self._resources)
            now, before = self.station.identities, self.journal.identities
            if self.journal.points and any(before.get(role, now[role]) != now[role] for role in now):
                self.close()
                raise InputError(_("The earlier points were taken with other instruments. Start afresh."))
            self.journal.write({"identities": now})
        self.station.bench.rearm()
        self._refuse_if_halted()  # a stop that came while connecting, or that `rearm` has overtaken
        return self.station

    def _settle(
        self, station: Station, plan: Plan, step: int, watch: Callable[[Look], object]
    ) -> tuple[Sequence[Scan], bool]:
        """The window that first looks steady still holds the tail of the change, so the next one is taken."""
        scans: list[Scan] = []
        calm = 0
        usual = 0.0 if self.virtual_bench else plan.interval
        while True:
            raw = station.scan([source for each in plan.linked for source in each.needs])
            self._refuse_if_halted()
            self.journal.write({"step": step, "scan": raw})
            scans.append({each.key: _converted(each, raw) for each in plan.linked})
            lost = [each for each in plan.linked if dead(scans, each)]
            if lost and (not plan.matches_items or plan.reference in lost or len(lost) == len(plan.linked)):
                text = _("No reading from {names}. Check the leads and the range, and take the point again.")
                raise InputError(text.format(names=", ".join(each.label for each in lost)))
            moving = unsettled(scans, plan.linked, plan.matches_items)
            calm = 0 if moving else calm + 1
            watch(Look(tuple(scans[-20 * WINDOW :]), tuple(moving), max(calm - 1, 0)))
            if calm > WINDOW or (self._hurried.is_set() and len(scans) >= WINDOW):
                return scans[-WINDOW:], not moving
            if len(scans) % WINDOW == 0:
                station.check_supply()
            self.halted.wait(usual if self.request.interval is None else self.request.interval)

    def _refuse_if_halted(self) -> None:
        if self.halted.is_set():
            raise Cancelled

    @contextlib.contextmanager
    def _safely(self) -> Iterator[None]:
        """After an instrument's fault all are let go, so that the next try connects afresh."""
        try:
            yield
        except BaseException as error:
            broken = isinstance(error, InstrumentError) or self.station is None
            secure_after(error, self.close if broken else self.drop)
            raise


def _converted(source: Input, scan: Mapping[str, float | None]) -> float:
    raw, beside = scan[source.key], [_converted(source.beside, scan)] if source.beside else []
    try:
        return math.nan if raw is None else source.convert(raw, *beside)
    except CalibrationError:
        return math.nan
