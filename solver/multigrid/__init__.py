"""Conjugate gradients with a multigrid preconditioner, for networks in any number of dimensions."""

from solver.multigrid.backends import BACKENDS, choose_backend
from solver.multigrid.conjugate_gradients import Solution, solve_network, warm_up

__all__ = ["BACKENDS", "Solution", "choose_backend", "solve_network", "warm_up"]
