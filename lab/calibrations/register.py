"""The register of calibrations: one SQLite file that only grows.

Every call opens the file and closes it, so a `Register` needs no closing and serves any thread.
"""

import contextlib
import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from gettext import gettext as _
from pathlib import Path
from typing import Any

import numpy as np

from calibration.names import name_key
from lab.calibrations.entry import FORMAT, Entry, Withdrawal, check_format, now, short_id
from lab.calibrations.stored import restored, stored
from lab.calibrations.subject import Subject
from lab.files.causes import cause_of
from lab.files.user_folder import user_folder
from lab.records.file import lay_out
from solver.errors import InputError

APPLICATION_ID = 0x54504C43  # "TPLC"
# The samples have a column of their own, so that a look-up does not parse them.
_TABLES = {
    "entries": "id TEXT PRIMARY KEY, body TEXT NOT NULL, raw TEXT NOT NULL",
    "withdrawals": "id TEXT PRIMARY KEY, body TEXT NOT NULL",
}


@dataclass(frozen=True)
class Register:
    path: Path = field(default_factory=lambda: user_folder() / "calibrations.sqlite")

    def entries(self, raw: bool = False) -> list[Entry]:
        """Oldest first, the withdrawn too. Their samples are left out unless `raw` asks for them."""
        rows = self._select("SELECT body, raw FROM entries" if raw else "SELECT body, '{}' FROM entries")
        return sorted((self._entry(*row) for row in rows), key=lambda e: (e.made, e.entered, e.id))

    def withdrawals(self) -> list[Withdrawal]:
        try:
            rows = self._select("SELECT body FROM withdrawals ORDER BY id")
            return [restored(Withdrawal, json.loads(body)) for (body,) in rows]
        except (TypeError, json.JSONDecodeError) as error:
            raise self._unusable(error) from error

    def withdrawn(self) -> dict[str, Withdrawal]:
        """By the id of the entry."""
        return {each.entry: each for each in self.withdrawals()}

    def history(self, subject: Subject) -> list[Entry]:
        return [entry for entry in self.entries() if entry.subject.matches(subject)]

    def in_force(self, subject: Subject, at: datetime | None = None, unit: str | None = None) -> Entry | None:
        """The latest entry made by `at` and not withdrawn, overdue or not. It comes without its samples.

        `unit` is that of the readings to correct: a channel's volts say nothing of its ohms.
        """
        return latest(self.history(subject), self.withdrawn(), at, unit)

    def find(self, start_of_id: str) -> Entry:
        """A sensor's name serves too, and gives its latest entry that is not withdrawn."""
        start = self._id_of_sensor(start_of_id) or start_of_id.strip().lower()
        query = "SELECT body, raw FROM entries WHERE substr(id, 1, ?) = ?"
        rows = self._select(query, (len(start), start)) if start.isalnum() else []
        if len(rows) != 1:
            cause = (
                _("Several calibrations begin with “{id}”. Give more of the number.")
                if rows
                else _("The register has no calibration “{id}”. See teplolab calibrations list.")
            )
            raise InputError(cause.format(id=start_of_id))
        return self._entry(*rows[0])

    def _id_of_sensor(self, name: str) -> str:
        withdrawn, wanted = self.withdrawn(), name_key(name)
        named = [e for e in self.entries() if wanted and name_key(e.subject.sensor) == wanted]
        ids = {(e.subject.kind, e.virtual): e.id for e in named if e.id not in withdrawn}
        if len(ids) > 1:
            text = _("“{name}” has several calibrations: {numbers}. Give the number of one.")
            raise InputError(text.format(name=name, numbers=", ".join(map(short_id, ids.values()))))
        return next(iter(ids.values()), "")

    def add(self, entry: Entry) -> Entry:
        """Returns the entry as stored, with its as-found values."""
        return self.add_all([entry])[0]

    def add_all(self, entries: Sequence[Entry]) -> list[Entry]:
        """All of them or none."""
        complete = self.drafted(entries)
        self.merge(complete, ())
        return complete

    def drafted(self, entries: Sequence[Entry]) -> list[Entry]:
        """As they would be stored, with their as-found values."""
        known, withdrawn, complete = self.entries(), self.withdrawn(), []
        for entry in entries:
            _check_dates(entry)
            _check_uncertainty(entry)
            history = [each for each in known if each.subject.matches(entry.subject) and each.id != entry.id]
            entry = _as_found(entry, latest(history, withdrawn, entry.made, entry.reading_unit))
            complete.append(Entry.from_json(entry.to_json()))
        return complete

    def withdraw(self, start_of_id: str, reason: str) -> Withdrawal:
        """The entry before it comes back into force."""
        entry = self.find(start_of_id)
        if not reason.strip():
            raise InputError(_("Give the reason for withdrawing the calibration."))
        if entry.id in self.withdrawn():
            raise InputError(_("Calibration {id} is already withdrawn.").format(id=entry.short_id))
        withdrawal = Withdrawal(entry.id, reason.strip())
        self.merge((), [withdrawal])
        return withdrawal

    def merge(self, entries: Sequence[Entry], withdrawals: Sequence[Withdrawal]) -> int:
        """Store, as they are, those that the register lacks. Returns how many that was."""
        rows: list[tuple[str, tuple[str, ...]]] = [
            *(("entries", (e.id, _text(e.to_json(raw=False)), _text(stored(e.raw)))) for e in entries),
            *(("withdrawals", (each.id, _text(stored(each)))) for each in withdrawals),
        ]
        added = 0
        with self._writing() as database:
            for table, row in rows:
                held = database.execute(f"SELECT * FROM {table} WHERE id = ?", row[:1]).fetchone()
                if held is None:
                    database.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)
                    added += 1
                elif held != row:
                    raise InputError(
                        _(
                            "Calibration {id} differs from the one of that number in the register, so one "
                            "of them has been edited. Nothing was added."
                        ).format(id=short_id(row[0]))
                    )
        return added

    def _entry(self, body: str, raw: str) -> Entry:
        try:
            return Entry.from_json({**json.loads(body), "raw": json.loads(raw)}, str(self.path))
        except (TypeError, json.JSONDecodeError) as error:
            raise self._unusable(error) from error

    def _select(self, query: str, values: tuple[object, ...] = ()) -> list[Any]:
        if not self.path.exists():
            return []
        with self._opened() as database:
            return database.execute(query, values).fetchall() if self._is_laid_out(database) else []

    @contextlib.contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        with self._opened() as database:
            database.execute("BEGIN IMMEDIATE")
            if not self._is_laid_out(database):
                lay_out(database, APPLICATION_ID, FORMAT, _TABLES)
            yield database
            database.execute("COMMIT")

    @contextlib.contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with contextlib.closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as database:
                yield database
        except (sqlite3.Error, OSError, UnicodeDecodeError) as error:
            raise self._unusable(error) from error

    def _is_laid_out(self, database: sqlite3.Connection) -> bool:
        if not database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
            return False
        if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self._unusable(_("it is another program's database"))
        check_format(database.execute("PRAGMA user_version").fetchone()[0], self.path)
        return True

    def _unusable(self, cause: object) -> InputError:
        return InputError(
            _(
                "Cannot use the register of calibrations {path}: {cause}. Check that the folder can be "
                "written to. If the file is damaged, move it away and import the last export."
            ).format(path=self.path, cause=cause_of(cause))
        )


