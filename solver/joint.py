"""A building joint as a frozen value: metres, W/(m·K) and °C."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.working import Origin

Point = tuple[float, ...]

ABSOLUTE_ZERO = -273.15
WATER_CAPACITY = 41.9
"""J/(kg·K) that each per cent of moisture by mass adds to a material's heat capacity."""


@dataclass(frozen=True)
class Material:
    """`origins` says, by field, where a figure came from when the user did not write it."""

    conductivity: float
    density: float | None = None
    heat_capacity: float | None = None
    origins: Mapping[str, Origin] = field(default_factory=dict, compare=False, repr=False)


@dataclass(frozen=True)
class Environment:
    """Air behind a surface film. With no film `resistance` the surface is held at `temperature`."""

    temperature: float
    resistance: float = 0.0
    humidity: float | None = None


@dataclass(frozen=True)
class Box:
    low: Point
    high: Point


@dataclass(frozen=True)
class Polygon:
    vertices: tuple[Point, ...]


@dataclass(frozen=True)
class Circle:
    center: Point
    radius: float


Shape = Box | Polygon | Circle


def bounds(shape: Shape) -> Box:
    """The smallest box that holds the shape."""
    if isinstance(shape, Box):
        return shape
    if isinstance(shape, Circle):
        return Box(
            tuple(c - shape.radius for c in shape.center), tuple(c + shape.radius for c in shape.center)
        )
    columns = list(zip(*shape.vertices, strict=True))
    return Box(tuple(map(min, columns)), tuple(map(max, columns)))


@dataclass(frozen=True)
class Region:
    """A shape filled with the material or the environment that `fill` names."""

    fill: str
    shape: Shape


@dataclass(frozen=True)
class Joint:
    """Regions are painted in order, later over earlier. Only a face towards an environment passes heat."""

    materials: Mapping[str, Material]
    environments: Mapping[str, Environment]
    regions: tuple[Region, ...]
    points: Mapping[str, Point] = field(default_factory=dict)
    title: str = ""
    norms: Mapping[str, object] = field(default_factory=dict, compare=False)
    """What the file says of the normative checks, as written. It has no part in the field."""

    @property
    def dimensions(self) -> int:
        return len(bounds(self.regions[0].shape).low)

    @property
    def warmest(self) -> str:
        return max(self._painted_environments(), key=lambda name: self.environments[name].temperature)

    @property
    def coldest(self) -> str:
        return min(self._painted_environments(), key=lambda name: self.environments[name].temperature)

    def _painted_environments(self) -> list[str]:
        fills = {region.fill for region in self.regions}
        return [name for name in self.environments if name in fills]
