"""Like isotherms of the measured and the computed field, and how far apart they lie."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import contourpy
import numpy as np
import shapely

from solver.arrays import FloatArray
from solver.meshing.outline import Geometry

Polylines = tuple[FloatArray, ...]
_RASTER = 281


@dataclass(frozen=True, eq=False)
class IsothermPair:
    """Polylines are [n, 2] arrays in joint metres. `distance_mm` is their mean gap on the model."""

    temperature: float
    measured: Polylines
    computed: Polylines
    distance_mm: float | None


def round_levels(low: float, high: float, most: int = 12) -> list[float]:
    """Round temperatures strictly between two."""
    least_step = (high - low) / most
    if least_step <= 0:
        return []
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least_step)
    levels = (round(step * i, 12) for i in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [level for level in levels if low + step / 100 < level < high - step / 100]


def contours(body: Geometry, at: Callable[[FloatArray], FloatArray]) -> Callable[[float], Polylines]:
    """A function that traces the isotherm of any temperature in the field that `at` samples."""
    left, bottom, right, top = body.bounds
    x, y = np.meshgrid(np.linspace(left, right, _RASTER), np.linspace(bottom, top, _RASTER))
    values = at(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape)
    tracer = contourpy.contour_generator(x, y, np.ma.masked_invalid(values), line_type="Separate")
    return lambda level: tuple(np.asarray(line, np.float64) for line in tracer.lines(level) if len(line) > 1)


def pair(
    temperature: float, measured: Sequence[FloatArray], computed: Polylines, length_scale: float
) -> IsothermPair:
    """The gap runs from the measured line to the computed one, so a line traced in part is not penalised."""
    distance = None
    if measured and computed:
        gaps = shapely.distance(shapely.points(np.concatenate(measured)), shapely.MultiLineString(computed))
        distance = 1000 * float(gaps.mean()) / length_scale
    return IsothermPair(temperature, tuple(measured), computed, distance)
