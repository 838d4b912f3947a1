"""March a problem through time, and keep what is wanted of it."""

import math
from collections.abc import Iterable
from gettext import gettext as _
from time import perf_counter

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.meshing.body import body_of, check_body
from solver.progress import Progress, silent
from solver.transient.balance import Balance, State
from solver.transient.history import History
from solver.transient.mesh import Mesh, build_mesh
from solver.transient.problem import SCHEMES, Problem, check_problem
from solver.transient.resolution import boundary_step, choose_axes, count_steps
from solver.transient.schemes import explicit_step, implicit_step

MOST_ROWS = 50_000
MOST_FRAMES = 241
MOST_KEPT_VALUES = 25_000_000
ABSOLUTE_ZERO = -273.15


def solve_transient(
    problem: Problem,
    *,
    scheme: str = "implicit",
    step: float | None = None,
    cell: float | None = None,
    backend: str = "auto",
    progress: Progress = silent,
) -> History:
    """With no `cell` the grid is graded. With no `step` it follows the duration and the boundary values."""
    if scheme not in SCHEMES:
        raise ValueError(f"the scheme must be one of {SCHEMES}")
    started = perf_counter()
    check_problem(problem)
    body = body_of(problem.joint)
    check_body(body)
    mesh = build_mesh(body, choose_axes(problem, body, cell, scheme))
    balance = Balance(problem, mesh, backend)
    stable = balance.stable_step() if scheme == "explicit" else math.inf
    steps = count_steps(problem, step, stable)
    step = problem.duration / steps
    advance = explicit_step if scheme == "explicit" else implicit_step

    if problem.initial is None:
        initial = balance.steady().heat
    else:
        initial = balance.enthalpy.heat(np.full(len(mesh.nodes), float(problem.initial)))
    state, given = balance.state(0.0, initial), np.zeros(len(mesh.surfaces))
    row_steps = _spread(steps, MOST_ROWS)
    frame_rows = _spread(len(row_steps) - 1, min(MOST_FRAMES, MOST_KEPT_VALUES // len(mesh.nodes)))
    gauges, stage = _Gauges(problem, mesh), _("Stepping through time")
    frames = np.empty((len(frame_rows), len(mesh.nodes)))
    frame_of = {row: frame for frame, row in enumerate(frame_rows)}
    rows, done, moved = [], 0, 0.0
    for row, target in enumerate(row_steps):
        for _step in range(target - done):
            state, heat = advance(balance, state, step)
            given += heat
        done = target
        _check_physical(state)
        gained = state.heat - initial
        moved = max(moved, float(np.abs(gained).sum()))
        heat_in = given + balance.held_heat(gained)
        rows.append((*gauges.read(state.temperature), balance.flows(state), heat_in, gained.sum()))
        if row in frame_of:
            frames[frame_of[row]] = state.temperature
            progress(stage, done, steps)

    points, coldest, frozen, flows, heat_in, stored = (np.array(column) for column in zip(*rows, strict=True))
    # The floor, a millikelvin's worth, keeps round-off from being measured against itself.
    scale = max(moved, np.abs(heat_in).max(), 1e-3 * balance.enthalpy.least_capacity.sum())
    untouched = {name: np.zeros(len(rows)) for name in problem.joint.environments}
    return History(
        problem=problem,
        mesh=mesh,
        scheme=scheme,
        step=step,
        steps=steps,
        stable_step=stable,
        backend=balance.solver.backend if scheme == "implicit" else "numpy",
        seconds=perf_counter() - started,
        times=np.array(row_steps) / steps * problem.duration,
        points=_named(problem.joint.points, points),
        min_surface_temperature=_named(mesh.surfaces, coldest),
        heat_flow=untouched | _named(mesh.surfaces, flows),
        heat_in=untouched | _named(mesh.surfaces, heat_in),
        frozen=_named(gauges.melting, frozen),
        stored=stored,
        imbalance=float(np.abs(heat_in.sum(axis=1) - stored).max() / scale),
        frame_rows=np.array(frame_rows),
        frames=frames,
        warnings=_warnings(problem, mesh, step),
    )


class _Gauges:
    """Reads the named points, the coldest spot of each surface, and the frozen volumes."""

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        named = np.array(list(problem.joint.points.values()), dtype=float).reshape(-1, len(mesh.axes))
        groups = [named, *(surface.points for surface in mesh.surfaces.values())]
        self._sampler = mesh.sampler(np.vstack(groups))
        self._starts = np.cumsum([len(group) for group in groups[:-1]])
        self._volumes = mesh.volumes
        self.melting = {name: law for name, law in problem.melting.items() if name in mesh.volumes}

    def read(self, temperature: FloatArray) -> tuple[FloatArray, FloatArray, list[float]]:
        values = self._sampler @ temperature
        frozen = [
            float((self._volumes[name] * np.interp(temperature, law.limits, (1, 0))).sum())
            for name, law in self.melting.items()
        ]
        return values[: self._starts[0]].copy(), np.minimum.reduceat(values, self._starts), frozen


def _spread(last: int, most: int) -> list[int]:
    """At most `most` evenly spread whole numbers from 0 to `last`, with both ends."""
    return [*range(0, last, math.ceil(last / (most - 1))), last]


def _named(names: Iterable[str], table: FloatArray) -> dict[str, FloatArray]:
    return dict(zip(names, table.T, strict=True))


def _check_physical(state: State) -> None:
    if not state.temperature.min() >= ABSOLUTE_ZERO - 1e-6:
        raise InputError(
            _(
                "At {time:g} s the solid is below absolute zero. Check the sign and size of the fluxes."
            ).format(time=state.time)
        )


def _warnings(problem: Problem, mesh: Mesh, step: float) -> tuple[str, ...]:
    found = [
        _("“{name}” does not touch the solid, so its boundary values have no effect.").format(name=name)
        for name in problem.boundaries
        if name not in mesh.surfaces
    ]
    if step > boundary_step(problem) * (1 + 1e-9):
        found.append(
            _(
                "A step of {step:.3g} s misses details of the boundary values. Take {fit:.3g} s or less."
            ).format(step=step, fit=boundary_step(problem))
        )
    return tuple(found)
