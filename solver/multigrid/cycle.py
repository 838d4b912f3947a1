"""The ladder of ever coarser networks, and the V-cycle over it.

The cycle is V(1,1) with red-black Gauss-Seidel. A plane is dropped only beside a cell finer than the level's
spacing, which at least doubles each level, so long thin cells become square before the rest is coarsened.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from solver.multigrid.backends import Backend
from solver.multigrid.coarsening import DropPlanes, Resistors, planes_to_keep, vital_planes
from solver.multigrid.kernels import Memory, Stencil, Transfer
from solver.multigrid.layout import Layout, Singles
from solver.network import Network


@dataclass(frozen=True)
class DirectLimits:
    """How many live nodes may be solved exactly. Factors fill in much faster in 3D than in 2D."""

    usual: int
    slit: int
    """When slits keep the grid from getting coarser."""
    stalled: int
    """When the iteration has proved slow."""
    share: float = 0
    """Of the finest level's nodes: so large an exact solve costs less than the iterations it saves."""


PLANE_LIMITS = DirectLimits(usual=1500, slit=60_000, stalled=500_000, share=0.005)
SPACE_LIMITS = DirectLimits(usual=800, slit=8_000, stalled=40_000, share=0.001)


@dataclass(frozen=True)
class Level:
    network: Resistors
    stencil: Stencil
    live: int
    source: Singles
    values: Singles
    scratch: Singles


@dataclass(frozen=True)
class Descent:
    """The way from a level to the next, an axis at a time, with room for the grids in between."""

    transfers: tuple[Transfer, ...]
    between: tuple[Singles, ...]


class Multigrid:
    """Each `cycle` turns `finest.source` into an approximate solution in `finest.values`."""

    def __init__(self, network: Network, backend: Backend) -> None:
        memory = backend.memory
        self._kernels, self._memory = backend.kernels, memory
        self._limits = PLANE_LIMITS if sum(count > 1 for count in network.shape) < 3 else SPACE_LIMITS
        self.finest = _level(network, memory)
        self._levels = [self.finest]
        self._descents: list[Descent] = []
        self._descend(backend.drop_planes)
        self._exact = memory.exact_solver(self._levels[-1].network, self._levels[-1].stencil)

    def cycle(self, depth: int = 0) -> None:
        level, kernels = self._levels[depth], self._kernels
        if level is self._levels[-1]:
            self._exact.solve(level.source, level.values)
            return
        coarse, descent = self._levels[depth + 1], self._descents[depth]
        grid, coarse_grid = level.stencil.layout.grid, coarse.stencil.layout.grid

        kernels.presmooth(level.stencil, level.source, level.values, level.scratch)
        sources = (grid(level.scratch), *descent.between, coarse_grid(coarse.source))
        for step, transfer in enumerate(descent.transfers):
            kernels.restrict(transfer, sources[step], sources[step + 1])
        self.cycle(depth + 1)
        values = (grid(level.values), *descent.between, coarse_grid(coarse.values))
        for step, transfer in reversed(list(enumerate(descent.transfers))):
            kernels.prolong(transfer, values[step + 1], values[step], step == 0)
        kernels.postsmooth(level.stencil, level.source, level.values, level.scratch)

    def strengthen(self) -> None:
        """Solve exactly on the finest level that allows it: the coarser ones have missed something."""
        for depth, level in enumerate(self._levels[:-1]):
            if level.live <= self._limits.stalled:
                del self._levels[depth + 1 :], self._descents[depth:]
                self._exact = self._memory.exact_solver(level.network, level.stencil)
                return

    def _descend(self, drop: DropPlanes) -> None:
        memory, spacing = self._memory, 0.0
        enough = max(self._limits.usual, min(self._limits.share * self.finest.live, self._limits.slit))
        while (level := self._levels[-1]).live > min(enough, memory.direct_limit):
            network = level.network
            finest_cell = min(float(np.diff(axis).min()) for axis in network.axes if len(axis) > 1)
            # Cells that are still this fine lie between vital planes. Going on around them would leave
            # long thin cells, on which point relaxation does not smooth.
            blocked = finest_cell < spacing / 2
            if blocked and level.live <= self._limits.slit:
                return
            spacing = max(spacing if blocked else 2 * spacing, 1.5 * finest_cell)
            network, transfers = _coarser(network, spacing, drop, spare_vital=not blocked)
            if transfers:
                between = tuple(memory.zeros(each.above.shape, np.float32) for each in transfers[:-1])
                transfers = tuple(_uploaded(each, memory) for each in transfers)
                self._descents.append(Descent(transfers, between))
                self._levels.append(_level(network, memory))


def _coarser(
    network: Resistors, spacing: float, drop: DropPlanes, spare_vital: bool
) -> tuple[Resistors, tuple[Transfer, ...]]:
    transfers = []
    for axis, coordinates in enumerate(network.axes):
        vital = vital_planes(network, axis) if spare_vital else np.zeros(len(coordinates), bool)
        kept = planes_to_keep(coordinates, spacing, vital)
        if len(kept) < len(coordinates):
            network, transfer = drop(network, axis, kept)
            transfers.append(transfer)
    return network, tuple(transfers)


def _uploaded(transfer: Transfer, memory: Memory) -> Transfer:
    upload = memory.upload
    return Transfer(transfer.axis, upload(transfer.kept), upload(transfer.below), upload(transfer.above))


def _level(network: Network | Resistors, memory: Memory) -> Level:
    layout = Layout.of(network.leak.shape)
    links = layout.stacked(network.links, np.float32)
    leak = np.ascontiguousarray(network.leak, np.float32)
    inverse = layout.padded(leak, np.float32)
    diagonal = layout.flat(inverse)
    for array, stride in zip(links, layout.strides, strict=True):
        diagonal += layout.flat(array)
        diagonal += layout.flat(array, -stride)
    live = diagonal > 0
    np.divide(1, diagonal, out=diagonal, where=live)
    black = reduce(np.logical_xor.outer, [np.arange(count) % 2 == 1 for count in layout.shape])
    return Level(
        Resistors(network.axes, tuple(map(layout.grid, links)), leak),
        Stencil(layout, *map(memory.upload, (links, inverse, layout.padded(~black, np.bool_)))),
        int(np.count_nonzero(live)),
        source=memory.zeros(inverse.shape, np.float32),
        values=memory.zeros(inverse.shape, np.float32),
        scratch=memory.zeros(inverse.shape, np.float32),
    )
