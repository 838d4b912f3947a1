"""Surface films in paper: a slit strip of fingers, and resistors where a finger cannot be cut.

A stretch of surface s long, under a strip w wide, must reach its electrode through w/s squares of paper.
Each finger and each resistor is sized to that figure. Lengths are model metres.

At an inner corner the strips of both legs need the same square of paper. Leaving those fingers out would
starve the corner of current and make it read cold, and a mitre would shorten them and make it read warm.
Resistors keep every stretch at w/s squares and take no room.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.scissors import CUT, HAIR, NARROWEST
from lab.analogy.paper.edges import Edge, inner_corners, outward
from solver.arrays import FloatArray

PITCH = 0.006
ELECTRODE_WIDTH = 0.004
SHORTEST_FINGER = 0.001
"""Below this, the error in placing the electrode is as large as the finger."""
LONGEST_FINGER = 0.08
LONGEST_CONTACT = 0.015
CONTACT_GROWTH = 0.6
"""A painted contact evens out the potential under it, so contacts start short at a corner and grow."""


@dataclass(frozen=True)
class Finger:
    environment: str
    root: tuple[float, float]
    """The middle of the line where it leaves the body."""
    width: float
    length: float
    """From the body to the electrode."""
    serves: float
    """The length of surface whose film it stands for."""
    outline: shapely.Polygon
    clamp: shapely.Polygon
    """Its share of the unslit margin that lies under the electrode."""
    material: str = ""
    """It is cut from all the layers of this material."""

    def slit_to(self, other: "Finger") -> shapely.LineString | None:
        """The middle line of the slit between the two, if they stand side by side."""
        if math.dist(self.root, other.root) > 0.51 * (self.serves + other.serves):
            return None
        # `rectangle` lists the right side first, from the root to the tip, and comes back along the left.
        mine, theirs = (shapely.get_coordinates(finger.outline) for finger in (self, other))
        sides = [(mine[a], theirs[b]) for a, b in (([0, 1], [3, 2]), ([3, 2], [0, 1]))]
        near, far = min(sides, key=lambda pair: math.dist(pair[0][0], pair[1][0]))
        return shapely.LineString((near + far) / 2) if math.dist(near[1], far[1]) < 3 * CUT else None


@dataclass(frozen=True)
class Contact:
    """A painted stretch of the body's edge, which a resistor joins to the electrode."""

    environment: str
    line: shapely.LineString
    serves: float


def crowding_squares(ratio: float) -> float:
    """The resistance added where a strip narrows evenly to `ratio` of its width (by conformal mapping)."""
    spread = (ratio + 1 / ratio) * math.log((1 + ratio) / (1 - ratio))
    return (spread + 2 * math.log((1 - ratio**2) / (4 * ratio))) / (2 * math.pi)


def rectangle(root: FloatArray, normal: FloatArray, width: float, near: float, far: float) -> shapely.Polygon:
    side = np.array([-normal[1], normal[0]]) * width / 2
    a, b = root + near * normal, root + far * normal
    return shapely.Polygon([a - side, b - side, b + side, a + side])


def _finger(stretch: Edge, strip_width: float, narrowest: float) -> Finger | None:
    serves = stretch.line.length
    start, end = stretch.vertices[[0, -1]]
    chord = math.dist(start, end)
    if chord < narrowest + CUT:
        return None
    root, normal = stretch.point(serves / 2), outward(start, end)
    bulge = float((root - (start + end) / 2) @ normal)
    # On a hollow curve the fingers converge, and the slit must still be open at their tips.
    # The curvature is overstated a little because a polygon's bulge wavers from stretch to stretch.
    curvature = 1.3 * 8 * max(-bulge, 0.0) / chord**2
    width = chord * (1 - curvature * strip_width) - CUT
    if width < narrowest:
        return None
    length = width * (strip_width / serves - crowding_squares(width / serves))
    if not SHORTEST_FINGER <= length <= LONGEST_FINGER:
        return None
    # The mean level of a curved root lies a third of the way from its middle to its chord.
    level = -bulge * (width / chord) ** 2 / 3
    outline = rectangle(root, normal, width, -2 * abs(bulge) - HAIR, level + length + HAIR)
    clamp = rectangle(root, normal, chord, level + length, level + length + ELECTRODE_WIDTH)
    at = (root[0], root[1])
    return Finger(stretch.environment, at, width, length, serves, outline, clamp, stretch.material)


