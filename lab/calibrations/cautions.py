"""The warnings that go with a corrected, or an uncorrected, reading."""

from datetime import datetime
from gettext import gettext as _

from numpy.typing import ArrayLike

from calibration import Decision
from lab.calibrations.conformity import as_left
from lab.calibrations.entry import Entry
from lab.calibrations.subject import Subject
from lab.calibrations.wording import decision_label, with_unit
from lab.language import number


def cautions(
    subject: Subject, entry: Entry | None, at: datetime | None = None, raw: ArrayLike = ()
) -> list[str]:
    """Missing, overdue, out of range, out of tolerance, or made on another input. Empty when all is well."""
    if entry is None:
        missing = _("{name} ({kind}): no calibration is in force, so no correction is made.")
        return [missing.format(name=subject.label, kind=subject.kind.label)]
    causes = []
    if entry.overdue(at):
        causes.append(_("it was due again on {day}. Calibrate again.").format(day=entry.due))
    if entry.correction and (count := entry.outside(raw)):
        low, high = (number(end, ".5g") for end in entry.correction.curve.span)
        causes.append(
            _(
                "readings outside its range of {low} to {high}: {count}. Their correction is extrapolated."
            ).format(low=low, high=with_unit(high, entry.reading_unit), count=count)
        )
    if entry.tolerance and (decision := as_left(entry).decision) is not Decision.PASS:
        causes.append(_("even as left, the result is {decision}.").format(decision=decision_label(decision)))
    moved = subject.instrument and entry.subject.instrument and not subject.same_input(entry.subject)
    if moved and entry.correction:
        causes.append(
            _("it was made on {input}, and includes that input's error.").format(
                input=entry.subject.input_label
            )
        )
    opening = _("{name}, calibration {id}").format(name=subject.label, id=entry.short_id)
    return [f"{opening}: {cause}" for cause in causes]
