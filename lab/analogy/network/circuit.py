"""A resistor network as a value, and its voltages."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from lab.analogy.scales import temperature_span
from solver.arrays import FloatArray
from solver.joint import Joint

End = int | str
"""The index of a node, or the name of the environment whose electrode it is."""


@dataclass(frozen=True)
class Resistor:
    """`ohms` is the standard value, and `exact` what the joint asks for.

    `drawn` is where its two ends lie on the schematic, in grid steps.
    """

    ends: tuple[End, End]
    ohms: float
    exact: float
    drawn: tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True, eq=False)
class ResistorNetwork:
    """Nodes and resistors are numbered from 1, in the order in which they stand here."""

    joint: Joint
    series: str
    tolerance: float
    """As a share of the value."""
    pitch: float
    nodes: FloatArray
    """[n, 2], in the joint's metres."""
    drawn: FloatArray
    resistors: tuple[Resistor, ...]
    levels: Mapping[str, float]
    """The voltage of each electrode: 0 for the coldest environments and 1 for the warmest."""
    inner_surface: tuple[int, ...]
    """The nodes that face the warmest environments through a film."""
    resistance_scale: float
    """Thermal resistance in m·K/W for each ohm."""
    omitted: tuple[tuple[End, End], ...] = ()
    """The ends of the links that get no resistor, since it would change next to nothing."""

    @cached_property
    def incidence(self) -> FloatArray:
        """A row for each resistor, over the nodes and then the electrodes: +1 and −1 at its ends."""
        columns: dict[End, int] = {name: len(self.nodes) + place for place, name in enumerate(self.levels)}
        matrix = np.zeros((len(self.resistors), len(self.nodes) + len(self.levels)))
        for row, resistor in enumerate(self.resistors):
            matrix[row, [end if isinstance(end, int) else columns[end] for end in resistor.ends]] = 1, -1
        return matrix

    @cached_property
    def ohms(self) -> FloatArray:
        return np.array([resistor.ohms for resistor in self.resistors])

    def end_name(self, end: End) -> str:
        return str(end + 1) if isinstance(end, int) else f"E{list(self.levels).index(end) + 1}"


@dataclass(frozen=True, eq=False)
class Solution:
    """Potentials are shares of the supply, and currents are amperes for each volt of it."""

    network: ResistorNetwork
    siemens: FloatArray
    potential: FloatArray
    drops: FloatArray
    """Across each resistor, from its first end to its second."""
    impedance: FloatArray
    """[i, j] is the potential of node i for a unit current into node j, with the electrodes held."""

    @cached_property
    def currents(self) -> dict[str, float]:
        """From each electrode into the network."""
        feeds = self.network.incidence[:, len(self.potential) :].T @ (self.siemens * self.drops)
        return dict(zip(self.network.levels, feeds.tolist(), strict=True))

    @property
    def warm_current(self) -> float:
        return sum(amps for name, amps in self.currents.items() if self.network.levels[name] == 1)

    @property
    def span(self) -> float:
        return temperature_span(self.network.joint)

    @property
    def temperatures(self) -> FloatArray:
        joint = self.network.joint
        return joint.environments[joint.coldest].temperature + self.span * self.potential

    @property
    def heat_flow(self) -> float:
        """W/m from the warmest environments."""
        return self.warm_current * self.span / self.network.resistance_scale

    @property
    def coldest_inner_surface(self) -> float:
        joint = self.network.joint
        held = joint.environments[joint.warmest].temperature
        return float(self.temperatures[list(self.network.inner_surface)].min(initial=held))

    @cached_property
    def responses(self) -> FloatArray:
        """[node, resistor] is the potential for a unit current forced between that resistor's ends."""
        return self.impedance @ self.network.incidence[:, : len(self.potential)].T

    @cached_property
    def across(self) -> FloatArray:
        """The resistance of the whole network between each resistor's ends."""
        return np.asarray(
            np.einsum("rn,nr->r", self.network.incidence[:, : len(self.potential)], self.responses)
        )

    @property
    def power(self) -> FloatArray:
        """In each resistor, in watts at a supply of one volt."""
        return self.siemens * self.drops**2

    @cached_property
    def sensitivities(self) -> FloatArray:
        """[node, resistor] is the change of potential for a relative change of that resistance."""
        return self.responses * self.siemens * self.drops


def solve(
    network: ResistorNetwork, ohms: ArrayLike | None = None, levels: Mapping[str, float] | None = None
) -> Solution:
    """With the standard values and the network's own levels, unless others are given."""
    siemens = 1 / (network.ohms if ohms is None else np.asarray(ohms, dtype=np.float64))
    inner, outer = np.hsplit(network.incidence, [len(network.nodes)])
    forced = outer @ np.array([(levels or network.levels)[name] for name in network.levels])
    impedance = np.asarray(np.linalg.inv(inner.T @ (siemens[:, None] * inner)), dtype=np.float64)
    potential = -impedance @ (inner.T @ (siemens * forced))
    return Solution(network, siemens, potential, inner @ potential + forced, impedance)
