"""What the user must know of a practical's calibrations: missing, overdue, or used outside their range."""

from collections.abc import Mapping, Sequence
from gettext import gettext as _

from lab.analogy.calibrated.corrections import UNNAMED, Use
from lab.calibrations import Kind, cautions


def calibration_warnings(
    uses: Sequence[Use], raw: Mapping[str, Sequence[float]] | None = None, rig_file: bool = True
) -> list[str]:
    """`raw` has the readings that each entry corrected, by its id. All that is missing takes one line.

    With no `rig_file`, nothing is said of its keys.
    """
    missing = [use for use in uses if use.entry is None]
    channels = sorted(
        {use.channel for use in missing if use.subject.kind is Kind.CHANNEL and use.channel is not None}
    )
    names = [_("channels {numbers}").format(numbers=", ".join(map(str, channels)))] if channels else []
    for use in missing:
        name, kind = use.subject.sensor, use.subject.kind
        if kind is Kind.PROBE:
            names.append(_("the probe's loading"))
        elif name == UNNAMED and not rig_file:
            names.append(_("the handheld meter") if kind is Kind.CHANNEL else _("the sheet of paper"))
        elif name == UNNAMED:
            paper, meter = (
                _("the paper (no sheet.roll in a rig file)"),
                _("the meter (no meter.name in a rig file)"),
            )
            names.append(meter if kind is Kind.CHANNEL else paper)
        elif kind is Kind.PAPER:
            names.append(_("the roll “{name}”").format(name=name))
        elif use.channel is None:
            names.append(_("the meter “{name}”").format(name=name))
    warnings = []
    if names:
        text = _("No calibration is in force, so no correction is made, for: {names}.")
        warnings.append(text.format(names="; ".join(dict.fromkeys(names))))
    for use in uses:
        if use.entry:
            warnings += cautions(use.subject, use.entry, use.at, (raw or {}).get(use.entry.id, ()))
    return list(dict.fromkeys(warnings))


def applied_lines(uses: Sequence[Use]) -> list[str]:
    count = sum(use.entry is not None for use in uses)
    return [_("Calibrations applied: {count}").format(count=count)] if count else []


def use_lines(uses: Sequence[Use], rig_file: bool = True) -> list[str]:
    """What can be said before anything is measured."""
    return [*applied_lines(uses), *calibration_warnings(uses, rig_file=rig_file)]
