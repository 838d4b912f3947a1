"""A procedure's raw data: one JSON object a line, written before it is shown, and only ever added to."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from gettext import gettext as _
from itertools import count
from pathlib import Path
from typing import Any

from lab.calibration_bench.plan import Point
from lab.calibration_bench.request import Request
from lab.calibrations.stored import restored, stored
from lab.files.causes import cause_of
from lab.files.user_folder import user_folder
from solver.errors import InputError

FORMAT = 1


def journal_folder() -> Path:
    return user_folder() / "calibration-runs"


def moment() -> str:
    return datetime.now().astimezone().isoformat(timespec="milliseconds")


@dataclass
class Journal:
    """`points` has the latest of each step; the file keeps those that were repeated, and every scan."""

    path: Path
    request: Request
    rig_text: str
    identities: dict[str, str] = field(default_factory=dict)
    points: dict[int, Point] = field(default_factory=dict)
    filed: tuple[str, ...] = ()

    @classmethod
    def create(cls, request: Request, rig_text: str) -> "Journal":
        stem, folder = f"{datetime.now():%Y%m%d-%H%M%S}-{request.procedure}", journal_folder()
        with _writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            for serial in count(1):
                path = folder / f"{stem}-{serial}.jsonl"
                with contextlib.suppress(FileExistsError):
                    path.touch(exist_ok=False)
                    break
        journal = cls(path, request, rig_text)
        journal.write({"format": FORMAT, "request": request, "rig_text": rig_text})
        return journal

    @classmethod
    def read(cls, path: Path) -> "Journal":
        try:
            head, *lines = _lines(path)
            if head["format"] > FORMAT:
                raise InputError(_("{path} is from a newer teplolab. Update this one.").format(path=path))
            journal = cls(path.absolute(), restored(Request, head["request"]), str(head["rig_text"]))
            for line in lines:
                journal._take_in(line)
        except InputError:
            raise
        except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
            raise InputError(
                _("{path} is not the raw data of a procedure ({cause}). Choose another file.").format(
                    path=path, cause=cause_of(error)
                )
            ) from error
        return journal

    def write(self, line: Mapping[str, object]) -> None:
        kept = {"time": moment(), **stored(line)}
        with _writing(self.path), self.path.open("a", encoding="utf-8", newline="") as file:
            # The break comes first, so that a line cut short by a crash cannot swallow the next one.
            file.write(("\n" if file.tell() else "") + json.dumps(kept))
            if "point" in line:
                file.flush()
                os.fsync(file.fileno())
        self._take_in(kept)

    def _take_in(self, line: Mapping[str, Any]) -> None:
        self.identities.update(line.get("identities", {}))
        self.filed = tuple(line.get("filed", self.filed))
        if point := line.get("point"):
            values = {
                key: tuple(float("nan" if value is None else value) for value in column)
                for key, column in point["values"].items()
            }
            digits = {key: float(size) for key, size in point["digits"].items()}
            step, time = int(point["step"]), datetime.fromisoformat(point["time"]).astimezone().isoformat()
            self.points[step] = Point(step, time, values, digits, bool(point["steady"]))


def unfinished(most: int = 30) -> list[Journal]:
    """Among the latest runs, those with points and nothing filed; newest first."""
    found = []
    for path in sorted(journal_folder().glob("*.jsonl"), reverse=True)[:most]:
        with contextlib.suppress(InputError):
            found.append(Journal.read(path))
    return [journal for journal in found if journal.points and not journal.filed]


def _lines(path: Path) -> Iterator[Any]:
    for text in path.read_text(encoding="utf-8").splitlines():
        with contextlib.suppress(json.JSONDecodeError):
            yield json.loads(text)


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            _("Cannot keep the raw data in {path}: {cause}. Check the disk and the folder.").format(
                path=path, cause=cause_of(error)
            )
        ) from error
