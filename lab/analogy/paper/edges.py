"""The surfaces of a paper model, as smooth edges between corners. Lengths are model metres."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from lab.analogy.making.scissors import HAIR
from solver.arrays import FloatArray

CORNER_ANGLE = math.radians(15)
"""A smaller turn is a step along a curve."""


@dataclass(frozen=True)
class Edge:
    """A stretch of surface with no corner in it. The body lies on its left."""

    environment: str
    line: shapely.LineString
    material: str = ""
    """A material of the stack of paper that it bounds."""
    conductance: float = 1.0
    """Of that stack, over one sheet of the base grade; zero for foil, which takes no fingers."""

    def point(self, distance: float) -> FloatArray:
        return np.array(self.line.interpolate(max(distance, 0.0)).coords[0])

    def part(self, start: float, end: float) -> "Edge":
        return replace(self, line=substring(self.line, start, end))

    def divided(self, count: int) -> list["Edge"]:
        step = self.line.length / count
        return [self.part(i * step, (i + 1) * step) for i in range(count)]

    @property
    def vertices(self) -> FloatArray:
        return np.array(self.line.coords)

    @property
    def turns(self) -> FloatArray:
        """The angle at each inner vertex; positive where the body is convex."""
        return _turns(self.vertices)


def outward(start: FloatArray, end: FloatArray) -> FloatArray:
    """The unit normal that points away from the body."""
    dx, dy = end - start
    return np.asarray(np.array([dy, -dx]) / math.hypot(dx, dy))


def _turns(vertices: FloatArray) -> FloatArray:
    steps = np.diff(vertices, axis=0)
    headings = np.arctan2(steps[:, 1], steps[:, 0])
    return np.asarray((np.diff(headings) + np.pi) % (2 * np.pi) - np.pi)


def _rings(body: BaseGeometry) -> list[FloatArray]:
    """Closed outlines with the body on their left and no vertex in the middle of a straight side."""
    parts = [shapely.geometry.polygon.orient(part) for part in shapely.get_parts(body.simplify(HAIR / 10))]
    return [np.array(ring.coords) for part in parts for ring in (part.exterior, *part.interiors)]


def inner_corners(body: BaseGeometry) -> FloatArray:
    """The re-entrant corners of the body, where strips run into each other."""
    found = [ring[:-1][_turns(np.vstack([ring[-2], ring])) < -CORNER_ANGLE] for ring in _rings(body)]
    return np.vstack(found)


def edges_of(body: BaseGeometry, environment: str, contact: BaseGeometry) -> list[Edge]:
    """Split the lines along which `body` meets an environment at their corners."""
    lines = [part for part in shapely.get_parts(contact) if part.length > HAIR]
    edges: list[Edge] = []
    if not lines:
        return edges
    for line in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))):
        vertices = np.array(line.simplify(HAIR / 10).coords)
        corners = 1 + np.flatnonzero(np.abs(_turns(vertices)) > CORNER_ANGLE)
        for first, last in zip([0, *corners], [*corners, len(vertices) - 1], strict=True):
            run = vertices[first : last + 1]
            longest = int(np.argmax(np.hypot(*np.diff(run, axis=0).T)))
            start, end = run[longest : longest + 2]
            if shapely.contains_xy(body, *((start + end) / 2 + 10 * HAIR * outward(start, end))):
                run = run[::-1]
            edges.append(Edge(environment, shapely.LineString(run)))
    return [edge for edge in edges if edge.line.length > 100 * HAIR]
