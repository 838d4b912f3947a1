"""The GPU as the home of a solve's arrays, with an exact solve that does not leave it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from solver.arrays import FloatArray
from solver.multigrid.coarsening import Resistors
from solver.multigrid.coarsest import Factors
from solver.multigrid.gpu_device import Device
from solver.multigrid.kernels import ExactSolver, Stencil
from solver.multigrid.layout import Indices, Singles

# The inverse of so many nodes is found in milliseconds, and applied in one launch.
DENSE_LIMIT = 256


@dataclass(frozen=True)
class GpuMemory:
    device: Device
    direct_limit: float = DENSE_LIMIT

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
        return self.device.zeros(shape, dtype)

    def upload(self, array: NDArray[Any]) -> NDArray[Any]:
        return self.device.upload(array)

    def download(self, array: NDArray[Any]) -> NDArray[Any]:
        return self.device.download(array)

    def exact_solver(self, network: Resistors, stencil: Stencil) -> ExactSolver:
        factors = Factors(network)
        live = np.flatnonzero(self.download(stencil.inverse))
        if len(live) > DENSE_LIMIT:
            return RoundTrip(self.device, factors)
        inverse = _inverse(factors, live, stencil.inverse.size)
        return DenseInverse(self.device, self.upload(live), self.upload(inverse))


@dataclass(frozen=True)
class DenseInverse:
    device: Device
    live: Indices
    columns: FloatArray

    def solve(self, source: Singles, values: Singles) -> None:
        count = self.live.size
        self.device.launch("apply_inverse", count, self.live, self.columns, source, values)


@dataclass(frozen=True)
class RoundTrip:
    """For a bottom level that slits or a stall have left large: sparse factors do not suit a GPU."""

    device: Device
    factors: Factors

    def solve(self, source: Singles, values: Singles) -> None:
        answer = np.zeros(values.shape, np.float32)
        self.factors.solve(self.device.download(source), answer)
        self.device.overwrite(values, answer)


def _inverse(factors: Factors, live: Indices, length: int) -> FloatArray:
    # In double precision: rounded to single, the inverse of a badly scaled network is no longer definite.
    unit: NDArray[Any] = np.zeros(length)
    answer: NDArray[Any] = np.zeros(length)
    columns = np.empty((len(live), len(live)))
    for column, node in zip(columns, live, strict=True):
        unit[node] = 1
        factors.solve(unit, answer)
        column[:] = answer[live]
        unit[node] = 0
    return columns
