"""Where the nodes of a network stand. Lengths are the joint's metres.

Grid lines run along every straight face and interface, so that surfaces have nodes of their own. A face that
is slanted or curved gets a node where it crosses a grid line.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver.arrays import FloatArray
from solver.joint import Joint
from solver.meshing.outline import contact, outlines, solid

CLOSEST = 0.4
"""In pitches. Nodes closer than this along a slanted face would add parts and no accuracy."""
_SHARP = math.radians(15)
_MOST_TURN = math.radians(46)
"""Between nodes on a curve, so that a pipe gets eight."""


@dataclass(frozen=True, eq=False)
class Outline:
    """The joint turned so that most of its faces run along the axes: `points @ turn.T` turns them back."""

    turn: FloatArray
    body: BaseGeometry
    materials: dict[str, BaseGeometry]
    surfaces: dict[str, BaseGeometry]
    hair: float
    straight: FloatArray
    """The faces along an axis, as [n, 2 ends, 2]."""
    slanted: tuple[shapely.LineString, ...]
    """The other faces, split at their corners."""
    corners: FloatArray


@dataclass(frozen=True, eq=False)
class Nodes:
    points: FloatArray
    axes: tuple[FloatArray, FloatArray]


def outline_of(joint: Joint) -> Outline:
    areas = {name: area for name, area in outlines(joint).items() if name in joint.materials}
    turn = _best_turn(list(areas.values()))

    def turned(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, lambda points: points @ turn)

    body = turned(solid(joint))
    hair = 2e-5 * math.dist(body.bounds[:2], body.bounds[2:])
    materials = {name: turned(area) for name, area in areas.items()}
    surfaces = {name: turned(lines) for name in joint.environments if (lines := contact(joint, name)).length}
    rings = [ring for area in materials.values() for part in shapely.get_parts(area) for ring in _rings(part)]
    runs = [run for ring in rings for run in _runs(ring)]
    is_straight = [bool(np.ptp(run, axis=0).min() < hair) for run in runs]
    ends = [shapely.get_coordinates(lines.boundary) for lines in surfaces.values()]
    return Outline(
        turn,
        body,
        materials,
        surfaces,
        hair,
        np.array([run[[0, -1]] for run, own in zip(runs, is_straight, strict=True) if own]).reshape(-1, 2, 2),
        tuple(shapely.LineString(run) for run, own in zip(runs, is_straight, strict=True) if not own),
        np.vstack([*(run[[0, -1]] for run in runs), *ends]),
    )


def _rings(polygon: BaseGeometry) -> list[FloatArray]:
    plain = polygon.simplify(1e-9 * polygon.length)
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(plain)]


def _best_turn(areas: list[BaseGeometry]) -> FloatArray:
    rings = [ring for area in areas for part in shapely.get_parts(area) for ring in _rings(part)]
    sides = np.vstack([np.diff(ring, axis=0) for ring in rings])
    lengths = np.hypot(*sides.T)
    angles = (np.arctan2(sides[:, 1], sides[:, 0]) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    tried = np.append(0.0, angles[np.argsort(-lengths)[:20]])
    along = (np.abs(np.sin(2 * (angles - tried[:, None]))) < 1e-4) @ lengths / lengths.sum()
    angle = tried[along.argmax()] if along.max() > along[0] + 0.2 else 0.0
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def _bends(line: FloatArray) -> FloatArray:
    steps = np.diff(line, axis=0)
    return np.asarray(np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 1], steps[:, 0])))))


def _runs(ring: FloatArray) -> list[FloatArray]:
    """A ring split at its corners, and where a long straight side goes over into a curve."""
    lengths = np.hypot(*np.diff(ring, axis=0).T)
    long = np.maximum(lengths, np.roll(lengths, 1)) > lengths.sum() / 20
    corners = np.flatnonzero((_bends(np.vstack([ring[-2], ring])) > _SHARP) | long).tolist() or [0]
    twice = np.vstack([ring[:-1], ring])
    return [twice[first : last + 1] for first, last in pairwise([*corners, corners[0] + len(ring) - 1])]


def grid_lines(outline: Outline, pitch: float) -> tuple[FloatArray, FloatArray]:
    axes = []
    for k in (0, 1):
        faces = outline.straight[np.ptp(outline.straight[:, :, k], axis=1) < outline.hair, 0, k]
        breaks = np.sort([*outline.body.bounds[k::2], *faces])
        breaks = breaks[np.append(True, np.diff(breaks) > 2 * outline.hair)]
        for place in outline.corners[:, k]:
            if np.abs(breaks - place).min() > CLOSEST * pitch:
                breaks = np.sort(np.append(breaks, place))
        steps = (
            np.linspace(a, b, math.ceil((b - a) / pitch - 0.05) + 1 if b - a > pitch else 2)
            for a, b in pairwise(breaks)
        )
        axes.append(np.unique(np.concatenate(list(steps))))
    return axes[0], axes[1]


def place_nodes(outline: Outline, pitch: float) -> Nodes:
    xs, ys = grid_lines(outline, pitch)
    grid = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    grid = grid[shapely.intersects_xy(outline.body.buffer(2 * outline.hair, 1), *grid.T)]
    if outline.slanted:
        points = shapely.points(grid)
        crowded = shapely.dwithin(shapely.MultiLineString(outline.slanted), points, CLOSEST * pitch)
        on_face = shapely.dwithin(shapely.multilinestrings(outline.straight), points, 2 * outline.hair)
        beside_corner = np.linalg.norm(grid[:, None] - outline.corners, axis=2).min(axis=1) < CLOSEST * pitch
        grid = grid[~crowded | (on_face & ~beside_corner)]
    found = np.vstack([grid, outline.corners])
    left, bottom, right, top = outline.body.buffer(pitch, 1).bounds
    rules = shapely.MultiLineString(
        [*(((x, bottom), (x, top)) for x in xs), *(((left, y), (right, y)) for y in ys)]
    )
    for line in outline.slanted:
        found = np.vstack([found, _along(line, found, rules, pitch, outline.hair)])
    later = shapely.STRtree(points := shapely.points(found)).query(points, "dwithin", 4 * outline.hair)
    found = np.delete(found, later[1][later[1] > later[0]], axis=0)
    # Numbered as a page is read.
    rows = np.round(np.interp(found[:, 1], ys, np.arange(len(ys))))
    return Nodes(found[np.lexsort((found[:, 0], -rows))], (xs, ys))


def _along(
    line: shapely.LineString, known: FloatArray, rules: BaseGeometry, pitch: float, hair: float
) -> FloatArray:
    """New nodes on a slanted face. Across a thin layer they stand opposite those of its other face."""
    vertices, others = shapely.get_coordinates(line), shapely.points(known)
    walked = np.append(0.0, np.cumsum(np.hypot(*np.diff(vertices, axis=0).T)))
    turned = np.cumsum(np.concatenate([[0.0], _bends(vertices), [0.0]]))
    # A measure along the face in which nodes stand about 1 apart, and closer where it curves.
    effort = np.append(0.0, np.cumsum(np.maximum(np.diff(walked) / pitch, np.diff(turned) / _MOST_TURN)))

    def places(points: FloatArray) -> list[float]:
        return list(np.interp(shapely.line_locate_point(line, points), walked, effort))

    gaps = shapely.distance(line, others)
    taken = [0.0, effort[-1], *places(others[gaps < 4 * hair])]
    count = len(taken)
    crossings = shapely.points(shapely.get_coordinates(line & rules))
    if effort[-1] > 1.5 * line.length / pitch:  # a tight curve is better divided evenly
        crossings = crossings[:0]
    for place in (*places(others[gaps < CLOSEST * pitch]), *places(crossings)):
        if min(abs(place - other) for other in taken) >= CLOSEST:
            taken.append(place)
    for low, high in pairwise(sorted(taken)):
        if high - low > 1.5:
            taken += np.linspace(low, high, round(high - low) + 1)[1:-1].tolist()
    distances = np.interp(taken[count:], effort, walked)
    return np.asarray(shapely.get_coordinates(shapely.line_interpolate_point(line, distances)))
