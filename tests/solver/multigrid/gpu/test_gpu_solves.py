"""The real back end, on the stand-in and on a GPU if there is one.

Expected values come from SciPy's sparse LU, from a field chosen beforehand, or from the NumPy kernels.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lab.analogy.paper.design import design_model
from lab.analogy.paper.twin import solve_twin
from lab.joints.file import load_joint
from solver.errors import ConvergenceError
from solver.multigrid import cycle, gpu_device, solve_network
from solver.multigrid.backends import open_backend
from solver.multigrid.survey import known_network
from solver.network import Network
from solver.progress import Cancelled
from solver.steady import solve_joint
from tests.solver.multigrid.test_solve_network import by_lu, case, even, slab


@pytest.mark.parametrize(
    "name",
    [
        "odd counts",
        "graded 1000:1",
        "ratio of a million",
        "holes",
        "slits",
        "thin strip",
        "3D graded",
        "one cell",
    ],
)
def test_agrees_with_sparse_lu_in_few_iterations(gpu, name):
    network, expected, limit = case(name)
    solution = solve_network(network, backend="gpu")
    np.testing.assert_allclose(solution.values, expected, rtol=0, atol=1e-4)
    assert solution.backend == "gpu"
    assert solution.iterations <= limit


def random_network(seed):
    random = np.random.default_rng(seed)
    shape = tuple(random.integers(1, (90, 30, 11)[seed % 3], 1 + seed % 3).tolist())
    live = random.random(shape) > random.choice([0, 0.1, 0.5])
    live.flat[0] = True
    links = []
    for axis in range(len(shape)):
        present = live & np.roll(live, -1, axis) & (random.random(shape) > 0.1)
        np.moveaxis(present, axis, 0)[-1] = False
        links.append(np.asfortranarray(present * 10 ** random.uniform(-2, 2, shape)))
    axes = tuple(np.cumsum(10 ** random.uniform(-2, 0, count)) for count in shape)
    return Network(axes, tuple(links), live * 10 ** random.uniform(-4, 0, shape), random.normal(size=shape))


@pytest.mark.parametrize("seed", range(12))
def test_one_cycle_is_numpys_cycle_and_the_answer_is_lus(gpu, seed, monkeypatch):
    # Conjugate gradients would hide a slightly wrong cycle behind a few more iterations.
    for limits in ("PLANE_LIMITS", "SPACE_LIMITS"):
        monkeypatch.setattr(cycle, limits, cycle.DirectLimits(usual=3, slit=0, stalled=10_000))
    network, corrections = random_network(seed), []
    for backend in map(open_backend, ("gpu", "numpy")):
        multigrid = cycle.Multigrid(network, backend)
        source = multigrid.finest.stencil.layout.padded(network.source, np.float32)
        if corrections:
            multigrid.finest.source[:] = source
        else:
            gpu.overwrite(multigrid.finest.source, source)
        multigrid.cycle()
        corrections.append(backend.memory.download(multigrid.finest.values))
    np.testing.assert_allclose(*corrections, rtol=0, atol=1e-5 * abs(corrections[1]).max())
    values = solve_network(network, backend="gpu", tolerance=1e-11).values
    np.testing.assert_allclose(values, by_lu(network), rtol=1e-6, atol=1e-6)


def test_sums_over_more_items_than_threads(gpu):
    count = 2 * gpu_device.BLOCK * gpu_device.MAX_BLOCKS + 77
    ones, numbers = np.ones(count, np.float32), np.arange(count, dtype=np.float64)
    kernels = open_backend("gpu").kernels
    for length in (count, 5000, 1):
        arrays = (gpu.upload(array[:length]) for array in (ones, numbers, numbers * 0 - 2))
        assert kernels.products(*arrays) == (length * (length - 1) / 2, -2 * length)


def test_threads_that_take_several_items_each(gpu, monkeypatch):
    monkeypatch.setattr(gpu_device, "MAX_BLOCKS", 1)
    network, field = known_network(3, 4000)
    np.testing.assert_allclose(solve_network(network, backend="gpu").values, field, rtol=0, atol=1e-4)


def test_a_guess_saves_iterations(gpu):
    network, field = known_network(2, 4000)
    cold, warm = (solve_network(network, backend="gpu", guess=guess) for guess in (None, field + 1e-4))
    np.testing.assert_allclose(warm.values, field, rtol=0, atol=1e-4)
    assert warm.iterations < cold.iterations


@pytest.mark.parametrize("tolerance", [1e-2, 1e-15])
def test_the_check_accepts_sound_answers_at_any_tolerance(gpu, tolerance):
    network = case("ratio of a million")[0]
    assert solve_network(network, backend="gpu", tolerance=tolerance).backend == "gpu"


def test_a_stalled_iteration_is_rescued(gpu):
    random = np.random.default_rng(1)
    network = slab([even(60)] * 2, lambda x, y: 10 ** random.uniform(-4, 4, x.shape))
    solution = solve_network(network, backend="gpu")
    np.testing.assert_allclose(solution.values, by_lu(network), rtol=0, atol=1e-3)
    assert solution.iterations < 50


def test_a_heated_part_that_touches_nothing_has_no_answer(gpu):
    network = slab([even(20)] * 2, lambda x, y: abs(abs(x - 0.5) - 0.2) > 0.05)
    network.source[10, 10] = 1
    with pytest.raises(ConvergenceError):
        solve_network(network, backend="gpu")


def test_two_solves_at_once_repeat_to_the_last_bit(gpu):
    network = known_network(2, 10_000)[0]
    with ThreadPoolExecutor(2) as callers:
        first, second = callers.map(lambda backend: solve_network(network, backend=backend), ["gpu"] * 2)
    np.testing.assert_array_equal(first.values, second.values)


def test_cancelling_is_not_taken_for_a_fault_of_the_device(gpu):
    def cancel(stage, done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        solve_network(known_network(2, 1000)[0], backend="gpu", progress=cancel)


def test_the_practicals_field_and_twin(gpu):
    joint = load_joint("corner").joint
    field, reference = (solve_joint(joint, cell=0.02, backend=backend) for backend in ("gpu", "numpy"))
    assert field.backend == "gpu"
    np.testing.assert_allclose(field.temperature, reference.temperature, rtol=0, atol=1e-4)
    model = design_model(joint)
    twin, reference = (solve_twin(model, backend=backend) for backend in ("gpu", "numpy"))
    assert twin.shape_factor == pytest.approx(reference.shape_factor, rel=1e-5)
