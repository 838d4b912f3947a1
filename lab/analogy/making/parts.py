"""The materials of a joint as they lie on the model, and the layers to cut. Lengths are model metres."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.perforation import Punching
from lab.analogy.making.scissors import HAIR, bridged
from lab.analogy.making.stock import Grade
from lab.analogy.making.ways import Way
from solver.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Part:
    material: str
    way: Way
    area: BaseGeometry
    conductance: float
    """Over that of one sheet of the base grade, holes included: 0 for a cut-out, infinite for foil."""
    holes: FloatArray
    """The centres [n, 2] of holes `way.hole` across."""
    spots: FloatArray
    """Where to probe between the holes."""

    @property
    def punched(self) -> BaseGeometry:
        discs = shapely.buffer(shapely.points(self.holes), self.way.hole / 2, quad_segs=12)
        return shapely.MultiPolygon(list(discs))


@dataclass(frozen=True, eq=False)
class Layer:
    """One sheet to cut. Layer 1 of each grade lies on the board, and the next are glued on top of it."""

    grade: Grade
    number: int
    outline: BaseGeometry
    """With its fingers and the margins under the electrodes, before the holes are punched."""


def joined(areas: Iterable[BaseGeometry]) -> BaseGeometry:
    """One area, with no hairline left where slanted faces meet."""
    return bridged(shapely.union_all(list(areas)), 2 * HAIR)


def stacks(ways: Mapping[str, Way]) -> Iterator[tuple[Grade, int, tuple[str, ...]]]:
    """Each layer of each grade, with the materials that it covers."""
    laid = {name: way for name, way in ways.items() if way.kind != "cut-out"}
    for grade in dict.fromkeys(way.grade for way in laid.values()):
        heights = {name: way.layers for name, way in laid.items() if way.grade == grade}
        for level in range(1, max(heights.values()) + 1):
            yield grade, level, tuple(name for name, height in heights.items() if height >= level)


def make_part(
    material: str, way: Way, area: BaseGeometry, body: BaseGeometry, base: Grade, least: float
) -> Part:
    conductance, none = way.layers * base.ohms / way.grade.ohms, np.empty((0, 2))
    if way.kind == "perforated":
        rows = Punching(area, body.boundary, least).rows(way.hole, way.pitch)
        return Part(material, way, area, conductance * rows.share, rows.centres, rows.spots)
    return Part(
        material, way, area, {"foil": math.inf, "cut-out": 0.0}.get(way.kind, conductance), none, none
    )
