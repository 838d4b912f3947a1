"""Which kernels serve a request, and what happens when the GPU cannot."""

import logging
import math
from dataclasses import dataclass
from functools import cache
from gettext import gettext as _
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from solver.backend_names import BACKENDS
from solver.errors import InputError
from solver.multigrid import coarsening, numpy_kernels
from solver.multigrid.coarsening import Resistors
from solver.multigrid.coarsest import Factors
from solver.multigrid.gpu_device import Device, GpuError, NoCupy
from solver.multigrid.gpu_kernels import GpuKernels
from solver.multigrid.gpu_memory import GpuMemory
from solver.multigrid.kernels import ExactSolver, Kernels, Memory, Stencil

# Up to here NumPy has the answer sooner than Numba is imported and its cache is read.
SMALL_NETWORK = 300_000
# From here the CPU iterates for about as long as CUDA takes to start. An estimate: no GPU has been timed.
LARGE_NETWORK = 1_000_000

# Unless the program adds a handler, Python prints a warning as one bare line on stderr.
LOG = logging.getLogger(__name__)


class HostMemory:
    """The CPU's kernels work on the arrays where they are."""

    direct_limit = math.inf

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
        return np.zeros(shape, dtype)

    def upload(self, array: NDArray[Any]) -> NDArray[Any]:
        return array

    def download(self, array: NDArray[Any]) -> NDArray[Any]:
        return array

    def exact_solver(self, network: Resistors, stencil: Stencil) -> ExactSolver:
        return Factors(network)


@dataclass(frozen=True)
class Backend:
    kernels: Kernels
    memory: Memory
    drop_planes: coarsening.DropPlanes = coarsening.drop_planes


def choose_backend(backend: str, nodes: int) -> str:
    """The back end, "gpu", "cpu" or "numpy", that solves a network of so many nodes."""
    if backend not in BACKENDS:
        raise InputError(
            _("There is no back end called {name}. Choose one of: {names}.").format(
                name=backend, names=", ".join(BACKENDS)
            )
        )
    if backend == "gpu" or (backend == "auto" and nodes >= LARGE_NETWORK):
        gpu = find_gpu()
        if isinstance(gpu, Device):
            return "gpu"
        if backend == "gpu" or not isinstance(gpu, NoCupy):
            _refuse_or_warn(backend, str(gpu))
    return _without_gpu(backend, nodes)


def fall_back(backend: str, nodes: int, reason: str) -> str:
    """The back end that takes over a solve which has failed on the GPU, unless the GPU was asked for."""
    if isinstance(gpu := find_gpu(), Device):
        gpu.release()
    _refuse_or_warn(backend, reason)
    return _without_gpu(backend, nodes)


def open_backend(backend: str) -> Backend:
    """For one solve, a back end that `choose_backend` has named."""
    if backend == "gpu":
        gpu = find_gpu()
        if isinstance(gpu, GpuError):
            raise gpu
        return Backend(GpuKernels(gpu), GpuMemory(gpu))
    if backend == "cpu" and (kernels := _numba_kernels()):
        from solver.multigrid import numba_coarsening

        return Backend(kernels, HostMemory(), numba_coarsening.drop_planes)
    return Backend(numpy_kernels, HostMemory())


@cache
def find_gpu() -> Device | GpuError:
    """The GPU, or why there is none. Looking takes seconds, so it is done once."""
    try:
        return Device()
    except GpuError as error:
        return error


def _without_gpu(backend: str, nodes: int) -> str:
    if backend == "numpy" or (backend == "auto" and nodes <= SMALL_NETWORK):
        return "numpy"
    if _numba_kernels() is not None:
        return "cpu"
    if backend == "cpu":
        raise InputError(
            _("The cpu back end needs Numba, which cannot be loaded. Install numba, or choose auto or numpy.")
        )
    return "numpy"


def _refuse_or_warn(backend: str, reason: str) -> None:
    if backend == "gpu":
        raise InputError(
            _("There is no GPU back end to use: {reason}. Choose auto, cpu or numpy.").format(reason=reason)
        )
    _warn_once(_("Solving on the CPU, not the GPU: {reason}.").format(reason=reason))


@cache
def _warn_once(line: str) -> None:
    """One field takes several solves."""
    LOG.warning("%s", line)


@cache
def _numba_kernels() -> Kernels | None:
    try:
        import solver.multigrid.numba_kernels as numba_kernels
    except (ImportError, OSError):
        return None
    return numba_kernels
