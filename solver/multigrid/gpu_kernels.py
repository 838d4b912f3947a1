"""The kernels of the gpu back end: launches of gpu_kernels.cu on arrays that are on the device.

Assembly and coarsening stay on the CPU, which limits the gain. The kernels use no atomics, so a solve repeats
to the last bit on the same card.
"""

import math

import numpy as np

from solver.arrays import FloatArray
from solver.multigrid.gpu_device import BLOCK, MAX_BLOCKS, Device, blocks_for
from solver.multigrid.kernels import Operator, Stencil, Transfer
from solver.multigrid.layout import Layout, Singles

# The threads' shares of a sum are folded to these lengths in turn. The host adds up the last.
FOLDS = (4096, 64)


class GpuKernels:
    """Made anew for each solve, so that two solves at once do not share the room for their sums."""

    def __init__(self, device: Device) -> None:
        self._device = device
        self._sums = device.zeros((2 * BLOCK * MAX_BLOCKS,), np.float64)
        self._folds = [device.zeros((length,), np.float64) for length in FOLDS]
        self._strides: dict[Layout, object] = {}

    def presmooth(self, stencil: Stencil, source: Singles, values: Singles, residual: Singles) -> None:
        self._sweep("relax_from_zero", stencil, stencil.red, stencil.inverse, source, values)
        self._sweep("red_inflow", stencil, stencil.red, values, residual)

    def postsmooth(self, stencil: Stencil, source: Singles, values: Singles, scratch: Singles) -> None:
        self._sweep("relax", stencil, stencil.red, stencil.inverse, False, source, values, scratch)
        self._sweep("relax", stencil, stencil.red, stencil.inverse, True, source, scratch, values)

    def restrict(self, transfer: Transfer, fine: Singles, coarse: Singles) -> None:
        self._device.launch("restrict_planes", coarse.size, *_planes(transfer, fine), fine, coarse)

    def prolong(self, transfer: Transfer, coarse: Singles, fine: Singles, add: bool) -> None:
        self._device.launch("prolong_planes", coarse.size, *_planes(transfer, fine), coarse, fine, add)

    def outflow(self, operator: Operator, values: FloatArray, flows: FloatArray) -> float:
        self._sweep("outflow", operator, operator.leak, values, flows, self._sums)
        return self._totals(operator.layout.nodes, 1)[0]

    def products(self, correction: Singles, residual: FloatArray, flows: FloatArray) -> tuple[float, float]:
        self._device.launch("products", flows.size, correction, residual, flows, self._sums)
        descent, overlap = self._totals(flows.size, 2)
        return descent, overlap

    def turn(self, direction: FloatArray, correction: Singles, inertia: float) -> None:
        self._device.launch("turn", direction.size, direction, correction, np.float64(inertia))

    def advance(
        self,
        step: float,
        direction: FloatArray,
        flows: FloatArray,
        values: FloatArray,
        residual: FloatArray,
        scale: float,
        scaled: Singles,
    ) -> float:
        arguments = (np.float64(step), direction, flows, values, residual, np.float64(scale), scaled)
        self._device.launch("advance", values.size, *arguments, self._sums)
        return self._totals(values.size, 1)[0]

    def _sweep(self, kernel: str, network: Stencil | Operator, *arguments: object) -> None:
        layout = network.layout
        if layout not in self._strides:
            self._strides[layout] = self._device.upload(np.array(layout.strides, np.int32))
        grid = (len(layout.strides), self._strides[layout], network.links)
        self._device.launch(kernel, layout.nodes, *grid, *arguments)

    def _totals(self, items: int, count: int) -> list[float]:
        """The `count` sums that the last launch, over so many items, has left in shares."""
        shares, length = self._sums, count * BLOCK * blocks_for(items)
        for folded in self._folds:
            if folded.size < length:
                self._device.launch("fold", folded.size, length, shares, folded)
                shares, length = folded, folded.size
        return [float(total) for total in self._device.download(shares).reshape(-1, count).sum(axis=0)]


def _planes(transfer: Transfer, fine: Singles) -> tuple[object, ...]:
    sizes = (transfer.kept.size, fine.shape[transfer.axis], math.prod(fine.shape[transfer.axis + 1 :]))
    return (*sizes, transfer.kept, transfer.below, transfer.above)
