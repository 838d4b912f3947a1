"""The heat flux q = −λ·grad t of a steady field, in W/m²."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
import shapely
from numpy.typing import ArrayLike

from solver.arrays import BoolArray, FloatArray, IntArray
from solver.field import Field
from solver.joint import Joint
from solver.meshing.blocks import only_boxes, paint_blocks
from solver.meshing.outline import outlines
from solver.sampling import cells_of

NUDGE = 1e-3
"""In cells: far enough to leave a face, and too near to reach the next."""


def material_finder(joint: Joint) -> Callable[[FloatArray], IntArray]:
    """From points to the index of their material, or -1 outside the solid."""
    if only_boxes(joint):
        blocks = paint_blocks(joint)
        materials = blocks.materials
        return lambda points: materials[tuple(map(np.searchsorted, blocks.planes, points.T))]
    areas = outlines(joint)
    shapely.prepare(list(areas.values()))

    def find(points: FloatArray) -> IntArray:
        found = np.full(len(points), -1, dtype=np.intp)
        for index, name in enumerate(joint.materials):
            if name in areas:
                found[shapely.contains_xy(areas[name], *points.T)] = index
        return found

    return find


def conductivities(joint: Joint) -> FloatArray:
    """By material index; NaN at -1."""
    return np.array([*(material.conductivity for material in joint.materials.values()), np.nan])


def cell_sizes(field: Field, points: FloatArray) -> FloatArray:
    cells = cells_of(field.axes, points)
    return np.column_stack([axis[i + 1] - axis[i] for axis, i in zip(field.axes, cells, strict=True)])


def heat_flux(field: Field, points: ArrayLike) -> FloatArray:
    """Vectors [n, dimensions], NaN outside the solid. On an interface, the better conductor's."""
    places = np.array(points, dtype=float).reshape(-1, len(field.axes))
    flux = np.full(places.shape, np.nan)
    inside = np.isfinite(field.at(places))
    places, find = places[inside], material_finder(field.joint)
    sizes, material = cell_sizes(field, places), find(places)
    asked, rank = places.copy(), np.nan_to_num(conductivities(field.joint))
    for direction in product((1, -1), repeat=places.shape[1]):
        moved = asked + 2 * NUDGE * sizes * direction
        beside = find(moved)
        better = rank[beside] > rank[material]
        places[better], material[better] = moved[better], beside[better]
    for axis, unit in enumerate(np.eye(places.shape[1])):
        ends = []
        for step in (-sizes * unit, sizes * unit):
            # Half a cell each way is second order, but a difference must not straddle an interface.
            end = places + step / 2
            for share in (NUDGE, 0):
                strayed = np.flatnonzero(find(end) != material)
                end[strayed] = places[strayed] + share * step[strayed]
            ends.append(end)
        run = (ends[1] - ends[0])[:, axis]
        slope = (field.at(ends[1]) - field.at(ends[0])) / np.where(run > 0, run, np.inf)
        flux[inside, axis] = -conductivities(field.joint)[material] * slope
    return flux


def cell_fluxes(field: Field) -> tuple[IntArray, list[FloatArray]]:
    """The material at the centre of every cell, and each component of the flux there."""
    middles = [(axis[1:] + axis[:-1]) / 2 for axis in field.axes]
    shape = tuple(map(len, middles))
    if only_boxes(field.joint):
        blocks = paint_blocks(field.joint)
        material = blocks.materials[np.ix_(*map(np.searchsorted, blocks.planes, middles))]
    else:
        material = _materials_on(field.joint, middles)
    conductivity, components = conductivities(field.joint)[material], []
    for along, axis in enumerate(field.axes):
        rise = np.diff(field.temperature, axis=along)
        for other in set(range(len(shape))) - {along}:
            layers = np.moveaxis(rise, other, 0)
            rise = np.moveaxis((layers[1:] + layers[:-1]) / 2, 0, other)
        widths = np.diff(axis).reshape([-1 if k == along else 1 for k in range(len(shape))])
        components.append(-conductivity * rise / widths)
    if not only_boxes(field.joint):
        i, j = np.nonzero(crossed_cells(field) & (material >= 0))
        components[0][i, j], components[1][i, j] = heat_flux(
            field, np.column_stack([middles[0][i], middles[1][j]])
        ).T
    return material, components


def crossed_cells(field: Field) -> BoolArray:
    """The cells of a 2D field that a slanted face crosses: differences between their corners mislead."""
    crossed = np.zeros([len(axis) - 1 for axis in field.axes], dtype=bool)
    if not only_boxes(field.joint):
        nodes = _materials_on(field.joint, field.axes)
        for corner in (nodes[1:, :-1], nodes[:-1, 1:], nodes[1:, 1:]):
            crossed |= corner != nodes[:-1, :-1]
    return crossed


def _materials_on(joint: Joint, lines: Sequence[FloatArray]) -> IntArray:
    points = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
    return material_finder(joint)(points.reshape(-1, len(lines))).reshape(points.shape[:-1])
