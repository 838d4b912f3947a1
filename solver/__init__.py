"""Physics: joints, grids and temperature fields."""

from importlib import import_module
from typing import TYPE_CHECKING

from solver.errors import ConvergenceError, InputError
from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region
from solver.progress import Cancelled

if TYPE_CHECKING:
    from solver.field import Field
    from solver.steady import solve_joint

__all__ = [
    "Box",
    "Cancelled",
    "Circle",
    "ConvergenceError",
    "Environment",
    "Field",
    "InputError",
    "Joint",
    "Material",
    "Polygon",
    "Region",
    "solve_joint",
]

# These need NumPy, which `teplolab --help` must not wait for.
_LAZY = {"Field": "solver.field", "solve_joint": "solver.steady"}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(name)
    return getattr(import_module(_LAZY[name]), name)
