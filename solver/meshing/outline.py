"""The exact outlines of a 2D joint, after each region has been painted over the earlier ones."""

from functools import lru_cache
from gettext import gettext as _

import shapely

from solver.errors import InputError
from solver.joint import Box, Circle, Joint, Region, Shape
from solver.meshing.blocks import ROUND_OFF, noise_of
from solver.meshing.edges import Geometry as Geometry
from solver.meshing.welding import typing_slack, welded

CIRCLE_SIDES = 1024
CIRCLE_SAG = 5e-6
"""How far, in radii, a polygon of that many sides strays from its circle."""
FEW_COATS = 32
MOST_AREA_WELDED = 0.2
"""A region that would gain or lose more of what shows of it is a thin layer, not a typing error."""


def outlines(joint: Joint) -> dict[str, Geometry]:
    """The area that each fill is left with. A fill that is wholly painted over is absent."""
    if joint.dimensions != 2:
        raise InputError(_("Only a 2D joint has an outline; this one has three coordinates."))
    return dict(_painted(tuple(joint.regions), noise_of(joint)))


def solid(joint: Joint) -> Geometry:
    """All the materials as one area."""
    parts = [area for fill, area in outlines(joint).items() if fill in joint.materials]
    return _without_hairlines(shapely.union_all(parts), noise_of(joint))


def contact(joint: Joint, environment: str) -> Geometry:
    """The lines along which the solid meets the environment, as a MultiLineString that may be empty."""
    air = outlines(joint).get(environment)
    return shapely.MultiLineString() if air is None else _shared_edges(solid(joint), air, noise_of(joint))


def weld_slack(joint: Joint) -> float:
    """How far corners were allowed to move to meet slanted faces, and so how crooked those may be."""
    return _welded(tuple(joint.regions), noise_of(joint))[1]


def _shared_edges(body: Geometry, neighbour: Geometry, noise: float) -> Geometry:
    """The parts of the body's boundary that lie within `noise` of the neighbour."""
    near = body.boundary.intersection(neighbour.buffer(4 * noise, join_style="mitre"))
    corners = shapely.multipoints(shapely.get_coordinates(shapely.GeometryCollection([body, neighbour])))
    lines = []
    for part in shapely.get_parts(near):
        if part.geom_type != "LineString" or part.length < 1e3 * noise:
            continue
        # The allowance lets each line overrun its true end, which is a corner of one of the two areas.
        ends = shapely.get_coordinates(shapely.shortest_line(corners, shapely.points(part.coords)[[0, -1]]))
        points = list(part.coords)
        for end, corner, overrun in ((0, ends[0], ends[1]), (-1, ends[2], ends[3])):
            if abs(corner - overrun).max() < 1e3 * noise:
                points[end] = tuple(corner)
        lines.append(shapely.remove_repeated_points(shapely.LineString(points)))
    return shapely.MultiLineString(
        list(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))))
    )


def _area_of(shape: Shape) -> Geometry:
    if isinstance(shape, Box):
        return shapely.box(*shape.low, *shape.high)
    if isinstance(shape, Circle):
        return shapely.Point(shape.center).buffer(shape.radius, quad_segs=CIRCLE_SIDES // 4)
    return _areas_only(shapely.make_valid(shapely.Polygon(shape.vertices)), 0.0)


@lru_cache(maxsize=16)
def _painted(regions: tuple[Region, ...], noise: float) -> dict[str, Geometry]:
    areas = _paint([(region.fill, _area_of(region.shape)) for region in _welded(regions, noise)[0]], noise)
    return {fill: _without_hairlines(area, noise) for fill, area in areas.items() if not area.is_empty}


def _paint(coats: list[tuple[str, Geometry]], noise: float) -> dict[str, Geometry]:
    """Many coats are painted by halves, or each would have to be cut out of all that went before."""
    if len(coats) > FEW_COATS:
        first, second = coats[: len(coats) // 2], coats[len(coats) // 2 :]
        areas, cover = _paint(first, noise), shapely.union_all([area for fill, area in second])
        areas = {fill: _areas_only(area.difference(cover), noise) for fill, area in areas.items()}
        for fill, area in _paint(second, noise).items():
            areas[fill] = areas[fill].union(area) if fill in areas else area
        return areas
    areas = {}
    for painted, area in coats:
        for fill, earlier in areas.items():
            if fill != painted:
                areas[fill] = _areas_only(earlier.difference(area), noise)
        areas[painted] = areas[painted].union(area) if painted in areas else area
    return areas


@lru_cache(maxsize=16)
def _welded(regions: tuple[Region, ...], noise: float) -> tuple[tuple[Region, ...], float]:
    """The regions welded with the largest slack that wipes out none of them, and that slack."""
    slack = typing_slack(regions, noise / ROUND_OFF)
    drawn = _showing(regions) if slack else []
    while slack > noise:
        joined = welded(regions, slack)
        if all(
            abs(after.area - before.area) <= MOST_AREA_WELDED * before.area + noise * before.length
            or before.is_empty
            for before, after in zip(drawn, _showing(joined), strict=True)
        ):
            return joined, slack
        slack /= 3
    return regions, 0.0


def _showing(regions: tuple[Region, ...]) -> list[Geometry]:
    """What the later regions leave of each."""
    areas = [_area_of(region.shape) for region in regions]
    tree, showing = shapely.STRtree(areas), []
    for number, area in enumerate(areas):
        later = [areas[other] for other in sorted(tree.query(area)) if other > number]
        showing.append(_areas_only(area.difference(shapely.union_all(later)) if later else area, 0.0))
    return showing


def _without_hairlines(area: Geometry, noise: float) -> Geometry:
    """Where slanted faces coincide, round-off leaves cracks and whiskers that would pass for surfaces."""
    for distance in (noise, -noise):
        cleaned = area.buffer(distance, join_style="mitre").buffer(-distance, join_style="mitre")
        if cleaned.length < area.length - 1e3 * noise:
            area = cleaned
    return area


def _areas_only(geometry: Geometry, noise: float) -> Geometry:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    kept = [part for part in parts if part.area > noise * part.length]
    return kept[0] if len(kept) == 1 else shapely.MultiPolygon(kept)
