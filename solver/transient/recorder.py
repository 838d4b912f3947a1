"""What is kept of a run as it goes: a row of figures at many steps, and the whole field at fewer."""

import math
from collections.abc import Iterable

import numpy as np

from solver.arrays import FloatArray
from solver.transient.balance import Balance, State
from solver.transient.problem import Problem

MOST_ROWS = 50_000
MOST_FRAMES = 241
MOST_KEPT_VALUES = 25_000_000


class Recorder:
    """`record` is called once for each of `row_steps`. `initial` is the nodes' heat at the start."""

    def __init__(self, problem: Problem, balance: Balance, initial: FloatArray, steps: int) -> None:
        mesh = balance.mesh
        self._balance, self._initial = balance, initial
        self.row_steps = _spread(steps, MOST_ROWS)
        most_frames = min(MOST_FRAMES, MOST_KEPT_VALUES // len(mesh.nodes))
        self.frame_rows = _spread(len(self.row_steps) - 1, most_frames)
        self.frames = np.empty((len(self.frame_rows), len(mesh.nodes)))
        self._frame_of = {row: frame for frame, row in enumerate(self.frame_rows)}
        named = np.array(list(problem.joint.points.values()), dtype=float).reshape(-1, len(mesh.axes))
        places = [named, *(surface.points for surface in mesh.surfaces.values())]
        self._interpolation = mesh.interpolation(np.vstack(places))
        self._surface_starts = np.cumsum([len(group) for group in places[:-1]])
        self._melting = {name: law for name, law in problem.melting.items() if name in mesh.volumes}
        self._names: dict[str, Iterable[str]] = {
            "points": problem.joint.points,
            "frozen": self._melting,
            **dict.fromkeys(("coldest", "flows", "heat_in"), mesh.surfaces),
        }
        self._rows: dict[str, list[FloatArray]] = {kind: [] for kind in self._names}
        self.stored: list[float] = []
        self._moved = 0.0

    def record(self, state: State, given: FloatArray) -> bool:
        """`given` is the heat from each environment so far. Says whether this row has a frame."""
        balance, gained = self._balance, state.heat - self._initial
        values = self._interpolation @ state.temperature
        frozen = [
            (balance.mesh.volumes[name] * np.interp(state.temperature, law.limits, (1, 0))).sum()
            for name, law in self._melting.items()
        ]
        self._rows["points"].append(values[: self._surface_starts[0]].copy())
        self._rows["coldest"].append(np.minimum.reduceat(values, self._surface_starts))
        self._rows["frozen"].append(np.array(frozen))
        self._rows["flows"].append(balance.flows(state))
        self._rows["heat_in"].append(given + balance.held_heat(gained))
        self._moved = max(self._moved, float(np.abs(gained).sum()))
        frame = self._frame_of.get(len(self.stored))
        self.stored.append(float(gained.sum()))
        if frame is not None:
            self.frames[frame] = state.temperature
        return frame is not None

    def series(self, kind: str) -> dict[str, FloatArray]:
        return dict(zip(self._names[kind], np.array(self._rows[kind]).T, strict=True))

    def imbalance(self) -> float:
        heat_in = np.array(self._rows["heat_in"])
        # The floor, a millikelvin's worth, keeps round-off from being measured against itself.
        scale = max(self._moved, np.abs(heat_in).max(), 1e-3 * self._balance.enthalpy.least_capacity.sum())
        return float(np.abs(heat_in.sum(axis=1) - self.stored).max() / scale)


def _spread(last: int, most: int) -> list[int]:
    """At most `most` evenly spread whole numbers from 0 to `last`, with both ends."""
    return [*range(0, last, math.ceil(last / (most - 1))), last]
