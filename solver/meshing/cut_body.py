"""A 2D joint with polygons or circles, whose faces cut through the cells of the grid."""

from dataclasses import dataclass

import numpy as np
import shapely

from solver.arrays import BoolArray, FloatArray, IntArray
from solver.joint import Joint
from solver.meshing.blocks import distinct, no_solid, noise_of
from solver.meshing.boundary import Assembly, connect
from solver.meshing.cut_cells import conduction, exchange_through, nodes_of, place_interfaces
from solver.meshing.edges import Edges, corners_of, edges_of, joined, rings_of, split
from solver.meshing.grid import Axes, AxisPlan, dual_edges, plan_axes
from solver.meshing.outline import CIRCLE_SAG, Geometry, outlines, solid, weld_slack
from solver.meshing.welding import TYPING_ERROR
from solver.sampling import Sampler, cells_of, fit_planes, interpolate

CELLS_ACROSS_PART = 2
CELLS_ALONG_SLOPE = 24
MOST_CELLS_ALONG_SLOPE = 150
"""On the coarsest grid, across the whole solid: a thin slanted foil must leave room to refine."""


class CutBody:
    """Materials are numbered by rising conductivity.

    A slanted interface between materials converges at first order, and a slanted gap narrower than a cell is
    bridged, which is why `plan` asks for small cells at both.
    """

    def __init__(self, joint: Joint) -> None:
        self.joint, self.noise, self.areas = joint, noise_of(joint), outlines(joint)
        names = [name for name in joint.materials if name in self.areas]
        if not names:
            raise no_solid()
        names.sort(key=lambda name: joint.materials[name].conductivity)
        self.conductivities = np.array([joint.materials[name].conductivity for name in names], dtype=float)
        self.materials = [self.areas[name] for name in names]
        self.edges = [edges_of(area, self.noise) for area in self.materials]
        self.solid = solid(joint)
        rim = edges_of(self.solid, self.noise)
        self.slopes = shapely.MultiLineString(np.stack([rim.start, rim.end], axis=1)[rim.slanted].tolist())
        shapely.prepare([self.solid, self.slopes, *self.areas.values()])
        low, high = np.reshape(self.solid.bounds, (2, 2))
        self.size = float(max(high - low))
        corners = np.vstack([corners_of(r) for a in self.areas.values() for r in rings_of(a, self.noise)])
        corners = np.clip(np.vstack([low, high, corners[self.near(self.solid, corners)]]), low, high)
        self.planes: Axes = tuple(distinct(corners[:, k], 100 * self.noise) for k in (0, 1))

    def plan(self) -> tuple[AxisPlan, ...]:
        """Slanted faces ask for cells smaller than the part, the hole or the gap that they bound."""
        demands: list[list[FloatArray]] = [[np.empty((0, 3))], [np.empty((0, 3))]]
        hollows = self.solid.convex_hull.difference(self.solid)
        for part in shapely.get_parts([*self.materials, hollows]):
            if part.area <= 100 * self.noise * part.length:
                continue
            edges = edges_of(part, self.noise)
            edges = edges.only(edges.slanted)
            thickness = 2 * part.area / part.length
            cell = min(thickness / CELLS_ACROSS_PART, self.size / CELLS_ALONG_SLOPE)
            low, high = np.minimum(edges.start, edges.end), np.maximum(edges.start, edges.end)
            for k in (0, 1):
                finest = (high - low)[:, k].sum() / 2 / MOST_CELLS_ALONG_SLOPE
                finest = min(finest, self.size / MOST_CELLS_ALONG_SLOPE)
                wanted = np.maximum(cell / np.maximum(np.abs(edges.normal[:, k]), 0.25), finest)
                demands[k].append(np.column_stack([low[:, k], high[:, k], wanted]))
        return plan_axes(self.planes, [np.vstack(rows) for rows in demands])

    def contains(self, points: FloatArray) -> BoolArray:
        return self.near(self.solid, self.snapped(points))

    def snapped(self, points: FloatArray) -> FloatArray:
        """The points, with those that just miss a slanted surface moved onto it."""
        outside = np.flatnonzero(
            ~shapely.intersects_xy(self.solid, *points.T) & np.isfinite(points).all(axis=1)
        )
        spots = shapely.points(points[outside])
        close = shapely.dwithin(self.slopes, spots, max(TYPING_ERROR * self.size, weld_slack(self.joint)))
        moved = points.copy()
        moved[outside[close]] = shapely.get_coordinates(shapely.shortest_line(self.solid, spots[close]))[::2]
        return moved

    def near(self, area: Geometry, points: FloatArray) -> BoolArray:
        """In the area or on its edge, allowing for the polygon that stands in for a circle."""
        found = np.asarray(shapely.intersects_xy(area, *points.T))
        rest = ~found & np.isfinite(points).all(axis=1)
        found[rest] = shapely.dwithin(area, shapely.points(points[rest]), CIRCLE_SAG * self.size)
        return found

    def discretise(self, axes: Axes) -> "CutGrid":
        lines = [np.union1d(axis, dual_edges(axis)) for axis in axes]
        pieces = split(joined(self.edges), lines, self.noise)
        cut = np.zeros([len(axis) for axis in axes], dtype=bool)
        cut.ravel()[nodes_of(axes, pieces.only(pieces.slanted).middle)] = True
        links, owners = conduction(axes, self.edges, self.conductivities)
        place_interfaces(axes, links, owners, cut, self.materials, self.conductivities)
        beyond = pieces.middle + 10 * self.noise * pieces.normal
        exchanges, surfaces = {}, {}
        for name, air in self.joint.environments.items():
            if name in self.areas and (facing := shapely.contains_xy(self.areas[name], *beyond.T)).any():
                surfaces[name] = pieces.only(facing)
                exchanges[name] = exchange_through(
                    surfaces[name], air, axes, links, owners, self.conductivities
                )
        return CutGrid(self, owners, cut, surfaces, connect(axes, links, exchanges))


