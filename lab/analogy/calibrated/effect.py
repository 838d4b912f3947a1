"""What a record's calibrations come to: the twin's anisotropy, the warnings, and their uncertainty."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np

from calibration import Uncertain, propagate
from lab.analogy.bench.survey import COLD, CURRENT, HOT, PROBE, SHEET, Survey
from lab.analogy.calibrated.corrections import REGISTER, Corrections, Use
from lab.analogy.calibrated.kept import kept_paper, kept_uses
from lab.analogy.calibrated.warnings import calibration_warnings
from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.preparation import Preparation
from lab.analogy.paper.twin import Twin, solve_twin
from lab.calibrations import Kind
from lab.calibrations.stored import stored
from lab.records.practical import Entry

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
    whole = all(use.entry for use in uses if use.subject.kind is Kind.CHANNEL)
    budget = _Budget(state, sittings)
    volts = budget.reading_volts()
    comparison = compare(
        preparation.field,
        readings,
        scales,
        model=preparation.model,
        twin=twin,
        current=state.current,
        meter_uncertainty=volts if whole else None,
    )
    twin_kelvin = None
    if stretch is not None and abs(math.log(anisotropy)) > LEAST_STRETCH:
        change = twin.celsius(readings.positions) - preparation.twin.celsius(readings.positions)
        share = float(stretch.uncertainty) / anisotropy / abs(math.log(anisotropy))
        twin_kelvin = float(np.sqrt(np.nanmean(change**2))) * share
    effect = Effect(
        tuple({(use.subject, use.unit, use.entry and use.entry.id): use for use in uses}.values()),
        tuple(calibration_warnings(uses, budget.corrected())),
        anisotropy,
        None if volts is None else volts * abs(scales.temperature),
        twin_kelvin,
        None if comparison.measured_flow is None else budget.flow_share(paper),
    )
    return with_effect(comparison, effect)


class _Budget:
    """Works from the raw readings, so that what the probe and the electrodes share cancels as it should."""

    def __init__(self, state: Survey, sittings: Mapping[int, Corrections]) -> None:
        self._sittings = sittings
        self._last = {entry.quantity: entry for entry in state.circuit}
        self._groups: dict[tuple[int, str, str], list[Entry]] = defaultdict(list)
        for entry in (*state.probes.values(), *state.traced, *state.circuit):
            if entry.value is not None and entry.sitting in sittings:
                self._groups[entry.sitting, entry.quantity, entry.source].append(entry)

    def _way(self, entry: Entry) -> tuple[Corrections, int | None, str, bool]:
        corrections, word = self._sittings.get(entry.sitting, Corrections()), entry.source.split()
        channel = int(word[1]) if word[0] == "channel" else None
        typed_volts = entry.source == "typed" and entry.quantity in (PROBE, HOT, COLD) and entry.raw
        if channel is None and not typed_volts:
            corrections = Corrections()
        return corrections, channel, "ohm" if entry.quantity == SHEET else "V", entry.quantity == PROBE

    def _uncertain(self, entries: list[Entry]) -> Uncertain:
        """The recorded values. Past the correction they hold only a factor, such as a divider's."""
        corrections, channel, unit, on_paper = self._way(entries[0])
        values = np.array([entry.value for entry in entries], dtype=float)
        corrected = corrections.uncertain(channel, [entry.raw or 0.0 for entry in entries], unit, on_paper)
        largest = int(np.abs(corrected.value).argmax())
        factor = values[largest] / corrected.value[largest] if corrected.value[largest] else 1.0
        return propagate(values, [(factor, corrected)])

    def _latest(self, quantity: str) -> Uncertain:
        return self._uncertain([self._last[quantity]])[0]

    def reading_volts(self) -> float | None:
        hot, cold = self._latest(HOT), self._latest(COLD)
        span, variances, known = float(hot) - float(cold), [], False
        for key, entries in self._groups.items():
            if key[1] == PROBE:
                probe = self._uncertain(entries)
                share = (probe.value - float(cold)) / span
                error = propagate(probe.value, [(1.0, probe), (-share, hot), (share - 1, cold)])
                variances += (error.uncertainty**2).tolist()
                known = known or bool(error.influences)
        return math.sqrt(np.mean(variances)) if known else None

    def flow_share(self, paper: Use | None) -> float | None:
        sheet = self._latest(SHEET)
        if paper and paper.entry and paper.entry.paper and paper.stretch is not None:
            if self._last[SHEET].source == REGISTER:
                sheet = paper.entry.paper.sheet_resistance
            elif self._last[SHEET].source.startswith("channel"):
                slope = -float(sheet) / 2 / float(paper.stretch)
                sheet = propagate(sheet.value, [(1.0, sheet), (slope, paper.stretch)])
        flow = self._latest(CURRENT) * sheet / (self._latest(HOT) - self._latest(COLD))
        return abs(float(flow.uncertainty) / float(flow)) if flow.influences and float(flow) else None

    def corrected(self) -> dict[str, list[float]]:
        """What went into each entry, by its id."""
        inputs: dict[str, list[float]] = defaultdict(list)
        for entries in self._groups.values():
            corrections, channel, unit, on_paper = self._way(entries[0])
            values = np.array([entry.raw for entry in entries], dtype=float)
            for calibration in corrections.chain(channel, unit, on_paper):
                inputs[calibration.id] += values.tolist()
                values = calibration.curve(values)
        return inputs
