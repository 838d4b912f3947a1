"""What a transient run leaves: series at the named places, and the whole field at some instants."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.arrays import FloatArray, IntArray
from solver.field import Field
from solver.meshing.grid import count_cells
from solver.sampling import sampler_within
from solver.transient.mesh import Mesh
from solver.transient.problem import Problem

SeriesByName = Mapping[str, FloatArray]


@dataclass(frozen=True, eq=False)
class History:
    """Each series runs over `times`. Amounts are per m² of a wall, per metre of a 2D joint, or whole in 3D.

    Flows and `heat_in`, the joules given since the start, are positive into the solid. `stored` is the rise
    of the solid's enthalpy. `frozen` is a melting material's solid volume. `frames[k]` holds the nodes'
    temperatures at `times[frame_rows[k]]`. `imbalance` is the largest share of the heat unaccounted for.
    `stable_step` is infinite for the implicit scheme.
    """

    problem: Problem
    mesh: Mesh
    scheme: str
    step: float
    steps: int
    stable_step: float
    backend: str
    seconds: float
    times: FloatArray
    points: SeriesByName
    min_surface_temperature: SeriesByName
    heat_flow: SeriesByName
    heat_in: SeriesByName
    frozen: SeriesByName
    stored: FloatArray
    imbalance: float
    frame_rows: IntArray
    frames: FloatArray
    warnings: tuple[str, ...] = ()

    @property
    def cells(self) -> int:
        return count_cells(self.mesh.axes)

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The lowest and the highest temperature in any frame."""
        return float(self.frames.min()), float(self.frames.max())

    def field(self, frame: int) -> Field:
        """One frame in the form of a steady field, so that whatever draws those draws it."""
        mesh, joint, row = self.mesh, self.problem.joint, self.frame_rows[frame]
        values = mesh.on_grid(self.frames[frame])
        airs = {
            name: replace(air, temperature=self.problem.air(name)(float(self.times[row])))
            for name, air in joint.environments.items()
        }
        sample = sampler_within(mesh.body.contains, mesh.axes, values)

        def now(series: SeriesByName) -> dict[str, float]:
            return {name: float(column[row]) for name, column in series.items()}

        surfaces = {name: surface.points for name, surface in mesh.surfaces.items()}
        return Field(
            joint=replace(joint, environments=airs),
            axes=mesh.axes,
            temperature=values,
            cells=self.cells,
            backend=self.backend,
            iterations=self.steps,
            seconds=self.seconds,
            heat_flow=now(self.heat_flow),
            points=now(self.points),
            min_surface_temperature=now(self.min_surface_temperature),
            coldest_point={n: tuple(p[np.nanargmin(sample(p))].tolist()) for n, p in surfaces.items()},
            imbalance=self.imbalance,
            sampler=sample,
            surface_points=surfaces,
        )
