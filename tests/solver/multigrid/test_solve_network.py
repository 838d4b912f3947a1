"""Expected values come from SciPy's sparse LU of a matrix assembled here, or from a closed form."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.errors import ConvergenceError, InputError
from solver.multigrid import backends, choose_backend, cycle, solve_network, threads
from solver.network import Network
from solver.progress import Cancelled

both_backends = pytest.mark.parametrize("backend", ["numpy", "cpu"])


def padded(array, axis, before, after):
    return np.pad(array, [(before, after) if k == axis else (0, 0) for k in range(array.ndim)])


def slab(axes, conductivity):
    """Cells of `conductivity(x, y, ...)` between air at 20 and -29 °C, on the two faces of the first axis."""
    centres = np.meshgrid(*[(axis[1:] + axis[:-1]) / 2 for axis in axes], indexing="ij")
    widths = np.meshgrid(*map(np.diff, axes), indexing="ij")
    volume = np.prod(widths, axis=0)
    cells = conductivity(*centres) * np.ones_like(volume)

    def on_edges(array, axis):
        for side in range(len(axes)):
            if side != axis:
                array = (padded(array, side, 0, 1) + padded(array, side, 1, 0)) / 2
        return padded(array, axis, 0, 1)

    links = tuple(on_edges(cells * volume / width**2, axis) for axis, width in enumerate(widths))
    area = on_edges((cells > 0) * volume / widths[0], 0)
    leak, source = np.zeros_like(area), np.zeros_like(area)
    leak[0], leak[-1] = 8.7 * area[0], 23 * area[-2]
    source[0], source[-1] = 20 * leak[0], -29 * leak[-1]
    return Network(tuple(axes), links, leak, source)


def by_lu(network):
    count = network.leak.size
    matrix = sparse.diags_array(network.leak.ravel())
    number = np.arange(count).reshape(network.shape)
    identity = sparse.eye_array(count, format="csr")
    for axis, links in enumerate(network.links):
        difference = identity - identity[np.roll(number, -1, axis).ravel()]
        matrix = matrix + difference.T @ sparse.diags_array(links.ravel()) @ difference
    dead = matrix.diagonal() == 0
    factors = splu((matrix + sparse.diags_array(dead * 1.0)).tocsc(), permc_spec="MMD_AT_PLUS_A")
    return factors.solve(network.source.ravel() * ~dead).reshape(network.shape)


def even(cells):
    return np.linspace(0, 1, cells + 1)


def graded(cells, ratio):
    """Finest in the middle."""
    half = np.geomspace(ratio, 1, cells // 2)
    return np.cumsum([0, *half, *half[::-1]]) / (2 * half.sum())


def wall(x, y, z=0.5, tie=58):
    masonry = np.where((x > 0.64) & (x < 0.8), 0.041, 0.76)
    return np.where((abs(x - 0.7) < 0.2) & (abs(y - 0.5) < 0.03) & (abs(z - 0.5) < 0.1), tie, masonry)


def slits(pitch, width=1, slope=0.0):
    return lambda x, y: (abs(x - 0.5) < 0.25) | ((150 * (y + slope * x)).astype(int) % pitch >= width)


def discs(x, y):
    return (x % 0.2 - 0.1) ** 2 + (y % 0.2 - 0.1) ** 2 < 0.07**2


SQUARE = [even(150), even(150)]
# The grid, the conductivity and the most iterations allowed. Plain CG needs hundreds to thousands.
CASES = {
    "even": (SQUARE, wall, 15),
    "odd counts": ([even(133), even(97)], wall, 15),
    "graded 1000:1": ([graded(120, 1000), graded(100, 1000)], wall, 18),
    "sliver cells": ([np.sort([*even(100), 0.3 + 1e-7, 0.6 + 1e-4]), even(100)], wall, 16),
    "ratio of a million": (SQUARE, lambda x, y: wall(x, y, tie=4e4), 20),
    "conducting islands": (SQUARE, lambda x, y: 1 + 1e4 * discs(x, y), 22),
    "holes": (SQUARE, lambda x, y: ~discs(x, y), 15),
    "slits": (SQUARE, slits(11), 16),
    "fingers two nodes wide": (SQUARE, slits(2), 16),
    "slanted slits": (SQUARE, slits(14, 3, 0.4), 25),
    "slanted foil": (SQUARE, lambda x, y: 0.04 + 400 * (abs(y - 0.6 * x - 0.2) < 0.012), 60),
    "thin strip": ([even(3000), even(2) * 1e-4], lambda x, y: 1, 15),
    "one cell thick": ([even(1), even(2000)], lambda x, y: 1 + y, 15),
    "3D": ([even(22), even(19), even(17)], wall, 20),
    "3D graded": ([graded(20, 30)] * 3, wall, 22),
    "3D with a notch": ([even(18)] * 3, lambda x, y, z: (y < 0.3) | (z < 0.3) | (x < 0.1), 20),
    "one cell": ([even(1)] * 2, lambda x, y: 1, 2),
}


@cache
def case(name):
    axes, conductivity, limit = CASES[name]
    network = slab(axes, conductivity)
    return network, by_lu(network), limit


@both_backends
@pytest.mark.parametrize("name", CASES)
def test_agrees_with_sparse_lu_in_few_iterations(name, backend):
    network, expected, limit = case(name)
    solution = solve_network(network, backend=backend)
    np.testing.assert_allclose(solution.values, expected, rtol=0, atol=1e-4)
    assert solution.iterations <= limit
    assert solution.backend == backend


@both_backends
@pytest.mark.parametrize("seed", range(24))
def test_random_networks_with_cut_links_and_dead_nodes(seed, backend, monkeypatch):
    # Coarsen to the last node, whatever is cut on the way.
    for limits in ("PLANE_LIMITS", "SPACE_LIMITS"):
        monkeypatch.setattr(cycle, limits, cycle.DirectLimits(usual=1, slit=0, stalled=10_000))
    random = np.random.default_rng(seed)
    shape = tuple(random.integers(1, (40, 12)[seed % 2], 2 + seed % 2).tolist())
    live = random.random(shape) > random.choice([0, 0.1, 0.5])
    live.flat[0] = True
    links = []
    for axis in range(len(shape)):
        present = live & np.roll(live, -1, axis) & (random.random(shape) > 0.1)
        np.moveaxis(present, axis, 0)[-1] = False
        links.append(present * 10 ** random.uniform(-2, 2, shape))
    axes = tuple(np.cumsum(10 ** random.uniform(-2, 0, count)) for count in shape)
    network = Network(
        axes, tuple(links), live * 10 ** random.uniform(-4, 0, shape), random.normal(size=shape)
    )
    values = solve_network(network, backend=backend, tolerance=1e-11).values
    np.testing.assert_allclose(values, by_lu(network), rtol=1e-6, atol=1e-6)
    assert not values[~live].any()


def test_a_stalled_iteration_is_rescued_by_an_exact_solve():
    random = np.random.default_rng(1)
    network = slab([even(100)] * 2, lambda x, y: 10 ** random.uniform(-4, 4, x.shape))
    solution = solve_network(network)
    np.testing.assert_allclose(solution.values, by_lu(network), rtol=0, atol=1e-3)
    assert solution.iterations < 50


def test_iterations_do_not_grow_with_the_grid():
    coarse, fine = (solve_network(slab([even(cells)] * 2, wall)).iterations for cells in (100, 400))
    assert fine <= coarse + 3


@pytest.mark.parametrize("name", ["odd counts", "3D graded"])
def test_threads_give_the_same_field(name, monkeypatch):
    monkeypatch.setattr(threads, "NODES_PER_THREAD", 500)
    monkeypatch.setattr(threads, "THREADS", 3)
    network, expected, limit = case(name)
    with ThreadPoolExecutor(2) as callers:
        for solution in callers.map(lambda backend: solve_network(network, backend=backend), ["cpu"] * 2):
            np.testing.assert_allclose(solution.values, expected, rtol=0, atol=1e-4)
            assert solution.iterations <= limit


@both_backends
@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_plain_wall_follows_the_series_resistances_in_any_units(scale, backend):
    network = slab([graded(80, 20), even(60)], lambda x, y: 0.5)
    scaled = Network(
        network.axes, tuple(scale * g for g in network.links), scale * network.leak, scale * network.source
    )
    flux = 49 / (1 / 8.7 + 1 / 0.5 + 1 / 23)
    expected = 20 - flux * (1 / 8.7 + network.axes[0] / 0.5)
    assert abs(solve_network(scaled, backend=backend).values - expected[:, None]).max() < 1e-5


def test_no_source_gives_zero_whatever_the_guess():
    network = case("holes")[0]
    solution = solve_network(replace(network, source=0 * network.source), guess=np.ones(network.shape))
    assert not solution.values.any()
    assert solution.iterations == 0


@both_backends
def test_a_guess_saves_iterations_and_may_be_nan_outside_the_solid(backend):
    network, expected, _limit = case("holes")
    guess = np.where(expected == 0, np.nan, expected + 1e-4)
    solution = solve_network(network, backend=backend, guess=guess)
    np.testing.assert_allclose(solution.values, expected, rtol=0, atol=1e-5)
    assert solution.iterations < solve_network(network, backend=backend).iterations


def test_a_heated_part_that_touches_nothing_has_no_answer():
    network = slab([even(50)] * 2, lambda x, y: abs(abs(x - 0.5) - 0.2) > 0.05)
    network.source[25, 25] = 1
    with pytest.raises(ConvergenceError, match="touches an environment"):
        solve_network(network)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -1.0])
def test_a_bad_conductance_is_refused(bad):
    network = slab([even(4)] * 2, wall)
    network.links[0][1, 1] = bad
    with pytest.raises(ConvergenceError, match="Check the conductivities"):
        solve_network(network)


def test_progress_rises_to_its_end_and_can_cancel():
    network, calls = case("even")[0], []
    solve_network(network, progress=lambda stage, done, total: calls.append(done / total))
    assert calls == sorted(calls) and (calls[0], calls[-1]) == (0, 1) and len(set(calls)) > 4

    def cancel(stage, done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        solve_network(network, progress=cancel)


def test_choice_of_back_end(monkeypatch):
    monkeypatch.setattr(backends, "find_gpu", lambda: backends.NoCupy("no CuPy"))
    assert [choose_backend("auto", nodes) for nodes in (1000, 10**6)] == ["numpy", "cpu"]
    with pytest.raises(InputError, match="no GPU back end"):
        choose_backend("gpu", 1000)
    with pytest.raises(InputError, match="no back end called fast"):
        choose_backend("fast", 1000)


def run_python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, encoding="utf-8", timeout=120)


def test_a_small_network_does_not_import_numba():
    done = run_python(
        "import sys, numpy as np\n"
        "from solver.multigrid import solve_network\n"
        "from solver.network import Network\n"
        "ones = np.ones((60, 60))\n"
        "solution = solve_network(Network((np.arange(60.0),) * 2, (0 * ones,) * 2, ones, ones))\n"
        "print(solution.backend, 'numba' in sys.modules)"
    )
    assert done.stdout.split() == ["numpy", "False"], done.stderr


def test_without_numba_auto_falls_back_and_cpu_says_why():
    done = run_python(
        "import sys; sys.modules['numba'] = None\n"
        "from solver.multigrid import choose_backend\n"
        "print(choose_backend('auto', 10**7)); choose_backend('cpu', 10)"
    )
    assert done.stdout.split() == ["numpy"]
    assert "InputError: The cpu back end needs Numba" in done.stderr
