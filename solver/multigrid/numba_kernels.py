"""The kernels of the cpu back end: the compiled loops, shared among threads."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from solver.arrays import FloatArray
from solver.multigrid import numba_loops as loops
from solver.multigrid.kernels import Operator, Stencil, Transfer
from solver.multigrid.layout import Singles, around
from solver.multigrid.threads import cuts_of, share

Result = TypeVar("Result")


def presmooth(stencil: Stencil, source: Singles, values: Singles, residual: Singles) -> None:
    _sweep(loops.presmooth, stencil, stencil.inverse, stencil.red, source, values, residual)
    _seams(loops.red_inflow, stencil, stencil.red, values, residual)


def postsmooth(stencil: Stencil, source: Singles, values: Singles, scratch: Singles) -> None:
    _sweep(loops.postsmooth, stencil, stencil.inverse, stencil.red, source, values, scratch)
    _seams(loops.relax, stencil, stencil.inverse, stencil.red, np.True_, source, scratch, values)


def restrict(transfer: Transfer, fine: Singles, coarse: Singles) -> None:
    arrays = (transfer.below, transfer.above, fine, coarse)
    if transfer.axis == fine.ndim - 1:
        rows = [array.reshape(-1, array.shape[-1]) for array in arrays]
        share(loops.restrict_rows, 0, len(rows[0]), fine.size, transfer.kept, *rows)
    else:
        blocks = [around(array, transfer.axis) for array in arrays]
        share(loops.restrict, 0, len(transfer.kept), fine.size, transfer.kept, *blocks)


def prolong(transfer: Transfer, coarse: Singles, fine: Singles, add: bool) -> None:
    arrays = (transfer.below, transfer.above, coarse, fine)
    if transfer.axis == fine.ndim - 1 and not add and len(transfer.kept) > 1:
        rows = [array.reshape(-1, array.shape[-1]) for array in arrays]
        share(loops.prolong_rows, 0, len(rows[0]), fine.size, transfer.kept, *rows)
    else:
        blocks = [around(array, transfer.axis) for array in arrays]
        share(loops.prolong, 0, len(transfer.kept), fine.size, transfer.kept, *blocks, add)


def outflow(operator: Operator, values: FloatArray, flows: FloatArray) -> float:
    return sum(_sweep(loops.outflow, operator, operator.leak, values, flows))


def products(correction: Singles, residual: FloatArray, flows: FloatArray) -> tuple[float, float]:
    parts = share(loops.products, 0, flows.size, flows.size, correction, residual, flows)
    return sum(part[0] for part in parts), sum(part[1] for part in parts)


def turn(direction: FloatArray, correction: Singles, inertia: float) -> None:
    share(loops.turn, 0, direction.size, direction.size, direction, correction, inertia)


def advance(
    step: float,
    direction: FloatArray,
    flows: FloatArray,
    values: FloatArray,
    residual: FloatArray,
    scale: float,
    scaled: Singles,
) -> float:
    count = values.size
    return sum(share(loops.advance, 0, count, count, step, direction, flows, values, residual, scale, scaled))


def _seams(loop: Callable[..., None], stencil: Stencil, *arguments: object) -> None:
    """Finish a trailing sweep: the plane on either side of each end of a thread's part."""
    layout = stencil.layout
    strides, plane = tuple(map(np.uint64, layout.strides)), layout.strides[0]
    for cut in cuts_of(layout.start, layout.stop, layout.nodes):
        loop(
            max(cut - plane, layout.start), min(cut + plane, layout.stop), strides, stencil.links, *arguments
        )


def _sweep(loop: Callable[..., Result], network: Stencil | Operator, *arguments: object) -> list[Result]:
    layout = network.layout
    strides = tuple(map(np.uint64, layout.strides))
    return share(loop, layout.start, layout.stop, layout.nodes, strides, network.links, *arguments)
