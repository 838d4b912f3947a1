"""A paper model as a value: all that there is to cut, punch, glue and wire. Lengths are model metres."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making import Choices, Grade, Layer, Part
from lab.analogy.paper.edges import Edge
from lab.analogy.paper.strips import Finger
from solver.joint import Joint, Point

Sheet = tuple[float, float]


@dataclass(frozen=True)
class Resistor:
    """Stands in for fingers: it joins a painted stretch of the body's edge to an electrode."""

    environment: str
    at: Point
    squares: float
    """Its resistance over the ohms per square of the base grade."""
    contact: shapely.LineString
    to: Point
    """The nearest point of its electrode."""
    values: tuple[float, ...] = ()
    """Standard values in ohms, to be wired in series, for the sheet resistance that the stock states."""

    def ohms(self, sheet_resistance: float) -> float:
        return self.squares * sheet_resistance


@dataclass(frozen=True, eq=False)
class PaperModel:
    joint: Joint
    length_scale: float
    body: BaseGeometry
    """The joint's solid, less the cut-outs."""
    paper: BaseGeometry
    """All the paper as cut and punched: the body, the fingers and the margins under the electrodes."""
    electrodes: Mapping[str, BaseGeometry]
    """By environment."""
    resistors: tuple[Resistor, ...]
    narrowest: float
    """The width of the narrowest finger, neck of the body, or bridge between holes."""
    strip_widths: Mapping[str, float]
    """λ/(h·length scale) of the base material, before the allowance for slits; zero for a held surface."""
    fingers: tuple[Finger, ...]
    edges: tuple[Edge, ...]
    levels: Mapping[str, float]
    """The voltage of each electrode: 0 for the coldest environments and 1 for the warmest."""
    conductivity: float
    """What one sheet of the base grade stands for, in W/(m·K)."""
    grade: Grade
    """The base grade: the one whose sheet resistance is measured."""
    parts: tuple[Part, ...]
    """One for each material."""
    layers: tuple[Layer, ...]
    choices: Choices
    """With the base and every way filled in, so that they give this model again."""

    @property
    def size(self) -> Sheet:
        left, bottom, right, top = self.paper.bounds
        return right - left, top - bottom

    @property
    def is_one_sheet(self) -> bool:
        return all(part.way.kind == "sheets" for part in self.parts) and len(self.layers) == 1

    @cached_property
    def holes(self) -> BaseGeometry:
        """As polygons. Each part has the centres and the diameter of its own."""
        return shapely.MultiPolygon([disc for part in self.parts for disc in part.punched.geoms])

    @cached_property
    def foil(self) -> BaseGeometry:
        return self._made_as("foil")

    @cached_property
    def cut_outs(self) -> BaseGeometry:
        return self._made_as("cut-out")

    @cached_property
    def slits(self) -> tuple[shapely.LineString, ...]:
        """The middle line of each slit between two fingers, from the body outwards; `scissors.CUT` wide."""
        found = []
        for first, second in zip(self.fingers, (*self.fingers[1:], *self.fingers[:1]), strict=True):
            if first is not second and (slit := first.slit_to(second)):
                found.append(slit)
        return tuple(found[:1] if len(self.fingers) == 2 else found)

    def _made_as(self, kind: str) -> BaseGeometry:
        areas = [part.area for part in self.parts if part.way.kind == kind]
        return shapely.union_all(areas) if areas else shapely.Polygon()
