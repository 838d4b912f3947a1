"""The rapid method: a wall's resistance from a few hours of its outer surface's temperature."""

from solver.rapid.film import Surroundings
from solver.rapid.fit import Fit, fit_resistance
from solver.rapid.method import Cooling, Doubts, RapidResult, rapid_resistance
from solver.rapid.wall import Slab

__all__ = [
    "Cooling",
    "Doubts",
    "Fit",
    "RapidResult",
    "Slab",
    "Surroundings",
    "fit_resistance",
    "rapid_resistance",
]
