"""θ = 1 − erfcx(α·√(τ·R/C)), solved for R: row by row, and by least squares for any number of points.

The interval is read from the profile of the squared residuals. It allows for noise, for the error of the
first reading and for an offset of the air's thermometer.
"""

from dataclasses import dataclass
from gettext import gettext as _

import numpy as np
from scipy.special import erfcx

from solver.arrays import FloatArray
from solver.progress import Progress, silent

LEAST, MOST = 0.01, 100.0
"""m²·K/W. No wall lies outside, so an interval that reaches either end is open."""
_TRIALS = np.linspace(np.log(LEAST), np.log(MOST), 369)
_POINTS_AT_ONCE = 8192
COVERAGE = 1.96


@dataclass(frozen=True, eq=False)
class Fit:
    """One value a point. `resistance` is NaN where no R fits; `low` is 0 and `high` infinite where open.

    The interval covers the temperatures' errors alone. `scatter` is the rms residual, K.
    """

    resistance: FloatArray
    low: FloatArray
    high: FloatArray
    scatter: FloatArray


def excess(beta: FloatArray) -> FloatArray:
    """The share of the way from its first temperature to the air's that the surface has gone."""
    return np.asarray(1 - erfcx(beta))


def root_of(theta: FloatArray) -> FloatArray:
    """The β at which `excess` is θ: 0 for θ ≤ 0, and infinite for θ ≥ 1."""
    low, high = np.full(theta.shape, -25.0), np.full(theta.shape, 25.0)
    for _halving in range(60):
        middle = (low + high) / 2
        short = excess(np.exp(middle)) < theta
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return np.select([theta <= 0, theta >= 1, np.isnan(theta)], [0.0, np.inf, np.nan], np.exp(low))


def fit_resistance(
    pace: FloatArray,
    first: FloatArray,
    surface: FloatArray,
    air: FloatArray,
    tolerance: float,
    progress: Progress = silent,
) -> Fit:
    """Fit surface[point, row], which began at first[point], under air[row]; `pace` is α·√(τ/C) by row.

    NaN readings are left out. `tolerance` is a thermometer's error at 95 %, K.
    """
    beta = pace[:, None] * np.exp(_TRIALS / 2)
    theta = excess(beta)
    slope = beta * (1 / np.sqrt(np.pi) - beta * erfcx(beta))  # dθ/d(ln R)
    parts = []
    for start in range(0, len(first), _POINTS_AT_ONCE):
        progress(_("Fitting each pixel"), start, len(first))
        some = slice(start, start + _POINTS_AT_ONCE)
        moved, drive = surface[some] - first[some, None], air - first[some, None]
        parts.append(_fit(theta, slope, moved, drive, tolerance / COVERAGE))
    return Fit(*map(np.concatenate, zip(*parts, strict=True)))


def _fit(
    theta: FloatArray, slope: FloatArray, moved: FloatArray, drive: FloatArray, sigma: float
) -> tuple[FloatArray, ...]:
    known = np.isfinite(moved) & np.isfinite(drive)
    moved, drive = np.where(known, moved, 0), np.where(known, drive, 0)
    squares = (moved**2).sum(axis=1)[:, None] - 2 * (moved * drive) @ theta + drive**2 @ theta**2
    best = squares.argmin(axis=1)
    inside = (best > 0) & (best < len(_TRIALS) - 1)
    near = np.clip(best, 1, len(_TRIALS) - 2)
    before, at, after = (squares[np.arange(len(near)), near + step] for step in (-1, 0, 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        shift = np.where(inside, (before - after) / (2 * (before - 2 * at + after)), 0)
        least = np.maximum(squares.min(axis=1) - shift * (before - after) / 4, 0)
        count = known.sum(axis=1)
        noise = np.maximum(sigma**2, least / np.maximum(count - 1, 1))
        # Noise averages out. The errors of the first reading and of the air's thermometer do not.
        gain, share = drive * slope[:, best].T, theta[:, best].T
        shared = (gain * (1 - share)).sum(axis=1) ** 2 + (gain * share).sum(axis=1) ** 2
        allowed = least + COVERAGE**2 * (noise + sigma**2 * shared / (gain**2).sum(axis=1))
        scatter = np.sqrt(least / count)
    found = np.where(inside, _TRIALS[near] + shift * (_TRIALS[1] - _TRIALS[0]), np.nan)
    # The ends are the first trials that fail, so the grid can only widen the interval.
    fits = (squares <= allowed[:, None]) | (np.arange(len(_TRIALS)) == best[:, None])
    ends = np.concatenate([[0], np.exp(_TRIALS), [np.inf]])
    low, high = ends[fits.argmax(axis=1)], ends[len(ends) - 1 - fits[:, ::-1].argmax(axis=1)]
    driven = np.isfinite(allowed)
    return np.exp(found), np.where(driven, low, 0), np.where(driven, high, np.inf), scatter
