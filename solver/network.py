"""A network of conductances on a tensor grid: what an assembler hands to the linear solver."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray


@dataclass(frozen=True)
class Network:
    """The equations sum_j g_ij (T_i - T_j) + leak_i T_i = source_i, one to a node.

    `axes` holds the rising node coordinates; every other array has the full node shape. `links[k][i]` joins
    node i to the next along axis k, and is 0 in the last plane. A node with no link and no leak is dead,
    and its value is 0. The assembler folds held nodes into their neighbours' leak and source.
    """

    axes: tuple[FloatArray, ...]
    links: tuple[FloatArray, ...]
    leak: FloatArray
    source: FloatArray

    def __post_init__(self) -> None:
        arrays = (*self.links, self.leak, self.source)
        if len(self.links) != len(self.axes) or any(array.shape != self.shape for array in arrays):
            raise ValueError(f"a network needs links for each axis, and arrays of the shape {self.shape}")
        if not all((np.diff(axis) > 0).all() for axis in self.axes):
            raise ValueError("the node coordinates must rise along every axis")
        if any(np.moveaxis(links, axis, 0)[-1].any() for axis, links in enumerate(self.links)):
            raise ValueError("a link leads out of the grid's last plane")

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis) for axis in self.axes)


def strides_of(shape: tuple[int, ...]) -> tuple[int, ...]:
    """For each axis, how far apart two neighbours lie when the grid is flattened."""
    return tuple(math.prod(shape[axis + 1 :]) for axis in range(len(shape)))
