"""Exact view factors between rectangles that lie on the faces of a box."""

import math
from dataclasses import dataclass
from itertools import product

from solver.working import Term
from solver.working.terms import PI, atan, ln, sqrt

Span = tuple[float, float]


@dataclass(frozen=True)
class Rectangle:
    """Its extent along x, y and z; along `normal` both ends are the same."""

    normal: int
    spans: tuple[Span, ...]

    @property
    def area(self) -> float:
        return math.prod(high - low for axis, (low, high) in enumerate(self.spans) if axis != self.normal)

    def overlaps(self, other: "Rectangle") -> bool:
        if self.normal != other.normal or self.spans[self.normal] != other.spans[self.normal]:
            return False
        pairs = (
            pair for axis, pair in enumerate(zip(self.spans, other.spans, strict=True)) if axis != self.normal
        )
        return all(min(one[1], two[1]) - max(one[0], two[0]) > 1e-9 for one, two in pairs)


def exchange_area(one: Rectangle, two: Rectangle) -> float:
    """A₁·φ₁₂, m²: the fourfold integral's primitive, summed with alternating signs over the corners."""
    level, other_level = one.spans[one.normal][0], two.spans[two.normal][0]
    if one.normal == two.normal:
        if level == other_level:
            return 0.0
        u, v = (axis for axis in range(3) if axis != one.normal)
    else:
        u, v = two.normal, 3 - one.normal - two.normal
    summed = 0.0
    for i, j, k, m in product((0, 1), repeat=4):
        along = one.spans[v][j] - two.spans[v][m]
        if one.normal == two.normal:
            primitive = _facing(one.spans[u][i] - two.spans[u][k], along, level - other_level)
        else:
            across = math.hypot(one.spans[u][i] - other_level, two.spans[one.normal][k] - level)
            primitive = _adjoining(across, along)
        summed += (-1) ** (i + j + k + m) * primitive
    return abs(summed) / (2 * math.pi)


def _facing(x: float, y: float, gap: float) -> float:
    p, q = math.hypot(x, gap), math.hypot(y, gap)
    return y * p * math.atan(y / p) + x * q * math.atan(x / q) - gap**2 * math.log(math.hypot(p, y))


def _adjoining(across: float, along: float) -> float:
    if not (distance := math.hypot(across, along)):
        return 0.0
    return along * across * math.atan2(along, across) - (across**2 - along**2) * math.log(distance) / 2


def facing_factor(x: Term, y: Term) -> Term:
    """Between equal rectangles that face each other; x and y are their sides over the distance."""
    u, v = sqrt(1 + x**2), sqrt(1 + y**2)
    inner = ln(u * v / sqrt(1 + x**2 + y**2)) + x * v * atan(x / v) + y * u * atan(y / u)
    return 2 / (PI * x * y) * (inner - x * atan(x) - y * atan(y))


def adjoining_logarithms(w: Term, h: Term, s: Term) -> Term:
    def weighted(side: Term) -> Term:
        return side**2 * ln(side**2 * (1 + s) / ((1 + side**2) * s))

    return ln((1 + w**2) * (1 + h**2) / (1 + s)) + weighted(w) + weighted(h)


def adjoining_factor(w: Term, h: Term, s: Term, logarithms: Term) -> Term:
    """At right angles, from width w to height h, both over the shared edge; s = w² + h²."""
    return (w * atan(1 / w) + h * atan(1 / h) - sqrt(s) * atan(1 / sqrt(s)) + logarithms / 4) / (PI * w)


def corner_factor(x: Term, y: Term) -> Term:
    """From a small patch to a parallel panel whose corner it faces; x and y are sides over the distance."""
    u, v = sqrt(1 + x**2), sqrt(1 + y**2)
    return (x / u * atan(y / u) + y / v * atan(x / v)) / (2 * PI)
