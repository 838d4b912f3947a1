"""Check a GPU's answer on the CPU, with none of the code or the copies that produced it."""

from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.multigrid.gpu_device import GpuError
from solver.multigrid.layout import along
from solver.network import Network

# The iteration updates its residual instead of recomputing it, and drifts from the true one by rounding.
ROUNDING = 64 * float(np.finfo(np.float64).eps)
SLACK = 2


def check_residual(network: Network, values: FloatArray, tolerance: float) -> None:
    """Raise GpuError unless the values balance every node as well as was asked, or as rounding allows."""
    residual = network.source - network.leak * values
    diagonal = network.leak.astype(np.float64)
    for axis, all_links in enumerate(network.links):
        lower, upper = along(axis, slice(-1)), along(axis, slice(1, None))
        links = all_links[lower]
        flow = links * (values[lower] - values[upper])
        residual[lower] -= flow
        residual[upper] += flow
        diagonal[lower] += links
        diagonal[upper] += links
    live = diagonal > 0
    allowed = SLACK * tolerance * _norm(network.source * live) + ROUNDING * _norm(diagonal * values)
    if not _norm(residual * live) <= allowed < np.inf or values[~live].any():
        raise GpuError(_("its answer failed the check of the heat balance on the CPU"))


def _norm(array: FloatArray) -> float:
    return float(np.sqrt(np.square(array).sum()))