def _colliding(fingers: Sequence[Finger], body: BaseGeometry, bars: BaseGeometry) -> set[int]:
    """Both parties to a collision give way, so a symmetric joint gets a symmetric model."""
    clearance = 0.6 * CUT
    outlines = shapely.STRtree([finger.outline for finger in fingers])
    clamps = shapely.STRtree([finger.clamp for finger in fingers])
    hit: set[int] = set()
    for i, finger in enumerate(fingers):
        others = {*outlines.query(finger.outline, "dwithin", clearance)}
        # The next finger's clamp is half a slit away by design.
        near = clamps.query(finger.outline, "dwithin", clearance)
        others |= {j for j in near if math.dist(fingers[j].root, finger.root) > 1.2 * finger.serves}
        near = clamps.query(finger.clamp, "dwithin", clearance)
        others |= {j for j in near if fingers[j].environment != finger.environment}
        others.discard(i)
        whole = finger.outline | finger.clamp
        beyond_root = finger.outline - shapely.Point(finger.root).buffer(finger.width / 2 + CUT)
        if others:
            hit |= {i, *map(int, others)}
        if (
            shapely.dwithin(body, beyond_root | finger.clamp, clearance)
            or shapely.dwithin(bars, whole, clearance)
            or (body & finger.outline).area > finger.width * CUT
        ):
            hit.add(i)
    return hit


def _contacts(stretch: Edge, corners: FloatArray, longest: float) -> list[Contact]:
    along = np.linspace(0, stretch.line.length, 200)
    sizes = np.full(along.shape, longest)
    if len(corners):
        distance = shapely.distance(stretch.line.interpolate(along), shapely.MultiPoint(corners))
        sizes = np.minimum(sizes, NARROWEST + CONTACT_GROWTH * distance)
    density = 1 / np.maximum(sizes, NARROWEST + CUT)
    tally = np.concatenate([[0], np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(along))])
    count = max(1, int(tally[-1] + 1e-6))
    contacts = []
    for start, end in pairwise(np.interp(np.linspace(0, tally[-1], count + 1), tally, along)):
        gap = min(CUT / 2, (end - start) / 4)
        line = stretch.part(start + gap, end - gap).line
        contacts.append(Contact(stretch.environment, line, float(end - start)))
    return contacts


def _seams(edges: Sequence[Edge]) -> list[FloatArray]:
    """Where the paper changes along a surface. The potential bends there as it does at a corner."""
    ends = [(edge.material, end) for edge in edges for end in edge.vertices[[0, -1]]]
    return [a for own, a in ends if any(own < other and math.dist(a, b) < 10 * HAIR for other, b in ends)]


def cut_strips(
    body: BaseGeometry,
    edges: Sequence[Edge],
    strip_widths: Mapping[str, float],
    bars: BaseGeometry,
    narrowest: float = NARROWEST,
    *,
    slit: bool = True,
) -> tuple[list[Finger], list[Contact]]:
    """Give every stretch of `edges` a finger or a contact. `bars` are electrodes to keep clear of.

    `strip_widths` are for one sheet of the base grade. Without `slit` there are only contacts.
    """
    pitch = max(PITCH, 1.5 * (narrowest + CUT))
    counts = [max(1, round(edge.line.length / pitch)) for edge in edges]
    drafts = {
        (e, i): finger
        for e, edge in enumerate(edges)
        for i, stretch in enumerate(edge.divided(counts[e]))
        if slit and (finger := _finger(stretch, strip_widths[edge.environment] * edge.conductance, narrowest))
    }
    hit = _colliding(list(drafts.values()), body, bars)
    fingers = {place: finger for n, (place, finger) in enumerate(drafts.items()) if n not in hit}
    corners = np.vstack([inner_corners(body), *_seams(edges)])
    contacts = []
    for e, edge in enumerate(edges):
        step = edge.line.length / counts[e]
        # A contact that wrapped round a small pipe would short one side of it to the other.
        longest = min(LONGEST_CONTACT, 0.5 * edge.line.length / max(float(np.abs(edge.turns).sum()), HAIR))
        has_finger = [(e, i) in fingers for i in range(counts[e])]
        for served, group in groupby(range(counts[e]), has_finger.__getitem__):
            if not served:
                places = list(group)
                contacts += _contacts(edge.part(places[0] * step, (places[-1] + 1) * step), corners, longest)
    return list(fingers.values()), contacts
