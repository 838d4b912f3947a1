"""The steady field of a joint: on one even grid, or on graded grids refined until the result settles."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from gettext import gettext as _
from time import perf_counter

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.field import Field
from solver.joint import Joint
from solver.meshing.body import Body, body_of, check_body, clashing_surfaces
from solver.meshing.boundary import Assembly
from solver.meshing.grid import CELL_LIMIT, Axes, count_cells, even_axes, graded_axes
from solver.multigrid import Solution, solve_network
from solver.multigrid.conjugate_gradients import no_convergence
from solver.progress import Progress, silent

TOLERANCE = 1e-3
AMPLE_CELLS = 1_000_000
FAIR_TOLERANCE = 5e-3
"""By default, a result this good is not worth a grid of more cells: it is half of what ISO 10211 allows."""
REFINEMENT_LIMIT = 4_000_000
"""Refinement stops short of this many cells, settled or not, so that a default solve takes seconds."""
GOOD_BALANCE = 1e-5
WORST_BALANCE = 1e-3
CLOSE_RESIDUAL = 1e-13
PROBES = 2000
PROBES_TO_SETTLE = {2: 0.99, 3: 0.97}
"""By dimensions. The rest lie by singular corners and edges, and settle long after all that is reported."""


def solve_joint(
    joint: Joint,
    *,
    cell: float | None = None,
    backend: str = "auto",
    progress: Progress = silent,
    tolerance: float | None = None,
) -> Field:
    """Solve on an even grid with no cell larger than `cell`, or else refine a graded grid.

    Refinement ends when the flows are within `tolerance` of the heat that passes through, and the
    temperatures within half of `tolerance` of the difference between the environments. With none given
    it is TOLERANCE, or FAIR_TOLERANCE once the next grid would have more than AMPLE_CELLS.
    """
    started = perf_counter()
    body = body_of(joint)
    axes = None if cell is None else even_axes(body.planes, cell)
    gridding = perf_counter() - started
    check_body(body)
    clashes = clashing_surfaces(body)
    if axes is None:
        field = _refine(body, {name for pair in clashes for name in pair}, tolerance, backend, progress)
    else:
        field = _solve_on(body, axes, backend, progress)
    return replace(field, seconds=field.seconds + gridding, clashes=tuple(clashes))


def _solve_on(body: Body, axes: Axes, backend: str, progress: Progress) -> Field:
    started = perf_counter()
    grid = body.discretise(axes)
    assembling = perf_counter() - started
    joint, assembly = body.joint, grid.assembly
    solution, values, flows = solve_balanced(joint, assembly, backend, progress)
    temperature, sample = grid.read(values)
    surfaces = {name: grid.surface_points(name) for name in assembly.exchanges}
    lowest, coldest = {}, {}
    for name, points in surfaces.items():
        air = joint.environments[name]
        along = sample(points) if air.resistance > 0 else np.array([air.temperature], dtype=float)
        lowest[name], coldest[name] = float(np.nanmin(along)), tuple(points[np.nanargmin(along)].tolist())
    named = sample(np.array(list(joint.points.values()), dtype=float).reshape(-1, len(axes)))
    return Field(
        joint=joint,
        axes=axes,
        temperature=temperature,
        cells=count_cells(axes),
        backend=solution.backend,
        iterations=solution.iterations,
        seconds=assembling + solution.seconds,
        heat_flow=flows,
        points=dict(zip(joint.points, named.tolist(), strict=True)),
        min_surface_temperature=lowest,
        coldest_point=coldest,
        imbalance=_imbalance(flows, joint),
        sampler=sample,
        surface_points=surfaces,
    )


def solve_balanced(
    joint: Joint, assembly: Assembly, backend: str, progress: Progress
) -> tuple[Solution, FloatArray, dict[str, float]]:
    """The solution, its temperatures and its flows, iterated further if the heat does not balance.

    The residual is measured against the source. Metal on a held surface makes that far larger than the heat
    that passes through, so a small residual alone does not make the flows right.
    """

    def read(solution: Solution) -> tuple[FloatArray, dict[str, float]]:
        values = assembly.temperatures(solution.values)
        return values, dict.fromkeys(joint.environments, 0.0) | assembly.heat_flows(values)

    first = solve_network(assembly.network, backend=backend, progress=progress)
    values, flows = read(first)
    if _imbalance(flows, joint) <= GOOD_BALANCE:
        return first, values, flows
    more = solve_network(
        assembly.network, backend=backend, tolerance=CLOSE_RESIDUAL, guess=first.values, progress=progress
    )
    both = replace(more, iterations=first.iterations + more.iterations, seconds=first.seconds + more.seconds)
    values, flows = read(both)
    if not _imbalance(flows, joint) <= WORST_BALANCE:
        raise no_convergence(both.iterations)
    return both, values, flows


def _imbalance(flows: dict[str, float], joint: Joint) -> float:
    return abs(sum(flows.values())) / _throughput(flows.values(), joint)


def _refine(
    body: Body, unbounded: set[str], tolerance: float | None, backend: str, progress: Progress
) -> Field:
    """`unbounded` names the environments whose flow has no limit to settle at."""
    plans = body.plan()
    ratio = 2.0 if len(plans) == 2 else 1.5
    axes = graded_axes(plans, 1)
    if count_cells(axes) > CELL_LIMIT:
        raise InputError(
            _(
                "The joint has so many details that its coarsest graded grid has {cells:.3g} cells, "
                "and the limit is {limit} million. Simplify it, or give a cell size."
            ).format(cells=count_cells(axes), limit=CELL_LIMIT // 10**6)
        )
    probes = _probes(axes)
    flows: list[FloatArray] = []
    reported: list[FloatArray] = []
    probed: list[FloatArray] = []
    seconds = 0.0
    while True:
        field = _solve_on(body, axes, backend, progress)
        seconds += field.seconds
        flows.append(np.array([flow for name, flow in field.heat_flow.items() if name not in unbounded]))
        reported.append(np.array([*field.points.values(), *field.min_surface_temperature.values()]))
        probed.append(np.nan_to_num(field.at(probes)))
        axes = graded_axes(plans, ratio ** len(flows))
        if len(flows) > 1:
            usual = FAIR_TOLERANCE if count_cells(axes) > AMPLE_CELLS else TOLERANCE
            allowed = usual if tolerance is None else tolerance
            flow_error = _error_left(flows, ratio) / _throughput(field.heat_flow.values(), body.joint)
            error = max(_error_left(reported, ratio), _error_left(probed, ratio, PROBES_TO_SETTLE[len(axes)]))
            settled = flow_error <= allowed and error <= allowed / 2 * _air_to_air(body.joint) + 1e-9
            field = replace(
                field,
                flow_error=None if unbounded else flow_error,
                temperature_error=error,
                converged=settled,
            )
        # A second grid is worth more than the others, since without it there is no error to state.
        if field.converged or count_cells(axes) > (REFINEMENT_LIMIT if len(flows) > 1 else CELL_LIMIT // 2):
            return replace(field, seconds=seconds)


def _probes(axes: Axes) -> FloatArray:
    """Cell centres spread over the joint, as densely as the grid is."""
    count = round(PROBES ** (1 / len(axes)))
    cells = [np.unique(np.linspace(0, len(axis) - 2, count).round().astype(int)) for axis in axes]
    middles = [(axis[i] + axis[i + 1]) / 2 for axis, i in zip(axes, cells, strict=True)]
    return np.column_stack([coordinate.ravel() for coordinate in np.meshgrid(*middles)])


def _error_left(results: Sequence[FloatArray], ratio: float, quantile: float = 1) -> float:
    """Richardson's estimate of the largest error in the last result, with Roache's safety factor of 1.25.

    The order is the observed one, kept between first and second; with only two grids it is the first.
    """
    if not results[-1].size:
        return 0.0
    changes = np.quantile(np.abs(np.diff(results[-3:], axis=0)), quantile, axis=1)
    gain = changes[0] / changes[-1] if changes[-1] > 0 else math.inf
    return float(1.25 * changes[-1] / (np.clip(gain, ratio, ratio**2) - 1))


def _throughput(flows: Collection[float], joint: Joint) -> float:
    """The heat that passes through, with a floor so that round-off is not measured against itself."""
    poorest = min(material.conductivity for material in joint.materials.values())
    return max(sum(map(abs, flows)) / 2, 1e-3 * poorest * _air_to_air(joint), 1e-12)


def _air_to_air(joint: Joint) -> float:
    """The largest difference of temperature between the environments."""
    return float(np.ptp([air.temperature for air in joint.environments.values()]))
