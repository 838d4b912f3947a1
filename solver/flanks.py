"""The plain elements that flank a 2D joint: where the drawing is cut off across a wall or a window.

ψ, r and the shape factor compare the joint with these elements undisturbed. An element's length runs from
its cut: to where the planes of a corner's two legs meet; over its unchanging section and half of the rest, if
another lies in the same plane; and otherwise along the straight face that begins at the cut.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import shapely

from solver.arrays import FloatArray
from solver.joint import Joint
from solver.meshing.blocks import noise_of
from solver.meshing.edges import Edges, edges_of
from solver.meshing.outline import Geometry, contact, outlines, solid, weld_slack

STRAIGHT = 3e-3
"""Radians within which two faces are parallel or square: a millimetre across a wall, as slopes are typed."""


@dataclass(frozen=True)
class Flank:
    """`resistance` is air to air, `conductivity` the layers' mean, and `direction` points into the joint.

    The lengths are its internal and external dimensions, measured from the cut.
    """

    resistance: float
    conductivity: float
    thickness: float
    direction: tuple[float, float]
    inner_length: float
    outer_length: float

    def is_parallel_to(self, other: "Flank") -> bool:
        return abs(_cross(np.array(self.direction), np.array(other.direction))) <= STRAIGHT


@dataclass(frozen=True)
class _Cut:
    """`ends` holds the warm end, then the cold one."""

    ends: FloatArray
    direction: FloatArray
    films: float
    layers: float


def find_flanks(joint: Joint, warm: Collection[str], cold: Collection[str]) -> list[Flank]:
    """Every straight adiabatic face that runs squarely from a warm surface to a cold one.

    Empty if some such face is not square to both surfaces, as the flow there is not that of a plain wall.
    """
    slack = 1e3 * noise_of(joint)
    surfaces = {name: contact(joint, name) for name in (*warm, *cold)}
    crooked = max(slack, weld_slack(joint))
    faces = edges_of(solid(joint).simplify(crooked), slack)
    cuts, runs = [], []
    for start, end, middle, normal in zip(faces.start, faces.end, faces.middle, faces.normal, strict=True):
        if _touched(surfaces, middle, slack):
            continue
        for ends in (np.array([start, end]), np.array([end, start])):
            inner, outer = (_touched(surfaces, point, slack) for point in ends)
            if inner in warm and outer in cold:
                films = joint.environments[inner].resistance + joint.environments[outer].resistance
                cuts.append(_Cut(ends, -normal, films, _layers(joint, ends - crooked * normal)))
                runs.append([_straight_run(faces, point, -normal, slack) for point in ends])
    if not cuts or min(map(min, runs)) == 0:
        return []
    flanks = []
    for cut, run in zip(cuts, runs, strict=True):
        inner_length, outer_length = (
            _own_length(joint, cut, cuts, side, run[side], crooked) for side in (0, 1)
        )
        thickness = float(np.linalg.norm(cut.ends[1] - cut.ends[0]))
        direction = (float(cut.direction[0]), float(cut.direction[1]))
        flanks.append(
            Flank(
                cut.films + cut.layers,
                thickness / cut.layers,
                thickness,
                direction,
                inner_length,
                outer_length,
            )
        )
    return flanks


def _touched(surfaces: dict[str, Geometry], point: FloatArray, slack: float) -> str:
    return next((name for name, lines in surfaces.items() if lines.dwithin(shapely.Point(point), slack)), "")


def _layers(joint: Joint, ends: FloatArray) -> float:
    """Σ d/λ along a line across the wall."""
    line = shapely.LineString(ends)
    areas = [
        (area, joint.materials[fill]) for fill, area in outlines(joint).items() if fill in joint.materials
    ]
    return float(sum(line.intersection(area).length / material.conductivity for area, material in areas))


def _straight_run(faces: Edges, point: FloatArray, direction: FloatArray, slack: float) -> float:
    """The length of the face that leaves the point in this direction, or zero."""
    at_point = np.minimum(*(np.hypot(*(ends - point).T) for ends in (faces.start, faces.end))) < slack
    along = (np.abs(faces.normal @ direction) < STRAIGHT) & ((faces.middle - point) @ direction > 0)
    return float(faces.length[at_point & along].max(initial=0))


def _own_length(joint: Joint, cut: _Cut, cuts: list[_Cut], side: int, run: float, slack: float) -> float:
    """The element's length on the warm (0) or the cold (1) side, where its face runs straight for `run`."""
    others = [other for other in cuts if other is not cut]
    for other in others:
        offset = other.ends[side] - cut.ends[side]
        apart, turn = float(offset @ cut.direction), _cross(cut.direction, other.direction)
        if abs(turn) > STRAIGHT:
            # The legs of a corner reach to where their planes meet, whatever rounds or fills the angle.
            if len(others) == 1 and (reach := _cross(offset, other.direction) / turn) > 0:
                return reach
            continue
        in_line = apart > 0 and abs(_cross(offset, cut.direction)) < slack + STRAIGHT * apart
        # A floor or a partition is left out of an internal dimension; a balcony stays in an external one.
        if in_line and (side == 1 or apart < run + slack):
            # Two elements in one plane each have their undisturbed part and half of what lies between.
            own, theirs = (_undisturbed(joint, each, apart, slack) for each in (cut, other))
            return (apart + own - theirs) / 2
    return run


def _cross(first: FloatArray, second: FloatArray) -> float:
    return float(first[0] * second[1] - first[1] * second[0])


def _undisturbed(joint: Joint, cut: _Cut, run: float, slack: float) -> float:
    """How far from the cut the section stays the same."""
    corners = shapely.get_coordinates([a for fill, a in outlines(joint).items() if fill in joint.materials])
    stations = np.unique(np.clip((corners - cut.ends[0]) @ cut.direction, 0, run))
    for near, far in zip(stations[:-1], stations[1:], strict=True):
        section = cut.ends + (near + far) / 2 * cut.direction
        if far - near > slack and abs(_layers(joint, section) - cut.layers) > STRAIGHT * cut.layers:
            return float(near)
    return run
