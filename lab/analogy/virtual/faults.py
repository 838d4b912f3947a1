"""What is wrong with a virtual bench: the size of each fault, drawn from the seed."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from lab.analogy.deviation import rms
from lab.analogy.faults import ANISOTROPY, CONTACT, DRIFT, FAULTS, LOADING, MISALIGNED, OUTLIERS, REVERSED
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.preparation import Preparation
from lab.analogy.paper.sheet_network import sheet_network
from lab.analogy.paper.sheet_solution import SheetSolver
from lab.records.practical import Position
from solver.arrays import FloatArray

CONTACT_LOSS = (0.05, 0.15)
"""Of the supply. Published water-tank maps lose 1 to 2 V of 10 to 20."""
RESISTANCE_RATIO = (1.2, 1.5)
METER_OHMS = (20e3, 50e3)
"""A moving-coil meter on its 10 V range."""
SHIFT, TURN = (1.5e-3, 3e-3), math.radians(0.6)
BAD_SHARE, BAD_ERROR, SPOT_RADIUS = (0.03, 0.06), (0.08, 0.3), 1e-3
SAG = (0.03, 0.07)


@dataclass(frozen=True)
class Defects:
    """The default is a sound bench. `contacts` are in squares, and `spots` give errors in supply shares."""

    levels: Mapping[str, float] = field(default_factory=dict)
    contacts: Mapping[str, float] = field(default_factory=dict)
    anisotropy: float = 1.0
    meter_ohms: float = math.inf
    shift: Position = (0.0, 0.0)
    turn: float = 0.0
    pivot: Position = (0.0, 0.0)
    spots: Mapping[Position, float] = field(default_factory=dict)
    sag: float = 0.0

    def landing(self, aimed: FloatArray) -> FloatArray:
        """Where on the sheet the probe comes down."""
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        turned = (aimed - self.pivot) @ np.array([[cos - 1, sin], [-sin, cos - 1]])
        return np.asarray(aimed + turned + self.shift)

    def spoilt(self, at: Position, fraction: float) -> float:
        """On a greasy spot the meter's input floats, somewhere between the electrodes."""
        error = sum(size for spot, size in self.spots.items() if math.dist(spot, at) < SPOT_RADIUS)
        return fraction + error if not error or 0.02 < fraction + error < 0.98 else fraction - error

    def supply(self, share_of_scan: float) -> float:
        """A warming supply sags quickly at first."""
        return 1 - self.sag * math.expm1(-share_of_scan) / math.expm1(-1)


@lru_cache(maxsize=1)
def _coarse_sheet(model: PaperModel) -> SheetSolver:
    return SheetSolver(sheet_network(model, coarse=True), "numpy", direct=True)


def source_squares(preparation: Preparation, at: FloatArray) -> float:
    """The resistance behind the probe's tip, through which a meter draws its current."""
    return float(_coarse_sheet(preparation.model).source_squares(at[None])[0])


def draw_defects(
    preparation: Preparation, faults: Sequence[str], seed: int, points: Sequence[Position]
) -> Defects:
    model, found = preparation.model, Defects()
    for name in faults:
        random = np.random.default_rng([seed, 3, FAULTS.index(name)])
        if name == REVERSED:
            found = replace(found, levels={n: 1 - u for n, u in model.levels.items() if u in (0, 1)})
        elif name == CONTACT:
            electrode = (model.joint.warmest, model.joint.coldest)[random.integers(2)]
            loss, current = random.uniform(*CONTACT_LOSS), abs(preparation.twin.currents[electrode])
            found = replace(found, contacts={electrode: loss / (1 - loss) / current})
        elif name == ANISOTROPY:
            found = replace(found, anisotropy=random.uniform(*RESISTANCE_RATIO) ** random.choice((-1, 1)))
        elif name == LOADING:
            found = replace(found, meter_ohms=random.uniform(*METER_OHMS))
        elif name == MISALIGNED:
            found = _misplaced(found, preparation, np.array(points), random)
        elif name == OUTLIERS:
            count = min(len(points), max(2, round(len(points) * random.uniform(*BAD_SHARE))))
            errors = random.uniform(*BAD_ERROR, count) * random.choice((-1, 1), count)
            chosen = (points[index] for index in random.choice(len(points), count, replace=False))
            found = replace(found, spots=dict(zip(chosen, errors.tolist(), strict=True)))
        elif name == DRIFT:
            found = replace(found, sag=random.uniform(*SAG))
    return found


def _misplaced(
    defects: Defects, preparation: Preparation, points: FloatArray, random: np.random.Generator
) -> Defects:
    """The first way to lay the sheet askew that shows, yet leaves no long row of points off the paper.

    A plain wall that slides along its isotherms reads as before, and there would be nothing to find.
    """
    pivot, twin = preparation.model.body.centroid, preparation.twin

    def change(moved: FloatArray) -> float:
        return rms(twin.fraction(moved) - twin.fraction(points))

    for attempt in range(60):
        size, angle = random.uniform(*SHIFT) * 0.99**attempt, random.uniform(0, 2 * math.pi)
        shift, turn = (size * math.cos(angle), size * math.sin(angle)), random.uniform(-TURN, TURN)
        defects = replace(defects, shift=shift, turn=turn * 0.99**attempt, pivot=(pivot.x, pivot.y))
        landed = defects.landing(points)
        shows = change(landed) > 0.7 * max(change(points + step) for step in size * np.eye(2))
        if shows and np.convolve(np.isnan(twin.fraction(landed)), np.ones(5)).max() < 5:
            break
    return defects
