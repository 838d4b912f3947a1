"""The conductance network of a joint of boxes, in any number of dimensions.

Within a block a link is the conductivity times a product of one factor per axis. So the work is done on
the few blocks, and each full-size array is written once.
"""

from dataclasses import dataclass
from functools import reduce
from itertools import product

import numpy as np

from solver.arrays import BoolArray, FloatArray, IntArray
from solver.joint import Joint
from solver.meshing.blocks import Blocks
from solver.meshing.boundary import Assembly, Exchange, connect
from solver.meshing.grid import Axes, AxisPlan, dual_edges, plan_axes
from solver.sampling import Sampler, sampler_within


@dataclass(frozen=True)
class BoxBody:
    joint: Joint
    blocks: Blocks

    @property
    def planes(self) -> Axes:
        return self.blocks.planes

    def plan(self) -> tuple[AxisPlan, ...]:
        return plan_axes(self.planes)

    def contains(self, points: FloatArray) -> BoolArray:
        return self.blocks.contains(points)

    def discretise(self, axes: Axes) -> "BoxGrid":
        joint, blocks = self.joint, self.blocks
        starts = [np.searchsorted(a, p - blocks.noise / 2) for a, p in zip(axes, self.planes, strict=True)]
        by_fill = [m.conductivity for m in joint.materials.values()] + [0.0] * (len(joint.environments) + 1)
        conductivity = np.array(by_fill, dtype=float)[blocks.fills]
        links = tuple(_links(conductivity, axes, starts, axis) for axis in range(len(axes)))
        exchanges = {}
        for fill, (name, air) in enumerate(joint.environments.items(), start=len(joint.materials)):
            nodes, areas = _surface(blocks, fill, axes, starts)
            if len(nodes) and air.resistance > 0:
                exchanges[name] = Exchange(air.temperature, nodes, areas / air.resistance, nodes[:0])
            elif len(nodes):
                exchanges[name] = Exchange(air.temperature, nodes[:0], areas[:0], nodes)
        return BoxGrid(blocks, starts, connect(axes, links, exchanges))


@dataclass(frozen=True)
class BoxGrid:
    """`starts` holds, for each axis, the node index of each plane of the blocks."""

    blocks: Blocks
    starts: list[IntArray]
    assembly: Assembly

    def surface_points(self, environment: str) -> FloatArray:
        exchange, network = self.assembly.exchanges[environment], self.assembly.network
        index = np.unravel_index(np.concatenate([exchange.film, exchange.held]), network.leak.shape)
        return np.column_stack([axis[i] for axis, i in zip(network.axes, index, strict=True)])

    def read(self, values: FloatArray) -> tuple[FloatArray, Sampler]:
        """The node temperatures with NaN outside the solid, and the temperature at any points."""
        axes, blocks = self.assembly.network.axes, self.blocks
        inner = blocks.solid[(slice(1, -1),) * len(axes)]
        if not inner.all():
            in_solid = np.zeros(values.shape, dtype=bool)
            for block in np.argwhere(inner):
                in_solid[
                    tuple(slice(s[b], s[b + 1] + 1) for s, b in zip(self.starts, block, strict=True))
                ] = True
            values[~in_solid] = np.nan
        return values, sampler_within(blocks.contains, axes, values)


def _links(conductivity: FloatArray, axes: Axes, starts: list[IntArray], along: int) -> FloatArray:
    """Spread the blocks over the nodes one axis at a time. The first comes last, as it fills whole rows."""
    values = conductivity
    for axis in reversed(range(len(axes))):
        widths, start = np.diff(axes[axis]), starts[axis]
        before, after = np.append(0, widths / 2), np.append(widths / 2, 0)
        factor = np.append(1 / widths, 0) if axis == along else before + after
        spread = np.empty((*values.shape[:axis], len(factor), *values.shape[axis + 1 :]))
        layers, target = np.moveaxis(values, axis, 0), np.moveaxis(spread, axis, 0)
        for block, (first, last) in enumerate(zip(start, [*start[1:], len(factor)], strict=True), start=1):
            np.multiply.outer(factor[first:last], layers[block], out=target[first:last])
            if axis != along:
                target[first] = layers[block - 1] * before[first] + layers[block] * after[first]
        values = spread
    return values


def _surface(blocks: Blocks, fill: int, axes: Axes, starts: list[IntArray]) -> tuple[IntArray, FloatArray]:
    """The nodes on faces between the solid and one fill, and the area that each stands for."""
    shape = tuple(map(len, axes))
    nodes, areas = [np.empty(0, dtype=np.intp)], [np.empty(0)]
    for normal, side in product(range(len(axes)), (0, 1)):
        facing = blocks.solid & np.roll(blocks.fills == fill, 1 - 2 * side, normal)
        for block in np.argwhere(facing) - 1:
            index = [np.arange(s[b], s[b + 1] + 1) for s, b in zip(starts, block, strict=True)]
            widths = [np.diff(dual_edges(axis[i])) for axis, i in zip(axes, index, strict=True)]
            index[normal], widths[normal] = index[normal][[-side]], np.ones(1)
            nodes.append(np.ravel_multi_index(np.ix_(*index), shape).ravel())
            areas.append(reduce(np.multiply.outer, widths).ravel())
    unique, position = np.unique(np.concatenate(nodes), return_inverse=True)
    return unique, np.bincount(position, np.concatenate(areas), len(unique)).astype(float)
