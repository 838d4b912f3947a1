"""A paper model as a network of conductances, in units of one square of the sheet.

Grid lines follow every edge that runs along an axis. A link conducts through as much of its face as is
paper, so slanted and curved edges keep their true place, and a slit parts the nodes on its two sides.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from scipy import ndimage
from shapely.geometry.base import BaseGeometry

from lab.analogy.making.scissors import CUT, HAIR
from lab.analogy.paper.design import PaperModel
from solver.arrays import BoolArray, FloatArray
from solver.network import Network

Conductance = Callable[[FloatArray, FloatArray], FloatArray]

LARGEST_CELL = 0.7 * CUT
"""Its diagonal is shorter than a slit is wide, so no cell bridges a slanted slit."""
FEWEST_CELLS = 200
COARSER, COARSER_WITH_HOLES = 3.0, 1.7
CLOSEST_LINES = CUT / 20
PAINT = 1e3
"""The conductance of a link along a painted contact or in foil, over that of the paper."""


@dataclass(frozen=True, eq=False)
class SheetGrid:
    """The geometry, which no solve changes. Arrays for axis k have that axis first and one link a row."""

    axes: tuple[FloatArray, ...]
    metal: Mapping[str, BoolArray]
    openings: tuple[FloatArray, ...]
    """The width of a link's face, times the conductance of the layers that it cuts."""
    lengths: tuple[FloatArray, ...]
    """A link that ends under an electrode is only as long as its bare part."""
    chains: tuple[list[tuple[int, int]], ...]
    """The nodes under the painted contact of each resistor."""


@dataclass(frozen=True, eq=False)
class SheetNetwork:
    """`feeds` are each node's conductance to each electrode. `network` has them all at zero."""

    network: Network
    metal: Mapping[str, BoolArray]
    feeds: Mapping[str, FloatArray]
    free: BoolArray


def _sides(shape: BaseGeometry) -> FloatArray:
    """The straight sides of a shape's outline, indexed [side, end, axis]."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])


def _axis(model: PaperModel, k: int, cell: float) -> FloatArray:
    low, high = model.paper.bounds[k::2]
    wanted = [low, high]
    inner = [] if model.is_one_sheet else [part.area for part in model.parts]
    for shape in (model.body, *inner, *model.electrodes.values(), model.paper):
        sides = _sides(shape)
        step = np.abs(sides[:, 1] - sides[:, 0])
        wanted += list(sides[(step[:, k] < HAIR) & (step[:, 1 - k] > CUT), 0, k])
    for resistor in model.resistors:
        ends = shapely.get_coordinates(resistor.contact)[[0, -1]]
        if abs(ends[0, 1 - k] - ends[1, 1 - k]) < HAIR:
            wanted += list(ends[:, k])
    lines: list[float] = []
    for line in wanted:
        if low <= line <= high and all(abs(line - kept) > CLOSEST_LINES for kept in lines):
            lines.append(line)
    spans = [np.linspace(a, b, int(np.ceil((b - a) / cell)) + 1)[:-1] for a, b in pairwise(sorted(lines))]
    return np.concatenate([*spans, [high]])


def _covered(shape: BaseGeometry, k: int, lines: FloatArray, marks: FloatArray) -> FloatArray:
    """On each line of constant coordinate `k`, the length inside `shape` between successive `marks`."""
    sides = _sides(shape)
    (u0, u1), (v0, v1) = sides[:, :, k].T, sides[:, :, 1 - k].T
    lengths = np.zeros((len(lines), len(marks) - 1))
    for i, line in enumerate(lines):
        met = (u0 <= line) != (u1 <= line)
        if met.any():
            crossings = np.sort(v0[met] + (line - u0[met]) / (u1[met] - u0[met]) * (v1[met] - v0[met]))
            inside = np.diff(crossings)
            inside[1::2] = 0
            lengths[i] = np.diff(np.interp(marks, crossings, np.concatenate([[0], np.cumsum(inside)])))
    return lengths


def _middles(axis: FloatArray) -> FloatArray:
    return (axis[1:] + axis[:-1]) / 2


def _contact_nodes(contact: shapely.LineString, axes: tuple[FloatArray, ...]) -> list[tuple[int, int]]:
    """The nodes under a painted contact, each one link from the last."""
    points = shapely.get_coordinates(contact.segmentize(CLOSEST_LINES / 2))
    columns, rows = (np.searchsorted(_middles(axis), points[:, k]) for k, axis in enumerate(axes))
    chain = [(int(columns[0]), int(rows[0]))]
    for i, j in zip(columns.tolist(), rows.tolist(), strict=True):
        if i != chain[-1][0]:
            chain.append((i, chain[-1][1]))
        if j != chain[-1][1]:
            chain.append((i, j))
    return chain


def _conductors(model: PaperModel) -> list[tuple[BaseGeometry, float]]:
    """Shapes whose conductances add up to the model's. A stack of like layers is one shape."""
    if model.is_one_sheet:
        return [(model.paper, 1.0)]
    sums: dict[BaseGeometry, float] = {}
    for layer in model.layers:
        sums[layer.outline] = sums.get(layer.outline, 0.0) + model.grade.ohms / layer.grade.ohms
    found = [(outline - model.holes, conductance) for outline, conductance in sums.items()]
    return found if model.foil.is_empty else [*found, (model.foil, PAINT * sum(sums.values()))]


