"""From a layer's curves to areas, and from areas to the shapes that a joint file holds."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy.spatial import cKDTree

from lab.dxf.drawing import Layer
from solver.arrays import FloatArray
from solver.meshing.outline import Geometry


def polygons(geometry: Geometry) -> list[Geometry]:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if part.geom_type == "Polygon" and part.area > 1e-10 * part.length**2]


def layer_areas(layer: Layer, gap: float) -> tuple[Geometry, Geometry]:
    """The area that the layer encloses, and its lines that enclose nothing. Ends within `gap` are joined."""
    loops, strokes = [], []
    for curve in layer.curves:
        if len(curve) > 3 and np.linalg.norm(curve[0] - curve[-1]) <= gap:
            loops.append(curve[:-1])
        else:
            strokes.append(curve)
    lines = shapely.union_all(_joined(strokes, gap))
    faces = [shapely.Polygon(face.exterior) for face in polygons(shapely.polygonize([lines]))]
    outlined = _with_holes([*_enclosed(loops), *faces])
    area = shapely.union_all([outlined, *(_with_holes(_enclosed(hatch)) for hatch in layer.hatches)])
    loose = [line for line in shapely.get_parts(lines) if line.length > gap]
    covered = area.buffer(2 * gap)
    return area, shapely.line_merge(shapely.MultiLineString([s for s in loose if not covered.covers(s)]))


def without_cracks(areas: Sequence[Geometry], gap: float) -> list[Geometry]:
    """Give each crack narrower than `gap` to the first area beside it: left empty, it would insulate."""
    whole = shapely.union_all(areas)
    closed = whole.buffer(gap / 2, join_style="mitre").buffer(-gap / 2, join_style="mitre")
    cracks = [part for part in polygons(closed.difference(whole)) if part.area > 1e-5 * gap * part.length]
    left, mended = shapely.MultiPolygon(cracks), []
    for area in areas:
        share = shapely.MultiPolygon(polygons(left.intersection(area.buffer(gap, join_style="mitre"))))
        mended.append(area.union(share))
        left = left.difference(share)
    return mended


def without_holes(area: Geometry) -> Iterator[Geometry]:
    """A joint's polygon has no holes, so cut through each."""
    waiting = polygons(area)
    while waiting:
        part = waiting.pop()
        holes = [hole for ring in part.interiors for hole in polygons(shapely.Polygon(ring))]
        if not holes:
            yield shapely.Polygon(part.exterior)
            continue
        x0, y0, x1, y1 = part.bounds
        x = holes[len(holes) // 2].centroid.x
        for half in (shapely.box(x0, y0, x, y1), shapely.box(x, y0, x1, y1)):
            waiting += polygons(part.intersection(half))


def _enclosed(loops: Sequence[FloatArray]) -> list[Geometry]:
    closed = (shapely.make_valid(shapely.Polygon(loop)) for loop in loops if len(loop) > 2)
    return [part for each in closed for part in polygons(each)]


def _joined(strokes: list[FloatArray], gap: float) -> list[Geometry]:
    if not strokes:
        return []
    ends = np.concatenate([stroke[[0, -1]] for stroke in strokes])
    ends = ends[[min(near) for near in cKDTree(ends).query_ball_point(ends, gap)]]
    return [
        shapely.LineString([ends[2 * k], *stroke[1:-1], ends[2 * k + 1]]) for k, stroke in enumerate(strokes)
    ]


def _with_holes(outlines: list[Geometry]) -> Geometry:
    """An outline clear inside another is a hole, and one inside a hole is an island."""
    if not outlines:
        return shapely.MultiPolygon()
    inner, outer = shapely.STRtree(outlines).query(outlines, "contains_properly")[::-1]
    depths = np.zeros(len(outlines), dtype=int)
    # The longest chain of outlines round each, not their number: an outline is often drawn twice.
    for pair in np.argsort(-shapely.area(outlines)[outer]):
        depths[inner[pair]] = max(depths[inner[pair]], depths[outer[pair]] + 1)
    area = shapely.MultiPolygon()
    for depth in range(depths.max() + 1):
        level = shapely.union_all(np.array(outlines)[depths == depth])
        area = area.difference(level) if depth % 2 else area.union(level)
    return area
