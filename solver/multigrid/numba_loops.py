"""The compiled loops of the cpu back end. Each does the part [low, high) of a job, without the GIL.

They are shaped for the vector units. Indices are unsigned, which spares the test for a negative one. A
red-black sweep computes every node and selects by colour into a second array: twice the arithmetic of a
stride-2 loop, but eight nodes at a time. The length of `strides` is part of its type, so the loops over the
axes are unrolled.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core.caching import FunctionCache
from numpy import uint64
from numpy.typing import NDArray

from solver.arrays import FloatArray
from solver.multigrid.layout import Indices, Singles

Loop = TypeVar("Loop", bound=Callable[..., Any])
Strides = tuple[uint64, ...]
Colours = NDArray[np.bool_]

# Nodes swept at a time: their arrays fit in the second-level cache.
BLOCK = 4096

# Sums may be reordered, but NaN keeps its meaning: it is how a breakdown is noticed.
OPTIONS: dict[str, Any] = {"nogil": True, "fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}


class _OptionalCache(FunctionCache):
    """Numba's own cache fails the call when the disk is full or a file of it is damaged."""

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)  # type: ignore[no-untyped-call]
        except Exception:  # unpickling fails in many ways
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, signature: object, result: object) -> None:
        with suppress(Exception):
            super().save_overload(signature, result)  # type: ignore[no-untyped-call]


def compiled(loop: Loop) -> Loop:
    dispatcher = njit(**OPTIONS)(loop)
    # Where Numba finds no folder that it may write to, each process compiles for itself.
    with suppress(RuntimeError):
        dispatcher._cache = _OptionalCache(loop)  # type: ignore[no-untyped-call]
    return cast(Loop, dispatcher)


@compiled
def relax_from_zero(
    low: int,
    high: int,
    strides: Strides,
    links: Singles,
    inverse: Singles,
    red: Colours,
    source: Singles,
    values: Singles,
) -> None:
    """Both colours in one pass: a red neighbour's value is just its source over its diagonal."""
    for offset in range(high - low):
        i = uint64(low + offset)
        inflow = np.float32(0)
        for axis in range(len(strides)):
            ahead, behind = i + strides[axis], i - strides[axis]
            inflow += links[axis, i] * (source[ahead] * inverse[ahead])
            inflow += links[axis, behind] * (source[behind] * inverse[behind])
        values[i] = (source[i] + inflow * np.float32(not red[i])) * inverse[i]


@compiled
def red_inflow(
    low: int, high: int, strides: Strides, links: Singles, red: Colours, values: Singles, residual: Singles
) -> None:
    for offset in range(high - low):
        i = uint64(low + offset)
        inflow = np.float32(0)
        for axis in range(len(strides)):
            ahead, behind = i + strides[axis], i - strides[axis]
            inflow += links[axis, i] * values[ahead] + links[axis, behind] * values[behind]
        residual[i] = inflow * np.float32(red[i])


@compiled
def relax(
    low: int,
    high: int,
    strides: Strides,
    links: Singles,
    inverse: Singles,
    red: Colours,
    colour: np.bool_,
    source: Singles,
    values: Singles,
    relaxed: Singles,
) -> None:
    for offset in range(high - low):
        i = uint64(low + offset)
        inflow = source[i]
        for axis in range(len(strides)):
            ahead, behind = i + strides[axis], i - strides[axis]
            inflow += links[axis, i] * values[ahead] + links[axis, behind] * values[behind]
        chosen = np.float32(red[i] == colour)
        relaxed[i] = chosen * (inflow * inverse[i]) + np.float32(red[i] != colour) * values[i]


@compiled
def presmooth(
    low: int,
    high: int,
    strides: Strides,
    links: Singles,
    inverse: Singles,
    red: Colours,
    source: Singles,
    values: Singles,
    residual: Singles,
) -> None:
    """The second sweep trails the first by a plane, while its data is in the cache.

    It leaves out the part's first and last plane, which wait for the neighbouring parts' first sweep.
    """
    plane: int = np.int64(strides[0])  # type: ignore[assignment]
    for start in range(low, high, BLOCK):
        stop = min(start + BLOCK, high)
        relax_from_zero(start, stop, strides, links, inverse, red, source, values)
        red_inflow(max(start - plane, low + plane), stop - plane, strides, links, red, values, residual)


@compiled
def postsmooth(
    low: int,
    high: int,
    strides: Strides,
    links: Singles,
    inverse: Singles,
    red: Colours,
    source: Singles,
    values: Singles,
    scratch: Singles,
) -> None:
    """Two sweeps in step, with the same planes left out as in `presmooth`."""
    plane: int = np.int64(strides[0])  # type: ignore[assignment]
    for start in range(low, high, BLOCK):
        stop = min(start + BLOCK, high)
        relax(start, stop, strides, links, inverse, red, np.bool_(False), source, values, scratch)
        trailing = max(start - plane, low + plane)
        relax(trailing, stop - plane, strides, links, inverse, red, np.bool_(True), source, scratch, values)


