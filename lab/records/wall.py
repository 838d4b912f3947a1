"""The record of a wall's log: one SQLite file that only grows, and holds the readings as the meter gave them.

Sample number `slot` is due `slot` intervals after the start. A slot with no row is a gap.
"""

import contextlib
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from gettext import gettext as _
from pathlib import Path
from typing import Any, Literal, NamedTuple

from lab.records.file import (
    check_format,
    check_whole,
    claim_name,
    damaged,
    held,
    lay_out,
    mark_of,
    now,
    select,
    transaction,
)
from solver.errors import InputError

FORMAT = 1
APPLICATION_ID = 0x54504C57  # "TPLW"
STEM = "wall"

Layers = tuple[tuple[float, float], ...]
Cause = Literal["link", "asleep", "stopped", "slow"]
EventKind = Literal["clock", "behind", "lost", "duration", "finish", "rig"]

_TABLES = {
    "run": "started TEXT NOT NULL, virtual INTEGER NOT NULL, rig_text TEXT NOT NULL, plan TEXT NOT NULL",
    "sittings": "slot INTEGER NOT NULL, time TEXT NOT NULL, identity TEXT NOT NULL, rig_text TEXT NOT NULL, "
    "calibrations TEXT NOT NULL",
    "samples": "slot INTEGER PRIMARY KEY, seconds REAL NOT NULL, clock REAL NOT NULL, gap TEXT, faults TEXT",
    "events": "seconds REAL NOT NULL, clock REAL NOT NULL, kind TEXT NOT NULL, detail",
}


@dataclass(frozen=True)
class Simulation:
    """The virtual wall: the `layers` that it truly has, and the seed of its weather and sensors."""

    name: str
    seed: int
    layers: Layers

    @property
    def resistance(self) -> float:
        return sum(resistance for resistance, capacity in self.layers)


@dataclass(frozen=True)
class Plan:
    """Seconds. `start` is the local clock at slot 0. `layers` and `design` are those of the element."""

    interval: float
    start: str
    layers: Layers = ()
    design: Mapping[str, Any] | None = None
    simulation: Simulation | None = None


class Sample(NamedTuple):
    """`seconds` from the start and the computer's `clock` at the scan, and why a `gap` precedes it."""

    slot: int
    seconds: float
    clock: float
    gap: Cause | None
    faults: Mapping[int, str]
    raw: Sequence[float | None]


class Event(NamedTuple):
    seconds: float
    clock: float
    kind: EventKind
    detail: Any = None


class Sitting(NamedTuple):
    """The meter, and the calibrations by channel, that hold from `slot` until the next sitting."""

    slot: int
    time: str
    identity: str
    rig_text: str
    calibrations: Mapping[str, Any]


