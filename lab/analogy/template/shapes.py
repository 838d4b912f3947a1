"""A drawing as a value that knows no file format. Lengths are millimetres, with y upwards."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lab.files.units import MILLIMETRES

Spot = tuple[float, float]
Bounds = tuple[float, float, float, float]
LETTER_WIDTH = 0.602
"""Of the monospaced face, over its size."""


@dataclass(frozen=True)
class Pen:
    """`fill` is a grey from 0 (black) to 1. `colour` is the DXF colour number, for a cutter's software."""

    width: float
    dash: tuple[float, ...] = ()
    fill: float | None = None
    colour: int = 7


# In the order of painting. Everything is black or grey, for any printer.
PENS = {
    "PAPER": Pen(0.0, fill=0.92, colour=9),
    "CUT_OUTS": Pen(0.2, (0.3, 0.9), colour=8),
    "LAYERS": Pen(0.25, (2.0, 1.0), colour=4),
    "FOIL": Pen(0.12, colour=30),
    "ELECTRODES": Pen(0.16, colour=5),
    "SLITS": Pen(0.08, colour=6),
    "CUT": Pen(0.3, colour=1),
    "HOLES": Pen(0.22, fill=1.0, colour=1),
    "PAINT": Pen(0.9, colour=6),
    "AXES": Pen(0.14, colour=8),
    "NOTES": Pen(0.1),
    "NAMES": Pen(0.1, fill=1.0),
    "RESISTORS": Pen(0.18, fill=1.0, colour=6),
    "MARKS": Pen(0.2, colour=3),
    "HALOS": Pen(0.1, fill=1.0, colour=3),
    "PROBES": Pen(0.0, fill=0.0, colour=3),
    "RULER": Pen(0.15),
    "OVERLAP": Pen(0.13),
    "TRIM": Pen(0.13, (4.0, 1.0, 0.5, 1.0)),
}


@dataclass(frozen=True)
class Line:
    layer: str
    points: tuple[Spot, ...]


@dataclass(frozen=True)
class Area:
    """The outer ring comes first. No ring repeats its first point."""

    layer: str
    rings: tuple[tuple[Spot, ...], ...]


@dataclass(frozen=True)
class Circle:
    layer: str
    at: Spot
    radius: float


@dataclass(frozen=True)
class Label:
    """`at` is the middle of the text, or of its left end if it is not `centred`."""

    layer: str
    at: Spot
    text: str
    size: float = 2.4
    centred: bool = True

    @property
    def width(self) -> float:
        return LETTER_WIDTH * self.size * len(self.text)


Shape = Line | Area | Circle | Label


def in_millimetres(geometry: BaseGeometry) -> BaseGeometry:
    return shapely.transform(geometry, lambda points: points * MILLIMETRES)


def _spots(line: BaseGeometry) -> tuple[Spot, ...]:
    return tuple((x, y) for x, y in shapely.get_coordinates(line).tolist())


def areas(layer: str, geometry: BaseGeometry) -> list[Shape]:
    polygons = [part for part in shapely.get_parts(geometry) if part.area > 1e-4]
    return [
        Area(layer, tuple(_spots(ring)[:-1] for ring in shapely.get_rings(polygon.simplify(0.002))))
        for polygon in polygons
    ]


def lines(layer: str, geometry: BaseGeometry) -> list[Shape]:
    return [Line(layer, _spots(part)) for part in shapely.get_parts(geometry) if part.length > 0.01]


def hatched(
    layer: str, geometry: BaseGeometry, step: float, *, crossed: bool = False, around: Iterable[Shape] = ()
) -> list[Shape]:
    """The hatching is drawn line by line, so that every format shows the same."""
    if geometry.is_empty:
        return []
    left, bottom, right, top = geometry.bounds
    rise = top - bottom
    starts = np.arange(left - rise, right, step * math.sqrt(2)).tolist()
    slopes = [(bottom, top), (top, bottom)][: 1 + crossed]
    strokes = shapely.linestrings([[(x, first), (x + rise, last)] for first, last in slopes for x in starts])
    windows = shapely.union_all([shapely.box(*bounds_of(shape)).buffer(0.5, 1) for shape in around])
    filled = geometry if windows.is_empty else geometry - windows
    pieces = shapely.get_parts(shapely.intersection(strokes, filled))
    return [*areas(layer, geometry), *lines(layer, pieces)]


def cross(layer: str, at: Spot, radius: float) -> list[Shape]:
    """A ring with cross-hairs."""
    (x, y), arm = at, 1.6 * radius
    hairs = (((x - arm, y), (x + arm, y)), ((x, y - arm), (x, y + arm)))
    return [Circle(layer, at, radius), *(Line(layer, hair) for hair in hairs)]


def rectangle(layer: str, bounds: Bounds) -> Area:
    left, bottom, right, top = bounds
    return Area(layer, (((left, bottom), (right, bottom), (right, top), (left, top)),))


def bounds_of(shape: Shape) -> Bounds:
    if isinstance(shape, Circle):
        (x, y), radius = shape.at, shape.radius
        return x - radius, y - radius, x + radius, y + radius
    if isinstance(shape, Label):
        left, y = shape.at[0] - shape.centred * shape.width / 2, shape.at[1]
        return left, y - shape.size / 2, left + shape.width, y + shape.size / 2
    xs, ys = zip(*(shape.points if isinstance(shape, Line) else shape.rings[0]), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def extent(shapes: Iterable[Shape], margin: float = 0.0) -> Bounds:
    left, bottom, right, top = zip(*map(bounds_of, shapes), strict=True)
    return min(left) - margin, min(bottom) - margin, max(right) + margin, max(top) + margin


def moved(shapes: Iterable[Shape], right: float, up: float) -> list[Shape]:
    def shift(points: Sequence[Spot]) -> tuple[Spot, ...]:
        return tuple((x + right, y + up) for x, y in points)

    def move(shape: Shape) -> Shape:
        if isinstance(shape, Line):
            return Line(shape.layer, shift(shape.points))
        if isinstance(shape, Area):
            return Area(shape.layer, tuple(map(shift, shape.rings)))
        return replace(shape, at=shift([shape.at])[0])

    return [move(shape) for shape in shapes]


def painting_order(shapes: Iterable[Shape]) -> list[Shape]:
    order = {layer: place for place, layer in enumerate(PENS)}
    return sorted(shapes, key=lambda shape: (isinstance(shape, Label), order[shape.layer]))
