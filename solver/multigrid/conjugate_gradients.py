"""Solve a network: conjugate gradients in double precision around a V-cycle in single."""

import math
import time
from dataclasses import dataclass
from functools import cache
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.errors import ConvergenceError
from solver.multigrid.backends import SMALL_NETWORK, choose_backend, fall_back, open_backend
from solver.multigrid.cycle import PLANE_LIMITS, Multigrid
from solver.multigrid.gpu_check import check_residual
from solver.multigrid.gpu_device import GpuError
from solver.multigrid.kernels import Operator
from solver.network import Network
from solver.progress import Progress, silent

MAX_ITERATIONS = 1000
PROGRESS_STEPS = 100
# After this many iterations a large exact solve is worth its cost, unless most digits are already won.
PATIENCE = 40
NEARLY_DONE = 60


@dataclass(frozen=True)
class Solution:
    values: FloatArray
    iterations: int
    backend: str
    seconds: float
    """Set-up and solve, without imports and compilation."""


def solve_network(
    network: Network,
    *,
    backend: str = "auto",
    tolerance: float = 1e-8,
    guess: FloatArray | None = None,
    progress: Progress = silent,
) -> Solution:
    """Iterate until the residual's norm is `tolerance` times the source's. NaN in `guess` counts as 0."""
    _check(network)
    chosen = choose_backend(backend, network.leak.size)
    if chosen == "gpu":
        try:
            return _solve(network, chosen, tolerance, guess, progress)
        except GpuError as error:
            reason = str(error)
        except ConvergenceError:
            if backend == "gpu":
                raise
            # The fault may be the device's. If it is the network's, the CPU will say so.
            reason = _("the iteration did not converge on it")
        # Outside the handlers, whose tracebacks hold on to the device's arrays.
        chosen = fall_back(backend, network.leak.size, reason)
    return _solve(network, chosen, tolerance, guess, progress)


def _solve(
    network: Network, backend: str, tolerance: float, guess: FloatArray | None, progress: Progress
) -> Solution:
    warm_up(backend, len(network.axes))
    started = time.perf_counter()
    # A diverging iteration overflows; it ends in ConvergenceError, which says more than NumPy's warnings.
    with np.errstate(over="ignore", invalid="ignore"):
        values, iterations = _iterate(network, backend, tolerance, guess, progress)
        if backend == "gpu":
            check_residual(network, values, tolerance)
    return Solution(values, iterations, backend, time.perf_counter() - started)


def warm_up(backend: str = "auto", dimensions: int = 2) -> None:
    """Import and compile now what a large network would need, so that a timing can leave it out."""
    if choose_backend(backend, SMALL_NETWORK + 1) == "cpu":
        _compile(dimensions)


@cache
def _compile(dimensions: int) -> None:
    # Just large enough to have a coarse level, so that every kernel is called.
    shape = (math.ceil(PLANE_LIMITS.usual ** (1 / dimensions)) + 1,) * dimensions
    links = tuple((index < shape[0] - 1).astype(np.float64) for index in np.indices(shape))
    axes = (np.arange(shape[0], dtype=np.float64),) * dimensions
    _iterate(Network(axes, links, np.ones(shape), np.ones(shape)), "cpu", 0.1, None, silent)


def _iterate(
    network: Network, name: str, tolerance: float, guess: FloatArray | None, progress: Progress
) -> tuple[FloatArray, int]:
    if not network.source.any():
        return np.zeros(network.shape), 0
    if not network.leak.any():
        raise no_convergence(0)

    backend = open_backend(name)
    kernels, memory = backend.kernels, backend.memory
    multigrid = Multigrid(network, backend)
    finest = multigrid.finest
    layout = finest.stencil.layout
    operator = Operator(
        layout,
        memory.upload(layout.stacked(network.links, np.float64)),
        memory.upload(layout.padded(network.leak, np.float64)),
    )
    dead = layout.grid(memory.download(finest.stencil.inverse)) == 0
    residual = layout.padded(network.source, np.float64)
    layout.grid(residual)[dead] = 0
    size = source_size = math.sqrt(np.einsum("i,i", residual, residual))
    if source_size == 0:
        return np.zeros(network.shape), 0
    residual = memory.upload(residual)
    values, flows = (memory.zeros(residual.shape, np.float64) for _vector in range(2))

    def advance(step: float, size: float) -> float:
        # The cycle gets the residual at about unit size, well inside the range of single precision.
        return math.sqrt(kernels.advance(step, direction, flows, values, residual, 1 / size, finest.source))

    if guess is None:
        direction = memory.zeros(residual.shape, np.float64)
    else:
        direction = layout.zeros(np.float64)
        np.copyto(layout.grid(direction), guess, where=np.isfinite(guess) & ~dead)
        direction = memory.upload(direction)
        kernels.outflow(operator, direction, flows)
    size = advance(1.0, size)

    stage = _("Solving the field")
    iterations, energy, done = 0, math.inf, 0
    while not size <= tolerance * source_size:
        if iterations == MAX_ITERATIONS or not math.isfinite(size):
            raise no_convergence(iterations)
        if size < source_size and tolerance > 0:
            done = max(done, int(PROGRESS_STEPS * math.log(size / source_size) / math.log(tolerance)))
        progress(stage, done, PROGRESS_STEPS)
        if iterations in (PATIENCE, 2 * PATIENCE) and done < NEARLY_DONE:
            multigrid.strengthen()
            energy = math.inf
        multigrid.cycle()
        # The flexible form: rounding makes the cycle a slightly different operator each time.
        descent, overlap = kernels.products(finest.values, residual, flows)
        kernels.turn(direction, finest.values, -overlap / energy)
        energy = kernels.outflow(operator, direction, flows)
        if not energy > 0:
            raise no_convergence(iterations)
        size = advance(descent / energy, size)
        iterations += 1
    progress(stage, PROGRESS_STEPS, PROGRESS_STEPS)
    return layout.grid(memory.download(values)), iterations


def _check(network: Network) -> None:
    largest = float(np.finfo(np.float32).max) / 1e6
    conductances_fit = all(
        array.min() >= 0 and array.max() < largest for array in (*network.links, network.leak)
    )
    if not (conductances_fit and np.isfinite(network.source).all()):
        raise ConvergenceError(
            _(
                "The field cannot be solved: a conductance is negative or too large, or a value is not "
                "a number. Check the conductivities, the surface films and the sizes."
            )
        )


def no_convergence(iterations: int) -> ConvergenceError:
    return ConvergenceError(
        _(
            "The field did not converge (iterations made: {iterations}). Check that every part touches an "
            "environment, and bring the extreme conductivities closer together."
        ).format(iterations=iterations)
    )
