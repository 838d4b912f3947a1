"""All that is known of a network before it is soldered: its voltages, and what it costs in accuracy."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from lab.analogy.comparing.placement import nearest, temperatures
from lab.analogy.deviation import largest, rms
from lab.analogy.network.circuit import ResistorNetwork, Solution, solve
from lab.analogy.network.design import Wishes, design_network
from lab.analogy.scales import Scales, scales_for
from lab.analogy.warm_side import coldest_inner_surface, warm_flow
from lab.joints.file import JointFile
from lab.records.practical import Position
from solver.arrays import FloatArray, IntArray
from solver.field import Field
from solver.meshing.outline import solid
from solver.progress import Progress, silent
from solver.steady import solve_joint


@dataclass(frozen=True)
class Cost:
    """Errors at the nodes and at the coldest inner surface in kelvins, and of the flow as a share."""

    rms_kelvin: float
    max_kelvin: float
    flow: float
    coldest_kelvin: float


@dataclass(frozen=True)
class Costs:
    """`grid` and `rounding` add up to `twin`. `tolerance` holds standard deviations."""

    grid: Cost
    rounding: Cost
    twin: Cost
    tolerance: Cost


@dataclass(frozen=True, eq=False)
class NetworkTwin:
    """The network as a bench sees a model: at 1:1, so a node's coordinates are those of the joint."""

    solution: Solution
    square_ohms: float
    """The resistor of a square cell, were λ 1 W/(m·K). It takes the place of the sheet resistance."""

    @property
    def shape_factor(self) -> float:
        return self.solution.warm_current * self.square_ohms

    @cached_property
    def body(self) -> BaseGeometry:
        return shapely.multipoints(self.solution.network.nodes)

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.solution.network.nodes)

    def nodes_at(self, points: ArrayLike) -> IntArray:
        """The node at each point, or −1 where a point is a quarter of the way to the next one or further."""
        nodes = self.solution.network.nodes
        spacing = np.minimum(self._tree.query(nodes, 2)[0][:, 1], self.solution.network.pitch)
        distance, index = self._tree.query(np.asarray(points, dtype=np.float64).reshape(-1, 2))
        return np.where(distance < spacing[index] / 4, index, -1)

    def fraction(self, points: ArrayLike) -> FloatArray:
        index = self.nodes_at(points)
        return np.where(index >= 0, self.solution.potential[index], np.nan)


@dataclass(frozen=True, eq=False)
class NetworkPreparation:
    joint_file: JointFile
    network: ResistorNetwork
    field: Field
    twin: NetworkTwin

    @property
    def model(self) -> NetworkTwin:
        return self.twin

    @property
    def points(self) -> tuple[Position, ...]:
        return tuple((x, y) for x, y in self.network.nodes.tolist())

    def scales(
        self, hot_volts: float = 10.0, cold_volts: float = 0.0, sheet_resistance: float | None = None
    ) -> Scales:
        """The resistors fix the resistance scale, so a sheet resistance has no say."""
        scales = scales_for(self.network.joint, length=1.0, hot_volts=hot_volts, cold_volts=cold_volts)
        return replace(scales, resistance=self.network.resistance_scale)

    @cached_property
    def computed(self) -> FloatArray:
        """The thermal field at the nodes."""
        return temperatures(self.field, nearest(solid(self.network.joint), self.network.nodes))

    @cached_property
    def costs(self) -> Costs:
        field, twin = self.field, self.twin.solution
        true = (self.computed, warm_flow(field), coldest_inner_surface(field))
        exact, rounded = (
            (found.temperatures, found.heat_flow, found.coldest_inner_surface)
            for found in (solve(self.network, [each.exact for each in self.network.resistors]), twin)
        )
        pairs = ((exact, true), (rounded, exact), (rounded, true))
        grid, rounding, whole = (_cost(a[0] - b[0], (a[1] - b[1]) / true[1], a[2] - b[2]) for a, b in pairs)
        return Costs(grid, rounding, whole, _tolerance_cost(twin))


def prepare_network(
    joint_file: JointFile, wishes: Wishes | None = None, *, backend: str = "auto", progress: Progress = silent
) -> NetworkPreparation:
    network = design_network(joint_file.joint, wishes)
    field = solve_joint(joint_file.joint, backend=backend, progress=progress)
    twin = NetworkTwin(solve(network), 1 / network.resistance_scale)
    return NetworkPreparation(joint_file, network, field, twin)


def scatter(network: ResistorNetwork) -> float:
    """The relative standard deviation of a resistor that may lie anywhere within its tolerance."""
    return network.tolerance / math.sqrt(3)


def _cost(errors: FloatArray, flow: float, coldest: float) -> Cost:
    return Cost(rms(errors), largest(errors), flow, coldest)


def _tolerance_cost(twin: Solution) -> Cost:
    network = twin.network
    spread = twin.span * scatter(network) * np.linalg.norm(twin.sensitivities, axis=1)
    # By reciprocity, a resistor moves the warm current by its own current times its drop in the warm field.
    warm = solve(network, levels={name: float(level == 1) for name, level in network.levels.items()})
    flow = (
        scatter(network) * float(np.linalg.norm(twin.siemens * twin.drops * warm.drops)) / twin.warm_current
    )
    coldest = min(network.inner_surface, key=twin.potential.__getitem__, default=None)
    return _cost(spread, flow, 0.0 if coldest is None else float(spread[coldest]))
