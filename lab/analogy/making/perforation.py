"""Rows of punched holes that lower the conductance of a sheet. Lengths are model metres."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.scissors import HAIR
from solver.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Perforation:
    centres: FloatArray
    spots: FloatArray
    """Midway between four holes. By symmetry the potential there is that of the unpunched equivalent."""
    share: float
    """The conductance across the layer, over that of the whole sheet."""
    bare: float
    """The share of the area that the rows fail to cover."""


def punched_share(fraction: float, aspect: float = 1.0) -> float:
    """The conductance left when round holes take `fraction` of the area.

    For a square array this is the formula of Perrins, McKenzie and McPhedran (Proc. R. Soc. A 369, 1979).
    `aspect` is the pitch across the current over the pitch along it; it enters through Rayleigh's
    lattice sum for the dipoles, which is 1 for a square.
    """
    nome = math.exp(-2 * math.pi * aspect)
    dipoles = aspect * math.pi / 3 * (1 - 24 * sum(n * nome**n / (1 - nome**n) for n in range(1, 30)))
    higher = 0.305827 * fraction**4 / (1 - 1.402958 * fraction**8) + 0.013362 * fraction**8
    return 1 - 2 * fraction / (1 + dipoles * fraction - higher)


class Punching:
    """The room for holes in `area`. Paper stays `narrowest` wide between them and up to the `cut_edges`."""

    def __init__(self, area: BaseGeometry, cut_edges: BaseGeometry, narrowest: float) -> None:
        self._area, self._narrowest = area.area, narrowest
        room = area - cut_edges.buffer(narrowest / 2, join_style="mitre")
        self._pieces = [_squared(piece) for piece in shapely.get_parts(room) if piece.area > narrowest**2]

    def rows(self, hole: float, pitch: float) -> Perforation:
        """Rows about `pitch` apart, stretched so that a whole number of them fills each straight stretch."""
        closest = hole + self._narrowest
        centres, spots, aspects, covered = [np.empty((0, 2))], [np.empty((0, 2))], [np.empty(0)], 0.0
        for piece, turn in self._pieces:
            across, up = (_cells(_breaks(piece, k, closest), pitch, closest) for k in (0, 1))
            (x, y), (dx, dy), (long_x, long_y) = (
                np.meshgrid(a, b, indexing="ij") for a, b in zip(across, up, strict=True)
            )
            fits = shapely.contains_xy(piece.buffer(HAIR - closest / 2), x, y)
            centres.append(np.column_stack([x[fits], y[fits]]) @ turn.T)
            # Heat crosses a layer, so it runs along the shorter of the two stretches.
            aspects.append(np.where(long_x <= long_y, dy / dx, dx / dy)[fits])
            covered += float((dx * dy)[fits].sum())
            for i, j in ((-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5), (0.5, 0.5)):
                corners = np.column_stack([(x + i * dx)[fits], (y + j * dy)[fits]])
                spots.append(corners[shapely.intersects_xy(piece.buffer(HAIR), *corners.T)] @ turn.T)
        found = np.vstack(centres)
        if not len(found):
            return Perforation(found, found, 1.0, 1.0)
        fraction = len(found) * math.pi * hole**2 / 4 / self._area
        aspect = float(np.exp(np.log(np.concatenate(aspects)).mean()))
        bare = max(0.0, 1 - covered / self._area)
        return Perforation(found, np.vstack(spots), punched_share(fraction, aspect), bare)


def _squared(piece: BaseGeometry) -> tuple[BaseGeometry, FloatArray]:
    """The piece turned so that its longest side runs along an axis, and the matrix that turns it back."""
    piece = piece.simplify(HAIR)
    sides = np.diff(shapely.get_coordinates(piece.exterior), axis=0)
    dx, dy = sides[np.argmax(np.hypot(*sides.T))]
    turn = np.array([[dx, -dy], [dy, dx]]) / math.hypot(dx, dy)
    return shapely.transform(piece, lambda points: points @ turn), turn


def _breaks(piece: BaseGeometry, k: int, closest: float) -> list[float]:
    """The ends of the piece along axis `k`, and its straight sides between them, longest first."""
    kept = list(piece.bounds[k::2])
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(piece)]
    starts = np.vstack([ring[:-1] for ring in rings])
    steps = np.abs(np.vstack([np.diff(ring, axis=0) for ring in rings]))
    square = np.flatnonzero((steps[:, k] < 10 * HAIR) & (steps[:, 1 - k] > closest))
    for place in starts[square[np.argsort(-steps[square, 1 - k], kind="stable")], k]:
        if all(abs(place - other) >= closest - HAIR for other in kept):
            kept.append(float(place))
    return sorted(kept)


def _cells(breaks: list[float], pitch: float, closest: float) -> FloatArray:
    """Three rows: the middle of each cell, its width, and the length of the stretch that it is in."""
    cells = []
    for low, high in pairwise(breaks):
        length = high - low
        count = max(1, min(round(length / pitch + 1e-6), int(length / closest + 1e-6)))
        cells += [(low + (i + 0.5) * length / count, length / count, length) for i in range(count)]
    return np.array(cells).T
