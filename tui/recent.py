"""The records that the home screen offers: those opened lately, and those in the working folder."""

import contextlib
from dataclasses import dataclass
from datetime import datetime
from gettext import gettext as _
from pathlib import Path

from platformdirs import user_state_path

from lab.files.outputs import write_atomically
from lab.records.practical import open_record
from lab.records.wall import is_wall_record, open_wall_record
from solver.errors import InputError

MOST = 20


@dataclass(frozen=True)
class Recent:
    path: Path
    started: datetime
    joint_name: str
    virtual: bool
    finished: bool
    read: int
    points: int

    @property
    def label(self) -> str:
        state = _("finished") if self.finished else _("resume")
        parts = [f"{self.started:%Y-%m-%d %H:%M}", self.joint_name, f"{self.read}/{self.points}", state]
        return "  ".join([*parts, _("virtual rig")] if self.virtual else parts)


@dataclass(frozen=True)
class RecentWall:
    path: Path
    started: datetime
    virtual: bool
    finished: bool
    hours: float

    @property
    def label(self) -> str:
        length = _("{n} h").format(n=round(self.hours))
        state = _("finished") if self.finished else _("resume")
        parts = [f"{self.started:%Y-%m-%d %H:%M}", _("a wall's log"), length, state]
        return "  ".join([*parts, _("virtual wall")] if self.virtual else parts)


def remember(record: Path) -> None:
    paths = list(dict.fromkeys([record, *_remembered()]))[:MOST]
    # The list is a convenience: a home folder that cannot be written to must not stop a measurement.
    with contextlib.suppress(InputError, UnicodeError):
        write_atomically(_list_file(), "\n".join(map(str, paths)))


def recent_records(folder: Path) -> list[Recent | RecentWall]:
    """Newest first. A record that has gone or cannot be read is left out."""
    found: list[Recent | RecentWall] = []
    for path in {*_remembered(), *folder.absolute().glob("teplolab-*/*.sqlite")}:
        with contextlib.suppress(InputError, OSError, ValueError):
            found.append(_describe_wall(path) if is_wall_record(path) else _describe(path))
    return sorted(found, key=lambda recent: recent.started, reverse=True)[:MOST]


def _describe(path: Path) -> Recent:
    record = open_record(path)
    standing = {e.point: e.value for e in record.entries() if e.point is not None and not e.undone}
    read = sum(value is not None for value in standing.values())
    started = datetime.fromisoformat(record.started).astimezone()
    return Recent(
        path, started, record.joint_name, record.simulated, record.finished, read, len(record.points)
    )


def _describe_wall(path: Path) -> RecentWall:
    record = open_wall_record(path, check=False)
    last = record.last()
    hours = last[1] / 3600 if last else 0.0
    return RecentWall(path, record.started.astimezone(), record.virtual, record.finished, hours)


def _list_file() -> Path:
    return user_state_path("teplolab", appauthor=False) / "recent.txt"


def _remembered() -> list[Path]:
    try:
        return [Path(line) for line in _list_file().read_text(encoding="utf-8").splitlines()]
    except (OSError, UnicodeError):
        return []
