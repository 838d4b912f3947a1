"""Plane sections of a 3D field."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray
from solver.field import Field

AXIS_NAMES = "xyz"


@dataclass(frozen=True)
class Slice:
    """The plane on which coordinate `axis` equals `level`."""

    axis: int
    level: float

    @property
    def in_plane(self) -> list[int]:
        return [k for k in range(3) if k != self.axis]

    def in_space(self, points: FloatArray) -> FloatArray:
        return np.insert(np.asarray(points, dtype=float), self.axis, self.level, axis=1)


def telling_slice(field: Field, axis: int) -> Slice:
    """Through the coldest point of the warmest surface, which is where a thermal bridge is.

    A held surface has no such point: then the grid plane nearest the middle that has solid in it.
    """
    airs = field.air_temperatures
    warmest = max(airs, key=airs.__getitem__)
    if field.joint.environments[warmest].resistance > 0:
        return Slice(axis, field.coldest_point[warmest][axis])
    planes = field.axes[axis][np.isfinite(field.temperature).any(axis=tuple({0, 1, 2} - {axis}))]
    return Slice(axis, float(planes[np.abs(planes - (planes[0] + planes[-1]) / 2).argmin()]))
