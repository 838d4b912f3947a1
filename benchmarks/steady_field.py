"""Time the steady solver beside hypre, pyamg, SciPy's splu and its own NumPy back end.

    python benchmarks/steady_field.py [--hypre PROGRAM] [--parts PART ...] [--cases CASE ...]

Our time covers the grid, assembly, set-up and solve. The others' covers only set-up and solve of the same
equations, to the same residual. Ours is the median of three runs, taken in turn with hypre's on the even
grids. splu is left out in 3D, where its factors are too large. `peers.by_hypre` says what PROGRAM is.

Prints a Markdown table. Exits with 1 if a peer's field differs from ours by 0.001 K, or if on an even grid
hypre takes less than twice our time, pyamg less than 8 times, ten times the cells more than 13 times, or a
cell 200 bytes.
"""

import argparse
import os
import platform
import statistics
import sys
import time
import tracemalloc
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# The peers' sparse solves gain nothing from BLAS threads, whose idle spinning would slow whatever runs next.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from peers import PFMG_SETTINGS, Run, by_hypre, by_pyamg, by_splu

from solver.joint import Box, Environment, Joint, Material, Region
from solver.meshing.body import body_of
from solver.meshing.grid import Axes, count_cells, even_axes, graded_axes
from solver.multigrid import BACKENDS, choose_backend, solve_network
from solver.network import Network

PARTS = ("numpy", "pyamg", "splu", "scaling", "memory")
LEAST_HYPRE_RATIO = 2
LEAST_PYAMG_RATIO = 8
MOST_TENFOLD_COST = 13
MOST_BYTES_A_CELL = 200
MOST_KELVIN = 1e-3

MATERIALS = {
    "brick": Material(0.76),
    "insulation": Material(0.041),
    "concrete": Material(1.92),
    "steel": Material(58),
}
AIRS = {"inside": Environment(20, 1 / 8.7), "outside": Environment(-29, 1 / 23)}
SLAB_AND_TIE = (
    Region("inside", Box((-0.01, 0), (0, 1))),
    Region("outside", Box((1, 0), (1.01, 1))),
    Region("brick", Box((0, 0), (1, 1))),
    Region("insulation", Box((0.64, 0), (0.8, 1))),
    Region("concrete", Box((0, 0.4), (0.72, 0.6))),
    Region("steel", Box((0.5, 0.245), (0.9, 0.255))),
)
BAR = (
    Region("inside", Box((-0.01, 0, 0), (0, 1, 1))),
    Region("outside", Box((1, 0, 0), (1.01, 1, 1))),
    Region("brick", Box((0, 0, 0), (0.5, 1, 1))),
    Region("insulation", Box((0.5, 0, 0), (1, 1, 1))),
    Region("steel", Box((0.3, 0.47, 0.47), (1, 0.53, 0.53))),
)


@dataclass(frozen=True)
class Case:
    """With no `cell` the grid is graded."""

    joint: Joint
    cell: float | None

    def axes(self) -> Axes:
        body = body_of(self.joint)
        return graded_axes(body.plan(), 9) if self.cell is None else even_axes(body.planes, self.cell)

    def network(self) -> Network:
        return body_of(self.joint).discretise(self.axes()).assembly.network

    def solve(self, backend: str) -> Run:
        started = time.perf_counter()
        network = self.network()
        assembling = time.perf_counter() - started
        solution = solve_network(network, backend=backend)
        return Run(assembling + solution.seconds, solution.iterations, solution.values.ravel())


CASES = {
    "2d": Case(Joint(MATERIALS, AIRS, SLAB_AND_TIE), 0.001),
    "3d": Case(Joint(MATERIALS, AIRS, BAR), 0.01),
    "graded": Case(Joint(MATERIALS, AIRS, SLAB_AND_TIE), None),
}


def median(runs: list[Run]) -> Run:
    return Run(statistics.median(run.seconds for run in runs), runs[0].iterations, runs[0].values)


def threads_of(backend: str, nodes: int) -> int:
    if backend != "cpu":
        return 1
    from solver.multigrid.threads import cuts_of

    return len(cuts_of(0, nodes, nodes)) - 1


