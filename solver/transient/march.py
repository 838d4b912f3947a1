"""March a problem through time."""

import math
from gettext import gettext as _
from time import perf_counter

import numpy as np

from solver.errors import InputError
from solver.joint import ABSOLUTE_ZERO
from solver.joint_size import size_warnings
from solver.meshing.body import body_of, check_body
from solver.progress import Progress, silent
from solver.transient.balance import Balance, State
from solver.transient.history import History
from solver.transient.mesh import Mesh, build_mesh
from solver.transient.problem import SCHEMES, Problem, check_problem
from solver.transient.recorder import Recorder
from solver.transient.resolution import boundary_step, choose_axes, count_steps
from solver.transient.schemes import explicit_step, implicit_step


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
    recorder, stage, done = Recorder(problem, balance, initial, steps), _("Stepping through time"), 0
    for target in recorder.row_steps:
        for _step in range(target - done):
            state, heat = advance(balance, state, step)
            given += heat
        done = target
        _check_physical(state)
        if recorder.record(state, given):
            progress(stage, done, steps)

    untouched = {name: np.zeros(len(recorder.row_steps)) for name in problem.joint.environments}
    return History(
        problem=problem,
        mesh=mesh,
        scheme=scheme,
        step=step,
        steps=steps,
        stable_step=stable,
        backend=balance.solver.backend if scheme == "implicit" else "numpy",
        seconds=perf_counter() - started,
        times=np.array(recorder.row_steps) / steps * problem.duration,
        points=recorder.series("points"),
        min_surface_temperature=recorder.series("coldest"),
        heat_flow=untouched | recorder.series("flows"),
        heat_in=untouched | recorder.series("heat_in"),
        frozen=recorder.series("frozen"),
        stored=np.array(recorder.stored),
        imbalance=recorder.imbalance(),
        frame_rows=np.array(recorder.frame_rows),
        frames=recorder.frames,
        warnings=_warnings(problem, mesh, step),
    )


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
    return (*size_warnings(problem.joint), *found)
