"""The linear system of an implicit stage: factored where that is quicker, and otherwise by multigrid."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from solver.arrays import BoolArray, FloatArray
from solver.factoring import factorise
from solver.multigrid import choose_backend, solve_network
from solver.network import Network
from solver.transient.mesh import Mesh

Solve = Callable[[FloatArray], FloatArray]

FACTORED_ONCE = {2: 300_000, 3: 30_000}
FACTORED_EACH_TIME = {2: 10_000, 3: 2_000}
"""By dimensions, the most nodes for which sparse factors are used: kept for the whole run, or not."""


class LinearSolver:
    """Solves for the changes of the free nodes. Held nodes do not change."""

    def __init__(self, mesh: Mesh, held: BoolArray, backend: str, constant: bool) -> None:
        self._mesh, self._free = mesh, ~held
        self._inner = self._free[mesh.near] & self._free[mesh.far]
        dimensions, count = len(mesh.axes), len(mesh.nodes)
        self.backend = choose_backend(backend, count)
        limits = FACTORED_ONCE if constant else FACTORED_EACH_TIME
        self._direct = dimensions == 1 or (backend in ("auto", "numpy") and count <= limits[dimensions])
        self._asked = backend
        if self._direct:
            self.backend = "numpy"

    def prepare(self, conductance: FloatArray, leak: FloatArray) -> Solve:
        mesh, free = self._mesh, self._free
        links = conductance * self._inner
        if not self._direct:
            to_held = conductance - links
            return partial(self._by_multigrid, links, (leak + mesh.gathered(to_held, to_held)) * free)
        diagonal = np.where(free, leak + mesh.gathered(conductance, conductance), 1.0)
        if len(mesh.axes) == 1:
            beside = np.zeros(len(diagonal) - 1)
            beside[mesh.near] = -links
            factors = lapack.dpttrf(diagonal, beside)[:2]
            return lambda source: lapack.dpttrs(*factors, source * free)[0]
        every = np.arange(len(diagonal))
        places = np.concatenate([every, mesh.near, mesh.far]), np.concatenate([every, mesh.far, mesh.near])
        matrix = sparse.csc_array((np.concatenate([diagonal, -links, -links]), places))
        lu = factorise(matrix)
        return lambda source: lu.solve(source * free)

    def _by_multigrid(self, conductance: FloatArray, leak: FloatArray, source: FloatArray) -> FloatArray:
        mesh = self._mesh
        links = np.zeros((len(mesh.axes), *mesh.shape))
        links.reshape(len(links), -1)[mesh.along, mesh.nodes[mesh.near]] = conductance
        network = Network(
            mesh.axes, tuple(links), mesh.on_grid(leak, 0), mesh.on_grid(source * self._free, 0)
        )
        solution = solve_network(network, backend=self._asked)
        self.backend = solution.backend
        return solution.values.ravel()[mesh.nodes]