@dataclass(frozen=True)
class CutGrid:
    """`cut` marks the nodes whose control volume a slanted face crosses."""

    body: CutBody
    owners: IntArray
    cut: BoolArray
    surfaces: dict[str, Edges]
    assembly: Assembly

    def surface_points(self, environment: str) -> FloatArray:
        pieces = self.surfaces[environment]
        return np.unique(np.vstack([pieces.start, pieces.end]), axis=0)

    def read(self, values: FloatArray) -> tuple[FloatArray, Sampler]:
        """The node temperatures with NaN outside the solid, and the temperature at any points."""
        body, cut, axes = self.body, self.cut, self.assembly.network.axes
        values[self.owners < 0] = np.nan
        owners = self.owners.copy()
        # A held node beside a slanted face has the air's temperature, which is not the solid's at that spot.
        owners.ravel()[self.assembly.held[cut.ravel()[self.assembly.held]]] = -1
        airs = [body.joint.environments[name] for name in self.surfaces]
        coldest, warmest = min(air.temperature for air in airs), max(air.temperature for air in airs)
        electrodes = [
            (body.areas[name], air.temperature)
            for name, air in zip(self.surfaces, airs, strict=True)
            if air.resistance == 0
        ]

        def beside_slope(points: FloatArray) -> FloatArray:
            materials = np.zeros(len(points), dtype=np.intp)
            for number, area in enumerate(body.materials):
                materials[body.near(area, points)] = number
            fitted = fit_planes(axes, values, owners, points, materials)
            fitted = np.where(np.isnan(fitted), interpolate(axes, values, points), fitted)
            for area, temperature in electrodes:
                fitted[body.near(area, points)] = temperature
            return np.asarray(np.clip(fitted, coldest, warmest))

        def sample(points: FloatArray) -> FloatArray:
            points = body.snapped(points)
            inside = body.near(body.solid, points)
            found = np.where(inside, interpolate(axes, values, points), np.nan)
            i, j = cells_of(axes, points)
            awkward = inside & (cut[i, j] | cut[i + 1, j] | cut[i, j + 1] | cut[i + 1, j + 1])
            found[awkward] = beside_slope(points[awkward])
            return found

        temperature = values.copy()
        i, j = np.nonzero(cut)
        nodes = np.column_stack([axes[0][i], axes[1][j]])
        temperature[i, j] = np.where(body.near(body.solid, nodes), beside_slope(nodes), np.nan)
        return temperature, sample
