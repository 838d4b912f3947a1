"""The limits on a building's heat demand, by its kind and its storeys. None is an empty cell of the table."""

from bisect import bisect_left

from solver.working import Quantity, Term
from solver.working.terms import interpolated

Row = tuple[float | None, ...]
# The columns are 1, 2, 3, 4-5, 6-7, 8-9, 10-11, and 12 storeys or more.
TOP_STOREYS = (1, 2, 3, 5, 7, 9, 11)
# kJ/(m³·K·day)
BY_VOLUME_2003: dict[str, Row] = {
    "dwelling": (None, None, None, 31, 29, 27.5, 26, 25),
    "public": (42, 38, 36, 32, 31, 29.5, 28, None),
    "medical": (34, 33, 32, 31, 30, 29, 28, None),
    "preschool": (45, 45, 45, None, None, None, None, None),
    "service": (23, 22, 21, 20, 20, None, None, None),
    "office": (36, 34, 33, 27, 24, 22, 20, 20),
}
# kJ/(m²·K·day)
BY_AREA_2003: dict[str, Row] = {"dwelling": (None, None, None, 85, 80, 76, 72, 70)}
# kJ/(m²·K·day), by storeys and then by heated area
HOUSES_2003: dict[int, dict[float, float]] = {
    1: {60: 140, 100: 125, 150: 110, 250: 100},
    2: {100: 135, 150: 120, 250: 105, 400: 90, 600: 80, 1000: 70},
    3: {150: 130, 250: 110, 400: 95, 600: 85, 1000: 75},
    4: {250: 115, 400: 100, 600: 90, 1000: 80},
}
# W/(m³·K)
BY_VOLUME_2012: dict[str, Row] = {
    "dwelling": (0.455, 0.414, 0.372, 0.359, 0.336, 0.319, 0.301, 0.290),
    "public": (0.487, 0.440, 0.417, 0.371, 0.359, 0.342, 0.324, 0.311),
    "medical": (0.394, 0.382, 0.371, 0.359, 0.348, 0.336, 0.324, 0.311),
    "preschool": (0.521, 0.521, 0.521, None, None, None, None, None),
    "service": (0.266, 0.255, 0.243, 0.232, 0.232, None, None, None),
    "office": (0.417, 0.394, 0.382, 0.313, 0.278, 0.255, 0.232, 0.232),
}


def tabulated_limit(table: dict[str, Row], building: str, storeys: int) -> float | None:
    return table[building][bisect_left(TOP_STOREYS, storeys)] if building in table else None


def house_limit(storeys: int, area: Quantity) -> Term | None:
    column = HOUSES_2003.get(storeys, {})
    # The table's first row stands for 60 m² or less, and its last for 1000 m² or more.
    if not column or not min(column) <= min(max(area.value, 60), 1000) <= max(column):
        return None
    return interpolated(area, list(column), list(column.values()))


def efficiency_class(deviation: float) -> str:
    """The class of 2003, by the per cent over the limit, rounded half away from zero."""
    if deviation <= -50.5:
        return "A"
    if deviation <= -9.5:
        return "B"
    return "C" if deviation < 5.5 else "D" if deviation < 75.5 else "E"
