"""The thermal conductances between nodes, in W/(m·K).

Each node stands for the part of the joint that is nearest to it. Two neighbours are joined by λ times their
common border over their distance: on a rectangular grid that is the five-point scheme, and elsewhere it is
always positive, so a resistor can be bought for it.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree, Voronoi

from lab.analogy.network.nodes import Outline
from solver.arrays import FloatArray
from solver.joint import Joint

_STRANDS = 4
"""Each piece of a border carries this many parallel paths."""


@dataclass(frozen=True)
class Film:
    """The `length` of surface that a node serves. `normal` points into the environment."""

    node: int
    environment: str
    length: float
    normal: tuple[float, float]


def links(joint: Joint, outline: Outline, points: FloatArray) -> dict[tuple[int, int], float]:
    middle, reach = points.mean(axis=0), 10 * float(np.ptp(points, axis=0).max())
    far = middle + reach * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    cells = Voronoi(np.vstack([points, far]) - middle)
    real = cells.ridge_points.max(axis=1) < len(points)
    pairs = np.sort(cells.ridge_points[real], axis=1)
    borders = shapely.linestrings(cells.vertices[np.array(cells.ridge_vertices)[real]] + middle)
    owners, spots, widths = [], [], []
    for area in outline.materials.values():
        pieces, own = shapely.get_parts(shapely.intersection(borders, area), return_index=True)
        wide = shapely.length(pieces) > outline.hair
        for share in (np.arange(_STRANDS) + 0.5) / _STRANDS:
            along = shapely.line_interpolate_point(pieces[wide], share, normalized=True)
            spots.append(shapely.get_coordinates(along))
            owners.append(own[wide])
            widths.append(shapely.length(pieces[wide]) / _STRANDS)
    owner, spot, width = np.concatenate(owners), np.vstack(spots), np.concatenate(widths)
    first, second = points[pairs[owner, 0]], points[pairs[owner, 1]]
    resistivity = sum(_mean_resistivity(joint, outline, spot, end) for end in (first, second)) / 2
    siemens = np.bincount(owner, width / resistivity / np.hypot(*(second - first).T), len(pairs))
    return {(int(a), int(b)): float(value) for (a, b), value in zip(pairs, siemens, strict=True) if value > 0}


def _mean_resistivity(joint: Joint, outline: Outline, starts: FloatArray, ends: FloatArray) -> FloatArray:
    """Along each path, so that a layer which it crosses counts in series. Air that it crosses ends it."""
    paths = shapely.linestrings(np.stack([starts, ends], axis=1))
    lengths = np.array([shapely.length(shapely.intersection(paths, a)) for a in outline.materials.values()])
    each = np.array([1 / joint.materials[name].conductivity for name in outline.materials])
    inside = lengths.sum(axis=0)
    # A path to a node on a hollow curve may graze the air.
    sound = inside > 0.3 * shapely.length(paths)
    return np.asarray(np.divide(each @ lengths, inside, out=np.full(len(paths), math.inf), where=sound))


def films(outline: Outline, points: FloatArray) -> list[Film]:
    """Along each surface, a node serves up to midway to its neighbours."""
    found, nodes = [], shapely.points(points)
    for name, surface in outline.surfaces.items():
        served = np.zeros((len(points), 3))
        for line in shapely.get_parts(surface):
            own = np.flatnonzero(shapely.dwithin(line, nodes, 5 * outline.hair))
            if not len(own):
                own = np.atleast_1d(KDTree(points).query(line.coords[0])[1])
            places = shapely.line_locate_point(line, nodes[own])
            own, places = own[places.argsort()], np.sort(places)
            if line.is_closed:
                own, places = np.append(own, own[0]), np.append(places, places[0] + line.length)
            start = places[0] if line.is_closed else 0.0
            bounds = np.concatenate([[start], (places[1:] + places[:-1]) / 2, [start + line.length]])
            wrapped = bounds % line.length if line.is_closed else bounds
            ends = shapely.get_coordinates(shapely.line_interpolate_point(line, wrapped))
            normals = np.diff(ends, axis=0)[:, ::-1] * (1, -1) * _side(outline, line)
            np.add.at(served, own, np.column_stack([np.diff(bounds), normals]))
        for node in np.flatnonzero(served[:, 0] > outline.hair).tolist():
            length, x, y = served[node].tolist()
            size = math.hypot(x, y) or 1.0
            found.append(Film(node, name, length, (x / size, y / size)))
    return found


def _side(outline: Outline, line: shapely.LineString) -> int:
    """1 if the air lies on the right of the line."""
    vertices = shapely.get_coordinates(line)
    steps = np.diff(vertices, axis=0)
    longest = int(np.hypot(*steps.T).argmax())
    right = steps[longest, ::-1] * (1, -1) / np.hypot(*steps[longest])
    beside = vertices[longest] + steps[longest] / 2 + 3 * outline.hair * right
    return -1 if shapely.contains_xy(outline.body, *beside) else 1
