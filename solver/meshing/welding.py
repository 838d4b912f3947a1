"""Makes slanted faces that were meant to coincide do so exactly.

A corner on a slanted face cannot be typed exactly. Left as it is, it opens a crack that stops the heat, or
lets through a sliver of the air painted underneath, which cools a face that should be adiabatic.
"""

from collections.abc import Sequence

import numpy as np

from solver.arrays import FloatArray
from solver.joint import Box, Polygon, Region
from solver.meshing.edges import Edges

TYPING_ERROR = 5e-4
"""A point on a slanted face is typed to a few digits, so it may miss by this share of the solid's size."""
MILLIMETRE_MISS = 1.5e-3
"""The most by which a corner misses a face when both are rounded to whole millimetres."""
LARGEST_MISS = 3e-3
"""As a share of the solid's size. In a smaller joint a millimetre is meant."""


def typing_slack(regions: Sequence[Region], size: float) -> float:
    """How far a corner may lie from a slanted face and still be taken to lie on it."""
    rings = [_ring(region.shape) for region in regions if isinstance(region.shape, Polygon)]
    if not any(_edges(ring).slanted.any() for ring in rings):
        return 0.0
    millimetres = 1000 * np.vstack(rings)
    slack = TYPING_ERROR * size
    if np.allclose(millimetres, millimetres.round(), rtol=0, atol=1e-6):
        slack = max(slack, min(MILLIMETRE_MISS, LARGEST_MISS * size))
    return min(slack, min(map(_thickness, rings)) / 3)


def welded(regions: Sequence[Region], slack: float) -> tuple[Region, ...]:
    """The regions with near corners made one, and each slanted face led through the corners beside it."""
    boxes = [_ring(region.shape) for region in regions if isinstance(region.shape, Box)]
    corners = np.vstack([np.empty((0, 2)), *boxes])
    rings = {}
    for number, region in enumerate(regions):
        if isinstance(region.shape, Polygon):
            rings[number] = _merged(_ring(region.shape), corners, slack)
            corners = np.vstack([corners, rings[number]])
    return tuple(
        Region(region.fill, _led_through(rings[number], corners, slack)) if number in rings else region
        for number, region in enumerate(regions)
    )


def _ring(shape: Box | Polygon) -> FloatArray:
    if isinstance(shape, Polygon):
        return np.array(shape.vertices, dtype=float)
    (left, bottom), (right, top) = shape.low, shape.high
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)], dtype=float)


def _edges(ring: FloatArray) -> Edges:
    edges = Edges(ring, np.roll(ring, -1, axis=0))
    return edges.only(edges.length > 0)


def _thickness(ring: FloatArray) -> float:
    """Twice the area over the perimeter, or infinity for a ring with no area, which paints nothing."""
    edges = _edges(ring - ring[0])
    doubled_area = abs((edges.start[:, 0] * edges.end[:, 1] - edges.start[:, 1] * edges.end[:, 0]).sum())
    return float(doubled_area / edges.length.sum()) if doubled_area else np.inf


def _near(ring: FloatArray, corners: FloatArray, slack: float) -> FloatArray:
    """The distinct corners in or beside the box round the ring."""
    (left, bottom), (right, top) = ring.min(axis=0) - 2 * slack, ring.max(axis=0) + 2 * slack
    x, y = corners.T
    return np.unique(corners[(x >= left) & (x <= right) & (y >= bottom) & (y <= top)], axis=0)


def _merged(ring: FloatArray, corners: FloatArray, slack: float) -> FloatArray:
    edges, corners = _edges(ring), _near(ring, corners, slack)
    if not (len(corners) and len(edges.start)):
        return ring
    moved = edges.start.copy()
    for vertex in np.flatnonzero(edges.slanted | np.roll(edges.slanted, 1)):
        distances = np.hypot(*(corners - moved[vertex]).T)
        if distances.min() <= slack:
            moved[vertex] = corners[distances.argmin()]
    return moved


def _led_through(ring: FloatArray, corners: FloatArray, slack: float) -> Polygon:
    own, corners = set(map(tuple, ring.tolist())), _near(ring, corners, slack)
    others = corners[[tuple(corner) not in own for corner in corners.tolist()]]
    edges = _edges(ring)
    vertices: list[list[float]] = []
    for start, normal, length, slanted in zip(
        edges.start, edges.normal, edges.length, edges.slanted, strict=True
    ):
        vertices.append(start.tolist())
        if slanted:
            along, off = (others - start) @ np.array([-normal[1], normal[0]]), (others - start) @ normal
            beside = np.flatnonzero((np.abs(off) <= slack) & (along > 0) & (along < length))
            vertices += others[beside[along[beside].argsort()]].tolist()
    return Polygon(tuple(map(tuple, vertices if len(vertices) > 2 else ring.tolist())))
