"""The resistor-network model of a joint: its design, its cost in accuracy, and its measurement."""

from lab.analogy.network.circuit import ResistorNetwork, Solution, solve
from lab.analogy.network.design import SERIES, Wishes, design_network
from lab.analogy.network.preparation import NetworkPreparation, prepare_network
from lab.analogy.network.spice import netlist

__all__ = [
    "SERIES",
    "NetworkPreparation",
    "ResistorNetwork",
    "Solution",
    "Wishes",
    "design_network",
    "netlist",
    "prepare_network",
    "solve",
]
