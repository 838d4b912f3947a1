"""Which kernels serve a request."""

from functools import cache
from gettext import gettext as _

from solver.errors import InputError
from solver.multigrid import numpy_kernels
from solver.multigrid.kernels import Kernels

BACKENDS = ("auto", "gpu", "cpu", "numpy")

# Up to here NumPy has the answer sooner than Numba is imported and its cache is read.
SMALL_NETWORK = 300_000


def choose_backend(backend: str, nodes: int) -> str:
    """The back end, "cpu" or "numpy", that solves a network of so many nodes."""
    if backend not in BACKENDS:
        raise InputError(
            _("There is no back end called {name}. Choose one of: {names}.").format(
                name=backend, names=", ".join(BACKENDS)
            )
        )
    if backend == "gpu":
        raise InputError(_("This version has no GPU back end. Choose auto, cpu or numpy."))
    if backend == "numpy" or (backend == "auto" and nodes <= SMALL_NETWORK):
        return "numpy"
    if _numba_kernels() is not None:
        return "cpu"
    if backend == "cpu":
        raise InputError(
            _("The cpu back end needs Numba, which cannot be loaded. Install numba, or choose auto or numpy.")
        )
    return "numpy"


def kernels_of(backend: str) -> Kernels:
    """The kernels of a back end that `choose_backend` has named."""
    return (_numba_kernels() if backend == "cpu" else None) or numpy_kernels


@cache
def _numba_kernels() -> Kernels | None:
    try:
        import solver.multigrid.numba_kernels as numba_kernels
    except (ImportError, OSError):
        return None
    return numba_kernels
