"""Conductances of a 2D grid whose control volumes are cut by slanted and curved faces.

A link conducts through the part of its control-volume face that lies in the solid. A node whose volume is
cut may lie beyond the face; it carries the temperature of the material that owns it, continued to that spot.
"""

import numpy as np
import shapely

from solver.arrays import BoolArray, FloatArray, IntArray
from solver.joint import Environment
from solver.meshing.boundary import Exchange, neighbours
from solver.meshing.edges import Edges, coverage
from solver.meshing.grid import Axes, dual_edges
from solver.meshing.outline import Geometry

Links = tuple[FloatArray, ...]

NEAREST_FREE_NODE = 0.05
"""In cells. A node closer than this to the level of the air's temperature is held, not given a huge film."""
FARTHEST_INTERFACE = 3.0
"""In link lengths. A link that meets an interface farther off runs along it rather than across it."""


def nodes_of(axes: Axes, points: FloatArray) -> IntArray:
    """The flat index of the node whose control volume holds each point."""
    index = [np.searchsorted(dual_edges(axis)[1:-1], points[:, k]) for k, axis in enumerate(axes)]
    return np.asarray(index[0] * len(axes[1]) + index[1])


def conduction(axes: Axes, outlines: list[Edges], conductivities: FloatArray) -> tuple[Links, IntArray]:
    """The links, and for each node the material that conducts most around it (-1 for none)."""
    shape = (len(axes[0]), len(axes[1]))
    limits = [dual_edges(axis) for axis in axes]
    links = (np.zeros(shape), np.zeros(shape))
    owners, strongest = np.full(shape, -1, dtype=np.intp), np.zeros(shape)
    for material, (edges, conductivity) in enumerate(zip(outlines, conductivities, strict=True)):
        strength = np.zeros(shape)
        for axis in (0, 1):
            near, far = ((slice(None),) * axis + (part,) for part in (slice(-1), slice(1, None)))
            share = coverage(edges, axis, limits[axis][1:-1], limits[1 - axis])
            share *= conductivity
            links[axis][near] += share
            strength[near] += share
            strength[far] += share
        owners[strength > strongest] = material
        np.maximum(strongest, strength, out=strongest)
    links[0][:-1] *= np.outer(1 / np.diff(axes[0]), np.diff(limits[1]))
    links[1][:, :-1] *= np.outer(np.diff(limits[0]), 1 / np.diff(axes[1]))
    return links, owners


def place_interfaces(
    axes: Axes,
    links: Links,
    owners: IntArray,
    cut: BoolArray,
    areas: list[Geometry],
    conductivities: FloatArray,
) -> None:
    """Make each link across a slanted interface two resistances in series that meet where it truly lies.

    Without this the better conductor would seem up to a cell thicker than it is.
    """
    owner, is_cut = owners.ravel(), cut.ravel()
    marked = np.flatnonzero(is_cut)
    around = np.unique(np.concatenate([marked, *(found for *_rest, found in neighbours(marked, cut.shape))]))
    for axis, which, other in neighbours(around, cut.shape):
        poor = around[which]
        across = (owner[poor] >= 0) & (owner[other] > owner[poor]) & (is_cut[poor] | is_cut[other])
        poor, good = poor[across], other[across]
        start, end = _positions(axes, poor), _positions(axes, good)
        length = np.abs(end - start)[:, axis]
        targets = np.array(areas, dtype=object)[owner[good]]
        gap = shapely.get_coordinates(shapely.shortest_line(targets, shapely.points(start)))[::2] - start
        squared = (gap**2).sum(axis=1)
        closing = (gap * (end - start)).sum(axis=1)
        share = squared / np.maximum(closing, squared / FARTHEST_INTERFACE + 1e-300)
        low, high = conductivities[owner[poor]], conductivities[owner[good]]
        width = np.diff(dual_edges(axes[1 - axis]))[np.unravel_index(poor, cut.shape)[1 - axis]]
        link = np.minimum(poor, good)
        # Where a surface cuts the face as well, only its open part conducts.
        width = np.minimum(width, links[axis].ravel()[link] * length / low)
        links[axis].ravel()[link] = width / (length * (share / low + (1 - share) / high))


def exchange_through(
    pieces: Edges, air: Environment, axes: Axes, links: Links, owners: IntArray, conductivities: FloatArray
) -> Exchange:
    """Join each surface node to the air over the true length of its pieces of the surface.

    The film is as good as a layer of solid λ·R thick, and the node's own depth under the surface adds to
    it. Where the sum vanishes the node is held, and its links are rescaled in place to end at that level.
    """
    pieces = pieces.only(owners.ravel()[nodes_of(axes, pieces.middle)] >= 0)
    nodes, node_of = np.unique(nodes_of(axes, pieces.middle), return_inverse=True)
    position = _positions(axes, nodes)
    length = np.bincount(node_of, pieces.length)

    def mean(values: FloatArray) -> FloatArray:
        return np.bincount(node_of, values * pieces.length) / length

    normal = np.column_stack([mean(pieces.normal[:, k]) for k in (0, 1)])
    depth = ((pieces.middle - position[node_of]) * pieces.normal).sum(axis=1)
    depth = mean(np.where(pieces.slanted, depth, 0))
    slanted = mean(pieces.slanted.astype(float)) > 0
    conductivity = conductivities[owners.ravel()[nodes]]
    layer = depth + conductivity * air.resistance
    index = np.unravel_index(nodes, owners.shape)
    spans = [np.diff(dual_edges(axes[k]))[index[k]] * mean(np.abs(pieces.normal[:, k])) for k in (0, 1)]
    cell = spans[0] + spans[1]
    held = layer <= NEAREST_FREE_NODE * cell * slanted

    moved = np.flatnonzero(held & slanted)
    for axis, which, other in neighbours(nodes[moved], owners.shape):
        here = moved[which]
        deeper = ((position[here] - _positions(axes, other)) * normal[here]).sum(axis=1)
        reach = layer[here] + deeper
        free = ~np.isin(other, nodes[held]) & (deeper > 0) & (reach > 0)
        reach = np.maximum(reach, NEAREST_FREE_NODE * cell[here] / 2)
        links[axis].ravel()[np.minimum(nodes[here], other)[free]] *= (deeper / reach)[free]
    return Exchange(air.temperature, nodes[~held], (length * conductivity)[~held] / layer[~held], nodes[held])


def _positions(axes: Axes, nodes: IntArray) -> FloatArray:
    i, j = np.divmod(nodes, len(axes[1]))
    return np.column_stack([axes[0][i], axes[1][j]])
