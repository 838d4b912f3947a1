"""The measured field between the readings: linear over triangles, with no help from the computed one."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from scipy.spatial import Delaunay, QhullError

from solver.arrays import FloatArray
from solver.meshing.outline import Geometry

# A triangle is left blank if it lies mostly over air or an electrode, or bridges a part nobody probed.
_LEAST_SHARE_ON_BODY = 0.7
_LONGEST_SIDE = 5.0


@dataclass(frozen=True, eq=False)
class MeasuredMap:
    """Triangles as `corners[n, 3, 2]` with `values[n, 3]`. Readings along one line give none."""

    body: Geometry
    corners: FloatArray
    values: FloatArray

    def at(self, points: FloatArray) -> FloatArray:
        """°C at points in joint metres; NaN where the readings do not reach."""
        result = np.full(len(points), np.nan)
        inside = np.flatnonzero(shapely.intersects_xy(self.body, points[:, 0], points[:, 1]))
        hair = 1e-7 * self.body.length  # a point of a surface lies on a triangle's edge, up to round-off
        hit, triangle = self._tree.query(shapely.points(points[inside]), "dwithin", distance=hair)
        arms = self.corners[triangle] - points[inside[hit], None]
        after, before = np.roll(arms, -1, axis=1), np.roll(arms, 1, axis=1)
        areas = after[..., 0] * before[..., 1] - after[..., 1] * before[..., 0]
        result[inside[hit]] = (areas * self.values[triangle]).sum(axis=1) / areas.sum(axis=1)
        return result

    @cached_property
    def _tree(self) -> Any:
        return shapely.STRtree(shapely.polygons(self.corners))


def measured_map(body: Geometry, positions: FloatArray, values: FloatArray) -> MeasuredMap:
    """Readings that are NaN are left out, and repeated ones at a point are averaged."""
    body = body.buffer(1e-8 * body.length, join_style="mitre")
    shapely.prepare(body)
    known = np.isfinite(values)
    points, which = np.unique(positions[known], axis=0, return_inverse=True)
    means = np.asarray(np.bincount(which.ravel(), values[known]) / np.bincount(which.ravel()), np.float64)
    try:
        mesh = Delaunay(points)
    except (QhullError, ValueError):
        return MeasuredMap(body, np.zeros((0, 3, 2)), np.zeros((0, 3)))
    corners = points[mesh.simplices]
    triangles = shapely.polygons(corners)
    area = shapely.area(triangles)
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    usable = (area > 1e-6 * longest**2) & (longest <= _LONGEST_SIDE * np.quantile(longest, 0.75))
    cut = usable & ~shapely.covers(body, triangles)
    usable[cut] = shapely.area(shapely.intersection(triangles[cut], body)) >= _LEAST_SHARE_ON_BODY * area[cut]
    return MeasuredMap(body, corners[usable], means[mesh.simplices[usable]])
