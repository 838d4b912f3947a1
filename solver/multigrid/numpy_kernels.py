"""The kernels in NumPy: nothing to compile, and the plain statement of what the tuned ones compute."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.arrays import FloatArray
from solver.multigrid.kernels import Operator, Stencil, Transfer
from solver.multigrid.layout import Singles, along


def presmooth(stencil: Stencil, source: Singles, values: Singles, residual: Singles) -> None:
    flat = stencil.layout.flat
    np.multiply(source, stencil.inverse, out=values)
    values *= stencil.red
    # Only red nodes have values yet, so only black nodes have an inflow.
    flat(values)[:] = (_inflow(stencil, values) + flat(source)) * flat(stencil.inverse)
    np.multiply(_inflow(stencil, values), flat(stencil.red), out=flat(residual))


def postsmooth(stencil: Stencil, source: Singles, values: Singles, scratch: Singles) -> None:
    flat = stencil.layout.flat
    values *= stencil.red
    # With the other colour at zero, a node's inflow is zero too; sums then stand in for slow masked copies.
    black = (_inflow(stencil, values) + flat(source)) * flat(stencil.inverse)
    np.multiply(black, ~flat(stencil.red), out=flat(scratch))
    flat(values)[:] = (_inflow(stencil, scratch) + flat(source)) * flat(stencil.inverse) * flat(stencil.red)
    values += scratch


def restrict(transfer: Transfer, fine: Singles, coarse: Singles) -> None:
    axis, kept = transfer.axis, transfer.kept
    coarse[...] = fine.take(kept, axis)
    coarse += transfer.below * fine.take(kept - 1, axis, mode="clip")
    coarse += transfer.above * fine.take(kept + 1, axis, mode="clip")


def prolong(transfer: Transfer, coarse: Singles, fine: Singles, add: bool) -> None:
    axis, kept = transfer.axis, transfer.kept
    between = transfer.above * coarse
    between[along(axis, slice(-1))] += (transfer.below * coarse)[along(axis, slice(1, None))]
    planes = np.arange(fine.shape[axis])
    owner = np.searchsorted(kept, planes, side="right") - 1
    order = np.where(kept[owner] == planes, owner, owner + len(kept))
    result = np.concatenate((coarse, between), axis).take(order, axis)
    if add:
        fine += result
    else:
        fine[...] = result


def outflow(operator: Operator, values: FloatArray, flows: FloatArray) -> float:
    np.multiply(operator.leak, values, out=flows)
    for links, stride in zip(operator.links, operator.layout.strides, strict=True):
        flow = values[:-stride] - values[stride:]
        flow *= links[:-stride]
        flows[:-stride] += flow
        flows[stride:] -= flow
    return _dot(values, flows)


def products(correction: Singles, residual: FloatArray, flows: FloatArray) -> tuple[float, float]:
    doubles = correction.astype(np.float64)
    return _dot(doubles, residual), _dot(doubles, flows)


def turn(direction: FloatArray, correction: Singles, inertia: float) -> None:
    direction *= inertia
    direction += correction


def advance(
    step: float,
    direction: FloatArray,
    flows: FloatArray,
    values: FloatArray,
    residual: FloatArray,
    scale: float,
    scaled: Singles,
) -> float:
    values += step * direction
    residual -= step * flows
    np.multiply(residual, scale, out=scaled, casting="same_kind")
    return _dot(residual, residual)


def _inflow(stencil: Stencil, values: Singles) -> Singles:
    flat = stencil.layout.flat
    total = np.zeros(stencil.layout.nodes, np.float32)
    for links, stride in zip(stencil.links, stencil.layout.strides, strict=True):
        total += flat(links) * flat(values, stride)
        total += flat(links, -stride) * flat(values, -stride)
    return total


def _dot(first: NDArray[Any], second: NDArray[Any]) -> float:
    # Not BLAS: on a busy machine, waking its threads takes longer than the sum.
    return float(np.einsum("i,i", first, second))
