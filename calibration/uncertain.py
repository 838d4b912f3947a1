"""Values that remember where their uncertainty comes from, so that sums and differences get it right.

Propagation is linear, as in the GUM (JCGM 100:2008, 5.2), and works on a logger's whole column at once.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
COVERAGE = 0.95


@dataclass(frozen=True, eq=False)
class Influence:
    """One line of a budget: the change in each value that one standard deviation of a cause makes.

    `effect` has the values' shape and one more axis, over the cause's independent parts. A `shared`
    cause acts on all values together, and is the same cause wherever `name` and `source` recur.
    Any other strikes each reading afresh. Influences of one `source` rest on one estimate of a variance.
    """

    name: str
    source: str
    effect: FloatArray
    shared: bool = True
    dof: float = math.inf

    @property
    def variance(self) -> FloatArray:
        return np.asarray(np.sum(self.effect**2, axis=-1))


@dataclass(frozen=True, eq=False)
class Uncertain:
    """One value (an array of no dimensions; `float()` takes it) or a row of them. A gap is NaN."""

    value: FloatArray
    influences: tuple[Influence, ...] = ()

    def __float__(self) -> float:
        return float(self.value)

    @property
    def uncertainty(self) -> FloatArray:
        """The standard uncertainty of each value."""
        return np.asarray(np.sqrt(sum((each.variance for each in self.influences), 0.0 * self.value)))

    @property
    def budget(self) -> dict[str, FloatArray]:
        """The standard uncertainty by name of influence."""
        names = dict.fromkeys(each.name for each in self.influences)
        return {name: self.only(name).uncertainty for name in names}

    @property
    def dof(self) -> FloatArray:
        """Effective degrees of freedom, by Welch and Satterthwaite (GUM G.4.1)."""
        total, spread = self.uncertainty**2, np.zeros(self.value.shape)
        for source, dof in {(each.source, each.dof) for each in self.influences}:
            variance = sum(e.variance for e in self.influences if (e.source, e.dof) == (source, dof))
            spread = spread + (variance / np.where(total > 0, total, 1.0)) ** 2 / dof
        return np.asarray(np.divide(1.0, spread, out=np.full(self.value.shape, math.inf), where=spread != 0))

    @property
    def coverage_factor(self) -> FloatArray:
        from scipy.special import stdtrit

        return np.asarray(stdtrit(np.minimum(self.dof, 1e9), (1 + COVERAGE) / 2))

    @property
    def expanded(self) -> FloatArray:
        """The half-width of the 95 % interval."""
        return np.asarray(self.coverage_factor * self.uncertainty)

    def covariance(self) -> FloatArray:
        """The full matrix. For a long row, `mean` and `weighted_sum` need far less memory."""
        matrix = np.zeros((self.value.size, self.value.size))
        for each in self.influences:
            effect = each.effect.reshape(self.value.size, -1)
            matrix += effect @ effect.T if each.shared else np.diag(each.variance.ravel())
        return matrix

    def only(self, *names: str) -> "Uncertain":
        return Uncertain(self.value, tuple(each for each in self.influences if each.name in names))

    def systematic(self) -> "Uncertain":
        """Without the noise of single readings, for a caller who estimates that from its own data."""
        return Uncertain(self.value, tuple(each for each in self.influences if each.shared))

    def __getitem__(self, index: int | slice | NDArray[np.bool_] | NDArray[np.intp]) -> "Uncertain":
        picked = tuple(replace(each, effect=each.effect[index]) for each in self.influences)
        return Uncertain(np.asarray(self.value[index]), picked)

    def weighted_sum(self, weights: ArrayLike) -> "Uncertain":
        """A value of weight zero may be a gap."""
        every = np.broadcast_to(np.asarray(weights, dtype=float), self.value.shape)
        kept, used = self[every != 0], every[every != 0]
        summed = [
            replace(e, effect=used @ e.effect if e.shared else np.sqrt([used**2 @ e.variance]))
            for e in kept.influences
        ]
        return Uncertain(np.asarray(used @ kept.value), tuple(summed))

    def mean(self) -> "Uncertain":
        """Over the values that are not gaps."""
        present = np.isfinite(self.value)
        return self.weighted_sum(present / present.sum() if present.any() else math.nan)

    def __add__(self, other: "Uncertain | float") -> "Uncertain":
        other = _lifted(other)
        return propagate(self.value + other.value, [(1.0, self), (1.0, other)])

    def __sub__(self, other: "Uncertain | float") -> "Uncertain":
        other = _lifted(other)
        return propagate(self.value - other.value, [(1.0, self), (-1.0, other)])

    def __mul__(self, other: "Uncertain | float") -> "Uncertain":
        other = _lifted(other)
        return propagate(self.value * other.value, [(other.value, self), (self.value, other)])

    def __truediv__(self, other: "Uncertain | float") -> "Uncertain":
        other = _lifted(other)
        quotient = self.value / other.value
        return propagate(quotient, [(1 / other.value, self), (-quotient / other.value, other)])


def _lifted(value: Uncertain | float) -> Uncertain:
    return value if isinstance(value, Uncertain) else Uncertain(np.asarray(value, dtype=float))


def propagate(value: ArrayLike, inputs: Iterable[tuple[ArrayLike, Uncertain]]) -> Uncertain:
    """A function's value, given its derivative by each input. The inputs come from different readings."""
    result = np.asarray(value, dtype=float)
    merged: dict[tuple[str, str], Influence] = {}
    for derivative, given in inputs:
        for each in given.influences:
            effect = (np.ones(result.shape) * np.asarray(derivative))[..., None] * each.effect
            if earlier := merged.get((each.name, each.source)):
                effect = effect + earlier.effect if each.shared else np.hypot(effect, earlier.effect)
            merged[each.name, each.source] = replace(each, effect=effect)
    return Uncertain(result, tuple(merged.values()))
