"""What a field view shows, and its temperatures at any points. No widgets here."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import cKDTree

from solver.arrays import FloatArray
from solver.field import Field
from solver.joint import Point
from solver.slices import Slice, telling_slice

if TYPE_CHECKING:
    from lab.analogy.scales import Scales

NEIGHBOURS = 6


@dataclass(frozen=True, eq=False)
class Picture:
    """`positions` and `target` are in the joint's metres; `measured` is in °C, NaN for a gap."""

    field: Field
    scales: Scales | None = None
    positions: FloatArray = dataclasses.field(default_factory=lambda: np.empty((0, 2)))
    measured: FloatArray = dataclasses.field(default_factory=lambda: np.empty(0))
    target: Point | None = None
    virtual: bool = False
    chosen_slice: Slice | None = None

    @cached_property
    def slice(self) -> Slice | None:
        """The plane in which a 3D field is shown; None for a 2D field."""
        return (self.chosen_slice or telling_slice(self.field, 2)) if len(self.field.axes) == 3 else None

    @property
    def in_plane(self) -> list[int]:
        return self.slice.in_plane if self.slice else [0, 1]

    @cached_property
    def limits(self) -> tuple[float, float]:
        joint = self.field.joint
        low, high = (joint.environments[name].temperature for name in (joint.coldest, joint.warmest))
        return (low, high) if high > low else (low - 1, high + 1)

    @cached_property
    def extent(self) -> tuple[FloatArray, FloatArray]:
        axes = [self.field.axes[k] for k in self.in_plane]
        return np.array([axis[0] for axis in axes]), np.array([axis[-1] for axis in axes])

    def computed_at(self, points: FloatArray) -> FloatArray:
        return self.field.at(self.slice.in_space(points) if self.slice else points)

    def measured_at(self, points: FloatArray) -> FloatArray:
        """A plane through the nearest readings, and NaN far from all: the map fills in as they come.

        It uses the readings alone, so the measured picture owes nothing to the computed one.
        """
        values = np.full(len(points), np.nan)
        if self._readings is None:
            return values
        tree, measured = self._readings
        distance, index = tree.query(points, k=range(1, min(NEIGHBOURS, len(measured)) + 1))
        reach = 0.07 * float(np.max(self.extent[1] - self.extent[0]))
        near = distance[:, 0] < reach
        distance, index = distance[near], index[near]
        weight = 1 / (distance / reach + 1e-3) ** 2
        weight /= weight.sum(axis=1, keepdims=True)
        x, y = ((tree.data[index, axis] - points[near, axis, None]) / reach for axis in (0, 1))
        t = measured[index]
        mean_x, mean_y, mean_t = ((weight * each).sum(axis=1) for each in (x, y, t))
        x, y = x - mean_x[:, None], y - mean_y[:, None]
        xx, yy, xy, xt, yt = (
            (weight * a * b).sum(axis=1) for a, b in ((x, x), (y, y), (x, y), (x, t), (y, t))
        )
        # Readings along one line fix no slope across it; the ridge makes that slope zero.
        ridge = 1e-3 * (xx + yy) + 1e-12
        xx, yy = xx + ridge, yy + ridge
        shift = (mean_x * (yy * xt - xy * yt) + mean_y * (xx * yt - xy * xt)) / (xx * yy - xy**2)
        values[near] = mean_t - shift
        return values

    @cached_property
    def _readings(self) -> tuple[cKDTree, FloatArray] | None:
        sound = np.isfinite(self.measured)
        return (cKDTree(self.positions[sound]), self.measured[sound]) if sound.any() else None
