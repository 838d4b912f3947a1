"""Joins the solid's conductances to its environments, and reads the heat flows back from a solution.

Surfaces are kept as short lists of nodes (flat indices), so nothing here passes over the whole grid.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray, IntArray
from solver.meshing.grid import Axes
from solver.network import Network, strides_of


@dataclass(frozen=True)
class Exchange:
    """Where one environment acts: through `conductance` on the `film` nodes, directly on the `held` ones."""

    temperature: float
    film: IntArray
    conductance: FloatArray
    held: IntArray


@dataclass(frozen=True)
class Assembly:
    """The network's unknowns are temperatures above `datum`, so its residual is the same on any scale.

    Held nodes are cut out of it; `cut_links` keeps their links as (held node, neighbour, conductance).
    """

    network: Network
    datum: float
    exchanges: Mapping[str, Exchange]
    held: IntArray
    held_temperature: FloatArray
    holders: IntArray
    cut_links: tuple[IntArray, IntArray, FloatArray]

    def temperatures(self, solution: FloatArray) -> FloatArray:
        values = np.ascontiguousarray(solution + self.datum)
        values.ravel()[self.held] = self.held_temperature
        return values

    def heat_flows(self, temperatures: FloatArray) -> dict[str, float]:
        """Positive into the solid. A held node supplies whatever leaves it by links and by other films."""
        values = temperatures.ravel()
        node, neighbour, conductance = self.cut_links
        supplied = np.zeros(len(self.held))
        np.add.at(
            supplied, np.searchsorted(self.held, node), conductance * (values[node] - values[neighbour])
        )
        flows = {}
        for name, exchange in self.exchanges.items():
            gained = exchange.conductance * (exchange.temperature - values[exchange.film])
            flows[name] = float(gained.sum())
            is_held = np.isin(exchange.film, self.held)
            supplied[np.searchsorted(self.held, exchange.film[is_held])] -= gained[is_held]
        for name, exchange in self.exchanges.items():
            flows[name] += float((supplied / self.holders)[np.searchsorted(self.held, exchange.held)].sum())
        return flows


def neighbours(nodes: IntArray, shape: tuple[int, ...]) -> Iterator[tuple[int, IntArray, IntArray]]:
    """For each direction: the axis, which of the nodes have a neighbour there, and its index."""
    for axis, (count, stride) in enumerate(zip(shape, strides_of(shape), strict=True)):
        position = nodes // stride % count
        for step in (-1, 1):
            which = np.flatnonzero((position + step >= 0) & (position + step < count))
            yield axis, which, nodes[which] + step * stride


def connect(axes: Axes, links: tuple[FloatArray, ...], exchanges: Mapping[str, Exchange]) -> Assembly:
    """Takes `links` over: those of held nodes are zeroed in place."""
    shape = links[0].shape
    datum = min(exchange.temperature for exchange in exchanges.values())
    leak, source = np.zeros(math.prod(shape)), np.zeros(math.prod(shape))
    for exchange in exchanges.values():
        leak[exchange.film] += exchange.conductance
        source[exchange.film] += exchange.conductance * (exchange.temperature - datum)

    # A node on the border of two held surfaces takes their mean.
    claims = np.concatenate([exchange.held for exchange in exchanges.values()])
    claimed = np.concatenate([np.full(len(e.held), float(e.temperature)) for e in exchanges.values()])
    held, claim_of, holders = np.unique(claims, return_inverse=True, return_counts=True)
    held_temperature = np.bincount(claim_of, claimed, len(held)) / holders

    cut = []
    for axis, which, neighbour in neighbours(held, shape):
        conductance = links[axis].ravel()[np.minimum(held[which], neighbour)]
        leak[neighbour] += conductance
        source[neighbour] += conductance * (held_temperature[which] - datum)
        cut.append((held[which], neighbour, conductance))
    for axis, which, neighbour in neighbours(held, shape):
        links[axis].ravel()[np.minimum(held[which], neighbour)] = 0
    leak[held] = source[held] = 0
    node, neighbour, conductance = (np.concatenate(column) for column in zip(*cut, strict=True))
    network = Network(axes, links, leak.reshape(shape), source.reshape(shape))
    return Assembly(
        network, datum, exchanges, held, held_temperature, holders, (node, neighbour, conductance)
    )
