"""Start a log, or take an unfinished one up again."""

import contextlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from gettext import gettext as _
from pathlib import Path

from firmware_iface.roles import is_virtual
from lab.analogy.bench.rig import Rig
from lab.records.file import newest_first
from lab.records.wall import STEM, Plan, Simulation, WallRecord, create_wall_record, open_wall_record
from lab.rigs.file import parse_rig
from lab.wall_log import rig_correction
from lab.wall_log.calibration_chain import copies_in_force
from lab.wall_log.clocks import Clock, FastClock, RealClock
from lab.wall_log.link import Link
from lab.wall_log.logger import Logger
from lab.wall_log.virtual_wall import START_HOUR, USUAL_WALL, WALLS, built_as, virtual_rig
from solver.errors import InputError
from solver.insitu.series import DAY

INTERVAL, VIRTUAL_INTERVAL, VIRTUAL_DURATION, SPEED = 60.0, 600.0, 7 * DAY, 3600.0
SHORTEST_INTERVAL, LONGEST_DURATION = 0.01, 3660 * DAY


@dataclass(frozen=True)
class Request:
    """Seconds. None is the usual value, or on resuming the record's own. With no `rig` the wall is virtual.

    `wall` is one of `WALLS`. An `element` gives the layers and the design, and is itself the virtual wall.
    On resuming, `correct` makes `rig` hold for the whole log.
    """

    rig: Rig | None = None
    interval: float | None = None
    duration: float | None = None
    element: str | None = None
    wall: str | None = None
    seed: int | None = None
    speed: float | None = None
    backend: str = "auto"
    correct: bool = False

    def __post_init__(self) -> None:
        if self.correct and not self.rig:
            raise InputError(_("--correct needs the corrected rig file: give --rig."))
        if self.rig and (self.wall, self.seed, self.speed) != (None, None, None):
            raise InputError(
                _("--wall, --seed and --speed belong to the virtual wall. Leave them out with a rig.")
            )
        if self.wall and self.element:
            raise InputError(_("The virtual wall is either a preset or an element. Give only one of them."))
        if self.interval is not None and not SHORTEST_INTERVAL <= self.interval <= DAY:
            raise InputError(_("The interval must lie between 10 ms and a day."))
        if self.duration is not None and not 0 < self.duration <= LONGEST_DURATION:
            raise InputError(_("The duration must be above zero and under ten years."))
        if self.speed is not None and self.speed < 1:
            raise InputError(
                _("The virtual wall's time runs at least as fast as ours. Give a speed of 1 or more.")
            )


def newest_record(folder: Path) -> WallRecord | None:
    """An empty file is a start that never came about."""
    paths = [path for path in newest_first(folder, STEM) if path.is_file() and path.stat().st_size]
    return open_wall_record(paths[0]) if paths else None


def record_to_resume(folder: Path) -> WallRecord | None:
    """The folder's newest record, unless it is finished."""
    record = newest_record(folder)
    return None if record is None or record.finished else record


@contextlib.contextmanager
def open_logger(place: Path | WallRecord, request: Request, clock: Clock | None = None) -> Iterator[Logger]:
    """Start a record in a folder, or resume one.

    A new log needs its meter to answer, which catches a wrong address. A resumed one waits for it.
    """
    rig: Rig | None
    with contextlib.ExitStack() as stack:
        if isinstance(place, WallRecord):
            stack.enter_context(place.held())
            plan, rig, last = place.plan, _same_rig(place, request), place.last()
        elif request.correct:
            raise InputError(
                _("There is no log to go on with in {folder}. Check --out.").format(folder=place)
            )
        else:
            plan, rig, last = _plan(request), request.rig, None
        if plan.simulation:
            clock = FastClock(last[1] if last else 0.0, request.speed or SPEED)
            rig = stack.enter_context(virtual_rig(plan.simulation, clock.steady, rig))
        link = stack.enter_context(contextlib.closing(Link(rig or Rig())))
        if isinstance(place, WallRecord):
            record, duration = place, request.duration
            if request.correct:
                rig_correction.correct(record, link.rig)
        else:
            link.scan()
            copies_in_force(link.rig, link.identity)  # a register that cannot be read shows before the start
            plan = plan if plan.simulation else replace(plan, start=datetime.now().isoformat())
            record = create_wall_record(
                place, is_virtual(link.identity), link.rig.text, len(link.rig.sensors), plan
            )
            stack.enter_context(record.held())
            duration = request.duration or (VIRTUAL_DURATION if plan.simulation else None)
        yield Logger(record, link, clock or RealClock(), duration)


def _plan(request: Request) -> Plan:
    start = datetime(date.today().year, 1, 15, START_HOUR).isoformat()
    plan = Plan(request.interval or (INTERVAL if request.rig else VIRTUAL_INTERVAL), start)
    if request.element:
        return _with_element(plan, request.element, request)
    if request.rig:
        return plan
    name = request.wall or USUAL_WALL
    return replace(plan, layers=WALLS[name], simulation=built_as(name, request.seed or 0))


def _with_element(plan: Plan, element: str, request: Request) -> Plan:
    from lab.insitu.design import read_design

    drawn = read_design(element, request.backend)
    plan = replace(plan, layers=drawn.layers, design=asdict(drawn.design))
    if request.rig:
        return plan
    if not drawn.layers:
        text = _("{name}: a virtual wall must store heat. {cause}")
        raise InputError(text.format(name=element, cause=drawn.lack()))
    return replace(plan, simulation=Simulation(drawn.design.name, request.seed or 0, drawn.layers))


def _same_rig(record: WallRecord, request: Request) -> Rig:
    """The meter may have moved to another port, but a record holds one set of sensors on one schedule."""
    if record.finished:
        raise InputError(_("The log {path} is finished. Start a new one.").format(path=record.path))
    text = next((sitting.rig_text for sitting in reversed(record.sittings())), record.rig_text)
    own, plan, wall = parse_rig(text, str(record.path)), record.plan, record.plan.simulation
    in_force = rig_correction.rig_in_force(record)
    rig = request.rig or (own if rig_correction.converts_alike(own, in_force) else in_force)
    differences = {
        "--rig": bool(request.rig) and wall is not None,
        "--interval": request.interval not in (None, plan.interval),
        "--wall": request.wall not in (None, wall and wall.name),
        "--seed": request.seed not in (None, wall and wall.seed),
        "--speed": request.speed is not None and wall is None,
        "--element": bool(request.element) and _plan(replace(request, rig=rig)).design != plan.design,
    }
    if differing := [flag for flag, differs in differences.items() if differs]:
        refusal = _(
            "The unfinished log {path} was begun with another {flags}. "
            "Leave that out to resume it, or choose another folder."
        )
        raise InputError(refusal.format(path=record.path, flags=", ".join(differing)))
    (rig_correction.check_wiring if request.correct else rig_correction.check_same_sensors)(record, rig)
    return rig
