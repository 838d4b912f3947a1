"""The straight edges of 2D outlines, and how a grid cuts them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from solver.arrays import BoolArray, FloatArray, IntArray

Geometry = Any
"""A shapely geometry. The library ships no types."""

SHARP_TURN = np.radians(20)
"""An outline that turns less at a vertex is taken for a curve, and the vertex gets no grid planes."""


@dataclass(frozen=True)
class Edges:
    """Segments [n, 2] with their area on the left."""

    start: FloatArray
    end: FloatArray

    @property
    def middle(self) -> FloatArray:
        return (self.start + self.end) / 2

    @property
    def length(self) -> FloatArray:
        return np.asarray(np.hypot(*(self.end - self.start).T))

    @property
    def normal(self) -> FloatArray:
        """Unit vectors out of the area."""
        return np.asarray((self.end - self.start)[:, ::-1] * np.array([1, -1]) / self.length[:, None])

    @property
    def slanted(self) -> BoolArray:
        return np.asarray(np.abs(self.normal).min(axis=1) > 1e-7)

    def only(self, which: BoolArray) -> "Edges":
        return Edges(self.start[which], self.end[which])


def rings_of(area: Geometry, noise: float) -> list[Edges]:
    """Each closed boundary of the area, in order."""
    rings = []
    for part in shapely.get_parts(area):
        for number, ring in enumerate(shapely.get_rings(part)):
            points = shapely.get_coordinates(ring)[:: 1 if ring.is_ccw == (number == 0) else -1]
            points = points[1:][np.hypot(*np.diff(points, axis=0).T) > noise]
            rings.append(Edges(points, np.roll(points, -1, axis=0)))
    return rings


def joined(many: list[Edges]) -> Edges:
    none = np.empty((0, 2))
    return Edges(np.vstack([none, *(e.start for e in many)]), np.vstack([none, *(e.end for e in many)]))


def edges_of(area: Geometry, noise: float) -> Edges:
    return joined(rings_of(area, noise))


def corners_of(ring: Edges) -> FloatArray:
    """The vertices at which the ring turns sharply or an edge along an axis ends."""
    sharp = (ring.normal * np.roll(ring.normal, 1, axis=0)).sum(axis=1) < np.cos(SHARP_TURN)
    return np.asarray(ring.start[sharp | ~ring.slanted | ~np.roll(ring.slanted, 1)])


def split(edges: Edges, lines: list[FloatArray], noise: float) -> Edges:
    """The edges cut, in their order, wherever they cross the lines x = lines[0] and y = lines[1]."""
    every = np.arange(len(edges.start))
    found = [(every, np.zeros(len(every))), (every, np.ones(len(every)))]
    for axis, positions in enumerate(lines):
        crossing, _line, at = _crossings(edges, axis, positions)
        found.append((crossing, at))
    edge, share = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.lexsort((share, edge))
    edge, share = edge[order], share[order]
    points = edges.start[edge] + share[:, None] * (edges.end - edges.start)[edge]
    pieces = Edges(points[:-1], points[1:])
    return pieces.only((edge[1:] == edge[:-1]) & (pieces.length > noise))


def coverage(edges: Edges, axis: int, lines: FloatArray, limits: FloatArray) -> FloatArray:
    """The share of each stretch between `limits` that lies in the area, on each line across `axis`.

    Indexed [ix, iy]. A line enters or leaves the area at each crossing, so a running sum gives the rest.
    """
    edge, line, share = _crossings(edges, axis, lines)
    run = (edges.end - edges.start)[edge]
    position = edges.start[edge, 1 - axis] + share * run[:, 1 - axis]
    entering = np.sign(run[:, axis]) * (1 - 2 * axis)
    stretch = np.clip(np.searchsorted(limits, position) - 1, 0, len(limits) - 2)
    before = np.clip((position - limits[stretch]) / np.diff(limits)[stretch], 0, 1)
    covered = np.zeros((len(lines), len(limits) - 1))
    np.add.at(covered, (line, stretch), entering)
    np.cumsum(covered, axis=1, out=covered)
    np.add.at(covered, (line, stretch), -entering * before)
    covered[covered < 1e-5] = 0
    return covered.T if axis else covered


def _crossings(edges: Edges, axis: int, lines: FloatArray) -> tuple[IntArray, IntArray, FloatArray]:
    """The edge, the line and the share of the edge at each crossing. A vertex on a line counts once."""
    start, end = edges.start[:, axis], edges.end[:, axis]
    first = np.searchsorted(lines, np.minimum(start, end))
    counts = np.searchsorted(lines, np.maximum(start, end)) - first
    edge = np.repeat(np.arange(len(start)), counts)
    line = np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts - first, counts)
    return edge, line, (lines[line] - start[edge]) / (end - start)[edge]
