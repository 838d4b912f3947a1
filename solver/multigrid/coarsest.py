"""The exact solve at the bottom of the cycle: the only place where a matrix is formed."""

import numpy as np
from scipy.sparse import csc_array

from solver.factoring import factorise
from solver.multigrid.coarsening import Resistors
from solver.multigrid.layout import Layout, Singles

# Lets a part with no path to ground be factorised; far below what single precision can see.
GROUNDING = 1e-14


class Factors:
    """The sparse LU factors of a network's live nodes."""

    def __init__(self, network: Resistors) -> None:
        layout = Layout.of(network.leak.shape)
        flat_links = [links.ravel() for links in network.links]
        starts = [np.flatnonzero(links) for links in flat_links]
        first = np.concatenate(starts)
        second = np.concatenate([nodes + step for nodes, step in zip(starts, layout.strides, strict=True)])
        conductance = np.concatenate(
            [links[nodes] for links, nodes in zip(flat_links, starts, strict=True)], dtype=np.float64
        )
        diagonal = network.leak.ravel().astype(np.float64)
        for ends in (first, second):
            diagonal += np.bincount(ends, conductance, layout.nodes)
        live = np.flatnonzero(diagonal)
        number = np.cumsum(diagonal > 0, dtype=np.int32) - 1
        entries = np.concatenate([diagonal[live] * (1 + GROUNDING), -conductance, -conductance])
        rows, columns = np.concatenate([live, first, second]), np.concatenate([live, second, first])
        matrix = csc_array((entries, (number[rows], number[columns])), shape=(len(live), len(live)))
        self._live = live + layout.start
        self._factors = factorise(matrix)

    def solve(self, source: Singles, values: Singles) -> None:
        values[self._live] = self._factors.solve(source[self._live].astype(np.float64))
