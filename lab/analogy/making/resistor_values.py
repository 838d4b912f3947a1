"""The standard values of resistors (IEC 60063)."""

import math

_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)
SERIES = {
    "E12": tuple(10 * value for value in _E24[::2]),
    "E24": tuple(10 * value for value in _E24),
    "E96": tuple(round(100 * 10 ** (step / 96)) for step in range(96)),
}


def values_about(ohms: float, series: str) -> list[float]:
    """The values of the decade that holds `ohms`, and of the decades on either side."""
    power = math.floor(math.log10(ohms)) - 2
    return [float(f"{value}e{power + shift}") for shift in (-1, 0, 1) for value in SERIES[series]]


def nearest_value(ohms: float, series: str) -> float:
    return min(values_about(ohms, series), key=lambda value: abs(math.log(value / ohms)))


def values_in_series(ohms: float, series: str) -> tuple[float, ...]:
    """One value if it is within 1 %; otherwise two that add up to `ohms`."""
    if abs((single := nearest_value(ohms, series)) / ohms - 1) <= 0.01:
        return (single,)
    first = max(value for value in values_about(ohms, series) if value < ohms)
    return first, nearest_value(ohms - first, series)