def measure(case: Case, options: argparse.Namespace) -> Iterator[tuple[str, str, bool]]:
    """Rows of the table: the label, the figure, and whether it meets its target."""
    network, cells = case.network(), count_cells(case.axes())
    backend = choose_backend(options.backend, network.leak.size)
    case.solve(backend)
    runs, hypre_runs, settings = [], [], PFMG_SETTINGS if options.hypre else ()
    # Turn and turn about, so that a change in the machine's load falls on both.
    for _repeat in range(max(options.repeats, 1)):
        runs.append(case.solve(backend))
        tried = by_hypre(network, options.hypre, settings) if settings else {}
        best = sorted(tried, key=lambda setting: tried[setting].seconds)[:1]
        hypre_runs += [tried[setting] for setting in best]
        # On the graded grid hypre takes hundreds of iterations, and no target rests on its time.
        settings = () if case.cell is None else tuple(best)
    ours = median(runs)

    def row(name: str, threads: int, run: Run, least_ratio: float = 0) -> tuple[str, str, bool]:
        ratio = run.seconds / ours.seconds
        agrees = run.values is None or np.abs(run.values - ours.values).max() < MOST_KELVIN
        figure = f"{run.seconds:.2f} s, {run.iterations} it., ×{ratio:.1f}" + ("" if agrees else ", differs")
        return f"{name}, threads: {threads}", figure, agrees and (ratio >= least_ratio or case.cell is None)

    yield "cells", f"{cells:,}", True
    yield row(f"teplolab `{backend}`", threads_of(backend, network.leak.size), ours)
    if hypre_runs:
        yield row("hypre CG + PFMG", 1, median(hypre_runs), LEAST_HYPRE_RATIO)
    elif options.hypre:
        yield "hypre CG + PFMG, threads: 1", "did not converge", True
    if "numpy" in options.parts:
        yield row("teplolab `numpy`", 1, case.solve("numpy"))
    if "pyamg" in options.parts:
        yield row("pyamg Ruge-Stuben + CG", 1, by_pyamg(network), LEAST_PYAMG_RATIO)
    # The factors of a million nodes in 3D would take tens of gigabytes.
    if "splu" in options.parts and case.joint.dimensions == 2:
        yield row("SciPy splu", 1, by_splu(network))
    if "scaling" in options.parts and case.cell is not None:
        large = Case(case.joint, case.cell / 10 ** (1 / case.joint.dimensions))
        seconds = median([large.solve(backend) for _repeat in range(max(options.repeats, 1))]).seconds
        cost = seconds / ours.seconds * 10 * cells / count_cells(large.axes())
        yield "time for ten times the cells", f"×{cost:.1f}", cost <= MOST_TENFOLD_COST
    if "memory" in options.parts:
        # Every grid is a NumPy array, which tracemalloc sees.
        tracemalloc.start()
        case.solve(backend)
        size = tracemalloc.get_traced_memory()[1] / cells
        tracemalloc.stop()
        yield "peak bytes a cell", f"{size:.0f}", size < MOST_BYTES_A_CELL or case.cell is None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--hypre", type=Path, metavar="PROGRAM", help="see docs/performance.md")
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=PARTS, help="what else to measure")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--backend", choices=BACKENDS, default="auto")
    parser.add_argument("--repeats", type=int, default=3, help="of our solves and of hypre's")
    options = parser.parse_args()
    if options.hypre and not options.hypre.is_file():
        parser.error(f"there is no program at {options.hypre}")

    table: dict[str, dict[str, str]] = {}
    all_met = True
    for name in options.cases:
        for label, figure, met in measure(CASES[name], options):
            table.setdefault(label, {})[name] = figure if met else f"{figure} (target missed)"
            print(f"{name}: {label}: {table[label][name]}", file=sys.stderr)
            all_met = all_met and met
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print(f"| | {' | '.join(options.cases)} |\n|---|{'---|' * len(options.cases)}")
    for label, figures in table.items():
        print(f"| {label} | {' | '.join(figures.get(name, 'not run') for name in options.cases)} |")
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
