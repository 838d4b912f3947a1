"""The point transmittance χ = L3D − Σ ψ·l − Σ U·A of a 3D joint.

The plain parts are read from the planes where the drawing is cut off. A cut is a 2D joint, whose coupling
holds its ψ and its walls; two cuts meet in a line through a plain wall, which both have counted.
"""

from dataclasses import replace
from itertools import combinations, product

import numpy as np

from solver.arrays import FloatArray
from solver.coupling import solve_on_grid
from solver.errors import InputError
from solver.field import Field
from solver.joint import Box, Joint, Region, bounds
from solver.meshing.blocks import Blocks, paint_blocks
from solver.meshing.body import body_of, check_body
from solver.progress import silent

ALIKE = 2e-3
"""Opposite cuts whose couplings differ by less than this share show one construction."""


def point_transmittance(field: Field, *, backend: str = "auto") -> float | None:
    """In W/K, on overall internal dimensions.

    None unless the joint is 3D, between two temperatures, and cut off through a wall. None also if opposite
    cuts differ: one may be a plane of symmetry through the bridge, and the drawing does not say.
    """
    joint, airs = field.joint, field.air_temperatures
    levels = sorted(set(airs.values()))
    if joint.dimensions != 3 or len(levels) != 2 or field.clashes:
        return None
    warm = [name for name in airs if airs[name] == levels[1]]
    blocks = paint_blocks(joint)
    cuts: dict[int, dict[int, float]] = {}
    for axis, side in product(range(3), (0, -1)):
        if _is_cut(blocks, axis, side):
            try:
                flow = _section_flow(field, blocks, axis, side, warm, backend)
            except InputError:
                return None
            if flow is not None:
                cuts.setdefault(axis, {})[side] = flow
    if not cuts or any(np.ptp(flows := [*c.values()]) > ALIKE * max(flows) for c in cuts.values()):
        return None
    surface = np.vstack([field.surface_points[name] for name in warm])
    lengths = {axis: _inner_length(surface, blocks, cuts, axis) for axis in cuts}
    excess = sum(field.heat_flow[name] for name in warm)
    excess -= sum(np.mean([*cuts[axis].values()]) * lengths[axis] for axis in cuts)
    for a, b in combinations(cuts, 2):
        fluxes = [_plain_flux(joint, blocks, {a: i, b: j}) for i, j in product(cuts[a], cuts[b])]
        excess += float(np.mean(fluxes)) * lengths[a] * lengths[b]
    return float(excess / (levels[1] - levels[0]))


def _is_cut(blocks: Blocks, axis: int, side: int) -> bool:
    """Nothing is painted beyond the solid on this side."""
    last = np.moveaxis(blocks.solid, axis, 0)[-2 if side else 1]
    return bool((np.moveaxis(blocks.fills, axis, 0)[side][last] == -1).all())


def _section_flow(
    field: Field, blocks: Blocks, axis: int, side: int, warm: list[str], backend: str
) -> float | None:
    """W/m through the 2D joint on a cut, or None if it does not reach both temperatures.

    It is solved on the field's own lines, so that the grid error cancels in the difference.
    """
    level = float(np.mean(blocks.planes[axis][-2:] if side else blocks.planes[axis][:2]))
    kept = [k for k in range(3) if k != axis]
    regions = tuple(
        Region(region.fill, Box(tuple(box.low[k] for k in kept), tuple(box.high[k] for k in kept)))
        for region in field.joint.regions
        if (box := bounds(region.shape)).low[axis] < level < box.high[axis]
    )
    body = body_of(replace(field.joint, regions=regions, points={}))
    fills = {region.fill for region in regions} & field.coldest_point.keys()
    if {name in warm for name in fills} != {True, False}:
        return None
    check_body(body)
    axes = tuple(
        field.axes[k][
            (field.axes[k] >= planes[0] - blocks.noise) & (field.axes[k] <= planes[-1] + blocks.noise)
        ]
        for k, planes in zip(kept, body.planes, strict=True)
    )
    flows = solve_on_grid(body, axes, backend, silent)[0]
    if {name in warm for name in flows} != {True, False}:
        return None
    return sum(flows.get(name, 0.0) for name in warm)


def _inner_length(surface: FloatArray, blocks: Blocks, cuts: dict[int, dict[int, float]], axis: int) -> float:
    """The reach of the warm surface along an axis, taken on the other cuts, where no niche adds to it."""
    if len(cuts[axis]) == 2:
        return float(np.ptp(blocks.planes[axis]))
    on_cut = np.zeros(len(surface), dtype=bool)
    for other in cuts.keys() - {axis}:
        for side in cuts[other]:
            on_cut |= np.abs(surface[:, other] - blocks.planes[other][side]) <= blocks.noise
    return float(np.ptp((surface[on_cut] if on_cut.any() else surface)[:, axis]))


def _plain_flux(joint: Joint, blocks: Blocks, sides: dict[int, int]) -> float:
    """W/m² through the layers on the line where two cuts meet."""
    (along,) = {0, 1, 2} - sides.keys()
    line = blocks.fills[tuple(slice(None) if k == along else -2 if sides[k] else 1 for k in range(3))]
    materials, airs = list(joint.materials.values()), list(joint.environments.values())
    flux, layers, behind = 0.0, 0.0, None
    for fill, width in zip(line.tolist(), [0.0, *np.diff(blocks.planes[along]), 0.0], strict=True):
        if 0 <= fill < len(materials):
            layers += width / materials[fill].conductivity
            continue
        air = airs[fill - len(materials)] if fill >= 0 else None
        if air and behind and layers:
            flux += abs(air.temperature - behind.temperature) / (air.resistance + layers + behind.resistance)
        layers, behind = 0.0, air
    return flux