def in_force(subject: Subject, at: datetime | None = None, unit: str | None = None) -> Entry | None:
    """`Register.in_force`, in this computer's register."""
    return Register().in_force(subject, at, unit)


def latest(
    history: Sequence[Entry], withdrawn: dict[str, Withdrawal], at: datetime | None, unit: str | None
) -> Entry | None:
    moment = (at or now()).astimezone()
    standing = (entry for entry in reversed(history) if entry.id not in withdrawn and entry.made <= moment)
    return next((entry for entry in standing if unit in (None, entry.reading_unit)), None)


def _check_uncertainty(entry: Entry) -> None:
    if entry.interpolates:
        raise InputError(
            _(
                "Too few points for the register: every entry needs an uncertainty. Take each reading "
                "two or three times, a row for each, or add a point."
            )
        )


def _check_dates(entry: Entry) -> None:
    if entry.day > now().astimezone().date():
        raise InputError(_("The date of the calibration, {day}, is in the future.").format(day=entry.day))
    if entry.due is not None and entry.due < entry.day:
        raise InputError(_("The due date, {day}, is before the calibration.").format(day=entry.due))


def _as_found(entry: Entry, previous: Entry | None) -> Entry:
    if previous is None:
        same_scale = entry.reading_unit == entry.unit and not entry.indicated
        return replace(entry, indicated=entry.readings) if same_scale else entry
    entry = replace(entry, follows=previous.id)
    if previous.correction is None or previous.unit != entry.unit:
        return entry
    indicated = previous.correction.curve(entry.readings)
    return replace(entry, indicated=tuple(indicated.tolist()) if np.isfinite(indicated).all() else ())


def _text(value: object) -> str:
    return json.dumps(value, sort_keys=True)
