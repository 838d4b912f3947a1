"""Where the metal lies on a paper model. Lengths are model metres."""

from collections.abc import Mapping, Sequence
from itertools import pairwise, permutations

import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.scissors import CUT, HAIR, bridged
from lab.analogy.paper.edges import Edge, outward
from lab.analogy.paper.strips import ELECTRODE_WIDTH, Finger


def held_electrode(body: BaseGeometry, edges: Sequence[Edge]) -> BaseGeometry:
    """A surface with no film: the electrode lies on a margin of paper right along it."""
    pieces = []
    for edge in edges:
        for start, end in pairwise(edge.vertices):
            reach = outward(start, end) * ELECTRODE_WIDTH
            pieces.append(shapely.Polygon([start, end, end + reach, start + reach]).buffer(HAIR, 1))
    surface = shapely.union_all([edge.line for edge in edges])
    joined = shapely.line_merge(surface).buffer(ELECTRODE_WIDTH, cap_style="flat", join_style="mitre")
    # The band lies on both sides of a thin wall; the pieces say which side of the surface it is wanted on.
    sides = shapely.union_all(pieces)
    band = [part for part in shapely.get_parts(joined - body) if (part & sides).area > part.area / 10]
    near = surface.buffer(HAIR)
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(body) for ring in part.interiors]
    discs = [hole - body for hole in holes if near.covers(hole.exterior)]
    elsewhere = shapely.line_merge(body.boundary - near).buffer(CUT, cap_style="flat")
    return shapely.union_all([*band, *discs]) - elsewhere


def kept_apart(held: Mapping[str, BaseGeometry], levels: Mapping[str, float]) -> dict[str, BaseGeometry]:
    """Held surfaces may meet, but electrodes at different voltages that met would short the supply."""
    apart = dict(held)
    for name, other in permutations(held, 2):
        if levels[name] != levels[other]:
            apart[name] -= held[other].buffer(CUT)
    return apart


def strip_electrode(fingers: Sequence[Finger]) -> BaseGeometry:
    """One bar over the tips of each row of fingers."""
    clamps = shapely.union_all([finger.clamp for finger in fingers])
    return bridged(clamps, 2 * CUT) | clamps


def terminal(beside: BaseGeometry, place: int) -> BaseGeometry:
    """The electrode of a surface that has only resistors: a post that stands clear of the paper."""
    left, bottom = beside.bounds[:2]
    x, y = left - 2 * ELECTRODE_WIDTH, bottom + 3 * place * ELECTRODE_WIDTH
    return shapely.box(x, y, x + ELECTRODE_WIDTH, y + ELECTRODE_WIDTH)
