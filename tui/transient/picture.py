"""One frame of a transient, as a field view shows it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.arrays import FloatArray
from solver.transient import History
from tui.widgets.picture import Picture

WALL_HEIGHT = 0.6
"""A wall is drawn as a strip so many times its thickness high."""


@dataclass(frozen=True, eq=False)
class FramePicture(Picture):
    """All frames share one colour `scale`, so that a change of colour is a change of temperature."""

    scale: tuple[float, float] = (0.0, 1.0)

    @cached_property
    def limits(self) -> tuple[float, float]:
        low, high = self.scale
        return (low, high) if high - low > 1e-4 else (low - 1, high + 1)


class WallPicture(FramePicture):
    @cached_property
    def extent(self) -> tuple[FloatArray, FloatArray]:
        return np.zeros(2), self.field.axes[0][-1] * np.array([1, WALL_HEIGHT])

    def computed_at(self, points: FloatArray) -> FloatArray:
        in_strip = (points[:, 1] >= 0) & (points[:, 1] <= self.extent[1][1])
        return np.where(in_strip, self.field.at(points[:, :1]), np.nan)


def picture_of(history: History, frame: int) -> Picture:
    kind = WallPicture if len(history.mesh.axes) == 1 else FramePicture
    return kind(history.field(frame), scale=history.limits)
