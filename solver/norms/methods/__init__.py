"""The field methods on a few cells, with their working."""

from solver.norms.methods.analogy import AnalogyInputs, analogy_scales
from solver.norms.methods.cells import CutLayer
from solver.norms.methods.grid import GridInputs, Inclusion, grid_method
from solver.norms.methods.time_steps import MassiveLayer, TimeStepInputs, march_in_time

__all__ = [
    "AnalogyInputs",
    "CutLayer",
    "GridInputs",
    "Inclusion",
    "MassiveLayer",
    "TimeStepInputs",
    "analogy_scales",
    "grid_method",
    "march_in_time",
]
