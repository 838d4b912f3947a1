"""Temperatures between the nodes."""

from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from solver.arrays import BoolArray, FloatArray, IntArray
from solver.meshing.grid import Axes

Sampler = Callable[[FloatArray], FloatArray]
"""From points [n, dimensions] to their temperatures, NaN outside the solid."""


def cells_of(axes: Axes, points: FloatArray) -> list[IntArray]:
    """For each axis, the index of the cell that holds each point, or of the nearest cell."""
    return [np.clip(np.searchsorted(axis, points[:, k]) - 1, 0, len(axis) - 2) for k, axis in enumerate(axes)]


def corner_weights(
    axes: Axes, points: FloatArray, least: float = 0.0
) -> Iterator[tuple[tuple[IntArray, ...], FloatArray]]:
    """For each corner of the points' cells, its index and its multilinear weight.

    A point is taken to lie at least the share `least` of a cell inside it, so that no weight need be zero.
    """
    cells = cells_of(axes, points)
    shares = [
        np.clip((points[:, k] - axis[i]) / (axis[i + 1] - axis[i]), least, 1 - least)
        for k, (axis, i) in enumerate(zip(axes, cells, strict=True))
    ]
    for corner in product((0, 1), repeat=len(axes)):
        index = tuple(i + step for i, step in zip(cells, corner, strict=True))
        yield index, np.prod([s if step else 1 - s for s, step in zip(shares, corner, strict=True)], axis=0)


def interpolate(axes: Axes, values: FloatArray, points: FloatArray) -> FloatArray:
    """Multilinear interpolation between those corners of each point's cell that have a value."""
    total, weights = np.zeros(len(points)), np.zeros(len(points))
    for index, weight in corner_weights(axes, points):
        value = values[index]
        weight[np.isnan(value)] = 0
        total += weight * np.nan_to_num(value)
        weights += weight
    return total / np.where(weights > 0, weights, np.nan)


def sampler_within(contains: Callable[[FloatArray], BoolArray], axes: Axes, values: FloatArray) -> Sampler:
    return lambda points: np.where(contains(points), interpolate(axes, values, points), np.nan)


def fit_planes(
    axes: Axes, values: FloatArray, owners: IntArray, points: FloatArray, materials: IntArray
) -> FloatArray:
    """At each 2D point, the value of a plane fitted to the 4 × 4 nearest nodes that its material owns.

    Interpolation would round off the kink at an interface that crosses a cell. NaN with no such node.
    """
    index, offsets, on_grid = [], [], []
    for k, (axis, cell) in enumerate(zip(axes, cells_of(axes, points), strict=True)):
        wanted = cell[:, None] + (np.repeat if k == 0 else np.tile)(np.arange(-1, 3), 4)
        index.append(np.clip(wanted, 0, len(axis) - 1))
        on_grid.append(wanted == index[k])
        offsets.append((axis[index[k]] - points[:, k, None]) / np.diff(axis)[cell, None])
    usable = (owners[tuple(index)] == materials[:, None]) & on_grid[0] & on_grid[1]
    weight = usable / (0.1 + offsets[0] ** 2 + offsets[1] ** 2) ** 2
    terms = np.stack([np.ones_like(weight), *offsets], axis=-1)
    # The small diagonal keeps the plane level in a direction along which the nodes say nothing.
    normal = np.einsum("pn,pni,pnj->pij", weight, terms, terms) + np.diag([1e-14, 1e-6, 1e-6])
    moments = np.einsum("pn,pni->pi", weight * np.nan_to_num(values[tuple(index)]), terms)
    return np.where(usable.any(axis=1), np.linalg.solve(normal, moments[..., None])[:, 0, 0], np.nan)
