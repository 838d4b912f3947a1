"""How the heat in the nodes and the conductance of the links depend on temperature."""

import numpy as np

from solver.arrays import FloatArray, IntArray
from solver.transient.mesh import Mesh
from solver.transient.problem import ConductivityTable, Problem


class Enthalpy:
    """Each node's heat, in joules: a rising broken line with a knot at each limit of a melting range.

    The tables are indexed [stretch of the line, node]; stretch k ends at knot k.
    """

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        melting = {name: law for name, law in problem.melting.items() if name in mesh.volumes}
        self._knots = np.unique([limit for law in melting.values() for limit in law.limits] or [0.0])
        self._starts = np.append(self._knots[0], self._knots)
        self._nodes = np.arange(len(mesh.nodes))
        middles = np.concatenate([[-np.inf], (self._knots[1:] + self._knots[:-1]) / 2, [np.inf]])
        self._sensible, latent = np.zeros((2, len(middles), len(mesh.nodes)))
        for name, volume in mesh.volumes.items():
            capacity = np.full(len(middles), problem.volumetric_capacity(name))
            if law := melting.get(name):
                density, (low, high) = problem.joint.materials[name].density or 0.0, law.limits
                if law.liquid_heat_capacity:
                    capacity = np.interp(
                        middles, law.limits, [capacity[0], density * law.liquid_heat_capacity]
                    )
                melts = (middles > low) & (middles < high)
                latent += np.outer(melts * density * law.latent_heat / (high - low), volume)
            self._sensible += np.outer(capacity, volume)
        # A node at the very tip of a slanted face may have links and no volume to speak of.
        np.maximum(self._sensible, 1e-15 * self._sensible.max(), out=self._sensible)
        self._slopes = self._sensible + latent
        gains = self._slopes[:-1] * np.diff(self._starts)[:, None]
        self._heats = np.vstack([np.zeros(len(mesh.nodes)), np.cumsum(gains, axis=0)])
        self.linear = not melting
        self.least_capacity: FloatArray = self._sensible.min(axis=0)

    def heat(self, temperature: FloatArray) -> FloatArray:
        if self.linear:
            return self.least_capacity * temperature
        stretch, nodes = self._stretch(temperature)
        rise = temperature - self._starts[stretch]
        return np.asarray(self._heats[stretch, nodes] + self._slopes[stretch, nodes] * rise)

    def temperature(self, heat: FloatArray) -> FloatArray:
        if self.linear:
            return heat / self.least_capacity
        at = (heat >= self._heats[1:]).sum(axis=0), self._nodes
        return np.asarray(self._starts[at[0]] + (heat - self._heats[at]) / self._slopes[at])

    def capacity(self, temperature: FloatArray) -> FloatArray:
        """The slope of the line, latent heat included."""
        return self.least_capacity if self.linear else self._slopes[self._stretch(temperature)]

    def sensible_capacity(self, temperature: FloatArray) -> FloatArray:
        return self.least_capacity if self.linear else self._sensible[self._stretch(temperature)]

    def _stretch(self, temperature: FloatArray) -> tuple[IntArray, IntArray]:
        return np.searchsorted(self._knots, temperature, side="right"), self._nodes


class Conduction:
    """A link conducts with the mean of λ over the temperatures between its ends (Kirchhoff's transform).

    That is exact for steady flow, and has no jump when a node melts.
    """

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        self._mesh = mesh
        self._fixed = mesh.conductance.copy()
        self.greatest = mesh.conductance.copy()
        self._varying: list[tuple[IntArray, FloatArray, FloatArray]] = []
        for name, part in mesh.parts.items():
            if curve := _curve(problem, name):
                links, table = np.flatnonzero(part), np.array(curve, dtype=float).T
                shape = part[links] / problem.joint.materials[name].conductivity
                self._fixed -= part
                self.greatest[links] += shape * table[1].max() - part[links]
                self._varying.append((links, shape, table))
        self._fixed = self._fixed.clip(min=0)
        self.linear = not self._varying

    def conductance(self, temperature: FloatArray) -> FloatArray:
        if self.linear:
            return self._fixed
        total = self._fixed.copy()
        for links, shape, table in self._varying:
            ends = temperature[self._mesh.near[links]], temperature[self._mesh.far[links]]
            total[links] += shape * _mean_between(table, np.minimum(*ends), np.maximum(*ends) + 1e-9)
        return total


def _curve(problem: Problem, name: str) -> ConductivityTable:
    """The conductivity of a material through both phases; empty if it is constant."""
    curve, law = problem.conductivities.get(name, ()), problem.melting.get(name)
    if law is None or law.liquid_conductivity is None:
        return curve
    low, high = law.limits
    solid = np.array(curve or [(low, problem.joint.materials[name].conductivity)], dtype=float)
    colder = (pair for pair in curve if pair[0] < low)
    return (*colder, (low, float(np.interp(low, solid[:, 0], solid[:, 1]))), (high, law.liquid_conductivity))


def _mean_between(table: FloatArray, low: FloatArray, high: FloatArray) -> FloatArray:
    """Summed stretch by stretch, since a difference of two integrals loses its digits as the ends meet."""
    knots, values = table
    limits = np.clip(np.concatenate([[-np.inf], knots, [np.inf]])[:, None], low, high)
    middles = np.interp((limits[1:] + limits[:-1]) / 2, knots, values)
    return np.asarray((middles * (limits[1:] - limits[:-1])).sum(axis=0) / (high - low))
