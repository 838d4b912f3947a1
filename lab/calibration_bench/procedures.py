"""The five procedures by name, and what every plan and every result goes through."""

from collections.abc import Callable
from dataclasses import fields, replace
from datetime import datetime
from gettext import gettext as _

from lab.analogy.bench.rig import Rig
from lab.calibration_bench import bath, channel, paper, plate, probe
from lab.calibration_bench.journal import Journal
from lab.calibration_bench.plan import REFERENCE, Plan, Result, Taken
from lab.calibration_bench.procedure_names import procedure_title
from lab.calibration_bench.request import Request
from lab.calibrations import Entry, Particulars
from lab.calibrations.stored import stored
from lab.calibrations.wording import unstated_reference_text
from lab.language import number
from solver.errors import InputError

_PROCEDURES: dict[str, tuple[Callable[[Request, Rig], Plan], Callable[[Taken], Result]]] = {
    "channel": (channel.plan, channel.result),
    "bath": (bath.plan, bath.result),
    "plate": (plate.plan, plate.result),
    "probe": (probe.plan, probe.result),
    "paper": (paper.plan, paper.result),
}


def make_plan(request: Request, rig: Rig) -> Plan:
    plan = _PROCEDURES[request.procedure][0](request, rig)
    places = [(each.device, each.channel) for each in plan.linked]
    if len(set(places)) < len(places):
        raise InputError(_("The reference cannot share a channel with what is calibrated."))
    if len({each.label for each in plan.inputs}) < len(plan.inputs):
        raise InputError(_("A channel or a name is given twice."))
    for volts in (step.volts for step in plan.steps if step.volts is not None):
        if refusal := replace(rig, volts=abs(volts)).refusal():
            raise InputError(refusal)
        if volts < 0 and rig.supply:
            text = _("The rig's supply cannot give {volts} V. Use a source that is set by hand.")
            raise InputError(text.format(volts=number(volts, "g")))
    return plan


def make_result(taken: Taken, journal: Journal) -> Result:
    result, request = _PROCEDURES[taken.request.procedure][1](taken), taken.request
    made = max(datetime.fromisoformat(point.time) for point in taken.points)
    filing = {**replace(request.filing, date=str(made.date())).entry_fields(), "made": made}
    hurried = ", ".join(taken.plan.steps[point.step].title for point in taken.points if not point.steady)
    departures = (
        [_("Taken before the reading was steady: {points}.").format(points=hurried)] if hurried else []
    )
    if left := len(taken.plan.steps) - len(taken.points):
        departures.append(_("Points of the plan that were not taken: {count}.").format(count=left))
    known = Particulars(
        method=procedure_title(request.procedure),
        standard=journal.identities.get(REFERENCE, ""),
        departures=" ".join(departures),
    )
    raw = {"file": journal.path.name, "instruments": journal.identities, "points": stored(taken.points)}

    def completed(entry: Entry) -> Entry:
        told = _merged(request.filing.particulars, entry.particulars, known)
        return replace(entry, **{**filing, "particulars": told, "raw": raw})

    warnings = [*result.warnings, *departures]
    if taken.plan.reference and not request.standard.stated:
        warnings.append(unstated_reference_text())
    return replace(result, entries=tuple(map(completed, result.entries)), warnings=tuple(warnings))


def _merged(*sources: Particulars) -> Particulars:
    """What the technician wrote comes first, and hides nothing that the procedure knows."""
    texts = {each.name: [getattr(source, each.name) for source in sources] for each in fields(Particulars)}
    return Particulars(**{name: "; ".join(filter(None, parts)) for name, parts in texts.items()})
