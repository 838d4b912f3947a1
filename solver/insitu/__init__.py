"""A wall's resistance from heat flux and temperatures logged on site."""

from solver.insitu.budget import Estimate
from solver.insitu.conditions import CONDITIONS, condition_labels
from solver.insitu.live import Running, running
from solver.insitu.series import Sensors, Series, Wall
from solver.insitu.zone import ZoneResult, analyse_series

__all__ = [
    "CONDITIONS",
    "Estimate",
    "Running",
    "Sensors",
    "Series",
    "Wall",
    "ZoneResult",
    "analyse_series",
    "condition_labels",
    "running",
]
