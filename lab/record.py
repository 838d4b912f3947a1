"""The record of a run: one SQLite file that only grows.

Every call opens the file, commits and closes it. So a `Record` needs no closing, serves any thread,
and a reading that has been returned to the caller is already on the disk.
"""

import contextlib
import json
import os
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from gettext import gettext as _
from itertools import count
from pathlib import Path
from typing import Any

from firmware_iface.roles import is_virtual
from solver.errors import InputError

FORMAT = 1
APPLICATION_ID = 0x54504C42  # "TPLB"
OK = "ok"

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
        with _transaction(self.path) as database:
            row = database.execute("INSERT INTO sittings VALUES (NULL, ?, ?, ?)", (_now(), mode, rig_text))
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
        row = (_now(), sitting, quantity, kept, status, source, value if raw is None else raw)
        with _transaction(self.path) as database:
            added = database.execute(
                "INSERT INTO readings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (*row, point, x, y, level),
            )
        return Entry(added.lastrowid or 0, *row, point, x, y, level)

    def undo(self, entry: Entry) -> None:
        """Strike a reading out. It stays in the file, and the one that it replaced counts again."""
        with _transaction(self.path) as database:
            database.execute("INSERT OR IGNORE INTO undone VALUES (?, ?)", (entry.id, _now()))

    def finish(self) -> None:
        with _transaction(self.path) as database:
            database.execute("INSERT INTO finishes VALUES (?)", (_now(),))

    @property
    def simulated(self) -> bool:
        """Also true where a rig file led to a virtual instrument."""
        return self.virtual or any(is_virtual(str(identity)) for role, identity in self.instruments())

    @property
    def finished(self) -> bool:
        return bool(self._rows("SELECT 1 FROM finishes"))

    def entries(self) -> list[Entry]:
        """Every reading in the order taken, the replaced and the undone among them."""
        rows = self._rows(
            "SELECT readings.*, reading IS NOT NULL "
            "FROM readings LEFT JOIN undone ON reading = id ORDER BY id"
        )
        for row in rows:
            if not all(cell is None or isinstance(cell, int | float) for cell in (row[4], *row[7:])):
                raise damaged(self.path, f"readings, id {row[0]}")
        return [replace(Entry(*row), undone=bool(row[-1])) for row in rows]

    def instruments(self) -> list[tuple[str, str]]:
        """The role and the identity of each instrument that took part."""
        rows = self._rows("SELECT role, identity FROM instruments ORDER BY rowid")
        return list(dict.fromkeys((role, identity) for role, identity in rows))

    def sittings(self) -> list[tuple[str, str]]:
        """The mode and the rig file's text at each connection."""
        return [(mode, text) for mode, text in self._rows("SELECT mode, rig_text FROM sittings ORDER BY id")]

    def _rows(self, query: str) -> list[Any]:
        with _transaction(self.path) as database:
            return database.execute(query).fetchall()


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
    path = _claim_name(folder.absolute())
    with _transaction(path) as database:
        database.execute("BEGIN")
        database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        database.execute(f"PRAGMA user_version = {FORMAT}")
        for table, columns in _TABLES.items():
            database.execute(f"CREATE TABLE {table} ({columns})")
            for change in ("UPDATE", "DELETE"):
                database.execute(
                    f"CREATE TRIGGER no_{change.lower()}_{table} BEFORE {change} ON {table} "
                    "BEGIN SELECT RAISE(ABORT, 'a record only grows'); END"
                )
        database.execute(
            "INSERT INTO run VALUES (?, ?, ?, ?, ?)",
            (_now(), virtual, joint_name, joint_text, json.dumps(settings)),
        )
        database.executemany("INSERT INTO points VALUES (?, ?, ?)", [(i, *at) for i, at in enumerate(points)])
    return open_record(path)


def open_record(path: Path) -> Record:
    """Raises InputError for a file that is missing, foreign, damaged or of a newer format."""
    path = path.absolute()
    if not path.is_file():
        raise InputError(_("There is no record at {path}.").format(path=path))
    with _transaction(path) as database:
        if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise InputError(_("{path} is not a teplolab record.").format(path=path))
        version = database.execute("PRAGMA user_version").fetchone()[0]
        if version > FORMAT:
            raise InputError(
                _(
                    "{path} is a record of format {version}, and this teplolab reads formats up to {known}. "
                    "Update teplolab to open it."
                ).format(path=path, version=version, known=FORMAT)
            )
        verdict = database.execute("PRAGMA quick_check(1)").fetchone()[0]
        if verdict != "ok":
            raise damaged(path, " ".join(verdict.split()))
        for table in _TABLES:
            database.execute(f"SELECT * FROM {table} LIMIT 0")
        runs = database.execute("SELECT * FROM run").fetchall()
        rows = database.execute("SELECT x, y FROM points ORDER BY point").fetchall()
    try:
        [(started, virtual, name, text, settings)] = runs
        points = tuple((float(x), float(y)) for x, y in rows)
        return Record(path, started, bool(virtual), name, text, dict(json.loads(settings)), points)
    except (TypeError, ValueError) as error:
        raise damaged(path, error) from error


def record_paths(folder: Path) -> list[Path]:
    """The folder's records, newest first."""
    return sorted(folder.glob("record*.sqlite"), key=lambda path: (len(path.name), path.name), reverse=True)


def damaged(path: Path, cause: object) -> InputError:
    return InputError(
        _("The record {path} is damaged ({cause}). Restore it from a copy, or use another folder.").format(
            path=path, cause=cause
        )
    )


def _claim_name(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for index in count(1):
            path = folder / ("record.sqlite" if index == 1 else f"record-{index}.sqlite")
            with contextlib.suppress(FileExistsError):
                os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o666))
                break
    except OSError as error:
        raise InputError(
            _("Cannot start a record in {folder}: {cause}. Choose another folder.").format(
                folder=folder, cause=error.strerror
            )
        ) from error
    return path


@contextlib.contextmanager
def _transaction(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        if not path.is_file():  # SQLite would put an empty database in its place
            raise InputError(_("There is no record at {path}.").format(path=path))
        with contextlib.closing(sqlite3.connect(path, timeout=10)) as database, database:
            yield database
    except sqlite3.Error as error:
        reasons = ("BUSY", "LOCKED", "READONLY", "IOERR", "FULL", "CANTOPEN", "PERM")
        if any(reason in getattr(error, "sqlite_errorname", "") for reason in reasons):
            raise InputError(
                _(
                    "Cannot use the record {path}: {cause}. Check that the disk has room, that the folder "
                    "can be written to and that no other program holds the file."
                ).format(path=path, cause=error)
            ) from error
        raise damaged(path, error) from error


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")
