"""Other programs' solves of a network's equations, timed over their set-up and solve alone."""

import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.network import FloatArray, Network

TOLERANCE = 1e-8
PFMG_SETTINGS = ("1 0 1", "2 1 1", "2 1 0")
"""Relaxation type, coarse operator type, and whether relaxation is skipped on some levels."""
ONE_LOCAL_PROCESS = {"OMPI_MCA_btl": "self", "OMPI_MCA_pml": "ob1", "OMPI_MCA_ess_singleton_isolated": "1"}


@dataclass(frozen=True)
class Run:
    seconds: float
    iterations: int
    values: FloatArray | None = None


def matrix_of(network: Network) -> sparse.csr_matrix:
    """A dead node gets a 1 on the diagonal."""
    strides = [math.prod(network.shape[axis + 1 :]) for axis in range(len(network.axes))]
    bands = [-links.ravel()[:-stride] for links, stride in zip(network.links, strides, strict=True)]
    upper = sparse.diags(bands, strides)
    diagonal = network.leak.ravel() - (upper + upper.T) @ np.ones(network.leak.size)
    matrix = sparse.csr_matrix(upper + upper.T + sparse.diags(np.where(diagonal > 0, diagonal, 1)))
    matrix.eliminate_zeros()
    matrix.sort_indices()
    return matrix


def by_pyamg(network: Network) -> Run:
    import pyamg

    matrix = matrix_of(network)
    residuals: list[float] = []
    started = time.perf_counter()
    values = pyamg.ruge_stuben_solver(matrix).solve(
        network.source.ravel(), tol=TOLERANCE, accel="cg", residuals=residuals
    )
    return Run(time.perf_counter() - started, len(residuals) - 1, values)


def by_splu(network: Network) -> Run:
    matrix = matrix_of(network).tocsc()
    started = time.perf_counter()
    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    values = factors.solve(network.source.ravel())
    return Run(time.perf_counter() - started, 1, values)


def by_hypre(network: Network, program: Path, settings: tuple[str, ...]) -> dict[str, Run]:
    """The runs that converged, by setting.

    `program` is not part of this repository. It drives hypre's StructPCG, preconditioned by one StructPFMG
    cycle (Debian: libhypre-dev), to a two-norm tolerance of 1e-8 in at most 300 iterations. It is called as
    `PROGRAM FILE RELAX RAP SKIP`, and prints seconds, iterations and the relative residual.

    FILE holds the int32 number of axes; int32 node counts, fastest axis first; float64 stencils; and float64
    sources. A node's stencil is the diagonal, then minus the link to the lower neighbour on each axis.
    """
    lower = [-np.roll(links, 1, axis).ravel() for axis, links in enumerate(network.links)]
    stencil = np.column_stack([matrix_of(network).diagonal(), *lower[::-1]])
    runs = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "network.bin")
        with path.open("wb") as file:
            np.array([len(network.shape), *network.shape[::-1]], np.int32).tofile(file)
            stencil.tofile(file)
            network.source.tofile(file)
        for setting in settings:
            command = [program.resolve(), path, *setting.split()]
            printed = subprocess.check_output(command, env=os.environ | ONE_LOCAL_PROCESS, encoding="utf-8")
            seconds, iterations, residual = printed.split()[-3:]
            if float(residual) <= TOLERANCE:
                runs[setting] = Run(float(seconds), int(iterations))
    return runs
