"""A paper model as a network of conductances, in units of one square of the sheet.

Grid lines follow every edge that runs along an axis. A link conducts through as much of its face as is
paper, so slanted and curved edges keep their true place, and a slit parts the nodes on its two sides.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from lab.analogy.edges import HAIR, FloatArray
from lab.analogy.paper_model import PaperModel
from lab.analogy.strips import CUT
from solver.network import Network

Conductance = Callable[[FloatArray, FloatArray], FloatArray]
Mask = NDArray[np.bool_]

LARGEST_CELL = 0.7 * CUT
"""Its diagonal is shorter than a slit is wide, so no cell bridges a slanted slit."""
FEWEST_CELLS = 200
CLOSEST_LINES = CUT / 20
PAINT = 1e3
"""The conductance of a link along a painted contact."""


@dataclass(frozen=True)
class SheetNetwork:
    """The hot electrode is at 1 and the cold at 0, so `network.source` is each node's link to the hot."""

    network: Network
    hot: Mask
    cold: Mask
    free: Mask


def _sides(shape: BaseGeometry) -> FloatArray:
    """The straight sides of a shape's outline, indexed [side, end, axis]."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])


def _axis(model: PaperModel, k: int, cell: float) -> FloatArray:
    low, high = model.paper.bounds[k::2]
    wanted = [low, high]
    for shape in (model.body, *model.electrodes.values(), model.paper):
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


def sheet_network(model: PaperModel, conductance: Conductance | None = None) -> SheetNetwork:
    cell = min(LARGEST_CELL, max(model.size) / FEWEST_CELLS)
    axes = (_axis(model, 0, cell), _axis(model, 1, cell))
    x, y = np.meshgrid(*axes, indexing="ij")
    # Grown a little, so that a node on the very edge of an electrode belongs to it.
    metal = [
        model.electrodes[name].buffer(20 * HAIR, join_style="mitre")
        for name in (model.joint.warmest, model.joint.coldest)
    ]
    hot, cold = (shapely.contains_xy(shape, x, y) for shape in metal)
    held = hot | cold
    local = np.ones(x.shape) if conductance is None else np.broadcast_to(conductance(x, y), x.shape)
    links = (np.zeros(x.shape), np.zeros(x.shape))
    leak, source = np.zeros(x.shape), np.zeros(x.shape)
    for k, (along, across) in enumerate((axes, axes[::-1])):
        faces = np.concatenate([across[:1], _middles(across), across[-1:]])
        opening = _covered(model.paper, k, _middles(along), faces)
        opening[opening < 1e-3 * np.diff(faces)] = 0
        step = np.diff(along)[:, None]
        # A link that ends under an electrode is only as long as its bare part.
        bare = step - sum(_covered(shape, 1 - k, across, along).T for shape in metal)
        is_held, is_hot = np.moveaxis(held, k, 0), np.moveaxis(hot, k, 0)
        sigma, link, to_metal, to_hot = (np.moveaxis(a, k, 0) for a in (local, links[k], leak, source))
        opening *= 2 / (1 / sigma[:-1] + 1 / sigma[1:])
        link[:-1] = np.where(is_held[:-1] | is_held[1:], 0, opening / step)
        shortened = opening / np.maximum(bare, step / 100)
        for near, far in ((np.s_[:-1], np.s_[1:]), (np.s_[1:], np.s_[:-1])):
            to_metal[near] += shortened * (~is_held[near] & is_held[far])
            to_hot[near] += shortened * (~is_held[near] & is_hot[far])
    for resistor in model.resistors:
        chain = [node for node in _contact_nodes(resistor.contact, axes) if not held[node]]
        for node in chain:
            share = 1 / (resistor.squares * len(chain))
            leak[node] += share
            source[node] += share * (resistor.environment == model.joint.warmest)
        for a, b in pairwise(chain):
            if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1:
                links[int(a[0] == b[0])][min(a, b)] = PAINT
    total = leak + sum(link + np.roll(link, 1, axis=k) for k, link in enumerate(links))
    return SheetNetwork(Network(axes, links, leak, source), hot, cold, total > 0)
