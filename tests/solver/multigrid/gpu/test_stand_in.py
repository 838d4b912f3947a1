"""What only the stand-in can show, and that it is as strict as the other tests need it to be."""

import numpy as np
import pytest

from solver.multigrid import solve_network
from solver.multigrid.gpu_device import Device, GpuError, kernel_source
from solver.multigrid.survey import known_network
from tests.solver.multigrid.gpu.stand_in import signatures


@pytest.mark.parametrize("dimensions", [2, 3])
def test_no_kernel_depends_on_the_order_of_its_threads(stand_in, dimensions):
    network = known_network(dimensions, 5000)[0]
    forwards = solve_network(network, backend="gpu")
    stand_in.backwards = True
    np.testing.assert_array_equal(solve_network(network, backend="gpu").values, forwards.values)
    assert set(stand_in.launches) == set(signatures(kernel_source()))


def test_an_iteration_copies_only_its_sums_and_allocates_nothing(stand_in):
    counts = []

    def count(stage, done, total):
        counts.append((stand_in.copied, stand_in.allocated))

    solve_network(known_network(2, 20_000)[0], backend="gpu", progress=count)
    # The first iteration also uploads each level's strides.
    assert np.diff(counts[1:], axis=0).max(axis=0).tolist() == [3 * 64 * 8, 0]


@pytest.mark.parametrize(
    "mix",
    [
        lambda device, host: device + host,
        lambda device, host: host * device,
        lambda device, host: np.asarray(device),
        lambda device, host: np.dot(device, host),
        lambda device, host: np.copyto(host, device),
        lambda device, host: host.__setitem__(..., device),
        lambda device, host: device.__setitem__(..., host),
        lambda device, host: device[host > 0],
        lambda device, host: device == 0,
    ],
)
def test_device_arrays_do_not_mix_with_host_arrays(stand_in, mix):
    with pytest.raises(TypeError):
        mix(stand_in.asarray(np.ones(4)), np.ones(4))


def test_a_launch_is_held_to_the_kernels_signature_and_bounds(stand_in):
    device = Device()
    doubles, singles = device.zeros((4,), np.float64), device.upload(np.ones(4, np.float32))
    for arguments, complaint in (
        (("turn", 4, np.zeros(4), singles, np.float64(1)), r"takes float64\*, not ndarray"),
        (("turn", 4, doubles, doubles, np.float64(1)), r"takes float32\*"),
        (("turn", 4, doubles, singles, np.float32(1)), "takes float64,"),
        (("fold", 2, 4, doubles, doubles), "another name"),
        (("fold", 5, 0, doubles, device.zeros((4,), np.float64)), "out of bounds"),
    ):
        with pytest.raises(GpuError, match=complaint):
            device.launch(*arguments)
