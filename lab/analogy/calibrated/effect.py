"""What a record's calibrations come to: the twin's anisotropy, the warnings, and their uncertainty."""

import math
from dataclasses import dataclass, fields
from functools import lru_cache

from lab.analogy.bench.survey import Survey
from lab.analogy.calibrated.budget import RecordBudget
from lab.analogy.calibrated.corrections import Use
from lab.analogy.calibrated.kept import kept_paper, kept_uses
from lab.analogy.calibrated.warnings import calibration_warnings
from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.deviation import rms
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.preparation import Preparation
from lab.analogy.paper.twin import Twin, solve_twin
from lab.calibrations import Kind
from lab.calibrations.stored import stored

# Nearer to one than this, two twins differ by too little to give a slope.
LEAST_STRETCH = 1e-3


@dataclass(frozen=True)
class Effect:
    """Standard uncertainties that the calibrations leave; None where no calibration bears on the result.

    `reading_kelvin` and `twin_kelvin` are rms over the points, and `flow_share` is relative.
    """

    uses: tuple[Use, ...]
    warnings: tuple[str, ...]
    anisotropy: float = 1.0
    reading_kelvin: float | None = None
    twin_kelvin: float | None = None
    flow_share: float | None = None

    def summary(self) -> dict[str, object]:
        return {
            "applied": [
                {
                    **stored(use.subject),
                    "id": use.entry.id,
                    "made": stored(use.entry.made),
                    "due": stored(use.entry.due),
                }
                for use in self.uses
                if use.entry
            ],
            "missing": [stored(use.subject) for use in self.uses if use.entry is None],
            "anisotropy": self.anisotropy,
            "uncertainty": {
                "reading_kelvin": self.reading_kelvin,
                "twin_kelvin": self.twin_kelvin,
                "heat_flow_percent": None if self.flow_share is None else 100 * self.flow_share,
            },
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False)
class CalibratedComparison(Comparison):
    effect: Effect = Effect((), ())

    def summary(self) -> dict[str, object]:
        return {**super().summary(), "calibrations": self.effect.summary()}


def with_effect(comparison: Comparison, effect: Effect) -> CalibratedComparison:
    plain = {each.name: getattr(comparison, each.name) for each in fields(Comparison) if each.init}
    plain["warnings"] = (*comparison.warnings, *effect.warnings)
    return CalibratedComparison(**plain, effect=effect)


@lru_cache(maxsize=2)
def _stretched(model: PaperModel, anisotropy: float, backend: str) -> Twin:
    return solve_twin(model, backend=backend, anisotropy=anisotropy)


def compare_calibrated(preparation: Preparation, state: Survey) -> CalibratedComparison:
    """The readings were corrected as they were taken. Only the record is read, never the register."""
    sittings, paper = kept_uses(state.record), kept_paper(state.record)
    stretch = paper.stretch if paper else None
    anisotropy = 1.0 if stretch is None else float(stretch)
    readings, scales = state.readings(), state.scales(preparation)
    twin = (
        preparation.twin
        if anisotropy == 1
        else _stretched(preparation.model, anisotropy, preparation.backend)
    )
    uses = [use for each in sittings.values() for use in each.uses]
    meter_calibrated = all(use.entry for use in uses if use.subject.kind is Kind.CHANNEL)
    budget = RecordBudget(state, sittings)
    volts = budget.reading_volts()
    comparison = compare(
        preparation.field,
        readings,
        scales,
        model=preparation.model,
        twin=twin,
        current=state.current,
        meter_uncertainty=volts if meter_calibrated else None,
    )
    twin_kelvin = None
    if stretch is not None and abs(math.log(anisotropy)) > LEAST_STRETCH:
        change = twin.celsius(readings.positions) - preparation.twin.celsius(readings.positions)
        share = float(stretch.uncertainty) / anisotropy / abs(math.log(anisotropy))
        twin_kelvin = rms(change) * share
    rig_file = any(text for _mode, text in state.record.sittings())
    effect = Effect(
        tuple({(use.subject, use.unit, use.entry and use.entry.id): use for use in uses}.values()),
        tuple(calibration_warnings(uses, budget.corrected(), rig_file)),
        anisotropy,
        None if volts is None else volts * abs(scales.temperature),
        twin_kelvin,
        None if comparison.measured_flow is None else budget.flow_share(paper),
    )
    return with_effect(comparison, effect)
