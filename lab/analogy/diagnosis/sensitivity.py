"""How the potential at the probe answers to each thing that can be wrong with a sheet.

The answers are small differences, so a coarse network of the joint itself gives them well enough, whether or
not the model has a twin. Potentials are shares of the supply, and changes of current are relative.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu
from scipy.spatial import cKDTree

from lab.analogy.scales import electrode_levels
from solver.arrays import FloatArray, IntArray
from solver.joint import Joint
from solver.meshing.body import body_of
from solver.meshing.boundary import Assembly
from solver.meshing.grid import even_axes
from solver.meshing.outline import solid
from solver.sampling import corner_weights

CELLS = 40
RIPPLES = 300
WAVELENGTHS = (0.06, 2.0)
"""Of the ripples in a paper's coating, in sizes of the model."""
TIP_IN_CELLS = 0.1


@dataclass(frozen=True, eq=False)
class Response:
    """The change at each point, and in the current, for a unit of its cause."""

    potential: FloatArray
    current: float


class Sensitivity:
    """`points` are joint metres, on the solid."""

    def __init__(self, joint: Joint, points: FloatArray) -> None:
        self._solid, self._points = solid(joint), points
        left, bottom, right, top = self._solid.bounds
        self._size = max(right - left, top - bottom)
        self._cell = max(math.sqrt(self._solid.area) / CELLS, self._size / (8 * CELLS))
        body = body_of(joint)
        self._axes = even_axes(body.planes, self._cell)
        assembly = body.discretise(self._axes).assembly
        self.levels = {name: electrode_levels(joint)[name] for name in assembly.exchanges}
        self._wire(assembly)
        self._sampler = self._make_sampler()
        self._factors = self._factorised(self._conductance)
        self._supplied = np.array(list(self.levels.values()))
        self._drops = self._solve(self._factors, self._conductance, self._supplied)[1]
        self._warm = self._to_terminals @ (self._supplied == 1)
        self._current = float(self._warm @ (self._conductance * self._drops)) or 1.0

    def electrodes(self) -> Mapping[str, Response]:
        """To a rise in the voltage of each."""
        found = {}
        for name, levels in zip(self.levels, np.eye(len(self.levels)), strict=True):
            values, drops = self._solve(self._factors, self._conductance, levels)
            found[name] = Response(self._at_points(values, levels), self._share(self._conductance, drops))
        return found

    def feeding(self) -> Mapping[str, bool]:
        """Whether the current enters the sheet at each electrode."""
        currents = self._to_terminals.T @ (self._conductance * self._drops)
        return dict(zip(self.levels, (currents > 0).tolist(), strict=True))

    def stretched(self, log_ratio: float, strips: float) -> FloatArray:
        """The potentials and then the current, at that ln(Rx/Ry). The films have the share `strips` of it."""
        slope = (0.5 - self._along_x) * np.where(self._is_film, strips, 1.0)
        conductance = self._conductance * np.exp(log_ratio * slope)
        factors = self._factorised(conductance) if log_ratio else self._factors
        values, drops = self._solve(factors, conductance, self._supplied)
        return np.append(self._at_points(values, self._supplied), self._share(conductance, drops))

    def unevenness(self) -> FloatArray:
        """[point, ripple]: with standard normal weights, they make a conductance that varies by 100 %."""
        random = np.random.default_rng(0)
        numbers = 2 * np.pi / (self._size * np.geomspace(*WAVELENGTHS, RIPPLES))
        # Short ripples have more directions to take, so more of the list goes to them.
        numbers = np.sqrt(numbers * np.linspace(numbers[0], numbers[-1], RIPPLES))
        angles, phases = random.uniform(0, 2 * np.pi, (2, RIPPLES))
        vectors = numbers * np.array([np.cos(angles), np.sin(angles)])
        waves = np.cos((self._places - self._places[0]) @ vectors + phases, dtype=np.float32)
        pushed = self._to_nodes.T @ (waves * (self._conductance * self._drops)[:, None])
        changes = -math.sqrt(2 / RIPPLES) * self._factors.solve(pushed)
        return self._at_points(changes, np.zeros((len(self.levels), RIPPLES)))

    def source_resistance(self) -> FloatArray:
        """What a meter's tip sees at each point, in the joint's m·K/W."""
        nearest = cKDTree(self._nodes[self._free]).query(self._points)[1]
        nodes, back = np.unique(nearest, return_inverse=True)
        fed = np.zeros((len(self._free), len(nodes)))
        fed[nodes, np.arange(len(nodes))] = 1
        far = self._factors.solve(fed)[nodes, np.arange(len(nodes))]
        # A node acts as a tip of a fifth of a cell; the rest is the spreading within that.
        local = (abs(self._to_nodes).T @ self._conductance)[nodes] / 4
        return np.asarray(far + math.log(0.2 / TIP_IN_CELLS) / (2 * np.pi * local))[back]

    def _wire(self, assembly: Assembly) -> None:
        """List every conductance, with each environment's terminal as one more node after the grid's."""
        network = assembly.network
        count, strides = network.leak.size, (network.shape[1], 1)
        self._nodes = np.stack(np.meshgrid(*self._axes, indexing="ij"), axis=-1).reshape(-1, 2)
        self._merged = np.arange(count)
        rows: list[tuple[IntArray, IntArray, FloatArray, FloatArray]] = []
        for axis, links in enumerate(network.links):
            starts = np.flatnonzero(links)
            rows.append(
                (starts, starts + strides[axis], links.ravel()[starts], np.full(len(starts), 1.0 - axis))
            )
        held, neighbour, conductance = assembly.cut_links
        rows.append((held, neighbour, conductance, (np.abs(held - neighbour) > 1) * 1.0))
        for terminal, exchange in enumerate(assembly.exchanges.values(), count):
            self._merged[exchange.held] = terminal
            film = exchange.film
            rows.append((film, np.full(len(film), terminal), exchange.conductance, self._facing_x(film)))
        starts, ends, self._conductance, self._along_x = (np.concatenate(c) for c in zip(*rows, strict=True))
        self._is_film = ends >= count
        self._places = (self._nodes[starts] + self._nodes[np.where(self._is_film, starts, ends)]) / 2
        merged = np.append(self._merged, count + np.arange(len(self.levels)))
        each = np.arange(len(starts))
        incidence = sparse.csc_array(
            (np.repeat([1.0, -1.0], len(each)), (np.tile(each, 2), merged[np.append(starts, ends)])),
            shape=(len(each), len(merged)),
        )
        self._free = np.flatnonzero((abs(incidence).T @ self._conductance)[:count] > 0)
        self._to_nodes, self._to_terminals = incidence[:, self._free], incidence[:, count:]

    def _facing_x(self, nodes: IntArray) -> FloatArray:
        """The square of the x component of the surface's normal, beside each node."""
        outline = self._solid.boundary
        along = shapely.line_locate_point(outline, shapely.points(self._nodes[nodes]))
        before, after = (
            shapely.get_coordinates(shapely.line_interpolate_point(outline, np.maximum(along + step, 0)))
            for step in (-self._cell / 4, self._cell / 4)
        )
        squares = (after - before) ** 2 + 1e-30
        return np.asarray(squares[:, 1] / squares.sum(axis=1))

    def _factorised(self, conductance: FloatArray) -> SuperLU:
        matrix = self._to_nodes.T @ sparse.diags_array(conductance) @ self._to_nodes
        # The tiny leak holds down any scrap of solid that so coarse a grid has cut off.
        matrix = matrix + sparse.diags_array(1e-12 * matrix.diagonal())
        return splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})

    def _solve(
        self, factors: SuperLU, conductance: FloatArray, levels: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """The potential of the free nodes, and the drop along each conductance."""
        applied = self._to_terminals @ levels
        values = -factors.solve(self._to_nodes.T @ (conductance * applied))
        return values, self._to_nodes @ values + applied

    def _share(self, conductance: FloatArray, drops: FloatArray) -> float:
        return float(self._warm @ (conductance * drops)) / self._current

    def _at_points(self, values: FloatArray, levels: FloatArray) -> FloatArray:
        return np.asarray(self._sampler @ np.concatenate([values, levels]))

    def _make_sampler(self) -> sparse.csr_array:
        """Bilinear interpolation as a matrix on the free nodes and the terminals: it serves many fields."""
        count, unknowns = len(self._merged), len(self._free) + len(self.levels)
        column = np.full(count + len(self.levels), -1)
        column[self._free], column[count:] = np.arange(len(self._free)), np.arange(len(self._free), unknowns)
        corners = list(corner_weights(self._axes, self._points, least=1e-9))
        columns = column[self._merged[[i * len(self._axes[1]) + j for (i, j), weight in corners]]]
        weights = np.array([weight for corner, weight in corners]) * (columns >= 0)
        weights /= np.maximum(weights.sum(axis=0), 1e-30)
        rows = np.tile(np.arange(len(self._points)), 4)
        return sparse.csr_array(
            (weights.ravel(), (rows, np.maximum(columns, 0).ravel())), shape=(len(self._points), unknowns)
        )
