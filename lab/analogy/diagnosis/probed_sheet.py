"""The readings on the paper with any reversal undone, and the linear problem that they set."""

import math
from functools import cached_property, lru_cache

import numpy as np

from lab.analogy.comparing.comparison import Comparison
from lab.analogy.comparing.placement import Placement, place
from lab.analogy.diagnosis import effects as marks
from lab.analogy.diagnosis.evidence import LEAST_SCATTER, Problem
from lab.analogy.diagnosis.reference import Expected, expected, on_solid
from lab.analogy.diagnosis.sensitivity import Sensitivity
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.twin import Twin, solve_twin
from solver.arrays import FloatArray, IntArray
from solver.meshing.outline import solid

FEWEST_FOR_POLARITY, MOST_FITTED = 3, 250
SWAPPED, NEGATED = "swapped", "negated"


@lru_cache(maxsize=3)
def _coarse_twin(model: PaperModel, log_ratio: float) -> Twin:
    return solve_twin(model, anisotropy=math.exp(log_ratio), coarse=True)


class ProbedSheet:
    """The readings on the body, in shares of the supply and with any reversal undone, and their setting.

    `index` are their places among the comparison's readings. `across_meter` is the part of each that would
    shrink with the supply or under a meter's load.
    """

    @classmethod
    def of(cls, comparison: Comparison) -> "ProbedSheet | None":
        """None if no reading on the body has a voltage."""
        placed = place(
            comparison.field.joint, comparison.readings, comparison.scales.length, comparison.model
        )
        index = np.flatnonzero(placed.on_body & np.isfinite(comparison.computed + comparison.readings.volts))
        return cls(comparison, placed, index) if len(index) else None

    def __init__(self, comparison: Comparison, placed: Placement, index: IntArray) -> None:
        self.comparison, readings, joint = comparison, comparison.readings, comparison.field.joint
        self.length_scale, self.placed, self.index = comparison.scales.length, placed, index
        self.points, self.volts = readings.positions[self.index], readings.volts[self.index]
        hot, cold = comparison.terminals
        self.supply, self.stated = hot - cold, (self.volts - cold) / (hot - cold)
        body = solid(joint)
        left, bottom, right, top = body.bounds
        self.size = max(right - left, top - bottom) / self.length_scale
        self.pivot = np.array(body.centroid.coords[0]) / self.length_scale
        self.sensitivity = Sensitivity(joint, on_solid(comparison.field, self.points * self.length_scale))
        self.units, self.ripples = self.sensitivity.electrodes(), self.sensitivity.unevenness()
        self.sound = self.expected(np.zeros(3))
        self.reversal, self.values, sign = self._polarity(cold)
        # Of a sound sheet: the readings' own noise must not get into what explains them.
        self.across_meter = sign * self.volts / self.supply - (self.values - self.sound.value)

    def expected(self, pose: FloatArray) -> Expected:
        """With the probe's places shifted by `pose[:2]` and turned by `pose[2]` about the pivot."""
        cos, sin = math.cos(pose[2]), math.sin(pose[2])
        points = self.pivot + (self.points - self.pivot) @ np.array([[cos, sin], [-sin, cos]]) + pose[:2]
        return expected(self.comparison.field, self.comparison.twin, self.length_scale, points)

    @cached_property
    def resolution(self) -> float:
        """The last digit of the readings, in volts."""
        steps = (0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.001)
        fits = (s for s in steps if np.allclose(self.volts / s, np.round(self.volts / s), rtol=0, atol=1e-6))
        return next((step for step in fits if step <= 0.05 * abs(self.supply)), 0.0)

    @cached_property
    def excess_current(self) -> float | None:
        comparison = self.comparison
        sound = comparison.twin.heat_flow if comparison.twin else comparison.computed_flow
        known = comparison.measured_flow and sound > 0 and not comparison.field.clashes
        # Between three electrodes a reversal changes the current too.
        if not known or (self.reversal and len(set(self.sensitivity.levels.values())) > 2):
            return None
        return math.log((comparison.measured_flow or sound) / sound)

    def problem(self, pose: FloatArray) -> Problem:
        """Linear in every size, with the misalignment's taken about `pose`."""
        sound, there = self.sound, self.expected(pose) if pose.any() else self.sound
        askew = marks.misalignment_effects(there, self.points - self.pivot, self.size)
        # No supply is quite at its stated voltage, and no sheet is cut quite as its twin.
        nuisance = np.column_stack(
            [0.003 * sound.value, 0.002 * (1 - sound.value), sound.method, there.method]
        )
        return Problem(
            self.values - sound.value,
            self.values - there.value + askew[0].columns @ pose,
            [*self._effects, *askew],
            nuisance,
            self.ripples,
            sound.steepness,
            np.maximum(sound.doubt, there.doubt),
            max(LEAST_SCATTER, self.resolution / abs(self.supply) / math.sqrt(12)),
            self.excess_current,
        )

    @cached_property
    def _effects(self) -> list[marks.Effect]:
        joint, readings = self.comparison.field.joint, self.comparison.readings
        films = any(joint.environments[name].resistance for name in self.units)
        sources = [self.sensitivity.source_resistance()]
        twin = self.comparison.twin
        if twin and len(self.index) <= MOST_FITTED:  # it takes a solve for each point
            sources.insert(0, _coarse_twin(twin.model, 0.0).solver.source_squares(self.points))
        found = [
            *marks.contact_effects(self.units, self.sensitivity, (joint.warmest, joint.coldest)),
            *marks.anisotropy_effects(self.sensitivity, films, self._stretched_twin if twin else None),
            *marks.loading_effects(sources, self.sound.value, self.across_meter),
            marks.other_volts_effect(self.sound.value),
            *marks.tap_effects(self.units, self.sensitivity.levels),
        ]
        if readings.supply is None:
            order = self.index.astype(np.float64) if readings.order is None else readings.order[self.index]
            found.append(marks.drift_effect(order, self.across_meter))
        return found

    def _stretched_twin(self, log_ratio: float) -> FloatArray:
        twin = self.comparison.twin
        assert twin is not None
        stretched = _coarse_twin(twin.model, log_ratio)
        potentials = np.nan_to_num(stretched.fraction(self.points))
        return np.append(potentials, stretched.shape_factor / twin.shape_factor)

    def _unit_field(self, electrode: str) -> FloatArray:
        """The twin's own where there is one: a reversal takes it at full size, and not as a small change."""
        rough, twin = self.units[electrode].potential, self.comparison.twin
        if twin is None or electrode not in twin.levels:
            return rough
        values = _coarse_twin(twin.model, 0.0).unit_field(electrode).fraction(self.points)
        return np.where(np.isfinite(values), values, rough)

    def _polarity(self, cold: float) -> tuple[str, FloatArray, float]:
        levels, stated, sound = self.sensitivity.levels, self.stated, self.sound.value
        unmoved = sum((2 * u - 1) * self._unit_field(name) for name, u in levels.items() if 0 < u < 1)
        ways = [
            (SWAPPED, 1 - stated, -1.0),
            (SWAPPED, 1 - stated + unmoved, -1.0),  # an electrode between the two has kept its voltage
            (NEGATED, -stated - 2 * cold / self.supply, -1.0),
            (SWAPPED, 1 + stated + 2 * cold / self.supply, 1.0),  # and the meter's leads as well
        ]

        def miss(values: FloatArray) -> float:
            return float(np.quantile(np.abs(values - sound), 0.7))

        best = min(ways, key=lambda way: miss(way[1]))
        if len(stated) >= FEWEST_FOR_POLARITY and miss(stated) > 0.1:
            # Swapped leads make the readings run against the field, whatever the supply was.
            against = np.std(stated) > 0.05 < np.std(sound) and np.corrcoef(stated, sound)[0, 1] < -0.9
            if against or miss(best[1]) < 0.3 * miss(stated):
                return best
        return "", stated, 1.0
