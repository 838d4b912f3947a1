"""Conjugate gradients with a multigrid preconditioner, for networks in any number of dimensions.

`conjugate_gradients` iterates, `cycle` builds the levels and `coarsening` makes each one. All are written
once, against `kernels`, which each of the `backends` supplies.

Most grids take 15 iterations or fewer, even with 1000:1 grading, slits or a conductivity ratio of a million.
Thin metal that crosses the grid at a slant through insulation is the slow case, at 30 to 60. The GPU's bottom
level is coarser than the CPU's, which costs up to 4 more iterations, and 9 on such a foil.
"""

from solver.backend_names import BACKENDS
from solver.multigrid.backends import choose_backend
from solver.multigrid.conjugate_gradients import Solution, solve_network, warm_up

__all__ = ["BACKENDS", "Solution", "choose_backend", "solve_network", "warm_up"]
