"""Transient conduction in layered walls and in joints, with melting and freezing."""

from solver.transient.history import History
from solver.transient.march import solve_transient
from solver.transient.problem import SCHEMES, Boundary, Melting, Problem, layered_wall
from solver.transient.resolution import STEP_LIMIT
from solver.transient.signals import Constant, Harmonic, Signal, Tabulated

__all__ = [
    "SCHEMES",
    "STEP_LIMIT",
    "Boundary",
    "Constant",
    "Harmonic",
    "History",
    "Melting",
    "Problem",
    "Signal",
    "Tabulated",
    "layered_wall",
    "solve_transient",
]
