"""One calibration, whole: enough to correct a reading and to print its certificate on any PC."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from gettext import gettext as _
from typing import Any
from uuid import uuid4

import numpy as np
from numpy.typing import ArrayLike

from calibration import Correction, Curve, Paper, Tolerance, Uncertain
from lab.calibrations.stored import restored, stored
from lab.calibrations.subject import Kind, Subject
from lab.files.causes import cause_of
from solver.errors import InputError

FORMAT = 1


def now() -> datetime:
    return datetime.now(UTC)


def new_id() -> str:
    """Random, so that two PCs never give the same one."""
    return uuid4().hex


def short_id(entry_id: str) -> str:
    """The number that people see and type."""
    return entry_id[:8]


@dataclass(frozen=True)
class Particulars:
    """What a certificate says in words. `standard` is the reference used."""

    laboratory: str = ""
    place: str = ""
    customer: str = ""
    operator: str = ""
    authorised_by: str = ""
    condition: str = ""
    received: str = ""
    method: str = ""
    departures: str = ""
    standard: str = ""
    traceability: str = ""
    environment: str = ""
    note: str = ""


@dataclass(frozen=True)
class Entry:
    """Paper has `paper`. Every other kind has a `correction`, fitted to `readings` and `references`.

    Units are spelt as the meters spell them ("V", "mV", "ohm", "degC"), or freely ("W/m²").
    `indicated` is what each reading was taken to mean before this calibration, which gives the as-found
    errors. `Register.add` sets it from the entry then in force, and names that one in `follows`.
    `raw` is any JSON: the samples behind the points.
    """

    subject: Subject
    correction: Correction | None = None
    readings: tuple[float, ...] = ()
    references: tuple[float, ...] = ()
    reading_unit: str = ""
    unit: str = ""
    paper: Paper | None = None
    indicated: tuple[float, ...] = ()
    follows: str = ""
    tolerance: Tolerance | None = None
    due: date | None = None
    particulars: Particulars = Particulars()
    raw: Mapping[str, Any] = field(default_factory=dict)
    made: datetime = field(default_factory=now)
    entered: datetime = field(default_factory=now)
    id: str = field(default_factory=new_id)

    def __post_init__(self) -> None:
        is_paper, count = self.subject.kind is Kind.PAPER, len(self.readings)
        if (self.paper is not None, self.correction is None, count == 0) != (is_paper,) * 3:
            raise InputError(_("An entry for paper holds strips; any other holds points and their curve."))
        if len(self.references) != count or len(self.indicated) not in (0, count):
            raise ValueError("the columns of points differ in length")
        if self.made.tzinfo is None or self.entered.tzinfo is None or not self.id.isalnum():
            raise ValueError("an entry needs an id, and times with their zone")
        if not 1971 <= self.made.year < 3000:
            raise InputError(_("Check the year of the calibration: {year}.").format(year=self.made.year))

    @property
    def virtual(self) -> bool:
        return self.subject.virtual

    @property
    def interpolates(self) -> bool:
        """Its curve has no point to spare, and so no uncertainty. The register takes no such entry."""
        return self.correction is not None and self.curve.dof == 0

    @property
    def day(self) -> date:
        """As the calendar read where the calibration was made, if `made` kept that zone."""
        return self.made.date() if self.made.utcoffset() else self.made.astimezone().date()

    @property
    def short_id(self) -> str:
        return short_id(self.id)

    @property
    def curve(self) -> Curve:
        return self._correction.curve

    @property
    def _correction(self) -> Correction:
        if self.correction is None:
            raise InputError(_("An entry for paper corrects no reading."))
        return self.correction

    def correct(self, raw: ArrayLike) -> Uncertain:
        """One reading or an array of them, in `reading_unit`, to values in `unit`. NaN stays a gap."""
        return self._correction.correct(raw)

    def overdue(self, at: datetime | None = None) -> bool:
        """The due date itself is still in time."""
        return self.due is not None and (at or now()).astimezone().date() > self.due

    def outside(self, raw: ArrayLike) -> int:
        """How many readings lie outside the calibrated range."""
        return int(np.sum(self.correction.outside(raw))) if self.correction else 0

    def to_json(self, raw: bool = True) -> dict[str, Any]:
        """`raw=False` leaves out the samples, which a correction does not need."""
        return {"format": FORMAT, **stored(self), **({} if raw else {"raw": {}})}

    @classmethod
    def from_json(cls, value: object, source: str = "") -> "Entry":
        try:
            if not isinstance(value, dict) or not {"format", "id", "made", "entered"} <= value.keys():
                raise TypeError("format, id, made, entered")
            check_format(value["format"], source)
            return restored(cls, value)
        except NewerFormat:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(
                _("{source}: a calibration is damaged ({cause}). Use another copy.").format(
                    source=source or "JSON", cause=cause_of(error)
                )
            ) from error


class NewerFormat(InputError):
    """Not damage, so the cure is another."""


def check_format(version: int, source: object) -> None:
    if version > FORMAT:
        raise NewerFormat(
            _(
                "{source} holds calibrations in format {found}, from a newer teplolab. Update this one."
            ).format(source=source or "JSON", found=version)
        )


@dataclass(frozen=True)
class Withdrawal:
    """A later line of the register, which takes an entry out of force and leaves it in the history."""

    entry: str
    reason: str
    made: datetime = field(default_factory=now)
    id: str = field(default_factory=new_id)
