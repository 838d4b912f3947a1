"""`coarsening.drop_planes` compiled: the same reduction in a few passes, with no temporary arrays."""

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from solver.multigrid.coarsening import TINY, Resistors
from solver.multigrid.kernels import Transfer
from solver.multigrid.layout import Indices, Layout, Singles, around
from solver.multigrid.numba_loops import compiled


def drop_planes(network: Resistors, axis: int, kept: Indices) -> tuple[Resistors, Transfer]:
    axes = tuple(planes[kept] if k == axis else planes for k, planes in enumerate(network.axes))
    coarse = Layout.of(tuple(map(len, axes)))
    links = tuple(each.take(kept, axis) for each in network.links)
    leak = network.leak.take(kept, axis)
    below, above = (np.zeros(coarse.shape, np.float32) for _side in range(2))
    # Past the last plane the next is the first: a slab that ends as one plane has no tie upwards.
    lower = np.flatnonzero(np.diff(kept, append=len(network.axes[axis])) == 2)
    planes = np.column_stack([kept[lower] + 1, lower, (lower + 1) % len(kept)]).astype(np.uint64)
    ties = [array.ravel() for array in (below, above, leak)]
    fine_links = [around(each, axis) for each in network.links]
    _reduce_stars(planes, len(kept), fine_links[axis], around(network.leak, axis), links[axis].ravel(), *ties)
    for side, stride in enumerate(coarse.strides):
        if side != axis:
            _share_sideways(planes, len(kept), uint64(stride), fine_links[side], links[side].ravel(), *ties)
    return Resistors(axes, links, leak), Transfer(axis, kept, below, above)


@compiled
def _reduce_stars(
    planes: NDArray[uint64],
    count: int,
    fine_links: Singles,
    fine_leak: Singles,
    links: Singles,
    below: Singles,
    above: Singles,
    leak: Singles,
) -> None:
    """Each row of `planes` is a dropped plane and the two, of `count` coarse planes, on either side of it.

    The fine arrays are [before, axis, after]. The coarse ones are flat, and start as the kept planes.
    """
    width, one, zero = uint64(fine_links.shape[2]), uint64(1), np.float32(0)
    for outer in range(fine_links.shape[0]):
        for row in range(len(planes)):
            dropped, first = planes[row, 0], uint64(outer * count)
            for j in range(width):
                low, high = (first + planes[row, 1]) * width + j, (first + planes[row, 2]) * width + j
                down, up, lost = links[low], fine_links[outer, dropped, j], fine_leak[outer, dropped, j]
                shared = max(
                    fine_leak[outer, dropped - one, j] if down > 0 else zero,
                    fine_leak[outer, dropped + one, j] if up > 0 else zero,
                )
                total = down + up + max(lost - shared, zero) + TINY
                lower, upper = down / total, up / total
                above[low], below[high] = lower, upper
                links[low] = down * upper
                leak[low] += lost * lower
                leak[high] += lost * upper


@compiled
def _share_sideways(
    planes: NDArray[uint64],
    count: int,
    stride: uint64,
    fine_links: Singles,
    links: Singles,
    below: Singles,
    above: Singles,
    leak: Singles,
) -> None:
    """The links' other ends are `stride` places on in the coarse arrays."""
    width = uint64(fine_links.shape[2])
    for outer in range(fine_links.shape[0]):
        for row in range(len(planes)):
            dropped, first = planes[row, 0], uint64(outer * count)
            for j in range(width):
                link = fine_links[outer, dropped, j]
                if link == 0:
                    continue
                low, high = (first + planes[row, 1]) * width + j, (first + planes[row, 2]) * width + j
                lower, next_lower = above[low], above[low + stride]
                upper, next_upper = below[high], below[high + stride]
                lower_sum, upper_sum = lower + next_lower, upper + next_upper
                tied_down, tied_up = min(lower, next_lower) > 0, min(upper, next_upper) > 0
                half = link * np.float32(0.5)
                if tied_down and tied_up:
                    links[low] += half * lower_sum
                    links[high] += half * upper_sum
                elif tied_down or tied_up:
                    links[low if tied_down else high] += half * (lower_sum + upper_sum)
                else:
                    leak[low] += link * lower
                    leak[high] += link * upper
                    leak[low + stride] += link * next_lower
                    leak[high + stride] += link * next_upper
