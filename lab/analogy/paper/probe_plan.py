"""Where to put the probe on a paper model, and in what order. Lengths are model metres."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making import Part
from lab.analogy.making.scissors import HAIR
from lab.analogy.paper.edges import Edge, inner_corners, outward
from solver.arrays import FloatArray

PROBE_COUNT = 150
WARM_SHARE = 1 / 6
"""The warm surface gets more points than the cold, because the dew-point verdict is made on it."""
COLD_SHARE = 1 / 10
CLOSEST_ON_SURFACE = 0.01
CLEAR_OF_HOLE = 0.001
CURVE_INSET = 5e-5
"""A curve is cut as a polygon, and a point on a side of it can lie just outside the true solid."""


def plan_surface(
    body: BaseGeometry, edges: Sequence[Edge], environment: str, warm: str, count: int
) -> FloatArray:
    own = [edge for edge in edges if edge.environment == environment]
    share = WARM_SHARE if environment == warm else COLD_SHARE
    spacing = max(CLOSEST_ON_SURFACE, sum(edge.line.length for edge in own) / max(1.0, share * count))
    corners = inner_corners(body)
    points: list[FloatArray] = []
    for edge in own:
        length = edge.line.length
        steps = max(1, round(length / spacing))
        along = [edge.point(length * (i + 0.5) / steps) for i in range(steps)]
        if len(edge.vertices) > 2:
            ahead = [edge.point(length * (i + 0.51) / steps) for i in range(steps)]
            along = [a - CURVE_INSET * outward(a, b) for a, b in zip(along, ahead, strict=True)]
        first, last = ([c for c in corners if math.dist(c, end) < HAIR] for end in edge.vertices[[0, -1]])
        points += [*first, *along, *last]
    return _distinct(np.array(points).reshape(-1, 2))


def plan_probes(
    body: BaseGeometry, edges: Sequence[Edge], warm: str, count: int, parts: Sequence[Part] = ()
) -> FloatArray:
    names = dict.fromkeys(edge.environment for edge in edges)
    surface = np.vstack([plan_surface(body, edges, name, warm, count) for name in names])
    wanted = max(1, count - len(surface))
    even = math.sqrt(body.area / wanted)
    # How many points of a lattice land on a thin wall jumps with the spacing, so try a range of them.
    lattices = {step: _lattice(body, step) for step in even * np.geomspace(1.2, 0.4, 40)}
    spacing = min(lattices, key=lambda step: abs(len(lattices[step]) - wanted))
    points = _distinct(np.vstack([surface, _between_holes(lattices[spacing], parts)]))
    bottom, top = body.bounds[1::2]
    rows = np.floor((points[:, 1] - bottom) / (top - bottom) * max(1, round((top - bottom) / spacing)))
    rank = np.unique(rows, return_inverse=True)[1]
    return points[np.lexsort((np.where(rank % 2, -points[:, 0], points[:, 0]), rank))]


def _between_holes(points: FloatArray, parts: Sequence[Part]) -> FloatArray:
    """A hole takes no probe, and the field beside it is not the material's."""
    moved = points.copy()
    for part in parts:
        if len(part.spots):
            inside = shapely.intersects_xy(part.area, *points.T)
            distances = np.linalg.norm(points[inside, None] - part.spots[None], axis=2)
            near = distances.min(axis=1) < part.way.pitch
            moved[np.flatnonzero(inside)[near]] = part.spots[distances.argmin(axis=1)[near]]
    # At a curved edge a hole may have no such spot beside it.
    for part in parts:
        distances = np.linalg.norm(moved[:, None] - part.holes[None], axis=2)
        moved = moved[distances.min(axis=1, initial=math.inf) > part.way.hole / 2 + CLEAR_OF_HOLE]
    return moved


def _lattice(body: BaseGeometry, spacing: float) -> FloatArray:
    left, bottom, right, top = body.bounds
    axes = []
    for low, high in ((left, right), (bottom, top)):
        steps = max(1, round((high - low) / spacing))
        axes.append(low + (np.arange(steps) + 0.5) * (high - low) / steps)
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    return np.asarray(points[shapely.contains_xy(body.buffer(-spacing / 8), *points.T)])


def _distinct(points: FloatArray) -> FloatArray:
    first = np.unique(np.round(points / HAIR), axis=0, return_index=True)[1]
    return points[np.sort(first)]
