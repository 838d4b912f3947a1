"""The measured field between the readings: linear over triangles, with no help from the computed one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import Delaunay, QhullError

from lab.analogy.readings import FloatArray
from solver.outline import Geometry

# A triangle is left blank if it lies mostly over air or an electrode, or bridges a part nobody probed.
_LEAST_SHARE_ON_BODY = 0.7
_LONGEST_SIDE = 5.0
_NUDGES = np.array([(0, 0), (1, 0.4), (-1, -0.4), (-0.4, 1), (0.4, -1), (1, 1), (-1, -1), (1, -1), (-1, 1)])


@dataclass(frozen=True, eq=False)
class MeasuredMap:
    """`mesh` is None when the readings lie along one line."""

    body: Geometry
    mesh: Any
    values: FloatArray
    usable: NDArray[np.bool_]

    def at(self, points: FloatArray) -> FloatArray:
        """°C at points in joint metres; NaN where the readings do not reach."""
        result = np.full(len(points), np.nan)
        if self.mesh is None:
            return result
        hair = 1e-7 * self.body.length
        left = np.flatnonzero(shapely.intersects_xy(self.body, points[:, 0], points[:, 1]))
        # A point on a surface is on the edge of a usable triangle, and may be found in the blank one beside it.
        for nudge in _NUDGES:
            found = self.mesh.find_simplex(points[left] + hair * nudge)
            good = (found >= 0) & self.usable[found]
            transform = self.mesh.transform[found[good]]
            weights = np.einsum("nij,nj->ni", transform[:, :2], points[left[good]] - transform[:, 2])
            weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
            result[left[good]] = (weights * self.values[self.mesh.simplices[found[good]]]).sum(axis=1)
            left = left[~good]
        return result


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
        return MeasuredMap(body, None, means, np.zeros(0, bool))
    corners = points[mesh.simplices]
    triangles = shapely.polygons(corners)
    area = shapely.area(triangles)
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    usable = (area > 1e-6 * longest**2) & (longest <= _LONGEST_SIDE * np.quantile(longest, 0.75))
    cut = usable & ~shapely.covers(body, triangles)
    usable[cut] = shapely.area(shapely.intersection(triangles[cut], body)) >= _LEAST_SHARE_ON_BODY * area[cut]
    return MeasuredMap(body, mesh, means, usable)
