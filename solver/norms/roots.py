"""The one root finder of the norms. SciPy takes too long to import for a check that follows each key."""

from collections.abc import Callable


def bisect(rising: Callable[[float], float], low: float, high: float) -> float:
    """The root of a rising function, or the end beyond which it lies."""
    for _step in range(48):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2
