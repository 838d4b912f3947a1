"""The tuned loops against their plain statements in NumPy."""

import numpy as np
import pytest

from solver.multigrid import coarsening, numpy_kernels
from solver.multigrid.kernels import Stencil
from solver.multigrid.layout import Layout, along

numba_coarsening = pytest.importorskip("solver.multigrid.numba_coarsening")
numba_kernels = pytest.importorskip("solver.multigrid.numba_kernels")

SHAPES = [(130, 111), (2, 9000), (5000, 1), (24, 2, 31), (7, 70, 71)]


def riddled(shape):
    """A network with a third of its links missing."""
    random = np.random.default_rng(0)
    leak, *links = (random.random((len(shape) + 1, *shape), np.float32) - np.float32(0.3)).clip(0)
    for axis, each in enumerate(links):
        each[along(axis, -1)] = 0
    return coarsening.Resistors(tuple(np.arange(float(count)) for count in shape), tuple(links), leak)


@pytest.mark.parametrize("shape", SHAPES)
def test_planes_are_dropped_alike(shape):
    network = riddled(shape)
    for axis in np.flatnonzero(np.array(shape) > 1).tolist():
        kept = coarsening.planes_to_keep(network.axes[axis], 2, np.arange(shape[axis]) % 7 == 3)
        plain, compiled = (
            [*coarse.links, coarse.leak, transfer.below, transfer.above]
            for coarse, transfer in (
                m.drop_planes(network, axis, kept) for m in (coarsening, numba_coarsening)
            )
        )
        np.testing.assert_allclose(compiled, plain, rtol=1e-5)


@pytest.mark.parametrize("parts", [1, 3, 8])
@pytest.mark.parametrize("shape", SHAPES)
def test_sweeps_in_step_leave_no_seam_between_threads(monkeypatch, shape, parts):
    def cuts_of(low, high, _nodes):
        return np.linspace(low, high, parts + 1).astype(int).tolist()

    def share(loop, low, high, nodes, *arguments):
        cuts = cuts_of(low, high, nodes)
        return [loop(cuts[k], cuts[k + 1], *arguments) for k in np.random.default_rng(0).permutation(parts)]

    monkeypatch.setattr(numba_kernels, "cuts_of", cuts_of)
    monkeypatch.setattr(numba_kernels, "share", share)
    network, layout = riddled(shape), Layout.of(shape)
    source = layout.padded(network.leak, np.float32)
    red = layout.padded(np.indices(shape).sum(axis=0) % 2 == 0, np.bool_)
    stencil = Stencil(layout, layout.stacked(network.links, np.float32), source / 4, red)
    results = []
    for kernels in (numpy_kernels, numba_kernels):
        values, residual, scratch = (layout.zeros(np.float32) for _array in range(3))
        kernels.presmooth(stencil, source, values, residual)
        kernels.postsmooth(stencil, source, values, scratch)
        results.append([values, residual])
    np.testing.assert_allclose(*results, rtol=1e-5)


@pytest.mark.parametrize("module", [coarsening, numba_coarsening])
def test_film_along_a_surface_keeps_its_conductance(module):
    """Films side by side are resistors in parallel, however strong they are beside the links."""
    links, leak = np.ones((9, 1), np.float32), np.full((9, 1), 50, np.float32)
    links[-1] = 0
    network = coarsening.Resistors((np.arange(9.0), np.zeros(1)), (links, 0 * links), leak)
    coarse, _transfer = module.drop_planes(network, 0, np.arange(0, 9, 2))
    assert coarse.leak.sum() == pytest.approx(9 * 50)
