"""The diagnosis of a comparison, and the comparison as it would be with the faults put right."""

import math
from dataclasses import dataclass, replace
from gettext import gettext as _

import numpy as np

from lab.analogy.comparing.comparison import Comparison, coldest_reading
from lab.analogy.deviation import largest, rms
from lab.analogy.diagnosis import findings as say
from lab.analogy.diagnosis.budget import Budget, draw_up_budget
from lab.analogy.diagnosis.effects import OTHER_VOLTS
from lab.analogy.diagnosis.evidence import Explanation, current_changes, less_one
from lab.analogy.diagnosis.findings import Finding
from lab.analogy.diagnosis.fitting import FEWEST, Fit, fit
from lab.analogy.diagnosis.next_probe import Suggestion, suggestions
from lab.analogy.diagnosis.probed_sheet import ProbedSheet
from lab.analogy.diagnosis.shifted_rows import mend_rows
from lab.analogy.faults import FAULTS, SHIFTED_ROWS
from solver.arrays import FloatArray

RIVAL_ODDS = math.log(20)
"""An explanation is ruled out only by one that is twenty times as probable."""
HOPELESS = 0.04
"""Of the supply. A fit that leaves more, and most of what there was, is a fit to some other model."""
ROUGH, WORTH = 0.1, 0.8
"""A fit that needs paper more uneven than the first has met something that it does not know. Its odds then
mean little, and a fault must also bring the rms down to the second share of what it was."""


@dataclass(frozen=True, eq=False)
class Corrected:
    """As in `Comparison`, with the named faults taken out of the readings and the strays left out."""

    measured: FloatArray
    rms_kelvin: float
    max_kelvin: float
    measured_flow: float | None
    coldest_measured: float | None


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """`remarks` say what could not be judged. `fitted` is whether there were readings enough to fit."""

    findings: tuple[Finding, ...] = ()
    corrected: Corrected | None = None
    budget: Budget | None = None
    next_probes: tuple[Suggestion, ...] = ()
    remarks: tuple[str, ...] = ()
    fitted: bool = False

    @property
    def faults(self) -> list[str]:
        return [finding.fault for finding in self.findings]


def diagnose(comparison: Comparison) -> Diagnosis:
    """`comparison.diagnosis` keeps the result."""
    drift = say.followed_drift(comparison.readings)
    named = [drift] if drift else []
    if (sheet := ProbedSheet.of(comparison)) is None:
        return Diagnosis(tuple(named), remarks=(_("A diagnosis needs voltages read on the paper itself."),))
    named += [say.reversal(sheet)] if sheet.reversal else []
    found, values, flow, remarks = None, sheet.values, comparison.measured_flow, []
    if len(sheet.index) < FEWEST:
        remarks.append(
            _("Fewer than {count} readings are too few to fit the faults to.").format(count=FEWEST)
        )
    else:
        found = fit(sheet)
        if mended := mend_rows(sheet, found):
            named.append(say.shifted_rows(sheet, mended))
            sheet, found, values = mended.sheet, mended.found, mended.sheet.values
        if found.strays.any():
            named.append(say.strays(sheet, found))
        best, taken = _supported(found), []
        for index in range(len(best.effects)):
            if (finding := say.fitted(sheet, found, best, index)) is None:
                continue
            if finding.fault == OTHER_VOLTS:
                remarks.append(f"{finding.size[:1].upper()}{finding.size[1:]}: {finding.cure}.")
                continue
            named.append(replace(finding, rivals=_rivals(sheet, found, best, index)))
            values = values - found.change(best, index)
            taken.append(index)
        values = np.where(found.strays, np.nan, values)
        if flow is not None and (excess := sheet.excess_current) is not None:
            changes = current_changes([best.effects[i] for i in taken], [best.sizes[i] for i in taken])
            flow /= math.exp(min(changes, key=lambda change: abs(change - excess)))
    suspects = {each.fault for finding in named for each in (finding, *finding.rivals)}
    return Diagnosis(
        tuple(sorted(named, key=lambda finding: (SHIFTED_ROWS, *FAULTS).index(finding.fault))),
        _corrected(sheet, values, flow) if named and named != [drift] else None,
        draw_up_budget(sheet, comparison.meter_uncertainty),
        suggestions(sheet, found, suspects),
        tuple(remarks),
        found is not None,
    )


def _supported(found: Fit) -> Explanation:
    best, none = found.best, found.evidence.weigh(())
    if found.left(best) > max(HOPELESS, found.left(none) / 2):
        return none
    while best.effects and best.scatter * best.ripple > ROUGH:
        simpler = min(map(found.evidence.weigh, less_one(best.effects)), key=found.left)
        if found.left(best) < WORTH * found.left(simpler):
            break
        best = simpler
    return best


def _rivals(sheet: ProbedSheet, found: Fit, best: Explanation, index: int) -> tuple[Finding, ...]:
    """The faults that could stand in for this one, or for a good part of it."""
    own, rivals = best.effects[index], dict[str, Finding]()
    trials = found.evidence.extensions(less_one(best.effects)[index])
    trials = [trial for trial in trials if best.score - trial.score < RIVAL_ODDS]
    if (fuller := found.best) is not best:
        whole, part = found.change(best, index), found.change(fuller, fuller.effects.index(own))
        trials += [fuller] if rms(part) < WORTH * rms(whole) else []
    for trial in sorted(trials, key=lambda trial: -trial.score):
        for other, effect in enumerate(trial.effects):
            fresh = best.of(effect.fault) is None and effect.fault not in (*rivals, OTHER_VOLTS)
            if fresh and (finding := say.fitted(sheet, found, trial, other)):
                rivals[effect.fault] = finding
    return tuple(rivals.values())


def _corrected(sheet: ProbedSheet, values: FloatArray, flow: float | None) -> Corrected:
    comparison = sheet.comparison
    measured = np.where(sheet.placed.on_body | bool(sheet.reversal), np.nan, comparison.measured)
    measured[sheet.index] = comparison.scales.celsius(comparison.terminals[1] + values * sheet.supply)
    difference = measured - comparison.computed
    coldest = coldest_reading(comparison.field, sheet.placed, measured, sheet.length_scale)
    return Corrected(measured, rms(difference), largest(difference), flow, coldest)
