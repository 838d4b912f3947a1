"""A computed steady temperature field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from gettext import gettext as _

import numpy as np
import shapely
from numpy.typing import ArrayLike

from solver.arrays import FloatArray
from solver.joint import Joint, Point
from solver.joint_size import size_warnings
from solver.meshing.blocks import noise_of
from solver.meshing.edges import Edges, split
from solver.meshing.grid import Axes
from solver.meshing.outline import contact
from solver.sampling import Sampler


@dataclass(frozen=True)
class SurfaceProfile:
    """Points of a surface with their temperatures.

    In 2D they run along it, and `distance` is the length walked. Separate stretches follow one another,
    beginning at the indices in `starts`, and the gaps add no distance. In 3D `distance` is from
    the first point.
    """

    points: FloatArray
    distance: FloatArray
    temperature: FloatArray
    starts: tuple[int, ...] = (0,)


@dataclass(frozen=True, eq=False)
class Field:
    """`temperature` is indexed [ix, iy(, iz)] over `axes`, and is NaN outside the solid.

    `heat_flow` is in W/m (2D) or W (3D), positive into the solid. An environment that does not touch the
    solid has a zero flow and no surface temperature. `imbalance` and `flow_error` are shares of the heat
    that passes through. With one grid only, the grid errors are None and `converged` is false.
    """

    joint: Joint
    axes: Axes
    temperature: FloatArray
    cells: int
    backend: str
    iterations: int
    seconds: float
    heat_flow: Mapping[str, float]
    points: Mapping[str, float]
    min_surface_temperature: Mapping[str, float]
    coldest_point: Mapping[str, Point]
    imbalance: float
    sampler: Sampler = field(repr=False)
    surface_points: Mapping[str, FloatArray] = field(repr=False)
    flow_error: float | None = None
    temperature_error: float | None = None
    converged: bool = False
    clashes: tuple[tuple[str, str], ...] = ()
    """Pairs of held surfaces that meet. The flow between them is unbounded, so `flow_error` is None."""

    @property
    def air_temperatures(self) -> dict[str, float]:
        """Of the environments that touch the solid."""
        return {name: self.joint.environments[name].temperature for name in self.coldest_point}

    @property
    def warnings(self) -> tuple[str, ...]:
        return size_warnings(self.joint) + tuple(
            _(
                'The surfaces held by "{first}" and "{second}" meet, so the heat flow between them grows '
                "without limit as the grid is refined. Give one of them a surface film, or leave a gap."
            ).format(first=first, second=second)
            for first, second in self.clashes
        )

    def at(self, points: ArrayLike) -> FloatArray:
        """The temperatures at points [n, dimensions]: NaN outside the solid, of which surfaces are part."""
        return self.sampler(np.asarray(points, dtype=float).reshape(-1, len(self.axes)))

    def surface(self, environment: str) -> SurfaceProfile:
        if environment not in self.surface_points:
            return SurfaceProfile(np.empty((0, len(self.axes))), np.empty(0), np.empty(0), ())
        if len(self.axes) != 2:
            points = self.surface_points[environment]
            return SurfaceProfile(points, np.linalg.norm(points - points[0], axis=1), self.at(points))
        stretches, steps = [], []
        for line in shapely.get_parts(contact(self.joint, environment).normalize())[::-1]:
            corners = shapely.get_coordinates(line)
            pieces = split(Edges(corners[:-1], corners[1:]), list(self.axes), 100 * noise_of(self.joint))
            stretches.append(np.vstack([pieces.start[:1], pieces.end]))
            steps.append(np.append(0, pieces.length))
        points = np.vstack(stretches)
        starts = tuple(np.cumsum([0, *map(len, stretches[:-1])]).tolist())
        return SurfaceProfile(points, np.cumsum(np.concatenate(steps)), self.at(points), starts)
