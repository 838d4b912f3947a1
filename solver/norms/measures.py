"""The units, plausible ranges and choices that many inputs share."""

from typing import Any

from solver.norms.inputs import Measure, given
from solver.notation import N_

AIR = Measure("°C", -80, 80)
SURFACE = Measure("°C", -80, 300)
LENGTH = Measure(N_("m"), 0.01, 150)
OFFSET = Measure(N_("m"), 0, 150)
THICKNESS = Measure(N_("m"), 0.0001, 3)
AREA = Measure(N_("m²"), 0.0001, 1e6)
VOLUME = Measure(N_("m³"), 0.001, 1e7)
FLOW = Measure(N_("m³/h"), 0, 1e7)
SPEED = Measure(N_("m/s"), 0, 60)
POWER = Measure(N_("W"), 0, 1e8)
SIGNED_POWER = Measure(N_("W"), -1e8, 1e8)
RESISTANCE = Measure(N_("m²·K/W"), 0.01, 30)
COEFFICIENT = Measure(N_("W/(m²·K)"), 0.1, 200)
CONDUCTIVITY = Measure(N_("W/(m·K)"), 0.002, 450)
DENSITY = Measure(N_("kg/m³"), 5, 12000)
HUMIDITY = Measure("%", 1, 100)
PER_CENT = Measure("%", 0, 100)
SHARE = Measure("", 0, 1)
POSITIVE_SHARE = Measure("", 0.001, 1)
DAYS = Measure(N_("days"), 1, 366)
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
COMPASS = {
    "N": N_("north"),
    "NE": N_("north-east"),
    "E": N_("east"),
    "SE": N_("south-east"),
    "S": N_("south"),
    "SW": N_("south-west"),
    "W": N_("west"),
    "NW": N_("north-west"),
}


def inside_air() -> Any:
    return given(N_("Indoor air temperature"), "t_i", AIR, 20.0)


def outside_air() -> Any:
    return given(N_("Outdoor air temperature"), "t_e", AIR, city="design_temperature")


def inner_film() -> Any:
    return given(N_("Inner surface coefficient"), "α_i", COEFFICIENT, 8.7)


def outer_film() -> Any:
    return given(N_("Outer surface coefficient"), "α_e", COEFFICIENT, 23.0)
