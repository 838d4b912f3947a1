"""The steady solver's network as lists of nodes and links, with each material's share in them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import shapely
from scipy import sparse

from solver.arrays import FloatArray, IntArray
from solver.joint import Environment, Material
from solver.meshing.body import Body
from solver.meshing.boundary import Assembly, Exchange
from solver.meshing.box_body import BoxBody
from solver.meshing.cut_body import CutBody
from solver.meshing.cut_cells import conduction
from solver.meshing.grid import Axes, dual_edges
from solver.network import strides_of
from solver.sampling import corner_weights

NO_FILM = 1e9
"""m²·K/W. Behind so poor a film a node's conductance, times this, is the area that it stands for."""


@dataclass(frozen=True, eq=False)
class Surface:
    """One environment's contact, by node: film conductance, area, and its share in holding the node."""

    film: FloatArray
    area: FloatArray
    hold: FloatArray
    points: FloatArray


@dataclass(frozen=True, eq=False)
class Mesh:
    """`nodes` are the flat grid indices of the nodes in the solid; all else is numbered by place in it.

    Link k joins `near[k]` to `far[k]`, the next node along the axis `along[k]`. `parts` splits the
    conductance of the links by material, and `volumes` does so for the nodes' control volumes.
    """

    body: Body
    axes: Axes
    nodes: IntArray
    near: IntArray
    far: IntArray
    along: IntArray
    conductance: FloatArray
    parts: Mapping[str, FloatArray]
    volumes: Mapping[str, FloatArray]
    surfaces: Mapping[str, Surface]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.axes))

    def on_grid(self, values: FloatArray, outside: float = math.nan) -> FloatArray:
        grid = np.full(math.prod(self.shape), outside, dtype=float)
        grid[self.nodes] = values
        return grid.reshape(self.shape)

    def gathered(self, at_near: FloatArray, at_far: FloatArray) -> FloatArray:
        """Values of the links, summed at the nodes that they join."""
        count = len(self.nodes)
        return np.asarray(np.bincount(self.near, at_near, count) + np.bincount(self.far, at_far, count))

    def interpolation(self, points: FloatArray) -> sparse.csr_array:
        """The matrix that interpolates node values at points of the solid."""
        columns, weights = [], []
        for index, weight in corner_weights(self.axes, points, least=1e-12):
            flat = np.ravel_multi_index(index, self.shape)
            columns.append(np.searchsorted(self.nodes, flat).clip(max=len(self.nodes) - 1))
            weights.append(weight * (self.nodes[columns[-1]] == flat))
        rows = np.tile(np.arange(len(points)), len(columns))
        entries = (np.array(weights) / np.sum(weights, axis=0)).ravel()
        return sparse.csr_array((entries, (rows, np.ravel(columns))), (len(points), len(self.nodes)))


def build_mesh(body: Body, axes: Axes) -> Mesh:
    joint = body.joint
    airs = {n: replace(a, resistance=min(a.resistance, NO_FILM)) for n, a in joint.environments.items()}
    grid = _remade(body, joint.materials, airs).discretise(axes)
    bare = dict.fromkeys(joint.environments, Environment(0.0, NO_FILM))
    areas = _remade(body, joint.materials, bare).discretise(axes).assembly.exchanges
    links = _whole_links(grid.assembly)
    along, low = np.nonzero(links)
    high = low + np.array(strides_of(grid.assembly.network.shape))[along]
    nodes = np.union1d(low, high)

    parts, volumes = {}, {}
    for name, material in joint.materials.items():
        volume = _volumes(body, axes, name).ravel()[nodes]
        if volume.any():
            volumes[name] = volume
            parts[name] = material.conductivity * _unit_links(body, axes, name, bare)[along, low]
    scale = links[along, low] / np.maximum(sum(parts.values()), 1e-300)

    def by_node(where: IntArray, values: FloatArray | float) -> FloatArray:
        spread = np.zeros(links.shape[1])
        spread[where] = values
        return spread[nodes]

    holders = np.maximum(by_node(grid.assembly.held, grid.assembly.holders.astype(float)), 1)

    def surface(name: str, exchange: Exchange) -> Surface:
        has_film = math.isfinite(joint.environments[name].resistance)
        return Surface(
            film=by_node(exchange.film, exchange.conductance * has_film),
            area=by_node(areas[name].film, areas[name].conductance * NO_FILM),
            hold=by_node(exchange.held, 1.0) / holders,
            points=grid.surface_points(name),
        )

    return Mesh(
        body,
        axes,
        nodes,
        np.searchsorted(nodes, low),
        np.searchsorted(nodes, high),
        along,
        links[along, low],
        {name: part * scale for name, part in parts.items()},
        volumes,
        {name: surface(name, exchange) for name, exchange in grid.assembly.exchanges.items()},
    )


def _remade(body: Body, materials: Mapping[str, Material], airs: Mapping[str, Environment]) -> Body:
    joint = replace(body.joint, materials=materials, environments=airs)
    return BoxBody(joint, body.blocks) if isinstance(body, BoxBody) else CutBody(joint)


def _whole_links(assembly: Assembly) -> FloatArray:
    """[axis, flat node], with the links of held nodes put back, since their temperature now moves."""
    links = np.array([along.ravel() for along in assembly.network.links])
    node, neighbour, conductance = assembly.cut_links
    for axis, stride in enumerate(strides_of(assembly.network.shape)):
        these = np.abs(node - neighbour) == stride
        links[axis, np.minimum(node, neighbour)[these]] = conductance[these]
    return links


def _unit_links(body: Body, axes: Axes, name: str, bare: Mapping[str, Environment]) -> FloatArray:
    """[axis, flat node]: the links if this material had a conductivity of 1, and the others none."""
    if isinstance(body, CutBody):
        edges = next(
            e for e, area in zip(body.edges, body.materials, strict=True) if area is body.areas[name]
        )
        links = conduction(axes, [edges], np.ones(1))[0]
    else:
        alone = {other: Material(float(other == name)) for other in body.joint.materials}
        links = _remade(body, alone, bare).discretise(axes).assembly.network.links
    return np.array([along.ravel() for along in links])


def _volumes(body: Body, axes: Axes, name: str) -> FloatArray:
    """How much of each node's control volume the material fills."""
    limits = [dual_edges(axis) for axis in axes]
    if isinstance(body, BoxBody):
        fills = body.blocks.fills[(slice(1, -1),) * len(axes)]
        volumes: FloatArray = (fills == list(body.joint.materials).index(name)).astype(float)
        for edges, planes in zip(limits, body.planes, strict=True):
            overlaps = np.diff(np.clip(edges, planes[:-1, None], planes[1:, None]))
            volumes = np.tensordot(volumes, overlaps, (0, 0))
        return volumes
    volumes = reduce(np.multiply.outer, map(np.diff, limits))
    if name not in body.areas:
        return np.zeros_like(volumes)
    (x, y), area = limits, body.areas[name]
    cells = shapely.box(x[:-1, None], y[:-1], x[1:, None], y[1:])
    volumes *= shapely.intersects(area, cells)
    cut = (volumes > 0) & ~shapely.covers(area, cells)
    volumes[cut] = shapely.area(shapely.intersection(cells[cut], area))
    return volumes