@compiled
def restrict(
    low: int, high: int, kept: Indices, below: Singles, above: Singles, fine: Singles, coarse: Singles
) -> None:
    """The arrays are [before, axis, after]; the range counts coarse planes of the axis."""
    last = fine.shape[1] - 1
    for outer in range(fine.shape[0]):
        for plane in range(low, high):
            c, k = uint64(plane), uint64(kept[plane])
            before, after = uint64(max(kept[plane] - 1, 0)), uint64(min(kept[plane] + 1, last))
            for j in range(fine.shape[2]):
                coarse[outer, c, j] = (
                    fine[outer, k, j]
                    + below[outer, c, j] * fine[outer, before, j]
                    + above[outer, c, j] * fine[outer, after, j]
                )


@compiled
def restrict_rows(
    low: int, high: int, kept: Indices, below: Singles, above: Singles, fine: Singles, coarse: Singles
) -> None:
    """`restrict` along the last axis, where its inner loop would be one node long. The range counts rows."""
    last = fine.shape[1] - 1
    for offset in range(high - low):
        row = uint64(low + offset)
        for c in range(len(kept)):
            coarse[row, c] = (
                fine[row, uint64(kept[c])]
                + below[row, c] * fine[row, uint64(max(kept[c] - 1, 0))]
                + above[row, c] * fine[row, uint64(min(kept[c] + 1, last))]
            )


@compiled
def prolong(
    low: int,
    high: int,
    kept: Indices,
    below: Singles,
    above: Singles,
    coarse: Singles,
    fine: Singles,
    add: bool,
) -> None:
    last = len(kept) - 1
    for outer in range(fine.shape[0]):
        for plane in range(low, high):
            c, k = uint64(plane), uint64(kept[plane])
            for j in range(fine.shape[2]):
                fine[outer, k, j] = coarse[outer, c, j] + (fine[outer, k, j] if add else np.float32(0))
            if kept[plane] + 1 < (kept[plane + 1] if plane < last else fine.shape[1]):
                # Past the last plane the next is the first, whose `below` is zero.
                n, dropped = uint64(plane + 1 if plane < last else 0), k + uint64(1)
                for j in range(fine.shape[2]):
                    value = (
                        above[outer, c, j] * coarse[outer, c, j] + below[outer, n, j] * coarse[outer, n, j]
                    )
                    fine[outer, dropped, j] = value + (fine[outer, dropped, j] if add else np.float32(0))


@compiled
def prolong_rows(
    low: int, high: int, kept: Indices, below: Singles, above: Singles, coarse: Singles, fine: Singles
) -> None:
    """Overwrites `fine`, and needs the last plane kept."""
    for offset in range(high - low):
        row = uint64(low + offset)
        fine[row, 0] = coarse[row, 0]
        for plane in range(len(kept) - 1):
            c, n = uint64(plane), uint64(plane + 1)
            # Where no plane was dropped the second store replaces the first, which saves a branch.
            fine[row, uint64(kept[c] + 1)] = above[row, c] * coarse[row, c] + below[row, n] * coarse[row, n]
            fine[row, uint64(kept[n])] = coarse[row, n]


@compiled
def outflow(
    low: int,
    high: int,
    strides: Strides,
    links: FloatArray,
    leak: FloatArray,
    values: FloatArray,
    flows: FloatArray,
) -> float:
    energy = 0.0
    for offset in range(high - low):
        i = uint64(low + offset)
        value = values[i]
        flow = leak[i] * value
        for axis in range(len(strides)):
            ahead, behind = i + strides[axis], i - strides[axis]
            flow += links[axis, i] * (value - values[ahead]) + links[axis, behind] * (value - values[behind])
        flows[i] = flow
        energy += value * flow
    return energy


@compiled
def products(
    low: int, high: int, correction: Singles, residual: FloatArray, flows: FloatArray
) -> tuple[float, float]:
    descent = overlap = 0.0
    for offset in range(high - low):
        i = uint64(low + offset)
        descent += correction[i] * residual[i]
        overlap += correction[i] * flows[i]
    return descent, overlap


@compiled
def turn(low: int, high: int, direction: FloatArray, correction: Singles, inertia: float) -> None:
    for offset in range(high - low):
        i = uint64(low + offset)
        direction[i] = correction[i] + inertia * direction[i]


@compiled
def advance(
    low: int,
    high: int,
    step: float,
    direction: FloatArray,
    flows: FloatArray,
    values: FloatArray,
    residual: FloatArray,
    scale: float,
    scaled: Singles,
) -> float:
    squares = 0.0
    for offset in range(high - low):
        i = uint64(low + offset)
        values[i] += step * direction[i]
        left = residual[i] - step * flows[i]
        residual[i] = left
        scaled[i] = scale * left
        squares += left * left
    return squares
