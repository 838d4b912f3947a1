"""What a back end supplies, and the values its kernels work on. The algorithm is written against these."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from numpy.typing import DTypeLike, NDArray

from solver.arrays import FloatArray
from solver.multigrid.layout import Indices, Layout, Singles

if TYPE_CHECKING:
    from solver.multigrid.coarsening import Resistors


@dataclass(frozen=True)
class Operator:
    """The network as given, in double precision, for the conjugate gradients."""

    layout: Layout
    links: FloatArray
    leak: FloatArray


@dataclass(frozen=True)
class Stencil:
    """One level's network in single precision. `inverse` is 1 / diagonal, and 0 at a dead node."""

    layout: Layout
    links: Singles
    inverse: Singles
    red: NDArray[np.bool_]


@dataclass(frozen=True)
class Transfer:
    """The dropping of planes along one axis.

    Coarse plane c is fine plane `kept[c]`. `below` and `above` have the coarse shape: they are the weights
    that tie the fine planes on either side to it, and 0 where such a plane is itself kept.
    """

    axis: int
    kept: Indices
    below: Singles
    above: Singles


class ExactSolver(Protocol):
    def solve(self, source: Singles, values: Singles) -> None:
        """Write the live nodes of the bottom level."""


class Memory(Protocol):
    """Where the kernels' arrays live. On a GPU, other code may only slice them and reshape them."""

    @property
    def direct_limit(self) -> float:
        """Coarsen to this many live nodes at most, where the grid allows it."""

    def zeros(self, shape: tuple[int, ...], dtype: DTypeLike) -> NDArray[Any]: ...

    def upload(self, array: NDArray[Any]) -> NDArray[Any]:
        """The array for the kernels: itself, or a copy."""

    def download(self, array: NDArray[Any]) -> NDArray[Any]:
        """The array for NumPy: itself, or a copy."""

    def exact_solver(self, network: "Resistors", stencil: Stencil) -> ExactSolver: ...


class Kernels(Protocol):
    """Transfers take arrays in the grid's shape; the others take them flat, and links as [axis, node]."""

    def presmooth(self, stencil: Stencil, source: Singles, values: Singles, residual: Singles) -> None:
        """From zero, relax the red nodes and then the black; write the values and what is left over."""

    def postsmooth(self, stencil: Stencil, source: Singles, values: Singles, scratch: Singles) -> None:
        """Relax the black nodes and then the red, which makes the cycle symmetric."""

    def restrict(self, transfer: Transfer, fine: Singles, coarse: Singles) -> None:
        """Share the dropped planes' sources between their neighbours."""

    def prolong(self, transfer: Transfer, coarse: Singles, fine: Singles, add: bool) -> None:
        """Interpolate by the same weights, and add the result to `fine` or overwrite it."""

    def outflow(self, operator: Operator, values: FloatArray, flows: FloatArray) -> float:
        """flows = A values. Returns values . flows."""

    def products(self, correction: Singles, residual: FloatArray, flows: FloatArray) -> tuple[float, float]:
        """correction . residual and correction . flows."""

    def turn(self, direction: FloatArray, correction: Singles, inertia: float) -> None:
        """direction = correction + inertia * direction."""

    def advance(
        self,
        step: float,
        direction: FloatArray,
        flows: FloatArray,
        values: FloatArray,
        residual: FloatArray,
        scale: float,
        scaled: Singles,
    ) -> float:
        """values += step * direction; residual -= step * flows; scaled = scale * residual.

        Returns residual . residual.
        """
