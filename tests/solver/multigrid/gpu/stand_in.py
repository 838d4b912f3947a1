"""The part of CuPy that the back end uses, over kernels built as host C++, and stricter than CuPy itself."""

import ctypes
import os
import re
import subprocess
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

C_TYPES = {"int": "i4", "long long": "i8", "float": "f4", "double": "f8", "bool": "?"}
# Bytes on each side of an allocation. As floats they are NaN, so a read out of bounds spoils the answer.
FENCE, FENCE_BYTE = 256, 0xFF


def missing(reason):
    """A proof that quietly did not run in CI would pass for one that did."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def signatures(source):
    """For each kernel, its parameters as (dtype, is a pointer, is written)."""

    def parameter(text):
        const, kind, star = re.match(rf"\s*(const )?({'|'.join(C_TYPES)})(\*?)", text).groups()
        return np.dtype(C_TYPES[kind]), bool(star), bool(star) and not const

    kernels = re.findall(r"^KERNEL (\w+)\(([^)]*)\)", source, re.MULTILINE)
    return {name: [parameter(text) for text in parameters.split(",")] for name, parameters in kernels}


def build(compiler, source, folder):
    launchers = "".join(f"LAUNCHER({name})\n" for name in signatures(source))
    code, library = folder / "kernels.cpp", folder / "kernels.so"
    code.write_text(f'#include "host_cuda.h"\n{source}\n{launchers}', encoding="utf-8")
    flags = ["-std=c++14", "-O1", "-Wall", "-Werror", "-shared", "-fPIC", "-I", Path(__file__).parent]
    done = subprocess.run([compiler, *flags, code, "-o", library], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return ctypes.CDLL(str(library))


class DeviceArray:
    """It can be sliced, reshaped, copied and passed to a kernel. NumPy can do nothing with it."""

    __array_ufunc__ = None

    def __init__(self, cupy, data, block):
        self._cupy, self._data, self._block = cupy, data, block
        self.shape, self.size, self.dtype = data.shape, data.size, data.dtype

    def _refuse(self, *arguments, **options):
        raise TypeError("a device array was used as a host array")

    __array__ = __array_function__ = __setitem__ = __iter__ = __bool__ = __eq__ = _refuse

    def __getitem__(self, index):
        if not isinstance(index, slice) or index.step is not None:
            self._refuse()
        return DeviceArray(self._cupy, self._data[index], self._block)

    def reshape(self, shape):
        return DeviceArray(self._cupy, self._data.reshape(shape), self._block)

    def get(self):
        self._cupy.copied += self._data.nbytes
        return self._data.copy()

    def set(self, array):
        if not isinstance(array, np.ndarray) or (array.shape, array.dtype) != (self.shape, self.dtype):
            raise TypeError("set takes a host array of the same shape and type")
        self._cupy.copied += array.nbytes
        self._data[...] = array


class StandInCupy:
    """Goes into sys.modules as `cupy`. The public attributes count its work and inject faults."""

    def __init__(self, library):
        self._library = library
        self.launches, self.copied, self.allocated, self.releases = Counter(), 0, 0, 0
        self.backwards = False
        self.capacity = float("inf")
        self.after_launch = lambda name, arrays: None
        runtime = SimpleNamespace(
            getDevice=lambda: 0, getDeviceProperties=lambda device: {"name": b"Stand-in"}
        )
        self.cuda = SimpleNamespace(runtime=runtime)

    def zeros(self, shape, dtype):
        size = int(np.prod(shape)) * np.dtype(dtype).itemsize
        self.allocated += size
        if self.allocated > self.capacity:
            raise MemoryError(f"Out of memory allocating {size} bytes")
        block = np.full(size + 2 * FENCE, FENCE_BYTE, np.uint8)
        block[FENCE:-FENCE] = 0
        return DeviceArray(self, block[FENCE:-FENCE].view(dtype).reshape(shape), block)

    def asarray(self, array):
        if not array.flags.c_contiguous:
            raise TypeError("CuPy would keep this array's order, which a kernel cannot know")
        copy = self.zeros(array.shape, array.dtype)
        copy.set(array)
        return copy

    def get_default_memory_pool(self):
        return self

    def free_all_blocks(self):
        self.releases += 1

    def RawModule(self, *, code, options):
        kernels = signatures(code)

        def get_function(name):
            return lambda grid, block, arguments: self._launch(name, kernels[name], grid, block, arguments)

        return SimpleNamespace(compile=lambda: None, get_function=get_function)

    def _launch(self, name, parameters, grid, block, arguments):
        (blocks,), (threads,) = grid, block
        if not (0 < blocks < 2**31 and 0 < threads <= 1024):
            raise ValueError("CUDA_ERROR_INVALID_VALUE")
        packed, arrays, written = [], [], []
        for (dtype, is_pointer, is_written), argument in zip(parameters, arguments, strict=True):
            if not isinstance(argument, DeviceArray if is_pointer else np.generic) or argument.dtype != dtype:
                raise TypeError(f"{name} takes {dtype}{'*' * is_pointer}, not {type(argument).__name__}")
            packed.append(np.array(np.uintp(argument._data.ctypes.data) if is_pointer else argument))
            arrays += [argument] * is_pointer
            written += [argument] * is_written
        if any(sum(np.may_share_memory(out._data, each._data) for each in arrays) > 1 for out in written):
            raise ValueError(f"{name} writes an array that it also gets under another name")
        addresses = (ctypes.c_void_p * len(packed))(*(each.ctypes.data for each in packed))
        getattr(self._library, f"launch_{name}")(blocks, threads, ctypes.c_bool(self.backwards), addresses)
        for array in written:
            if (
                array._block[:FENCE].tobytes() + array._block[-FENCE:].tobytes()
                != bytes([FENCE_BYTE]) * 2 * FENCE
            ):
                raise IndexError(f"{name} wrote out of bounds")
        self.launches[name] += 1
        self.after_launch(name, [array._data for array in written])
