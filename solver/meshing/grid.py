"""Tensor grids with a plane of nodes on every face of the joint: even, or graded towards its details."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.meshing.blocks import check_planes

Axes = tuple[FloatArray, ...]

CELL_LIMIT = 40_000_000

# The coarsest graded grid.
GROWTH = 0.5
"""How much a cell widens per unit of distance from a detail."""
CELLS_PER_DETAIL = 6
CELLS_PER_SIDE = 8


@dataclass(frozen=True)
class AxisPlan:
    """The planes that must carry nodes, and rows of (from, to, cell) that ask for small cells in between."""

    planes: FloatArray
    demands: FloatArray


def plan_axes(planes: Sequence[FloatArray], demands: Sequence[FloatArray] = ()) -> tuple[AxisPlan, ...]:
    """Ask for small cells at each plane, since the flux is singular at corners of the solid and its parts."""
    check_planes(planes)
    shortest_side = min(p[-1] - p[0] for p in planes)
    widest_detail = min(shortest_side / 2, 4 * min(float(np.median(np.diff(p))) for p in planes))
    plans = []
    for axis, along in enumerate(planes):
        gaps = np.diff(along, prepend=-np.inf, append=np.inf)
        detail = np.minimum(np.minimum(gaps[:-1], gaps[1:]), widest_detail)
        rows = [np.column_stack([along, along, detail / CELLS_PER_DETAIL])]
        rows.append(np.array([[along[0], along[-1], (along[-1] - along[0]) / CELLS_PER_SIDE]]))
        plans.append(AxisPlan(along, np.vstack([*rows, *demands[axis : axis + 1]])))
    return tuple(plans)


def even_axes(planes: Sequence[FloatArray], cell: float) -> Axes:
    """No cell is larger than `cell`, and between two planes all are equal."""
    if not (math.isfinite(cell) and cell > 0):
        raise InputError(
            _("The cell size must be a positive number of metres, not {cell}.").format(cell=cell)
        )
    with np.errstate(over="ignore"):
        counts = [np.maximum(np.ceil(np.diff(p) / cell * (1 - 1e-9)), 1) for p in planes]
    cells = math.prod(float(count.sum()) for count in counts)
    if cells > CELL_LIMIT:
        raise InputError(
            _(
                "A cell of {cell:g} m gives {cells:.3g} cells, and the limit is {limit} million. "
                "Take a larger cell, or give none and the grid is graded."
            ).format(cell=cell, cells=cells, limit=CELL_LIMIT // 10**6)
        )
    return tuple(
        np.interp(np.arange(count.sum() + 1), np.cumsum([0, *count]), along)
        for along, count in zip(planes, counts, strict=True)
    )


def graded_axes(plans: Sequence[AxisPlan], fineness: float) -> Axes:
    """The coarsest graded grid with each cell divided `fineness` times along each axis."""
    return tuple(_graded_axis(plan, fineness) for plan in plans)


def count_cells(axes: Axes) -> int:
    return math.prod(len(axis) - 1 for axis in axes)


def dual_edges(axis: FloatArray) -> FloatArray:
    """The limits of the nodes' control volumes: halfway to each neighbour."""
    return np.concatenate([axis[:1], (axis[1:] + axis[:-1]) / 2, axis[-1:]])


def _graded_axis(plan: AxisPlan, fineness: float) -> FloatArray:
    near_end = np.geomspace(1e-7, 0.5, 60)
    shares = np.unique(np.concatenate([np.linspace(0, 1, 129), near_end, 1 - near_end]))
    start, stop, cell = plan.demands.T[..., None]
    # Cells at the planes shrink twice over, or a singular corner would pull the order of convergence down.
    cell = np.where(start == stop, cell / fineness, cell)
    nodes = [plan.planes[:1]]
    for low, high in zip(plan.planes[:-1], plan.planes[1:], strict=True):
        x = low + (high - low) * shares
        middles = (x[1:] + x[:-1]) / 2
        # Of many demands, only those near can ask for the smallest cell anywhere between the two planes.
        least = cell + GROWTH * np.maximum(np.maximum(start - high, low - stop), 0)
        near = np.flatnonzero(least <= least.min() + GROWTH * (high - low))
        away = np.maximum(np.maximum(start[near] - middles, middles - stop[near]), 0)
        wanted = (cell[near] + GROWTH * away).min(axis=0)
        cells_so_far = np.concatenate([[0], np.cumsum(np.diff(x) / wanted)])
        count = math.ceil(math.ceil(cells_so_far[-1] - 1e-6) * fineness)
        inner = np.interp(np.arange(1, count) / count * cells_so_far[-1], cells_so_far, x)
        nodes.append(np.append(inner, high))
    return np.concatenate(nodes)
