"""The grid and the time step of a run, and the limits on both."""

import math
from dataclasses import replace
from decimal import ROUND_DOWN, Context
from gettext import gettext as _

import numpy as np

from solver.errors import InputError
from solver.meshing.body import Body
from solver.meshing.grid import Axes, count_cells, even_axes, graded_axes
from solver.transient.problem import Problem
from solver.transient.signals import longest_step

STEP_LIMIT = 1_000_000
CELL_LIMIT = 4_000_000
FINENESSES = {1: (8.0,), 2: (4.0, 3.0, 2.0, 1.5), 3: (2.0, 1.5, 1.0)}
"""By dimensions. A graded grid takes the first that keeps it within the usual cells, or else the last."""
USUAL_CELLS, USUAL_NONLINEAR_CELLS = 15_000, 2_000
EXPLICIT_WALL_CELLS = 100
USUAL_STEPS = 240
MOST_USUAL_STEPS = 100_000


def choose_axes(problem: Problem, body: Body, cell: float | None, scheme: str) -> Axes:
    """Small cells shorten the stable step as their square, so the explicit scheme gets a milder grid."""
    if cell is None and scheme == "explicit" and len(body.planes) == 1:
        cell = float(np.ptp(body.planes[0])) / EXPLICIT_WALL_CELLS
    if cell is None:
        finest = _penetration_depth(problem) / 2
        plans = []
        for plan in body.plan():
            at_faces = np.column_stack([plan.planes, plan.planes, np.full(len(plan.planes), finest)])
            plans.append(replace(plan, demands=np.vstack([plan.demands, at_faces])))
        usual = USUAL_NONLINEAR_CELLS if problem.melting or problem.conductivities else USUAL_CELLS
        for fineness in (1.0,) if scheme == "explicit" else FINENESSES[len(plans)]:
            axes = graded_axes(plans, fineness)
            if count_cells(axes) <= usual:
                break
    else:
        axes = even_axes(body.planes, cell)
    if count_cells(axes) > CELL_LIMIT:
        raise InputError(
            _(
                "The grid has {cells} cells, and the limit for a transient is {limit}. Take a larger cell."
            ).format(cells=count_cells(axes), limit=CELL_LIMIT)
        )
    return axes


def count_steps(problem: Problem, step: float | None, stable: float) -> int:
    """How many equal steps, none longer than `step`, make the run. `stable` is infinite if any step is."""
    if step is None:
        usual = min(problem.duration / USUAL_STEPS, boundary_step(problem) / 4)
        # At the very limit the finest mode flips its sign each step and hardly decays.
        step = min(max(usual, problem.duration / MOST_USUAL_STEPS), 0.9 * stable)
    elif not (math.isfinite(step) and step > 0):
        raise InputError(
            _("The time step must be a positive number of seconds, not {step}.").format(step=step)
        )
    elif min(step, problem.duration) > stable * (1 + 1e-9):
        raise InputError(
            _(
                "The explicit scheme is unstable with a step of {step:g} s on this grid. The longest stable "
                "step is {stable:g} s. Take that, a larger cell, or the implicit scheme."
            ).format(step=step, stable=rounded_down(stable))
        )
    steps = problem.duration / step * (1 - 1e-12)
    if steps > STEP_LIMIT:
        raise InputError(
            _(
                "A step of {step:.3g} s makes {steps:.3g} steps, and the limit is {limit}. "
                "Shorten the run, or take a longer step; the implicit scheme allows any."
            ).format(step=step, steps=steps, limit=STEP_LIMIT)
        )
    return math.ceil(steps)


def boundary_step(problem: Problem) -> float:
    """The longest step that follows every boundary value."""
    return min(map(longest_step, problem.signals), default=math.inf)


def rounded_down(step: float) -> float:
    """To three digits, so that a stable step is still stable when it is typed back."""
    return float(Context(prec=3, rounding=ROUND_DOWN).create_decimal(step * (1 + 1e-10)))


def _penetration_depth(problem: Problem) -> float:
    """How deep the quickest change of interest reaches into the slowest material."""
    time = min(problem.duration / 10, min(problem.periods, default=math.inf) / math.pi)
    slowest = min(m.conductivity / problem.volumetric_capacity(name) for name, m in problem.materials.items())
    return math.sqrt(slowest * time)