@dataclass(frozen=True)
class WallRecord:
    """Each call opens the file and closes it, so a record serves any thread."""

    path: Path
    started: datetime
    virtual: bool
    rig_text: str
    plan: Plan

    def add(self, rows: Sequence[Sample | Event | Sitting]) -> None:
        with transaction(self.path) as database:
            for row in rows:
                table, cells = _cells(row)
                marks = ", ".join("?" * len(cells))
                # A sample comes twice if Ctrl+C falls just after its commit.
                database.execute(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", cells)

    def samples(self, after: int, most: int) -> list[Any]:
        """Rows of slot, seconds, clock and the raw readings."""
        with transaction(self.path) as database:
            columns = [row[1] for row in database.execute("PRAGMA table_info(samples)")]
            raw = "".join(f", raw_{place}" for place in range(1, len(columns) - 4))
            query = f"SELECT slot, seconds, clock{raw} FROM samples WHERE slot > ? ORDER BY slot LIMIT ?"
            return database.execute(query, (after, most)).fetchall()

    def remarks(self, first: int, last: int) -> list[tuple[int, Cause | None, dict[str, str]]]:
        """The samples among these slots that follow a gap, or have faults by channel."""
        query = (
            "SELECT slot, gap, faults FROM samples WHERE slot BETWEEN ? AND ? AND coalesce(gap, faults) > ''"
        )
        with self.reading():
            rows = select(self.path, query, first, last)
            return [(slot, gap, dict(json.loads(faults or "{}"))) for slot, gap, faults in rows]

    def last(self) -> tuple[int, float, float] | None:
        """The latest sample's slot, seconds and clock."""
        with self.reading():
            rows = select(self.path, "SELECT slot, seconds, clock FROM samples ORDER BY slot DESC LIMIT 1")
            return next(((int(slot), float(at), float(clock)) for slot, at, clock in rows), None)

    def sittings(self) -> list[Sitting]:
        with self.reading():
            return [
                Sitting(int(slot), str(time), str(identity), str(text), dict(json.loads(calibrations)))
                for slot, time, identity, text, calibrations in select(self.path, "SELECT * FROM sittings")
            ]

    def events(self) -> list[Event]:
        with self.reading():
            rows = select(self.path, "SELECT * FROM events ORDER BY rowid")
            return [
                Event(
                    float(at), float(clock), kind, float(detail) if kind in ("clock", "duration") else detail
                )
                for at, clock, kind, detail in rows
            ]

    @property
    def duration(self) -> float | None:
        """None for a log that runs until it is stopped."""
        return next((event.detail for event in reversed(self.events()) if event.kind == "duration"), None)

    @property
    def finished(self) -> bool:
        return bool(select(self.path, "SELECT 1 FROM events WHERE kind = 'finish'"))

    def finish(self) -> None:
        """End a log that is not running, where its samples end."""
        with self.held():
            slot, seconds, clock = self.last() or (0, 0.0, 0.0)
            self.add([Event(seconds, clock, "finish")])

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        """Cells that are not what they should be are damage."""
        try:
            yield
        except InputError:
            raise
        except (TypeError, ValueError, KeyError, IndexError, OverflowError) as error:
            raise damaged(self.path, error) from error

    def held(self) -> contextlib.AbstractContextManager[None]:
        return held(self.path)


def _cells(row: Sample | Event | Sitting) -> tuple[str, tuple[object, ...]]:
    if isinstance(row, Sample):
        return "samples", (*row[:4], json.dumps(row.faults) if row.faults else None, *row.raw)
    if isinstance(row, Sitting):
        return "sittings", (*row[:4], json.dumps(row.calibrations))
    return "events", tuple(row)


def create_wall_record(folder: Path, virtual: bool, rig_text: str, sensors: int, plan: Plan) -> WallRecord:
    """Start wall.sqlite in the folder, or wall-2.sqlite and so on beside those that are there."""
    path = claim_name(folder.absolute(), STEM)
    raw = "".join(f", raw_{place} REAL" for place in range(1, sensors + 1))
    with transaction(path) as database:
        lay_out(database, APPLICATION_ID, FORMAT, _TABLES | {"samples": _TABLES["samples"] + raw})
        row = (now(), virtual, rig_text, json.dumps(asdict(plan)))
        database.execute("INSERT INTO run VALUES (?, ?, ?, ?)", row)
    return open_wall_record(path)


def is_wall_record(path: Path) -> bool:
    return mark_of(path) == APPLICATION_ID


def open_wall_record(path: Path, *, check: bool = True) -> WallRecord:
    """Raises InputError for a file that is missing, foreign, damaged or newer. `check` reads all of it."""
    path = path.absolute()
    if mark_of(path) not in (None, 0, APPLICATION_ID):
        raise InputError(_("{path} is not the record of a wall's log.").format(path=path))
    with transaction(path) as database:
        check_format(database, path, APPLICATION_ID, FORMAT)
        if check:
            check_whole(database, path, _TABLES)
        runs = database.execute("SELECT * FROM run").fetchall()
    try:
        [(started, virtual, rig_text, plan)] = runs
        return WallRecord(path, datetime.fromisoformat(started), bool(virtual), str(rig_text), _plan(plan))
    except (TypeError, ValueError, KeyError) as error:
        raise damaged(path, error) from error


def _plan(text: str) -> Plan:
    def layers(pairs: Any) -> Layers:
        return tuple((float(resistance), float(capacity)) for resistance, capacity in pairs)

    stored = json.loads(text)
    wall, interval = stored["simulation"], float(stored["interval"])
    if not 0 < interval < math.inf:
        raise ValueError("interval")
    simulation = wall and Simulation(str(wall["name"]), int(wall["seed"]), layers(wall["layers"]))
    start = datetime.fromisoformat(stored["start"]).isoformat()
    return Plan(interval, start, layers(stored["layers"]), stored["design"], simulation)
