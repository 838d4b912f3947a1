"""Fewer points that draw the same line."""

from collections.abc import Sequence

import numpy as np

from solver.arrays import FloatArray


def thinned(x: Sequence[float], y: Sequence[float], columns: int) -> list[tuple[FloatArray, FloatArray]]:
    """The unbroken stretches of a curve, with every peak kept at a resolution of `columns`.

    A point that is not finite is a gap, and no line crosses it.
    """
    xs, ys = np.array(x, dtype=float), np.array(y, dtype=float)
    good = np.isfinite(xs) & np.isfinite(ys)
    size = len(xs) // columns
    if size > 4:
        padded = np.pad(np.where(good, ys, np.nan), (0, -len(ys) % size), mode="edge").reshape(-1, size)
        missing = np.isnan(padded)
        picks = (
            np.where(missing, np.inf, padded).argmin(axis=1),
            np.where(missing, -np.inf, padded).argmax(axis=1),
            missing.argmax(axis=1),
        )
        kept = np.concatenate([[0, len(xs) - 1], *(pick + size * np.arange(len(padded)) for pick in picks)])
        kept = np.unique(np.minimum(kept, len(xs) - 1))
        xs, ys, good = xs[kept], ys[kept], good[kept]
    edges = np.flatnonzero(np.diff(np.concatenate([[False], good, [False]])))
    return [(xs[start:end], ys[start:end]) for start, end in edges.reshape(-1, 2)]
