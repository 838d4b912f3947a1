"""Time the solver beside pyamg on a wall crossed by a slab and a steel tie.

    python benchmarks/steady_field.py [--cell METRES] [--backend NAME] [--repeats N]

Our time covers the grid, assembly, set-up and solve. pyamg's covers only set-up and solve (Ruge-Stuben with
CG) of the same equations, to the same residual. Exits with 1 if a target is missed.
"""

import argparse
import os
import platform
import statistics
import sys
import time
import tracemalloc

import numpy as np
import pyamg
from scipy import sparse

from solver.body import body_of
from solver.joint import Box, Environment, Joint, Material, Region
from solver.multigrid import BACKENDS, warm_up
from solver.network import FloatArray, Network
from solver.steady import solve_joint

TOLERANCE = 1e-8
LEAST_SPEED_UP = 8
MOST_MEGABYTES = 400
MOST_KELVIN = 1e-3

JOINT = Joint(
    materials={
        "brick": Material(0.76),
        "insulation": Material(0.041),
        "concrete": Material(1.92),
        "steel": Material(58),
    },
    environments={"inside": Environment(20, 1 / 8.7), "outside": Environment(-29, 1 / 23)},
    regions=(
        Region("inside", Box((-0.01, 0), (0, 1))),
        Region("outside", Box((1, 0), (1.01, 1))),
        Region("brick", Box((0, 0), (1, 1))),
        Region("insulation", Box((0.64, 0), (0.8, 1))),
        Region("concrete", Box((0, 0.4), (0.72, 0.6))),
        Region("steel", Box((0.5, 0.245), (0.9, 0.255))),
    ),
)


def matrix_of(network: Network) -> sparse.csr_matrix:
    count = network.leak.size
    matrix = sparse.diags(network.leak.ravel())
    for axis, links in enumerate(network.links):
        stride = int(np.prod(network.shape[axis + 1 :]))
        difference = sparse.eye(count) - sparse.eye(count, k=stride)
        matrix = matrix + difference.T @ sparse.diags(links.ravel()) @ difference
    matrix = sparse.csr_matrix(matrix)
    matrix.eliminate_zeros()
    matrix.sort_indices()
    return matrix


def by_pyamg(matrix: sparse.csr_matrix, source: FloatArray) -> tuple[FloatArray, int, float]:
    """The values, the iterations and the seconds."""
    residuals: list[float] = []
    started = time.perf_counter()
    values = pyamg.ruge_stuben_solver(matrix).solve(source, tol=TOLERANCE, accel="cg", residuals=residuals)
    return values, len(residuals) - 1, time.perf_counter() - started


def peak_megabytes(cell: float, backend: str) -> float:
    """The most that one solve holds at a time. Every grid is a NumPy array, which tracemalloc sees."""
    tracemalloc.start()
    solve_joint(JOINT, cell=cell, backend=backend)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def spread(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):.3f} s (median; {min(seconds):.3f} to {max(seconds):.3f})"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cell", type=float, default=0.001)
    parser.add_argument("--backend", choices=BACKENDS, default="auto")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    warm_up(options.backend, JOINT.dimensions)
    field = solve_joint(JOINT, cell=options.cell, backend=options.backend)
    megabytes = peak_megabytes(options.cell, options.backend)
    assembly = body_of(JOINT).discretise(field.axes).assembly
    network = assembly.network
    matrix = matrix_of(network)

    # Turn and turn about, so that a change in the machine's load falls on both.
    ours, theirs = [], []
    for _repeat in range(max(options.repeats, 1)):
        ours.append(solve_joint(JOINT, cell=options.cell, backend=options.backend).seconds)
        values, iterations, seconds = by_pyamg(matrix, network.source.ravel())
        theirs.append(seconds)
    speed_up = statistics.median(theirs) / statistics.median(ours)
    kelvin = np.abs(assembly.temperatures(values.reshape(network.shape)) - field.temperature).max()

    print(f"machine     {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    print(f"cells       {field.cells}")
    print(f"teplolab    {spread(ours)}, {field.iterations} iterations, back end {field.backend}")
    print(f"pyamg       {spread(theirs)}, {iterations} iterations, version {pyamg.__version__}")
    print(f"speed-up    {speed_up:.1f} (target: at least {LEAST_SPEED_UP})")
    print(f"memory      {megabytes:.0f} MB beyond the imports (target: under {MOST_MEGABYTES})")
    print(f"difference  {kelvin:.1e} K at most between the two fields (target: under {MOST_KELVIN})")
    return 0 if speed_up >= LEAST_SPEED_UP and megabytes < MOST_MEGABYTES and kelvin < MOST_KELVIN else 1


if __name__ == "__main__":
    sys.exit(main())
