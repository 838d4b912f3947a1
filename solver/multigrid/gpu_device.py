"""Everything that is asked of CuPy. Whatever goes wrong in it comes out as a GpuError of one line.

Only allocation, copies and the kernels of gpu_kernels.cu are used: CuPy's own arithmetic would compile more
kernels, which cannot be tested without a GPU. Device arrays are typed as NumPy's, whose slicing they share.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from gettext import gettext as _
from importlib import import_module, resources
from typing import Any, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

BLOCK = 256
# Enough to fill a large GPU. In a longer job each thread takes several items.
MAX_BLOCKS = 1024
# The kernels index with 32 bits, and step a little past an array's end before they stop.
MAX_ENTRIES = 2**31 - 2 * BLOCK * MAX_BLOCKS
OPTIONS = ("--std=c++14",)
REASON_LENGTH = 200


class GpuError(Exception):
    """The GPU cannot serve. The text says why, as a clause to put after a colon."""


class NoCupy(GpuError):
    """The user has not asked for GPU support, so going without is not worth a warning."""


def kernel_source() -> str:
    return resources.files("solver.multigrid").joinpath("gpu_kernels.cu").read_text(encoding="utf-8")


def blocks_for(items: int) -> int:
    return max(1, min(MAX_BLOCKS, -(-items // BLOCK)))


class Device:
    """The current CUDA device, on which the kernels have compiled and a trial one has run."""

    def __init__(self) -> None:
        self._cupy = _import_cupy()
        with _blaming(_("no NVIDIA driver or device answers ({error})")):
            runtime = self._cupy.cuda.runtime
            self.name: str = runtime.getDeviceProperties(runtime.getDevice())["name"].decode(errors="replace")
        with _blaming(_("the kernels did not compile ({error})")):
            self._module = self._cupy.RawModule(code=kernel_source(), options=OPTIONS)
            self._module.compile()
        self._functions: dict[str, Any] = {}
        self._failure = _("a CUDA call failed ({error})")
        self._run_trial()

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]:
        with _blaming(self._failure):
            return cast(NDArray[Any], self._cupy.zeros(shape, dtype))

    def upload(self, array: NDArray[Any]) -> NDArray[Any]:
        if array.size > MAX_ENTRIES:
            raise GpuError(_("the grid has more nodes than the kernels can number"))
        with _blaming(self._failure):
            return cast(NDArray[Any], self._cupy.asarray(np.ascontiguousarray(array)))

    def download(self, array: Any) -> NDArray[Any]:
        with _blaming(self._failure):
            return cast(NDArray[Any], array.get())

    def overwrite(self, array: Any, values: NDArray[Any]) -> None:
        with _blaming(self._failure):
            array.set(values)

    def launch(self, kernel: str, items: int, *arguments: object) -> None:
        """Run `kernel(items, *arguments)`. CuPy checks no types: an int goes as int, a float as double."""
        typed = tuple(np.int32(each) if isinstance(each, int) else each for each in (items, *arguments))
        with _blaming(self._failure):
            if kernel not in self._functions:
                self._functions[kernel] = self._module.get_function(kernel)
            self._functions[kernel]((blocks_for(items),), (BLOCK,), typed)

    def release(self) -> None:
        """Hand the memory of finished solves back to the driver, if the device still answers."""
        with suppress(Exception):
            self._cupy.get_default_memory_pool().free_all_blocks()

    def _run_trial(self) -> None:
        numbers = np.arange(3 * BLOCK + 1, dtype=np.float32)
        direction = self.upload(numbers.astype(np.float64))
        self.launch("turn", numbers.size, direction, self.upload(numbers), np.float64(2))
        if not np.array_equal(self.download(direction), 3 * numbers):
            raise GpuError(_("a trial kernel gave a wrong answer"))


def _import_cupy() -> Any:
    try:
        return import_module("cupy")
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "cupy":
            raise NoCupy(_("CuPy is not installed (it comes with the extra cuda12 or cuda13)")) from None
        raise GpuError(_("CuPy cannot be loaded ({error})").format(error=_one_line(error))) from error


@contextmanager
def _blaming(reason: str) -> Iterator[None]:
    # The driver, the runtime, NVRTC and the library loader each raise their own class, with no common base.
    try:
        yield
    except MemoryError as error:
        raise GpuError(_("it has too little free memory for this grid")) from error
    except Exception as error:
        raise GpuError(reason.format(error=_one_line(error))) from error


def _one_line(error: Exception) -> str:
    # CuPy frames some messages in rows of equals signs.
    text = " ".join(word for word in str(error).split() if word.strip("=")) or type(error).__name__
    return text if len(text) <= REASON_LENGTH else text[:REASON_LENGTH] + "..."