@lru_cache(maxsize=4)
def sheet_grid(model: PaperModel, coarse: bool) -> SheetGrid:
    cell = min(LARGEST_CELL, max(model.size) / FEWEST_CELLS)
    if coarse:
        cell *= COARSER if model.holes.is_empty else COARSER_WITH_HOLES
    axes = (_axis(model, 0, cell), _axis(model, 1, cell))
    x, y = np.meshgrid(*axes, indexing="ij")
    # Grown a little, so that a node on the very edge of an electrode belongs to it.
    bars = {name: bar.buffer(20 * HAIR, join_style="mitre") for name, bar in model.electrodes.items()}
    metal, held = {}, np.zeros(x.shape, dtype=bool)
    for name, bar in bars.items():
        metal[name] = shapely.contains_xy(bar, x, y) & ~held
        held |= metal[name]
    conductors, all_bars = _conductors(model), shapely.union_all(list(bars.values()))
    openings, lengths = [], []
    for k, (along, across) in enumerate((axes, axes[::-1])):
        faces = np.concatenate([across[:1], _middles(across), across[-1:]])
        opening = np.zeros((len(along) - 1, len(across)))
        for shape, conductance in conductors:
            width = _covered(shape, k, _middles(along), faces)
            opening += conductance * np.where(width < 1e-3 * np.diff(faces), 0, width)
        step = np.diff(along)[:, None]
        bare = np.maximum(step - _covered(all_bars, 1 - k, across, along).T, step / 100)
        is_held = np.moveaxis(held, k, 0)
        openings.append(opening)
        lengths.append(np.where(is_held[:-1] | is_held[1:], bare, step))
    chains = [[node for node in _contact_nodes(r.contact, axes) if not held[node]] for r in model.resistors]
    return SheetGrid(axes, metal, tuple(openings), tuple(lengths), tuple(chains))


def sheet_network(
    model: PaperModel, conductance: Conductance | None = None, anisotropy: float = 1.0, coarse: bool = False
) -> SheetNetwork:
    grid = sheet_grid(model, coarse)
    x, y = np.meshgrid(*grid.axes, indexing="ij")
    held = np.logical_or.reduce(list(grid.metal.values()))
    local = np.ones(x.shape) if conductance is None else np.broadcast_to(conductance(x, y), x.shape)
    links = (np.zeros(x.shape), np.zeros(x.shape))
    feeds = {name: np.zeros(x.shape) for name in grid.metal}
    for k, stretch in enumerate((anisotropy**-0.5, anisotropy**0.5)):
        is_held, sigma = np.moveaxis(held, k, 0), np.moveaxis(local, k, 0)
        link = stretch * grid.openings[k] * 2 / (1 / sigma[:-1] + 1 / sigma[1:]) / grid.lengths[k]
        np.moveaxis(links[k], k, 0)[:-1] = np.where(is_held[:-1] | is_held[1:], 0, link)
        for name, under in grid.metal.items():
            feed, is_own = np.moveaxis(feeds[name], k, 0), np.moveaxis(under, k, 0)
            for near, far in ((np.s_[:-1], np.s_[1:]), (np.s_[1:], np.s_[:-1])):
                feed[near] += link * (~is_held[near] & is_own[far])
    paint = PAINT * max(1.0, *(part.conductance for part in model.parts if part.way.is_paper))
    for resistor, chain in zip(model.resistors, grid.chains, strict=True):
        for node in chain:
            feeds[resistor.environment][node] += 1 / (resistor.squares * len(chain))
        for a, b in pairwise(chain):
            if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1:
                link = links[int(a[0] == b[0])]
                link[min(a, b)] = max(paint, link[min(a, b)])
    leak = np.sum(list(feeds.values()), axis=0)
    free = _fed(links, leak)
    network = Network(grid.axes, tuple(link * free for link in links), leak, np.zeros(x.shape))
    return SheetNetwork(network, grid.metal, feeds, free)


def _fed(links: tuple[FloatArray, ...], leak: FloatArray) -> BoolArray:
    """The nodes that have a path to an electrode. Any others would make the equations singular."""
    # Nodes and the links between them become the pixels of a picture twice as fine.
    picture = np.zeros((2 * leak.shape[0], 2 * leak.shape[1]), dtype=bool)
    picture[::2, ::2], picture[1::2, ::2], picture[::2, 1::2] = True, links[0] > 0, links[1] > 0
    pieces = ndimage.label(picture)[0][::2, ::2]
    return np.isin(pieces, np.unique(pieces[leak > 0]))
