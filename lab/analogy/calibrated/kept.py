"""The record's own copy of the calibrations, so that its result never depends on the register.

The table is made when it is first needed. A record without it had no calibrations.
"""

import json
from collections.abc import Sequence
from dataclasses import replace

from lab.analogy.calibrated.corrections import Corrections, Use
from lab.calibrations import Entry
from lab.calibrations.stored import restored, stored
from lab.records.file import add_table, damaged, transaction
from lab.records.practical import Record

_COLUMNS = "sitting INTEGER NOT NULL, use TEXT NOT NULL, entry TEXT NOT NULL"


def keep(record: Record, sitting: int, uses: Sequence[Use]) -> None:
    if not uses:
        return
    rows = [
        (
            sitting,
            json.dumps(stored(replace(use, entry=None))),
            json.dumps(use.entry and use.entry.to_json(False)),
        )
        for use in uses
    ]
    with transaction(record.path) as database:
        database.execute("BEGIN")
        add_table(database, "calibrations", _COLUMNS)
        database.executemany("INSERT INTO calibrations VALUES (?, ?, ?)", rows)


def kept_uses(record: Record) -> dict[int, Corrections]:
    """By sitting."""
    with transaction(record.path) as database:
        if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'calibrations'").fetchone():
            return {}
        rows = database.execute("SELECT sitting, use, entry FROM calibrations ORDER BY rowid").fetchall()
    found: dict[int, list[Use]] = {}
    for sitting, use_text, entry_text in rows:
        try:
            use, copy = restored(Use, json.loads(use_text)), json.loads(entry_text)
        except (TypeError, ValueError) as error:
            raise damaged(record.path, error) from error
        entry = None if copy is None else Entry.from_json(copy, str(record.path))
        found.setdefault(sitting, []).append(replace(use, entry=entry))
    return {sitting: Corrections(tuple(uses)) for sitting, uses in found.items()}


def kept_paper(record: Record) -> Use | None:
    """The sheet is the same in every sitting, so its first calibration holds for the whole record."""
    return next((each.paper for each in kept_uses(record).values() if each.paper), None)
