"""The direct solve of a network's matrix."""

from scipy.sparse import csc_array
from scipy.sparse.linalg import SuperLU, splu


def factorise(matrix: csc_array) -> SuperLU:
    """It is symmetric and definite, so it needs no pivoting, and a symmetric ordering fills in least."""
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
