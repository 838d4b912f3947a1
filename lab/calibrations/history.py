"""Where each entry stands, and how a sensor has drifted from one calibration to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from gettext import gettext as _
from typing import Literal

import numpy as np

from calibration.names import name_key
from lab.calibrations.entry import Entry, Withdrawal, now
from lab.calibrations.register import Register, latest
from lab.calibrations.results import budget_readings
from lab.calibrations.wording import heading, with_unit
from lab.language import number

SOON = timedelta(days=30)
Status = Literal["in-force", "due-soon", "overdue", "superseded", "withdrawn"]


@dataclass(frozen=True)
class Standing:
    entry: Entry
    status: Status
    withdrawal: Withdrawal | None = None

    @property
    def current(self) -> bool:
        return self.status not in ("superseded", "withdrawn")

    @property
    def label(self) -> str:
        return {
            "in-force": _("in force"),
            "due-soon": _("due soon"),
            "overdue": _("overdue"),
            "superseded": _("superseded"),
            "withdrawn": _("withdrawn"),
        }[self.status]


def standings(register: Register, words: str = "") -> list[Standing]:
    """Newest first. `words` pick entries by sensor, instrument, channel, kind or number."""
    entries, withdrawn = register.entries(), register.withdrawn()
    histories = {
        subject: [entry for entry in entries if entry.subject.matches(subject)]
        for subject in {entry.subject for entry in entries}
    }
    found = []
    for entry in reversed(entries):
        status: Status = "in-force"
        if entry.id in withdrawn:
            status = "withdrawn"
        elif (
            latest(histories[entry.subject], withdrawn, max(now(), entry.made), entry.reading_unit)
            is not entry
        ):
            status = "superseded"
        elif entry.overdue(now() + SOON):
            status = "overdue" if entry.overdue() else "due-soon"
        found.append(Standing(entry, status, withdrawn.get(entry.id)))
    return [each for each in found if mentions(each.entry, words)]


def mentions(entry: Entry, words: str) -> bool:
    subject = entry.subject
    text = name_key(f"{subject.label} {subject.input_label} {subject.kind} {subject.kind.label}")
    return all(name_key(w) in text or (len(w) > 3 and entry.id.startswith(w.lower())) for w in words.split())


def history_of(entry: Entry, every: Sequence[Standing]) -> list[Standing]:
    """Oldest first."""
    return [each for each in reversed(every) if each.entry.subject.matches(entry.subject)]


def standing_and_history(register: Register, entry: Entry) -> tuple[Standing, list[Standing]]:
    history = history_of(entry, standings(register))
    return next(each for each in history if each.entry.id == entry.id), history


@dataclass(frozen=True)
class Trace:
    """The change since the first calibration, and each calibration's own 95 % half-width."""

    label: str
    changes: tuple[float, ...]
    expanded: tuple[float, ...]


@dataclass(frozen=True)
class Drift:
    entries: tuple[Entry, ...]
    label: str
    traces: tuple[Trace, ...]

    @property
    def days(self) -> tuple[float, ...]:
        return tuple((entry.made - self.entries[0].made) / timedelta(days=1) for entry in self.entries)


def drift(entry: Entry, history: Sequence[Standing]) -> Drift | None:
    """At the ends and the middle of `entry`'s range. None until two calibrations can be compared."""
    units = (entry.reading_unit, entry.unit)
    entries = tuple(
        each.entry
        for each in history
        if not each.withdrawal and (each.entry.reading_unit, each.entry.unit) == units
    )
    if len(entries) < 2:
        return None
    if entry.paper:
        papers = [each.paper for each in entries if each.paper]
        label = heading(_("Change of sheet resistance"), _("Ω per square"))
        values = {
            _("Along the roll"): [p.along for p in papers],
            _("Across the roll"): [p.across for p in papers],
        }
    else:
        label = heading(_("Change of the correction"), entry.unit)
        values = {
            _("at {reading}").format(reading=with_unit(number(reading, ".5g"), entry.reading_unit)): [
                each.correct(reading).systematic() for each in entries
            ]
            for reading in budget_readings(entry)
        }
    traces = tuple(
        Trace(
            name,
            tuple((np.array([float(value) for value in row]) - float(row[0])).tolist()),
            tuple(float(value.expanded) for value in row),
        )
        for name, row in values.items()
    )
    return Drift(entries, label, traces)
