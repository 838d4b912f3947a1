"""What it costs to give the materials of a joint the wrong conductivities, from coarse thermal fields."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from lab.analogy.deviation import rms
from lab.analogy.scales import temperature_span
from lab.analogy.warm_side import warm_flow
from solver.field import Field
from solver.joint import Joint, Material
from solver.meshing.outline import solid
from solver.steady import solve_joint

CELLS = 40
NUDGE = 1.3
EXTREME = 1e3
"""Stands for foil, and its inverse for a cut-out."""


class Judge:
    """A cost is the relative error of the flow, plus the errors of temperature over the whole difference."""

    def __init__(self, joint: Joint) -> None:
        self._joint = joint
        self._costs: dict[tuple[tuple[str, float], ...], float] = {}

    def cost(self, factors: Mapping[str, float]) -> float:
        """`factors` are conductivities as made over the true ones."""
        bounded = {name: round(min(max(f, 1 / EXTREME), EXTREME), 3) for name, f in factors.items()}
        key = tuple(sorted((name, factor) for name, factor in bounded.items() if factor != 1))
        if key and key not in self._costs:
            self._costs[key] = self._difference(self._solve(dict(key)))
        return self._costs.get(key, 0.0)

    def estimate(self, material: str, factor: float) -> float:
        """For one material, from its sensitivity: cheap enough to ask of every way."""
        if factor in (0, math.inf):
            return self.cost({material: factor})
        return self.cost({material: NUDGE}) / (NUDGE - 1) * (max(factor, 1 / factor) - 1)

    def flow_change(self, material: str, factor: float) -> float:
        """The relative change in the flow from the warmest side, if this material alone were off."""
        if math.isclose(factor, 1):
            return 0.0
        made = self._solve({material: min(max(factor, 1 / EXTREME), EXTREME)})
        return warm_flow(made) / warm_flow(self._true) - 1

    @cached_property
    def _true(self) -> Field:
        return self._solve({})

    def _solve(self, factors: Mapping[str, float]) -> Field:
        joint = self._joint
        made = {name: Material(m.conductivity * factors.get(name, 1)) for name, m in joint.materials.items()}
        left, bottom, right, top = solid(joint).bounds
        cell = math.sqrt((right - left) * (top - bottom)) / CELLS
        # Always on one back end, so that every computer makes the same choice.
        return solve_joint(replace(joint, materials=made, points={}), cell=cell, backend="numpy")

    def _difference(self, made: Field) -> float:
        true, joint = self._true, self._joint
        span = temperature_span(joint)
        flows = [(made.heat_flow[name], flow) for name, flow in true.heat_flow.items()]
        flow = sum(abs(a - b) for a, b in flows) / (sum(abs(b) for a, b in flows) or 1.0)
        coldest = made.min_surface_temperature[joint.warmest] - true.min_surface_temperature[joint.warmest]
        return flow + (rms(made.temperature - true.temperature) + abs(coldest)) / span
