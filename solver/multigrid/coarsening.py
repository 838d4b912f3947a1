"""Make a network coarser by dropping planes of nodes and reducing what is left as resistors.

Take a dropped node with links g₁, g₂ along the axis and a leak s, of which s′ is the excess over the larger
of its linked neighbours' leaks. Its interpolation weights are w₁ = g₁/(g₁+g₂+s′) and w₂ = g₂/(g₁+g₂+s′). Its
neighbours get the link g₁·w₂ between them, and the leaks s·w₁ and s·w₂. A link within the dropped plane is
shared between the neighbouring planes by the mean weights of its ends. So every level is again a network
with two links an axis to a node.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.arrays import FloatArray
from solver.multigrid.kernels import Transfer
from solver.multigrid.layout import Indices, Singles, along

# Added to a denominator so that 0 / 0, at a dead node, is 0.
TINY = np.float32(1e-36)


@dataclass(frozen=True)
class Resistors:
    """A network without its sources, in single precision."""

    axes: tuple[FloatArray, ...]
    links: tuple[Singles, ...]
    leak: Singles


DropPlanes = Callable[[Resistors, int, Indices], tuple[Resistors, Transfer]]


def vital_planes(network: Resistors, axis: int) -> NDArray[np.bool_]:
    """The planes that hold a link which neither neighbouring plane could take over.

    Such is the last plane of a finger between two slits: without it the finger would be gone.
    """
    onward = network.links[axis] > 0
    if onward.shape[axis] > 1 and onward[along(axis, slice(-1))].all():
        return np.zeros(onward.shape[axis], bool)
    backward = np.roll(onward, 1, axis)
    stranded = np.zeros_like(onward)
    for side, links in enumerate(network.links):
        if side != axis:
            carried = (onward & np.roll(onward, -1, side)) | (backward & np.roll(backward, -1, side))
            stranded |= (links > 0) & ~carried
    return np.asarray(stranded.any(axis=tuple(k for k in range(onward.ndim) if k != axis)))


def planes_to_keep(coordinates: FloatArray, spacing: float, vital: NDArray[np.bool_]) -> Indices:
    """Drop planes that border a cell finer than `spacing`, but never two in a row."""
    cells = np.diff(coordinates)
    fine = cells < spacing
    if len(coordinates) == 2:
        # A thin slab ends as one plane; two would be tied too tightly for point relaxation.
        return np.arange(1 if fine[0] and not vital[1] else 2, dtype=np.int64)
    wanted = np.zeros(len(coordinates), bool)
    wanted[1:-1] = (fine[:-1] | fine[1:]) & ~vital[1:-1]
    if len(cells) > 2 and wanted[-2] and cells[-1] < 0.75 * cells[-2]:
        # Pairing from the start may leave the last cell over, level after level.
        wanted[-3] = False
    planes = np.arange(len(coordinates), dtype=np.int64)
    place_in_run = planes - np.maximum.accumulate(np.where(wanted, 0, planes))
    return np.flatnonzero(place_in_run % 2 == 0)


def drop_planes(network: Resistors, axis: int, kept: Indices) -> tuple[Resistors, Transfer]:
    """Replace each dropped node, a star of two links and a leak, by the equivalent triangle."""
    count = len(network.axes[axis])
    # Everything below is worked out for the plane after each kept one, and is zero if that is kept too.
    following = np.minimum(kept + 1, count - 1)
    is_dropped = np.diff(kept, append=count) == 2
    is_dropped = is_dropped.reshape([-1 if k == axis else 1 for k in range(len(network.axes))])

    def of_dropped(array: Singles) -> Singles:
        planes = array.take(following, axis)
        planes[along(axis, np.flatnonzero(~is_dropped))] = 0
        return planes

    def hand_on(array: Singles, shares: Singles) -> None:
        array[along(axis, slice(1, None))] += shares[along(axis, slice(-1))]

    lower_link = network.links[axis].take(kept, axis)
    upper_link, dropped_leak = of_dropped(network.links[axis]), of_dropped(network.leak)
    # A leak that the neighbours have too, as along a surface, puts no dip between them. Counting it in the
    # weights would lose part of it on every level, and the iterations would grow with the grid.
    shared_leak = np.maximum(
        network.leak.take(kept, axis) * (lower_link > 0),
        network.leak.take(kept + 2, axis, mode="clip") * (upper_link > 0),
    )
    total = lower_link + upper_link + np.maximum(dropped_leak - shared_leak, 0) + TINY
    lower, upper = lower_link * is_dropped / total, upper_link / total
    lower_leak, upper_leak = dropped_leak * lower, dropped_leak * upper

    links = []
    for side, fine_links in enumerate(network.links):
        if side == axis:
            links.append(lower_link * (upper + ~is_dropped))
            continue
        to_lower, to_upper, cut = _share_sideways(of_dropped(fine_links), lower, upper, side)
        if cut is not None:
            lower_leak += cut * lower
            upper_leak += cut * upper
        links.append(fine_links.take(kept, axis) + to_lower)
        hand_on(links[-1], to_upper)

    leak = network.leak.take(kept, axis) + lower_leak
    hand_on(leak, upper_leak)
    axes = tuple(planes[kept] if k == axis else planes for k, planes in enumerate(network.axes))
    return Resistors(axes, tuple(links), leak), Transfer(axis, kept, np.roll(upper, 1, axis), lower)


def _share_sideways(
    links: Singles, lower: Singles, upper: Singles, side: int
) -> tuple[Singles, Singles, Singles | None]:
    """Split the links within dropped planes between the planes on either side.

    A side gets a share only if both ends of the link are tied to it, so no link ever bridges a slit. A link
    that neither side can take is returned as a leak at both its ends, which keeps the network grounded.
    """
    next_lower, next_upper = np.roll(lower, -1, side), np.roll(upper, -1, side)
    lower_sum, upper_sum = lower + next_lower, upper + next_upper
    to_lower = lower_sum * ((lower > 0) & (next_lower > 0))
    to_upper = upper_sum * ((upper > 0) & (next_upper > 0))
    overlap = to_lower + to_upper
    is_cut = (overlap == 0) & (links > 0)
    cut = None
    if is_cut.any():
        cut = links * is_cut
        cut += np.roll(cut, 1, side)
    overlap += TINY
    carried = links * (lower_sum + upper_sum) * np.float32(0.5)
    return to_lower / overlap * carried, to_upper / overlap * carried, cut
