"""What every kind of record shares: an SQLite file that only grows, with a mark and a format version."""

import contextlib
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime
from gettext import gettext as _
from itertools import count
from pathlib import Path
from typing import Any

from lab.files.causes import cause_of, storage_cause
from solver.errors import InputError

_HOLDS = {"TEXT": ("text", "null"), "INTEGER": ("integer", "null"), "REAL": ("real", "null")}


def lay_out(database: sqlite3.Connection, mark: int, version: int, tables: Mapping[str, str]) -> None:
    """Opens a transaction, so that the caller's first rows are committed together with the tables."""
    if not database.in_transaction:
        database.execute("BEGIN")
    database.execute(f"PRAGMA application_id = {mark}")
    database.execute(f"PRAGMA user_version = {version}")
    for table, columns in tables.items():
        add_table(database, table, columns)


def add_table(database: sqlite3.Connection, table: str, columns: str) -> None:
    """Make a table that refuses updates and deletions, unless the file has it already."""
    database.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
    for change in ("UPDATE", "DELETE"):
        database.execute(
            f"CREATE TRIGGER IF NOT EXISTS no_{change.lower()}_{table} BEFORE {change} ON {table} "
            "BEGIN SELECT RAISE(ABORT, 'a record only grows'); END"
        )


def check_format(database: sqlite3.Connection, path: Path, mark: int, known: int) -> None:
    if database.execute("PRAGMA application_id").fetchone()[0] != mark:
        raise InputError(_("{path} is not a teplolab record.").format(path=path))
    version = database.execute("PRAGMA user_version").fetchone()[0]
    if version > known:
        raise InputError(
            _(
                "{path} is a record of format {version}, and this teplolab reads formats up to {known}. "
                "Update teplolab to open it."
            ).format(path=path, version=version, known=known)
        )


def check_whole(database: sqlite3.Connection, path: Path, tables: Iterable[str]) -> None:
    verdict = database.execute("PRAGMA quick_check(1)").fetchone()[0]
    if verdict != "ok":
        raise damaged(path, _("the tables cannot be read"))
    for table in tables:
        # SQLite keeps a value of any type in any column, so an edit can leave text where a number was.
        columns = database.execute(f"PRAGMA table_info({table})").fetchall()
        wrong = [
            f"typeof({name}) NOT IN {_HOLDS[kind]}" for place, name, kind, *rest in columns if kind in _HOLDS
        ]
        if database.execute(f"SELECT 1 FROM {table} WHERE {' OR '.join(['0', *wrong])} LIMIT 1").fetchone():
            raise damaged(path, TypeError(table))


def mark_of(path: Path) -> int | None:
    """The application id of an SQLite file; None for any other file."""
    with contextlib.suppress(OSError, ValueError, sqlite3.Error):
        if path.is_file():
            with contextlib.closing(sqlite3.connect(path, timeout=10)) as database:
                return int(database.execute("PRAGMA application_id").fetchone()[0])
    return None


def newest_first(folder: Path, stem: str) -> list[Path]:
    return sorted(folder.glob(f"{stem}*.sqlite"), key=lambda path: (len(path.name), path.name), reverse=True)


def damaged(path: Path, cause: object) -> InputError:
    return InputError(
        _("The record {path} is damaged ({cause}). Restore it from a copy, or use another folder.").format(
            path=path, cause=cause_of(cause)
        )
    )


def claim_name(folder: Path, stem: str) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for index in count(1):
            path = folder / (f"{stem}.sqlite" if index == 1 else f"{stem}-{index}.sqlite")
            with contextlib.suppress(FileExistsError):
                os.close(os.open(path, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o666))
                break
    except OSError as error:
        raise InputError(
            _("Cannot start a record in {folder}: {cause}. Choose another folder.").format(
                folder=folder, cause=cause_of(error)
            )
        ) from error
    return path


@contextlib.contextmanager
def transaction(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        if not path.is_file():  # SQLite would put an empty database in its place
            raise InputError(_("There is no record at {path}.").format(path=path))
        with contextlib.closing(sqlite3.connect(path, timeout=10)) as database, database:
            yield database
    except (sqlite3.Error, OSError, UnicodeDecodeError) as error:  # SQLite quotes damaged bytes in its errors
        if getattr(error, "sqlite_errorname", "") == "SQLITE_NOTADB" and path.suffix != ".sqlite":
            raise InputError(_("{path} is not a teplolab record.").format(path=path)) from error
        if isinstance(error, OSError) or storage_cause(error):
            raise _unusable(path, error) from error
        raise damaged(path, error) from error


def select(path: Path, query: str, *values: object) -> list[Any]:
    with transaction(path) as database:
        return database.execute(query, values).fetchall()


@contextlib.contextmanager
def held(path: Path) -> Iterator[None]:
    """Keep other programs from measuring into the record. They may still read it.

    The system drops SQLite's lock with the process, so none is left stale.
    """
    beside = path.resolve().with_name(f".{path.resolve().name}.lock")
    with contextlib.ExitStack() as stack:
        try:
            lock = sqlite3.connect(beside, timeout=0, check_same_thread=False)
            stack.callback(lock.close)
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if "BUSY" in error.sqlite_errorname:
                text = _("Another program is logging to {path}. Stop it first, or choose another folder.")
                raise InputError(text.format(path=path)) from error
            raise _unusable(path, error) from error
        yield


def _unusable(path: Path, error: Exception) -> InputError:
    return InputError(
        _(
            "Cannot use the record {path}: {cause}. Check that the disk has room, that the folder "
            "can be written to and that no other program holds the file."
        ).format(path=path, cause=cause_of(error))
    )


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")
