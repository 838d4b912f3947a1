"""Find each label a free place near what it names. Lengths are millimetres."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.template.shapes import Bounds, Label, Line, Shape, Spot, bounds_of, rectangle
from solver.arrays import FloatArray

_GAPS = np.array([0.5, 1.2, 2.2, 3.5, 5, 7, 9, 12, 15, 18, 22, 26, 30, 35, 40, 46, 53, 60, 70, 80, 95])
_TURNS = np.radians(np.arange(0, 360, 15))
_NEEDS_LEADER = 1.5
_PADDING = 0.7


class Lettering:
    """Remembers what room is taken, so the labels that matter most are to be placed first."""

    def __init__(self) -> None:
        self._taken = np.empty((0, 4))

    def reserve(self, bounds: Bounds) -> None:
        self._taken = np.vstack([self._taken, bounds])

    def place(
        self,
        layer: str,
        text: str,
        at: Spot,
        *,
        size: float = 2.4,
        clear_of: BaseGeometry | None = None,
        towards: Spot = (1.0, 1.0),
        boxed: bool = False,
        reach: float = math.inf,
    ) -> list[Shape]:
        """The label, with a leader if it stands away from `at`. Within `reach` it keeps off `clear_of`."""
        half = np.array([Label(layer, at, text, size).width, size]) / 2 + (_PADDING if boxed else 0.1)
        gaps, turns = (grid.ravel() for grid in np.meshgrid(_GAPS[: np.searchsorted(_GAPS, reach)], _TURNS))
        ways = np.column_stack([np.cos(turns), np.sin(turns)])
        feet = at + ways * gaps[:, None]
        middles = feet + half * np.clip(2 * ways, -1, 1)
        boxes = np.hstack([middles - half - 0.2, middles + half + 0.2])
        near = self._taken[
            np.all(self._taken[:, :2] < boxes[:, 2:].max(axis=0), axis=1)
            & np.all(self._taken[:, 2:] > boxes[:, :2].min(axis=0), axis=1)
        ]
        meets = (boxes[:, :1] < near[:, 2]) & (boxes[:, 1:2] < near[:, 3])
        meets &= (boxes[:, 2:3] > near[:, 0]) & (boxes[:, 3:] > near[:, 1])
        cost = gaps * (1.6 - 0.6 * (ways @ towards) / math.hypot(*towards)) + 1e4 * meets.sum(axis=1)
        best = int(cost.argmin()) if clear_of is None else _cheapest_clear(cost, boxes, clear_of)
        self.reserve(tuple(boxes[best].tolist()))
        label = Label(layer, tuple(middles[best].tolist()), text, size)
        left, bottom, right, top = bounds_of(label)
        pad = _PADDING if boxed else 0.1
        frame = (left - pad, bottom - pad, right + pad, top + pad)
        shapes: list[Shape] = [label, rectangle(layer, frame)] if boxed else [label]
        if boxed or gaps[best] > _NEEDS_LEADER:
            x, y = np.clip(feet[best], frame[:2], frame[2:]).tolist()
            shapes.append(Line("NOTES", (at, (x, y))))
        return shapes


def _cheapest_clear(cost: FloatArray, boxes: FloatArray, clear_of: BaseGeometry) -> int:
    """Testing a box against the drawing is slow, and one of the few cheapest is nearly always clear."""
    shapely.prepare(clear_of)
    cost, order, tested = cost.copy(), np.argsort(cost, kind="stable"), np.zeros(len(cost), dtype=bool)
    for batch in np.split(order, [4, 32]):
        cost[batch] += 1e3 * shapely.intersects(clear_of, shapely.box(*boxes[batch].T))
        tested[batch] = True
        if tested[cost.argmin()]:
            break
    return int(cost.argmin())
