"""Solve the network of one sheet for any voltages of its electrodes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import cKDTree

from lab.analogy.paper.sheet_network import SheetNetwork
from solver.arrays import FloatArray
from solver.multigrid import solve_network
from solver.progress import Progress, silent

PROBE_RADIUS = 2.5e-4


class SheetSolver:
    """`direct` factorises the network once, which on a coarse grid is quicker than iterating."""

    def __init__(self, sheet: SheetNetwork, backend: str, *, direct: bool) -> None:
        self.sheet, self._asked, self._direct = sheet, backend, direct
        self.backend = "numpy" if direct else backend
        self._far: dict[int, float] = {}

    def solve(self, levels: Mapping[str, float], progress: Progress = silent) -> FloatArray:
        sheet = self.sheet
        source = np.sum([levels[name] * feed for name, feed in sheet.feeds.items()], axis=0)
        if self._direct:
            values = np.zeros(source.shape)
            values[sheet.free] = self._factors(source[sheet.free])
            return values
        solution = solve_network(
            replace(sheet.network, source=source), backend=self._asked, progress=progress
        )
        self.backend = solution.backend
        return solution.values

    def superpose(self, levels: Mapping[str, float]) -> FloatArray:
        return np.asarray(np.sum([levels[name] * unit for name, unit in self._units.items()], axis=0))

    def currents(self, levels: Mapping[str, float], values: FloatArray) -> dict[str, float]:
        return {
            name: float(np.sum(feed * (levels[name] - values))) for name, feed in self.sheet.feeds.items()
        }

    def source_squares(self, points: FloatArray) -> FloatArray:
        """The resistance between a probe's tip at each point and the electrodes, all taken as one."""
        network, free = self.sheet.network, self.sheet.free
        nodes = self._tree.query(points)[1].tolist()
        for node in set(nodes) - self._far.keys():
            self._far[node] = float(self._factors((np.arange(self._tree.n) == node) * 1.0)[node])
        # A node acts as a tip of a fifth of a cell; the rest is the spreading within that.
        within = max(0.0, np.log(0.2 * np.median(np.diff(network.axes[0])) / PROBE_RADIUS)) / (2 * np.pi)
        links = network.leak + sum(link + np.roll(link, 1, k) for k, link in enumerate(network.links))
        return np.asarray([self._far[node] for node in nodes] + within * 4 / links[free][nodes])

    @cached_property
    def _tree(self) -> cKDTree:
        nodes = np.stack(np.meshgrid(*self.sheet.network.axes, indexing="ij"), axis=-1)
        return cKDTree(nodes[self.sheet.free])

    def behind_contacts(self, levels: Mapping[str, float], contacts: Mapping[str, float]) -> dict[str, float]:
        """Each electrode is its current times its contact resistance below its terminal."""
        names = list(self.sheet.feeds)
        drops = np.array([contacts.get(name, 0.0) for name in names])[:, None] * self.conductances
        found = np.linalg.solve(np.eye(len(names)) + drops, [levels[name] for name in names])
        return dict(zip(names, found.tolist(), strict=True))

    @cached_property
    def conductances(self) -> FloatArray:
        """[i, j] is the current of electrode i in the unit field of electrode j, in the model's order."""
        columns = [self.currents(self._only(name), unit) for name, unit in self._units.items()]
        return np.array([list(column.values()) for column in columns]).T

    def _only(self, electrode: str) -> dict[str, float]:
        return {name: float(name == electrode) for name in self.sheet.feeds}

    @cached_property
    def _units(self) -> dict[str, FloatArray]:
        """The unit fields add up to 1 everywhere, so the last needs no solve."""
        *others, last = self.sheet.feeds
        units = {name: self.solve(self._only(name)) for name in others}
        return {**units, last: self.sheet.free - np.sum(list(units.values()), axis=0)}

    @cached_property
    def _factors(self) -> Callable[[FloatArray], FloatArray]:
        network, free = self.sheet.network, self.sheet.free
        index = np.cumsum(free).reshape(free.shape) - 1
        starts = np.concatenate([index[link > 0] for link in network.links])
        ends = np.concatenate([np.roll(index, -1, k)[link > 0] for k, link in enumerate(network.links)])
        weights = np.concatenate([link[link > 0] for link in network.links])
        size = int(free.sum())
        between = sparse.coo_array((weights, (starts, ends)), shape=(size, size))
        between = between + between.T
        matrix = sparse.diags_array(network.leak[free] + between.sum(axis=0)) - between
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        return lambda source: np.asarray(factors.solve(source))
