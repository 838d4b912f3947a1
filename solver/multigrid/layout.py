"""How the kernels see a grid: flat arrays with a margin of zeros at each end.

A neighbour along axis k is then `strides[k]` entries away, in 2D and 3D alike. No kernel tests for an edge:
a step off the grid lands in the margin or in another row, and the link that leads there is zero.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from solver.network import strides_of

Singles = NDArray[np.float32]
Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Layout:
    shape: tuple[int, ...]
    strides: tuple[int, ...]
    start: int
    stop: int

    @classmethod
    def of(cls, shape: tuple[int, ...]) -> "Layout":
        strides = strides_of(shape)
        return cls(shape, strides, strides[0], strides[0] + math.prod(shape))

    @property
    def nodes(self) -> int:
        return self.stop - self.start

    def zeros(self, dtype: DTypeLike) -> NDArray[Any]:
        return np.zeros(self.stop + self.start, dtype)

    def flat(self, array: NDArray[Any], shift: int = 0) -> NDArray[Any]:
        """A view of the nodes, or of the entries `shift` places on from each node."""
        return array[self.start + shift : self.stop + shift]

    def grid(self, array: NDArray[Any]) -> NDArray[Any]:
        """A view of the nodes in the grid's shape."""
        return self.flat(array).reshape(self.shape)

    def padded(self, values: NDArray[Any], dtype: DTypeLike) -> NDArray[Any]:
        array = self.zeros(dtype)
        self.grid(array)[...] = values
        return array

    def stacked(self, grids: tuple[NDArray[Any], ...], dtype: DTypeLike) -> NDArray[Any]:
        """The grids, padded, as the rows of one array."""
        rows = np.zeros((len(grids), self.stop + self.start), dtype)
        for row, values in zip(rows, grids, strict=True):
            self.grid(row)[...] = values
        return rows


def around(array: NDArray[Any], axis: int) -> NDArray[Any]:
    """A contiguous grid seen as [the axes before, this axis, the axes after]."""
    return array.reshape(math.prod(array.shape[:axis]), array.shape[axis], -1)


def along(axis: int, index: slice | int | Indices) -> tuple[slice | int | Indices, ...]:
    """The subscript that applies `index` to one axis."""
    return (*[slice(None)] * axis, index)
