"""What a sound sheet would read, wherever on it the probe has really come down."""

from dataclasses import dataclass

import numpy as np
import shapely

from lab.analogy.comparing.placement import nearest, temperatures
from lab.analogy.paper.twin import Twin
from lab.analogy.scales import temperature_span
from solver.arrays import FloatArray
from solver.field import Field
from solver.meshing.outline import solid

STEP = 5e-4
"""Model metres over which a slope is taken."""


@dataclass(frozen=True, eq=False)
class Expected:
    """In shares of the supply. `value` is the twin's where there is one, and `method` leads to the joint's.

    `slope` is [point, axis], per model metre. `doubt` is nil on the body and grows beyond its edge.
    """

    value: FloatArray
    method: FloatArray
    slope: FloatArray
    doubt: FloatArray

    @property
    def steepness(self) -> FloatArray:
        return np.asarray(np.linalg.norm(self.slope, axis=1))


def on_solid(field: Field, points: FloatArray) -> FloatArray:
    """The nearest points of the solid, in joint metres."""
    body, moved = solid(field.joint), points.copy()
    off = ~shapely.intersects_xy(body, *points.T)
    moved[off] = nearest(body, points[off])
    return moved


def expected(field: Field, twin: Twin | None, length_scale: float, points: FloatArray) -> Expected:
    """`points` are model metres."""
    joint = field.joint
    cold, span = joint.environments[joint.coldest].temperature, temperature_span(joint)
    inside = on_solid(field, points * length_scale)
    celsius = np.nan_to_num(temperatures(field, inside), nan=cold)
    slope = np.zeros(points.shape)
    for axis, step in enumerate(STEP * length_scale * np.eye(2)):
        sides = np.array([field.at(inside + step) - celsius, celsius - field.at(inside - step)])
        known = np.maximum(np.isfinite(sides).sum(axis=0), 1)
        slope[:, axis] = np.nansum(sides, axis=0) / known / STEP / span
    ideal, beyond = (celsius - cold) / span, points - inside / length_scale
    distance = np.linalg.norm(beyond, axis=1)
    carried_on = ideal + (slope * beyond).sum(axis=1)
    value = twin.fraction(points) if twin else carried_on
    value = np.where(np.isfinite(value), value, carried_on)
    off = distance > 1e-6
    doubt = np.maximum(distance * np.linalg.norm(slope, axis=1), np.abs(value - ideal))
    return Expected(value, np.where(off, 0, ideal - value), slope, np.where(off, doubt, 0))
