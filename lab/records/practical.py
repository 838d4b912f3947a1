"""The record of a run: one SQLite file that only grows.

Every call opens the file, commits and closes it. So a `Record` needs no closing, serves any thread,
and a reading that has been returned to the caller is already on the disk.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

from firmware_iface.roles import is_virtual
from lab.records.file import (
    check_format,
    check_whole,
    claim_name,
    damaged,
    lay_out,
    newest_first,
    now,
    select,
    transaction,
)
from solver.errors import InputError

FORMAT = 1
APPLICATION_ID = 0x54504C42  # "TPLB"
OK = "ok"
TYPED = "typed"
"""The source of a value that a person gave."""

Position = tuple[float, float]

_TABLES = {
    "run": "started TEXT NOT NULL, virtual INTEGER NOT NULL, joint_name TEXT NOT NULL, "
    "joint_text TEXT NOT NULL, settings TEXT NOT NULL",
    "points": "point INTEGER PRIMARY KEY, x REAL NOT NULL, y REAL NOT NULL",
    "sittings": "id INTEGER PRIMARY KEY, time TEXT NOT NULL, mode TEXT NOT NULL, rig_text TEXT NOT NULL",
    "instruments": "sitting INTEGER NOT NULL, role TEXT NOT NULL, identity TEXT NOT NULL",
    "readings": "id INTEGER PRIMARY KEY, time TEXT NOT NULL, sitting INTEGER NOT NULL, "
    "quantity TEXT NOT NULL, value REAL, status TEXT NOT NULL, source TEXT NOT NULL, raw REAL, "
    "point INTEGER, x REAL, y REAL, level REAL",
    "undone": "reading INTEGER PRIMARY KEY, time TEXT NOT NULL",
    "finishes": "time TEXT NOT NULL",
}


@dataclass(frozen=True)
class Entry:
    """One reading. `value` is None unless `status` is "ok"; `raw` is what the instrument said."""

    id: int
    time: str
    sitting: int
    quantity: str
    value: float | None
    status: str
    source: str
    raw: float | None
    point: int | None
    x: float | None
    y: float | None
    level: float | None
    undone: bool = False

    @property
    def typed(self) -> bool:
        return self.source == TYPED


@dataclass(frozen=True)
class Record:
    """What a run began with, and the way to its readings. `points` are model coordinates in metres.

    `virtual` is a run on the built-in virtual rig. What labels the readings is `simulated`.
    """

    path: Path
    started: str
    virtual: bool
    joint_name: str
    joint_text: str
    settings: Mapping[str, Any]
    points: tuple[Position, ...]

    def begin_sitting(self, mode: str, rig_text: str, identities: Mapping[str, str]) -> int:
        """Note a connection to the rig: a resumed run may meet other instruments."""
        simulated = self.virtual or any(map(is_virtual, identities.values()))
        if self.sittings() and simulated != self.simulated:
            raise InputError(
                _(
                    "Readings from the virtual rig and from a real one cannot share the record {path}. "
                    "Use another folder."
                ).format(path=self.path)
            )
        with transaction(self.path) as database:
            row = database.execute("INSERT INTO sittings VALUES (NULL, ?, ?, ?)", (now(), mode, rig_text))
            sitting = row.lastrowid or 0
            database.executemany(
                "INSERT INTO instruments VALUES (?, ?, ?)", [(sitting, *pair) for pair in identities.items()]
            )
        return sitting

    def add(
        self,
        sitting: int,
        quantity: str,
        value: float | None,
        *,
        source: str,
        status: str = OK,
        raw: float | None = None,
        point: int | None = None,
        at: Position | None = None,
        level: float | None = None,
    ) -> Entry:
        x, y = at or (None, None)
        kept = value if status == OK else None
        row = (now(), sitting, quantity, kept, status, source, value if raw is None else raw)
        with transaction(self.path) as database:
            added = database.execute(
                "INSERT INTO readings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (*row, point, x, y, level),
            )
        return Entry(added.lastrowid or 0, *row, point, x, y, level)

    def undo(self, entry: Entry) -> None:
        """Strike a reading out. It stays in the file, and the one that it replaced counts again."""
        with transaction(self.path) as database:
            database.execute("INSERT OR IGNORE INTO undone VALUES (?, ?)", (entry.id, now()))

    def finish(self) -> None:
        with transaction(self.path) as database:
            database.execute("INSERT INTO finishes VALUES (?)", (now(),))

    @property
    def simulated(self) -> bool:
        """Also true where a rig file led to a virtual instrument."""
        return self.virtual or any(is_virtual(str(identity)) for role, identity in self.instruments())

    @property
    def finished(self) -> bool:
        return bool(select(self.path, "SELECT 1 FROM finishes"))

    def entries(self) -> list[Entry]:
        """Every reading in the order taken, the replaced and the undone among them."""
        rows = select(
            self.path,
            "SELECT readings.*, reading IS NOT NULL "
            "FROM readings LEFT JOIN undone ON reading = id ORDER BY id",
        )
        return [replace(Entry(*row), undone=bool(row[-1])) for row in rows]

    def instruments(self) -> list[tuple[str, str]]:
        """The role and the identity of each instrument that took part."""
        rows = select(self.path, "SELECT role, identity FROM instruments ORDER BY rowid")
        return list(dict.fromkeys((role, identity) for role, identity in rows))

    def sittings(self) -> list[tuple[str, str]]:
        """The mode and the rig file's text at each connection."""
        return [
            (mode, text)
            for mode, text in select(self.path, "SELECT mode, rig_text FROM sittings ORDER BY id")
        ]


def create_record(
    folder: Path,
    *,
    virtual: bool,
    joint_name: str,
    joint_text: str,
    settings: Mapping[str, object],
    points: Sequence[Position],
) -> Record:
    """Start record.sqlite in the folder, or record-2.sqlite and so on beside those that are there."""
    path = claim_name(folder.absolute(), "record")
    with transaction(path) as database:
        lay_out(database, APPLICATION_ID, FORMAT, _TABLES)
        database.execute(
            "INSERT INTO run VALUES (?, ?, ?, ?, ?)",
            (now(), virtual, joint_name, joint_text, json.dumps(settings)),
        )
        database.executemany("INSERT INTO points VALUES (?, ?, ?)", [(i, *at) for i, at in enumerate(points)])
    return open_record(path)


def open_record(path: Path) -> Record:
    """Raises InputError for a file that is missing, foreign, damaged or of a newer format."""
    path = path.absolute()
    with transaction(path) as database:
        check_format(database, path, APPLICATION_ID, FORMAT)
        check_whole(database, path, _TABLES)
        runs = database.execute("SELECT * FROM run").fetchall()
        rows = database.execute("SELECT x, y FROM points ORDER BY point").fetchall()
    try:
        [(started, virtual, name, text, settings)] = runs
        points = tuple((float(x), float(y)) for x, y in rows)
        if not all(math.isfinite(x + y) for x, y in points):
            raise ValueError("points")
        return Record(path, started, bool(virtual), name, text, dict(json.loads(settings)), points)
    except (TypeError, ValueError) as error:
        raise damaged(path, error) from error


def record_paths(folder: Path) -> list[Path]:
    """The folder's records, newest first."""
    return newest_first(folder, "record")
