"""What a technician says of a calibration in order to file it: whose it is, its dates, its tolerance."""

import calendar
from dataclasses import dataclass, fields, replace
from datetime import date, datetime, time
from gettext import gettext as _
from typing import Any

from calibration import Rule, Tolerance
from lab.calibrations.entry import Particulars
from lab.calibrations.subject import Kind, Subject
from solver.errors import InputError


def parse_day(text: str) -> date:
    for layout in ("%Y-%m-%d", "%d.%m.%Y"):
        try:
            day = datetime.strptime(text.strip(), layout).date()
        except ValueError:
            continue
        if 1971 <= day.year < 3000:
            return day
    raise InputError(_("“{text}” is not a date. Write it as 2025-03-31 or 31.03.2025.").format(text=text))


def months_after(day: date, months: int) -> date:
    if not 1 <= months <= 1200:
        raise InputError(_("The interval between calibrations must be from 1 to 1200 months."))
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def particular_labels() -> dict[str, str]:
    return {
        "laboratory": _("Laboratory and its address"),
        "place": _("Place of the calibration"),
        "customer": _("Customer"),
        "operator": _("Calibrated by"),
        "authorised_by": _("Authorised by"),
        "condition": _("Condition of the item"),
        "received": _("Date of receipt"),
        "method": _("Method of calibration"),
        "departures": _("Departures from the method"),
        "standard": _("Reference standard"),
        "traceability": _("Traceability"),
        "environment": _("Ambient conditions"),
        "note": _("Remark on the calibration"),
    }


def parse_particulars(pairs: tuple[str, ...]) -> Particulars:
    """From words of the form KEY=TEXT."""
    labels, given = particular_labels(), {}
    for pair in pairs:
        key, sign, text = pair.partition("=")
        key = key.strip().replace("-", "_")
        if not sign or key not in labels:
            keys = "".join(f"\n  {name:<15}{label}" for name, label in labels.items())
            raise InputError(_("“{pair}” is not KEY=TEXT with one of these keys:").format(pair=pair) + keys)
        given[key] = text.strip()
    return Particulars(**given)


def completed(particulars: Particulars, additions: Particulars) -> Particulars:
    """Blanks may be filled later; what the register holds may not be changed."""
    added = {field.name: text for field in fields(additions) if (text := getattr(additions, field.name))}
    for key, text in added.items():
        if getattr(particulars, key) not in ("", text):
            raise InputError(
                _("“{field}” is already in the register, and cannot be changed.").format(
                    field=particular_labels()[key]
                )
            )
    return replace(particulars, **added)


@dataclass(frozen=True)
class Filing:
    """The fields bear the names of the commands' options. Dates are as typed."""

    kind: str = ""
    sensor: str = ""
    instrument: str = ""
    channel: int | None = None
    virtual: bool = False
    date: str = ""
    due: str = ""
    months: int | None = None
    tolerance: float | None = None
    tolerance_percent: float | None = None
    rule: str = Rule.SIMPLE
    particulars: Particulars = Particulars()

    def subject(self) -> Subject:
        if not self.kind:
            raise InputError(
                _("Say what was calibrated (--kind): {kinds}.").format(
                    kinds=", ".join(kind for kind in Kind if kind is not Kind.PAPER)
                )
            )
        if self.instrument.strip() and self.channel is None and self.kind == Kind.CHANNEL:
            raise InputError(_("Give the channel's number, as on the instrument."))
        return Subject(
            Kind(self.kind), self.sensor.strip(), self.instrument.strip(), self.channel, self.virtual
        )

    def entry_fields(self) -> dict[str, Any]:
        made = datetime.now().astimezone()
        if self.date and (day := parse_day(self.date)) != made.date():
            made = datetime.combine(day, time(12)).astimezone()
        if self.due and self.months is not None:
            raise InputError(_("Give the due date or the interval in months, not both."))
        due = None if self.months is None else months_after(made.date(), self.months)
        tolerance = None
        if self.tolerance is not None or self.tolerance_percent is not None:
            tolerance = Tolerance(
                self.tolerance or 0.0, (self.tolerance_percent or 0.0) / 100, Rule(self.rule)
            )
        return {
            "made": made,
            "due": parse_day(self.due) if self.due else due,
            "tolerance": tolerance,
            "particulars": self.particulars,
        }
