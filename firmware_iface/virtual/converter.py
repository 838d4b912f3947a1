"""The converter of a 6½-digit meter: ranges, noise, quantisation and overload."""

import math
import random
from collections.abc import Callable, Sequence

Signal = Callable[[int], float | None]  # a channel's true value; None for an open input

OVERLOAD = 9.9e37
OHM_RANGES = (1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8)
_OVERRANGE = 1.2
_TERMINALS_CELSIUS = 23.0
_RESOLUTION, _NOISE = 1e-6, 3e-6  # of the range, at one mains cycle


class Converter:
    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)

    def convert(self, value: float | None, ranges: Sequence[float], cycles: float = 1.0) -> str:
        """Read on the lowest of `ranges` that holds the value, and print as the meter does."""
        if value is None or math.isnan(value):
            return f"{OVERLOAD:+.8E}"
        span = next((span for span in ranges if abs(value) <= _OVERRANGE * span), None)
        if span is None:
            return f"{math.copysign(OVERLOAD, value):+.8E}"
        noisy = self._random.gauss(value, _NOISE * span / math.sqrt(cycles))
        step = _RESOLUTION * span
        return f"{round(noisy / step) * step:+.8E}"

    def thermocouple(self, celsius: float | None, open_check: bool) -> str:
        """Unless it is checked for, an open couple reads as noise about the terminals' own temperature."""
        if celsius is None and not open_check:
            celsius = self._random.gauss(_TERMINALS_CELSIUS, 2.0)
        return self.convert(celsius, (1000.0,))


def unwired(channel: int) -> None:
    """The signal of inputs that nothing is connected to."""


def fixed_range(ranges: Sequence[float], expected: float) -> tuple[float]:
    return (next((span for span in ranges if expected <= span), ranges[-1]),)
