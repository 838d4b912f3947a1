import shutil
import sys

import pytest

from solver.multigrid import backends
from solver.multigrid.gpu_device import GpuError, kernel_source
from tests.solver.multigrid.gpu.stand_in import StandInCupy, build, missing


@pytest.fixture(autouse=True)
def fresh_search_for_a_gpu():
    def forget():
        backends.find_gpu.cache_clear()
        backends._warn_once.cache_clear()

    forget()
    yield
    forget()


@pytest.fixture(scope="session")
def host_library(tmp_path_factory):
    compiler = next(filter(None, map(shutil.which, ("g++", "clang++", "c++"))), None)
    if compiler is None:
        missing("there is no C++ compiler (g++ or clang++) to build the CUDA kernels for the host")
    return build(compiler, kernel_source(), tmp_path_factory.mktemp("kernels"))


@pytest.fixture
def stand_in(host_library, monkeypatch):
    cupy = StandInCupy(host_library)
    monkeypatch.setitem(sys.modules, "cupy", cupy)
    return cupy


def _has_real_gpu():
    """Asked of CuPy, not of the back end: kernels that fail on a GPU that is there must fail the tests."""
    try:
        import cupy

        return cupy.cuda.runtime.getDeviceCount() > 0
    except (ImportError, RuntimeError):
        return False


@pytest.fixture(params=["stand-in", "real"] if _has_real_gpu() else ["stand-in"])
def gpu(request):
    """The device of the gpu back end: the stand-in, and then the real one if there is one."""
    if request.param == "stand-in":
        request.getfixturevalue("stand_in")
    device = backends.find_gpu()
    assert not isinstance(device, GpuError), device
    return device
