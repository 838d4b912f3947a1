"""Boundary values as functions of time, in seconds from the start."""

import math
from bisect import bisect_right
from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray


@dataclass(frozen=True)
class Constant:
    value: float

    def __call__(self, time: float) -> float:
        return self.value


@dataclass(frozen=True)
class Harmonic:
    """A cosine that is highest at the time `peak`."""

    mean: float
    amplitude: float
    period: float
    peak: float = 0.0

    def __call__(self, time: float) -> float:
        return self.mean + self.amplitude * math.cos(2 * math.pi * (time - self.peak) / self.period)


@dataclass(frozen=True)
class Tabulated:
    """Straight lines between values at rising times. With `repeat` the table starts again where it ends."""

    times: tuple[float, ...]
    values: tuple[float, ...]
    repeat: bool = False

    def __call__(self, time: float) -> float:
        times, values = self.times, self.values
        if self.repeat:
            time = times[0] + (time - times[0]) % (times[-1] - times[0])
        row = min(max(bisect_right(times, time), 1), len(times) - 1)
        share = min(max((time - times[row - 1]) / (times[row] - times[row - 1]), 0), 1)
        return values[row - 1] + share * (values[row] - values[row - 1])


Signal = Constant | Harmonic | Tabulated


def longest_step(signal: Signal) -> float:
    """The longest time step that still follows the signal's shape."""
    if isinstance(signal, Tabulated):
        return float(np.diff(signal.times).min())
    return signal.period / 24 if isinstance(signal, Harmonic) else math.inf


def last_wave(times: FloatArray, values: FloatArray, period: float) -> Harmonic:
    """The cosine that fits the last period of a series best."""
    last = times > times[-1] - period * (1 - 1e-9)
    angle = 2 * np.pi * times[last] / period
    terms = np.column_stack([np.ones_like(angle), np.cos(angle), np.sin(angle)])
    mean, cosine, sine = np.linalg.lstsq(terms, values[last])[0].tolist()
    peak = math.atan2(sine, cosine) / (2 * math.pi) % 1 * period
    return Harmonic(mean, math.hypot(cosine, sine), period, peak)
