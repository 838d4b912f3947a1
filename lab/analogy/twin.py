"""The twin: the potential in the sheet as it is cut, with its slits, electrodes and resistors."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from lab.analogy.edges import HAIR, FloatArray
from lab.analogy.paper_model import PaperModel
from lab.analogy.scales import sole_conductivity
from lab.analogy.sheet_network import Conductance, sheet_network
from solver.multigrid import solve_network
from solver.progress import Progress, silent

PROBE_TIP = 1e-4
"""A probe this close to the edge of the paper still touches it."""


@dataclass(frozen=True)
class Twin:
    model: PaperModel
    axes: tuple[FloatArray, ...]
    potential: FloatArray
    """At the nodes: 0 at the cold electrode, 1 at the hot, NaN where there is no paper."""
    shape_factor: float
    """The current is the voltage times this, over the sheet's ohms per square."""
    backend: str

    @cached_property
    def _reach(self) -> BaseGeometry:
        reach = self.model.paper.buffer(PROBE_TIP)
        shapely.prepare(reach)
        return reach

    @cached_property
    def _metal(self) -> list[BaseGeometry]:
        joint = self.model.joint
        return [self.model.electrodes[name].buffer(10 * HAIR) for name in (joint.warmest, joint.coldest)]

    def fraction(self, points: ArrayLike) -> FloatArray:
        """The potential at points[n, 2] in model metres; NaN off the paper."""
        places = np.asarray(points, dtype=np.float64).reshape(-1, 2)
        cells, shares = [], []
        for axis, values in zip(self.axes, places.T, strict=True):
            cell = np.clip(np.searchsorted(axis, values) - 1, 0, len(axis) - 2)
            # Never quite 0 or 1, so that a point just past the last live node still takes its value.
            share = np.clip((values - axis[cell]) / (axis[cell + 1] - axis[cell]), 1e-9, 1 - 1e-9)
            cells.append(np.stack([cell, cell + 1]))
            shares.append(np.stack([1 - share, share]))
        corners = self.potential[cells[0][:, None], cells[1][None]]
        weights = shares[0][:, None] * shares[1][None] * np.isfinite(corners)
        total = weights.sum(axis=(0, 1))
        on_paper = shapely.contains_xy(self._reach, *places.T) & (total > 0)
        weighted = (weights * np.nan_to_num(corners)).sum(axis=(0, 1))
        result = np.divide(weighted, total, out=np.full(len(places), np.nan), where=on_paper)
        # Interpolation would round off the kink at the edge of an electrode that lies between nodes.
        for metal, level in zip(self._metal, (1.0, 0.0), strict=True):
            result[on_paper & shapely.contains_xy(metal, *places.T)] = level
        return np.asarray(result)

    def celsius(self, points: ArrayLike) -> FloatArray:
        joint = self.model.joint
        return joint.environments[joint.coldest].temperature + self._difference * self.fraction(points)

    @property
    def _difference(self) -> float:
        joint = self.model.joint
        return joint.environments[joint.warmest].temperature - joint.environments[joint.coldest].temperature

    @property
    def heat_flow(self) -> float:
        """W/m from the warm environment to the cold."""
        conductivity = sole_conductivity(self.model.joint)
        assert conductivity is not None, "a joint of several materials has no paper model"
        return conductivity * self.shape_factor * self._difference

    @cached_property
    def coldest_inner_surface(self) -> float:
        inside = self.model.joint.environments[self.model.joint.warmest]
        if inside.resistance == 0:
            return inside.temperature
        warm = [edge.line for edge in self.model.edges if edge.environment == self.model.joint.warmest]
        points = shapely.get_coordinates(shapely.segmentize(warm, 2 * PROBE_TIP))
        return float(np.nanmin(self.celsius(points)))


def solve_twin(
    model: PaperModel,
    *,
    backend: str = "auto",
    conductance: Conductance | None = None,
    progress: Progress = silent,
) -> Twin:
    """`conductance(x, y)` is the sheet's conductance over its nominal one; resistors keep their values."""
    sheet = sheet_network(model, conductance)
    network = sheet.network
    solution = solve_network(network, backend=backend, progress=progress)
    potential = np.where(sheet.free, solution.values, np.nan)
    potential[sheet.hot], potential[sheet.cold] = 1.0, 0.0
    current = float(np.sum(network.source * (1 - solution.values)))
    return Twin(model, network.axes, potential, current, solution.backend)
