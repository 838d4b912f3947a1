"""Try every back end on networks whose answer is known, and time it."""

from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.multigrid.backends import choose_backend, find_gpu
from solver.multigrid.conjugate_gradients import solve_network
from solver.multigrid.gpu_device import GpuError
from solver.multigrid.layout import along
from solver.network import Network
from solver.progress import Progress, silent

DIMENSIONS = (2, 3)
TOLERANCE = 1e-10
AGREEMENT_KELVIN = 1e-4


@dataclass(frozen=True)
class Trial:
    dimensions: int
    nodes: int
    iterations: int
    seconds: float
    error_kelvin: float
    """The largest distance from the known field."""
    difference_kelvin: float
    """The largest distance from the first back end's answer."""


@dataclass(frozen=True)
class Finding:
    name: str
    available: bool
    detail: str
    """What the back end runs on, or why it does not."""
    trials: tuple[Trial, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether it solved every network, and agreed with both the known field and the other back ends."""
        return len(self.trials) == len(DIMENSIONS) and all(
            trial.error_kelvin <= AGREEMENT_KELVIN and trial.difference_kelvin <= AGREEMENT_KELVIN
            for trial in self.trials
        )


def survey(nodes: int, progress: Progress = silent) -> tuple[Finding, ...]:
    """Each back end on a square and on a cube of about so many nodes. NumPy goes first, as the reference."""
    names, stage = ("numpy", "cpu", "gpu"), _("Checking the back ends")
    references: dict[int, FloatArray] = {}
    findings = []
    for done, name in enumerate(names):
        progress(stage, done, len(names))
        available, detail = _describe(name)
        try:
            trials = tuple(_trial(name, each, nodes, references) for each in DIMENSIONS if available)
        except InputError as error:
            trials, detail = (), str(error)
        findings.append(Finding(name, available, detail, trials))
    progress(stage, len(names), len(names))
    return tuple(findings)


def known_network(dimensions: int, nodes: int) -> tuple[Network, FloatArray]:
    """Insulation pierced by a bar 1000 times as conductive, with the sources that a chosen field needs."""
    axes = (np.linspace(0, 1, round(nodes ** (1 / dimensions))),) * dimensions
    x, *others = np.meshgrid(*axes, indexing="ij")
    field = 20 - 45 * x + 5 * np.sin(3 * sum(others)) * np.cos(2 * x)
    conductance = np.where(np.all([abs(each - 0.5) < 0.1 for each in others], axis=0), 40, 0.04)
    leak = np.where((x == 0) | (x == 1), 0.1, 0)
    source = leak * field
    links = tuple(conductance.copy() for _axis in axes)
    for axis, link in enumerate(links):
        link[along(axis, -1)] = 0
        flow = link * (field - np.roll(field, -1, axis))
        source += flow - np.roll(flow, 1, axis)
    return Network(axes, links, leak, source), field


def _trial(backend: str, dimensions: int, nodes: int, references: dict[int, FloatArray]) -> Trial:
    network, field = known_network(dimensions, nodes)
    solution = solve_network(network, backend=backend, tolerance=TOLERANCE)
    reference = references.setdefault(dimensions, solution.values)
    error, difference = (float(abs(solution.values - other).max()) for other in (field, reference))
    return Trial(dimensions, field.size, solution.iterations, solution.seconds, error, difference)


def _describe(backend: str) -> tuple[bool, str]:
    if backend == "numpy":
        return True, f"NumPy {np.__version__}"
    if backend == "gpu":
        gpu = find_gpu()
        return (False, str(gpu)) if isinstance(gpu, GpuError) else (True, gpu.name)
    try:
        choose_backend(backend, 0)
    except InputError as error:
        return False, str(error)
    from solver.multigrid.threads import THREADS

    return True, _("Numba, threads: up to {count}").format(count=THREADS)
