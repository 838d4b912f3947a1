"""A joint of boxes as a coarse lattice of blocks, each of one fill, in any number of dimensions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from itertools import product

import numpy as np

from solver.arrays import BoolArray, FloatArray, IntArray
from solver.errors import InputError
from solver.joint import Box, Joint, bounds

ROUND_OFF = 1e-9
"""Lengths below this share of the solid's size are arithmetic noise, as between 0.1 + 0.2 and 0.3."""
MOST_BLOCKS = 10_000_000


@dataclass(frozen=True)
class Blocks:
    """`planes` span the solid. `fills` has one more layer on every side, for what lies just beyond it.

    A fill is an index into the materials followed by the environments, or -1 where nothing is painted.
    """

    planes: tuple[FloatArray, ...]
    fills: IntArray
    solid: BoolArray
    noise: float

    @property
    def materials(self) -> IntArray:
        """The fills, with -1 for air as well."""
        return np.where(self.solid, self.fills, -1)

    def contains(self, points: FloatArray) -> BoolArray:
        """Which points lie in the solid or on its surface."""
        inside = np.zeros(len(points), dtype=bool)
        for nudges in product((-self.noise, self.noise), repeat=len(self.planes)):
            block = [np.searchsorted(p, points[:, k] + nudges[k]) for k, p in enumerate(self.planes)]
            inside |= self.solid[tuple(block)]
        return inside


def only_boxes(joint: Joint) -> bool:
    return all(isinstance(region.shape, Box) for region in joint.regions)


def noise_of(joint: Joint) -> float:
    """The length below which two coordinates of this joint are one."""
    boxes = [bounds(region.shape) for region in joint.regions if region.fill in joint.materials]
    sides = (high - low for box in boxes for low, high in zip(box.low, box.high, strict=True))
    return ROUND_OFF * max(sides, default=1.0)


def distinct(coordinates: FloatArray, noise: float) -> FloatArray:
    """The coordinates in order, with those that differ only by noise merged."""
    ordered = np.sort(coordinates)
    return ordered[np.diff(ordered, prepend=-np.inf) > noise]


def no_solid() -> InputError:
    return InputError(
        _(
            "The joint has no solid. Add a region of a material, "
            "or paint it after the environment that covers it."
        )
    )


def check_planes(planes: Sequence[FloatArray]) -> None:
    """A grid has a plane through every corner, and several cells in each block between the planes."""
    blocks = math.prod(len(along) - 1 for along in planes)
    if blocks > MOST_BLOCKS:
        raise InputError(
            _(
                "The planes through the joint's corners cut it into {blocks:.3g} blocks, and the limit is "
                "{limit} million. Simplify it, or line its corners up."
            ).format(blocks=blocks, limit=MOST_BLOCKS // 10**6)
        )


def paint_blocks(joint: Joint) -> Blocks:
    numbers = {name: number for number, name in enumerate([*joint.materials, *joint.environments])}
    noise = noise_of(joint)
    corners = np.array([(box.low, box.high) for box in (bounds(r.shape) for r in joint.regions)], dtype=float)
    planes = [distinct(corners[..., k].ravel(), noise) for k in range(joint.dimensions)]
    check_planes(planes)
    fills = np.full([len(p) + 1 for p in planes], -1, dtype=np.intp)
    for region, box in zip(joint.regions, corners, strict=True):
        spans = (slice(*np.searchsorted(p, box[:, k], side="right")) for k, p in enumerate(planes))
        fills[tuple(spans)] = numbers[region.fill]
    solid = (fills >= 0) & (fills < len(joint.materials))
    if not solid.any():
        raise no_solid()
    for axis in range(fills.ndim):
        layers = np.moveaxis(fills, axis, 0).reshape(fills.shape[axis], -1)
        in_solid = np.moveaxis(solid, axis, 0).reshape(layers.shape)
        # A plane matters only if something changes across it, in the solid or right beside it.
        beside = np.moveaxis(_grown(solid), axis, 0).reshape(layers.shape)
        changes = ((layers[1:] != layers[:-1]) & beside[1:] & beside[:-1]).any(axis=1)
        occupied = np.flatnonzero(in_solid.any(axis=1))
        kept = np.flatnonzero(changes)
        kept = kept[(kept >= occupied[0] - 1) & (kept <= occupied[-1])]
        planes[axis] = planes[axis][kept]
        survivors = np.append(kept[0], kept + 1)
        fills, solid = fills.take(survivors, axis), solid.take(survivors, axis)
    return Blocks(tuple(planes), fills, solid, noise)


def _grown(mask: BoolArray) -> BoolArray:
    """The mask and the blocks that share a face with it. Its outer layer is empty, so nothing wraps round."""
    grown = mask.copy()
    for axis, shift in product(range(mask.ndim), (-1, 1)):
        grown |= np.roll(mask, shift, axis)
    return grown
