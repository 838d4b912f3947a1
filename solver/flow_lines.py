"""The heat-flow lines of a 2D field, spaced so that the same heat passes between any two neighbours."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray
from solver.field import Field
from solver.flux import NUDGE, cell_sizes, crossed_cells, heat_flux
from solver.sampling import cells_of, interpolate

STEP = 0.4
"""In cells."""
PATIENCE = 60
"""A line that has not cooled in this many steps has left the solid, or met a point of zero flux."""


@dataclass(frozen=True, eq=False)
class FlowLines:
    """Each line runs from warm to cold. `lane` is the flow between two of them, in W/m."""

    lines: tuple[FloatArray, ...]
    lane: float


def flow_lines(field: Field, count: int = 20) -> FlowLines:
    """No lines where no heat passes, or where held surfaces meet and the flow has no finite value."""
    if field.clashes or np.nanmax(field.temperature) - np.nanmin(field.temperature) < 1e-6:
        return FlowLines((), 0.0)
    pieces = [_entries(field, name) for name in field.coldest_point]
    starts, ends, flows = (np.concatenate(column) for column in zip(*pieces, strict=True))
    total = np.cumsum(flows)
    if not len(total) or total[-1] <= 1e3 * abs(sum(field.heat_flow.values())):
        return FlowLines((), 0.0)
    wanted = (np.arange(count) + 0.5) / count * total[-1]
    piece = np.searchsorted(total, wanted)
    seeds = ends[piece] - ((total[piece] - wanted) / flows[piece])[:, None] * (ends - starts)[piece]
    lines = [_within_solid(field, path) for path in _descend(field, seeds)]
    return FlowLines(tuple(line for line in lines if len(line) > 1), float(total[-1] / count))


def _entries(field: Field, name: str) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The short pieces of a surface through which heat enters: starts, ends and flows."""
    air, profile = field.joint.environments[name], field.surface(name)
    starts, ends, lengths = profile.points[:-1], profile.points[1:], np.diff(profile.distance)
    middles = (starts + ends) / 2
    if air.resistance > 0:
        density = (air.temperature - field.at(middles)) / air.resistance
    else:
        flux = np.nan_to_num(heat_flux(field, middles))
        density = np.linalg.norm(flux, axis=1)
        ahead = middles + 0.1 * _one_cell(field, middles, flux)
        density[np.isnan(field.at(ahead))] = 0
    flows = density * lengths
    return starts[flows > 0], ends[flows > 0], flows[flows > 0]


def _one_cell(field: Field, points: FloatArray, directions: FloatArray) -> FloatArray:
    """The directions, scaled to cross one cell."""
    pace = np.abs(directions / cell_sizes(field, points)).max(axis=1, keepdims=True)
    return np.asarray(directions / np.where(pace > 0, pace, np.inf))


def _descend(field: Field, seeds: FloatArray) -> FloatArray:
    """Paths [line, step, 2] down the gradient, by the midpoint rule. Interfaces refract them unaided."""
    low, high = (np.array([axis[end] for axis in field.axes]) for end in (0, -1))
    heading = np.nan_to_num(heat_flux(field, seeds))
    path = [seeds, seeds + NUDGE * _one_cell(field, seeds, heading)]
    moving = np.ones(len(seeds), dtype=bool)
    crossed = crossed_cells(field)
    lowest, idle = np.full(len(seeds), np.inf), np.zeros(len(seeds))
    while moving.any():
        here = path[-1]
        middle = here + STEP / 2 * _one_cell(field, here, heading)
        downhill = _downhill(field, middle)
        # The corners of a cell on a sloping interface give no true gradient: go straight through it.
        blind = np.isnan(downhill).any(axis=1) | crossed[tuple(cells_of(field.axes, middle))]
        heading = np.where(blind[:, None], heading, downhill)
        there = np.clip(here + STEP * _one_cell(field, here, heading), low, high)
        path.append(np.where(moving[:, None], there, here))
        temperature = interpolate(field.axes, field.temperature, there)
        idle = np.where(temperature < lowest, 0, idle + 1)
        lowest = np.fmin(lowest, temperature)
        advance = np.abs((there - here) / cell_sizes(field, here)).max(axis=1)
        # No line crosses the grid more than a few times.
        moving &= (
            (advance > STEP / 2) & (idle < PATIENCE) & (len(path) * STEP < 4 * sum(map(len, field.axes)))
        )
    return np.stack(path, axis=1)


def _downhill(field: Field, points: FloatArray) -> FloatArray:
    """Minus the bilinear gradient, from those sides of each point's cell that lie in the solid."""
    (x, y), (i, j), t = field.axes, cells_of(field.axes, points), field.temperature
    width, height = x[i + 1] - x[i], y[j + 1] - y[j]
    sides = (
        (t[i, j] - t[i + 1, j], t[i, j + 1] - t[i + 1, j + 1], (points[:, 1] - y[j]) / height, width),
        (t[i, j] - t[i, j + 1], t[i + 1, j] - t[i + 1, j + 1], (points[:, 0] - x[i]) / width, height),
    )
    slopes = []
    for near, far, share, run in sides:
        fall = near + share.clip(0, 1) * (far - near)
        slopes.append(np.where(np.isnan(fall), np.fmax(near, far), fall) / run)
    return np.column_stack(slopes)


def _within_solid(field: Field, path: FloatArray) -> FloatArray:
    """The path for as long as it stays in the solid and keeps cooling."""
    temperature = field.at(path)
    path = path[: int(np.argmax(np.isnan(np.append(temperature, np.nan))))]
    return path[: int(np.argmin(temperature[: len(path)])) + 1] if len(path) else path
