"""Spread a pattern over A4 pages. On a page, lengths are millimetres from its bottom left corner."""

import math
from dataclasses import dataclass
from gettext import gettext as _
from itertools import product

import numpy as np
import shapely

from lab.analogy.template.patterns import Pattern
from lab.analogy.template.shapes import (
    Area,
    Bounds,
    Label,
    Line,
    Shape,
    Spot,
    bounds_of,
    cross,
    extent,
    moved,
    rectangle,
)

A4 = (210.0, 297.0)
MARGIN = 10.0
"""No office printer leaves more than this blank."""
RULER_BAND, HEADER = 7.0, 13.0
OVERLAP = 10.0
RULER_LENGTH = 150


@dataclass(frozen=True)
class Tile:
    """`window` is the part of the pattern that it shows."""

    row: int
    column: int
    window: Bounds


@dataclass(frozen=True)
class Tiling:
    pattern: Pattern
    page: tuple[float, float]
    tiles: tuple[Tile, ...]


def frame(page: tuple[float, float]) -> Bounds:
    """Where on the page the pattern shows."""
    return MARGIN + RULER_BAND, MARGIN + RULER_BAND, page[0] - MARGIN, page[1] - MARGIN - HEADER


def tile(pattern: Pattern) -> Tiling:
    """Upright or on its side, whichever takes fewer pages."""
    return min((_tiling(pattern, page) for page in (A4, A4[::-1])), key=lambda tiling: len(tiling.tiles))


def _tiling(pattern: Pattern, page: tuple[float, float]) -> Tiling:
    left, bottom, right, top = extent(pattern.shapes, 0.5)
    room = frame(page)
    width, height = room[2] - room[0], room[3] - room[1]
    xs, ys = _starts(left, right, width), _starts(bottom, top, height)[::-1]
    inked = shapely.STRtree(
        [
            shapely.Polygon(shape.rings[0]) if isinstance(shape, Area) else shapely.box(*bounds_of(shape))
            for shape in pattern.shapes
            if shape.layer != "AXES"
        ]
    )
    tiles = []
    for (row, y), (column, x) in product(enumerate(ys), enumerate(xs)):
        window = (x, y, x + width, y + height)
        if len(inked.query(shapely.box(*window), "intersects")):
            tiles.append(Tile(row, column, window))
    return Tiling(pattern, page, tuple(tiles))


def _starts(low: float, high: float, room: float) -> list[float]:
    count = max(1, math.ceil((high - low - OVERLAP) / (room - OVERLAP)))
    # Several sheets start at the edge, since a seam down the middle would cross what matters most.
    first = low if count > 1 else (low + high - room) / 2
    return [first + step * (room - OVERLAP) for step in range(count)]


def tile_shapes(tiling: Tiling, own: Tile, first_page: int) -> list[Shape]:
    """What lies in a tile's window, with the marks by which it joins its neighbours."""
    boxes = np.array([bounds_of(shape) for shape in tiling.pattern.shapes])
    seen = np.all((boxes[:, :2] < own.window[2:]) & (boxes[:, 2:] > own.window[:2]), axis=1)
    shapes = [tiling.pattern.shapes[index] for index in np.flatnonzero(seen)]
    for page, other in enumerate(tiling.tiles, start=first_page):
        if abs(other.row - own.row) + abs(other.column - own.column) == 1:
            shapes += _seam(own, other, page)
    left, bottom = frame(tiling.page)[:2]
    return moved(shapes, left - own.window[0], bottom - own.window[1])


def _seam(own: Tile, other: Tile, page: int) -> list[Shape]:
    left, bottom, right, top = (shapely.box(*own.window) & shapely.box(*other.window)).bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    line: tuple[Spot, Spot] = ((x, bottom), (x, top)) if own.row == other.row else ((left, y), (right, y))
    shapes: list[Shape] = [Line("TRIM", line)]
    for share in (0.1, 0.5, 0.9):
        a, b = (start + share * (end - start) for start, end in zip(*line, strict=True))
        shapes += cross("OVERLAP", (a, b), 2.5)
        # On the strip that is trimmed off or covered, so that it hides nothing in the end.
        if own.row == other.row:
            at = (a + 2.6 * (other.column - own.column), b + 5.5)
        else:
            at = (a + 6.5, b + 2.6 * (own.row - other.row))
        shapes.append(Label("OVERLAP", at, str(page), 2.6))
    return shapes


def rulers(corner: Spot) -> list[Shape]:
    """One along each axis, below and to the left of `corner`. A printer may stretch one direction only."""
    x0, y0 = corner
    shapes: list[Shape] = [
        Line("RULER", ((x0, y0 - 1), (x0 + RULER_LENGTH, y0 - 1))),
        Line("RULER", ((x0 - 1, y0), (x0 - 1, y0 + RULER_LENGTH))),
        Label("RULER", (x0 + RULER_LENGTH + 3, y0 - 5), _("mm"), 2.0, centred=False),
    ]
    for step in range(RULER_LENGTH + 1):
        depth = 1 + (2.4 if step % 10 == 0 else 1.8 if step % 5 == 0 else 1.1)
        shapes.append(Line("RULER", ((x0 + step, y0 - 1), (x0 + step, y0 - depth))))
        shapes.append(Line("RULER", ((x0 - 1, y0 + step), (x0 - depth, y0 + step))))
        if step % 10 == 0:
            shapes.append(Label("RULER", (x0 + step, y0 - 5), str(step), 2.0))
            shapes.append(Label("RULER", (x0 - 5.3, y0 + step), str(step), 1.8))
    return shapes


def page_map(tiling: Tiling, first_page: int, room: Spot, own: Tile | None = None) -> list[Shape]:
    """The pages as they lie when joined, shrunk into `room`: over the outline, or with `own` shaded."""
    windows = np.array([other.window for other in tiling.tiles])
    windows += np.array([1, 1, -1, -1]) * OVERLAP / 2
    low, high = windows[:, :2].min(axis=0), windows[:, 2:].max(axis=0)
    shrink = float((np.array(room) / (high - low)).min())
    shapes: list[Shape] = []
    for shape in tiling.pattern.shapes if own is None else ():
        if isinstance(shape, Area) and shape.layer == "CUT":
            outer = tuple(map(tuple, ((shape.rings[0] - low) * shrink).tolist()))
            shapes += [Area("PAPER", (outer,)), Area("SLITS", (outer,))]
    for page, (other, window) in enumerate(zip(tiling.tiles, windows, strict=True), start=first_page):
        left, bottom, right, top = ((window - np.tile(low, 2)) * shrink).tolist()
        size = min(4.0, 0.6 * (right - left), 0.7 * (top - bottom))
        shapes.append(Label("NOTES", ((left + right) / 2, (bottom + top) / 2), str(page), size))
        shapes.append(rectangle("NOTES", (left, bottom, right, top)))
        if other == own:
            shapes.append(rectangle("PAPER", (left, bottom, right, top)))
    return shapes
