"""The paper's sheet resistance and anisotropy, from strips cut along and across the roll."""

import math
from gettext import gettext as _

from calibration import Paper
from lab.analogy.bench.rig import Rig
from lab.calibration_bench.plan import Input, Plan, Result, Step, Taken, one_item
from lab.calibration_bench.request import Request
from lab.calibrations import Kind, Subject, paper_entry
from lab.calibrations.json_values import paper_results
from lab.calibrations.results import paper_tables
from lab.calibrations.slips import paper_slips
from lab.language import number
from solver.errors import InputError

SQUARES, STEADY = 10.0, 5e-4
ALONG, ACROSS = "along", "across"


def squares(request: Request, rig: Rig) -> float:
    return request.squares or rig.strip_squares or SQUARES


def plan(request: Request, rig: Rig) -> Plan:
    channel, roll = one_item(request, rig, rig.channels.strip), next(iter(request.names), rig.roll)
    if not roll:
        raise InputError(_("Give the roll a name. The rig file names the same roll in sheet.roll."))
    band, relative = (request.steady, 0.0) if request.steady else (0.0, STEADY)
    item = Input("strip", _("Strip"), "ohm", channel, "ohm", band=band, relative=relative, name=roll)
    preparation = _(
        "From different parts of the sheet, cut strips along the roll and across it: {count} each way. "
        "Between the clamps, each must be {squares} times as long as it is wide. Mark the direction on each."
    ).format(count=request.strips, squares=number(squares(request, rig), "g"))
    instruction = _("Clamp this strip over its whole width at both ends, and take your hands off it.")
    steps = tuple(
        Step(title.format(strip=strip + 1), instruction, strip, wiring)
        for wiring, title in ((ALONG, _("Along, strip {strip}")), (ACROSS, _("Across, strip {strip}")))
        for strip in range(request.strips)
    )
    return Plan(preparation, (item,), steps)


def result(taken: Taken) -> Result:
    (item,), size = taken.plan.items, squares(taken.request, taken.rig)
    along, across = (
        tuple(point.mean(item) / size for point in taken.points if taken.plan.steps[point.step].wiring == way)
        for way in (ALONG, ACROSS)
    )
    budget = taken.request.standard.budget()
    ohms = size * float(Paper(along, across).sheet_resistance)
    paper = Paper(along, across, math.hypot(budget.reference_relative, budget.reference / ohms))
    values = {
        name: {"value": float(found), "expanded": float(found.expanded)}
        for name, found in paper_results(paper).items()
    }
    entry = paper_entry(Subject(Kind.PAPER, item.name, virtual=taken.virtual), paper)
    return Result((entry,), paper_tables(paper), values, tuple(paper_slips(paper)))
