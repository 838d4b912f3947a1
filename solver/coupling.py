"""Coupling coefficients and weighting factors: the field as a sum of one unit field per environment."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from solver.field import Field
from solver.joint import Joint
from solver.meshing.body import Body, body_of, clashing_surfaces
from solver.meshing.grid import Axes
from solver.progress import Progress, silent
from solver.sampling import Sampler
from solver.steady import solve_balanced

Weights = Mapping[str, float]
"""By environment. They add up to 1, and a point's temperature is Σ weight × air temperature."""


@dataclass(frozen=True)
class Couplings:
    """The flow from environment i is Σ coefficients[i][j]·(t_i − t_j), in W (3D) or W/m (2D).

    A coefficient is None between held surfaces that meet. `surface_weights` are at each environment's
    coldest point, `point_weights` at the named points.
    """

    coefficients: Mapping[str, Mapping[str, float | None]]
    surface_weights: Mapping[str, Weights]
    point_weights: Mapping[str, Weights]


def couplings(field: Field, *, backend: str = "auto", progress: Progress = silent) -> Couplings:
    """Solves on the field's own grid, so that the sums give back its flows and temperatures.

    Two of the unit fields follow from the field itself and from a uniform one, so n environments
    cost n − 2 solves.
    """
    joint, airs = field.joint, field.air_temperatures
    cold, warm = min(airs, key=airs.__getitem__), max(airs, key=airs.__getitem__)
    places = np.array([*field.coldest_point.values(), *joint.points.values()], dtype=float)
    clashes = set(field.clashes)
    # A response is the flow from each environment, followed by the temperature at each place.
    responses = {}
    for name in airs:
        if name not in (cold, warm):
            body = body_of(with_temperatures(joint, {name: 1.0}))
            clashes.update(clashing_surfaces(body))
            flows, sample = solve_on_grid(body, field.axes, backend, progress)
            responses[name] = np.concatenate([[flows[each] for each in airs], sample(places)])
    uniform = np.concatenate([np.zeros(len(airs)), np.ones(len(places))])
    if warm != cold:
        whole = np.concatenate([[field.heat_flow[each] for each in airs], field.at(places)])
        others = sum((airs[name] - airs[cold]) * response for name, response in responses.items())
        responses[warm] = (whole - airs[cold] * uniform - others) / (airs[warm] - airs[cold])
    responses[cold] = uniform - sum(responses.values())

    coefficients: dict[str, dict[str, float | None]] = {name: {} for name in airs}
    for (i, first), (j, second) in combinations(enumerate(airs), 2):
        value = max(0.0, -float(responses[first][j] + responses[second][i]) / 2)
        unbounded = {(first, second), (second, first)} & clashes
        coefficients[first][second] = coefficients[second][first] = None if unbounded else value
    weights = [{name: float(responses[name][len(airs) + k]) for name in airs} for k in range(len(places))]
    return Couplings(
        coefficients,
        dict(zip(airs, weights[: len(airs)], strict=True)),
        dict(zip(joint.points, weights[len(airs) :], strict=True)),
    )


def with_temperatures(joint: Joint, temperatures: Mapping[str, float]) -> Joint:
    """The environments that are not named are at zero."""
    airs = {
        name: replace(air, temperature=temperatures.get(name, 0.0))
        for name, air in joint.environments.items()
    }
    return replace(joint, environments=airs)


def solve_on_grid(
    body: Body, axes: Axes, backend: str, progress: Progress
) -> tuple[dict[str, float], Sampler]:
    """The flows and the temperatures on a grid that is already chosen."""
    grid = body.discretise(axes)
    values, flows = solve_balanced(body.joint, grid.assembly, backend, progress)[1:]
    return flows, grid.read(values)[1]
