"""NVIDIA's own compiler, which needs no driver, turns every kernel into machine code."""

import ctypes
import sys
from pathlib import Path

import pytest

from solver.multigrid.gpu_device import OPTIONS, kernel_source
from tests.solver.multigrid.gpu.stand_in import missing, signatures

ADDED_BY_CUPY = "-ftz=true"


@pytest.fixture(scope="module")
def nvrtc():
    for folder in sys.path:
        for pattern in ("**/libnvrtc.so.*", "**/nvrtc64_*_0.dll"):
            for path in Path(folder, "nvidia").glob(pattern):
                # NVRTC opens its built-ins by bare name, and the wheel's folder is on no search path.
                for builtins in path.parent.glob("*nvrtc-builtins*"):
                    if ".alt." not in builtins.name and builtins.suffix != ".a":
                        ctypes.CDLL(str(builtins))
                return ctypes.CDLL(str(path))
    missing("NVRTC is not installed: pip install -e .[gpu-proof]")


def compile_for(nvrtc, source, architecture):
    """The machine code, empty on failure, and the compiler's log."""
    program = ctypes.c_void_p()
    assert nvrtc.nvrtcCreateProgram(ctypes.byref(program), source.encode(), b"kernels.cu", 0, None, None) == 0
    options = [option.encode() for option in (*OPTIONS, ADDED_BY_CUPY, f"--gpu-architecture={architecture}")]
    status = nvrtc.nvrtcCompileProgram(program, len(options), (ctypes.c_char_p * len(options))(*options))

    def fetch(what):
        size = ctypes.c_size_t()
        assert getattr(nvrtc, f"nvrtcGet{what}Size")(program, ctypes.byref(size)) == 0
        buffer = ctypes.create_string_buffer(size.value)
        assert getattr(nvrtc, f"nvrtcGet{what}")(program, buffer) == 0
        return buffer.raw

    result = fetch("CUBIN") if status == 0 else b"", fetch("ProgramLog").rstrip(b"\0").decode()
    nvrtc.nvrtcDestroyProgram(ctypes.byref(program))
    return result


@pytest.mark.parametrize("architecture", ["sm_75", "sm_120"])
def test_every_kernel_compiles_without_a_warning(nvrtc, architecture):
    source = kernel_source()
    code, log = compile_for(nvrtc, source, architecture)
    assert log == ""
    assert len(signatures(source)) == source.count("\nKERNEL ") > 0
    for name in signatures(source):
        assert f".text.{name}\0".encode() in code


def test_a_broken_kernel_does_not_compile(nvrtc):
    code, log = compile_for(nvrtc, kernel_source().replace("blockDim", "blockSize"), "sm_75")
    assert not code and "blockSize" in log
