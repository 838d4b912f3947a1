"""The twin: the potential in the model as it is made, with its slits, holes, electrodes and resistors."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.scissors import HAIR
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.sheet_network import Conductance, sheet_network
from lab.analogy.paper.sheet_solution import SheetSolver
from lab.analogy.scales import temperature_span
from solver.arrays import FloatArray
from solver.progress import Progress, silent
from solver.sampling import corner_weights

PROBE_TIP = 1e-4
"""A probe this close to the edge of the paper still touches it."""


@lru_cache(maxsize=4)
def _touchable(model: PaperModel) -> tuple[BaseGeometry, dict[str, BaseGeometry]]:
    """Where a probe finds paper, and where it finds each electrode."""
    reach = model.paper.buffer(PROBE_TIP)
    metal = {name: bar.buffer(10 * HAIR) for name, bar in model.electrodes.items()}
    shapely.prepare([reach, *metal.values()])
    return reach, metal


@dataclass(frozen=True, eq=False)
class Twin:
    """Potentials are shares of the supply: 0 at the cold terminal and 1 at the hot.

    A current is in units of the supply's voltage over the ohms per square of the base grade.
    """

    model: PaperModel
    axes: tuple[FloatArray, ...]
    potential: FloatArray
    """At the nodes; NaN where there is no paper."""
    shape_factor: float
    """The current that the electrodes of the warmest environments take together."""
    backend: str
    levels: Mapping[str, float]
    """The potential of each electrode, behind its contact resistance."""
    currents: Mapping[str, float]
    """From each electrode into the paper."""
    solver: SheetSolver = field(repr=False)

    def rewired(
        self, *, levels: Mapping[str, float] | None = None, contacts: Mapping[str, float] | None = None
    ) -> "Twin":
        """The same paper, fed otherwise: see `solve_twin`. It adds up unit fields, each solved once."""
        return _twin(self.model, self.solver, {**self.model.levels, **(levels or {})}, contacts or {}, True)

    def unit_field(self, environment: str) -> "Twin":
        """That electrode at 1 and all the others at 0."""
        return self.rewired(levels={name: float(name == environment) for name in self.levels})

    def fraction(self, points: ArrayLike) -> FloatArray:
        """The potential at points[n, 2] in model metres; NaN off the paper."""
        places = np.asarray(points, dtype=np.float64).reshape(-1, 2)
        reach, electrodes = _touchable(self.model)
        weighted, total = np.zeros((2, len(places)))
        # No weight is quite zero, so that a point just past the last live node still takes its value.
        for corner, weight in corner_weights(self.axes, places, least=1e-9):
            weighted += weight * np.nan_to_num(self.potential[corner])
            total += weight * np.isfinite(self.potential[corner])
        on_paper = shapely.contains_xy(reach, *places.T) & (total > 0)
        result = np.divide(weighted, total, out=np.full(len(places), np.nan), where=on_paper)
        # Interpolation would round off the kink at the edge of an electrode that lies between nodes.
        for name, metal in electrodes.items():
            result[on_paper & shapely.contains_xy(metal, *places.T)] = self.levels[name]
        return np.asarray(result)

    def celsius(self, points: ArrayLike) -> FloatArray:
        joint = self.model.joint
        return joint.environments[joint.coldest].temperature + self._span * self.fraction(points)

    @property
    def _span(self) -> float:
        return temperature_span(self.model.joint)

    @property
    def heat_flow(self) -> float:
        """W/m from the warmest environments."""
        return self.model.conductivity * self.shape_factor * self._span

    @property
    def heat_flows(self) -> dict[str, float]:
        """W/m from each environment into the solid."""
        return {name: self.model.conductivity * amps * self._span for name, amps in self.currents.items()}

    @cached_property
    def coldest_inner_surface(self) -> float:
        model, found = self.model, []
        for name in (name for name, level in model.levels.items() if level == 1):
            inside = model.joint.environments[name]
            if inside.resistance == 0:
                found.append(inside.temperature - self._span * (1 - self.levels[name]))
            else:
                warm = [edge.line for edge in model.edges if edge.environment == name]
                points = shapely.get_coordinates(shapely.segmentize(warm, 2 * PROBE_TIP))
                found.append(float(np.nanmin(self.celsius(points))))
        return min(found)


def solve_twin(
    model: PaperModel,
    *,
    backend: str = "auto",
    conductance: Conductance | None = None,
    anisotropy: float = 1.0,
    contacts: Mapping[str, float] | None = None,
    levels: Mapping[str, float] | None = None,
    coarse: bool = False,
    progress: Progress = silent,
) -> Twin:
    """The grid of a model is kept between calls. Resistors keep their values whatever the paper does.

    `conductance(x, y)` is the paper's conductance over its nominal one. `anisotropy` is Rx/Ry, with their
    geometric mean nominal. `contacts` are resistances in squares, each between an environment's terminal and
    its electrode. `levels` replace the model's own. `coarse` takes wider cells and a direct solve, for
    fitting: use its differences between two solves, and the fine twin for the values themselves.
    """
    solver = SheetSolver(sheet_network(model, conductance, anisotropy, coarse), backend, direct=coarse)
    return _twin(model, solver, {**model.levels, **(levels or {})}, contacts or {}, False, progress)


def _twin(
    model: PaperModel,
    solver: SheetSolver,
    levels: Mapping[str, float],
    contacts: Mapping[str, float],
    by_units: bool,
    progress: Progress = silent,
) -> Twin:
    if unknown := {*levels, *contacts} - {*model.levels}:
        raise ValueError(f"the model has no electrode {sorted(unknown)}")
    if any(contacts.values()):
        levels, by_units = solver.behind_contacts(levels, contacts), True
    values = solver.superpose(levels) if by_units else solver.solve(levels, progress)
    sheet, currents = solver.sheet, solver.currents(levels, values)
    potential = np.where(sheet.free, values, np.nan)
    for name, under in sheet.metal.items():
        potential[under] = levels[name]
    warm = sum(amps for name, amps in currents.items() if model.levels[name] == 1)
    return Twin(model, sheet.network.axes, potential, warm, solver.backend, levels, currents, solver)
