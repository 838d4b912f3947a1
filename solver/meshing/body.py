"""A joint made ready for gridding, and refused if it has no steady field to compute."""

from collections.abc import Iterator
from gettext import gettext as _
from itertools import combinations, product

import numpy as np
import shapely

from solver.arrays import BoolArray
from solver.errors import InputError
from solver.joint import Joint, Point
from solver.meshing.blocks import Blocks, only_boxes, paint_blocks
from solver.meshing.box_body import BoxBody
from solver.meshing.cut_body import CutBody
from solver.meshing.outline import contact

Body = BoxBody | CutBody


def body_of(joint: Joint) -> Body:
    return BoxBody(joint, paint_blocks(joint)) if only_boxes(joint) else CutBody(joint)


def check_body(body: Body) -> None:
    """Refuse a named point outside the solid, and a part whose temperature nothing sets."""
    for name, point in body.joint.points.items():
        if len(point) != len(body.planes) or not body.contains(np.array([point], dtype=float))[0]:
            raise InputError(
                _(
                    'The point "{name}" at {point} is outside the solid. '
                    "Move it into a material or onto a surface."
                ).format(name=name, point=_written(point))
            )
    floating = (
        _floating_blocks(body.joint, body.blocks) if isinstance(body, BoxBody) else _floating_areas(body)
    )
    for material, point in floating:
        raise InputError(
            _(
                'The part of "{material}" at {point} touches no environment, '
                "so nothing sets its temperature. "
                "Join it to the rest, paint an environment beside it, or remove it."
            ).format(material=material, point=_written(point))
        )


def clashing_surfaces(body: Body) -> list[tuple[str, str]]:
    """Pairs of surfaces held at different temperatures that meet: the flow between them is infinite."""
    joint = body.joint
    held = {name: air.temperature for name, air in joint.environments.items() if air.resistance == 0}
    pairs = [(a, b) for a, b in combinations(held, 2) if held[a] != held[b]]
    if not pairs:
        return []
    if isinstance(body, CutBody):
        lines = {name: contact(joint, name) for name in held}
        return [(a, b) for a, b in pairs if shapely.dwithin(lines[a], lines[b], 100 * body.noise)]
    nodes = {name: e.held for name, e in body.discretise(body.planes).assembly.exchanges.items()}
    return [(a, b) for a, b in pairs if a in nodes and b in nodes and np.isin(nodes[a], nodes[b]).any()]


def _floating_blocks(joint: Joint, blocks: Blocks) -> Iterator[tuple[str, Point]]:
    reached: BoolArray = blocks.fills >= len(joint.materials)
    # Each sweep carries the heat along whole runs of solid blocks, so a few reach all that can be reached.
    count = 0
    while count < (count := int(reached.sum())):
        for axis, shift in product(range(reached.ndim), (-1, 1)):
            layers, solid = (np.moveaxis(array, axis, 0)[::shift] for array in (reached, blocks.solid))
            for layer in range(1, len(layers)):
                layers[layer : layer + 1] |= layers[layer - 1] & solid[layer]
    for block in np.argwhere(blocks.solid & ~reached):
        middle = tuple((p[b - 1] + p[b]) / 2 for p, b in zip(blocks.planes, block, strict=True))
        yield list(joint.materials)[blocks.fills[tuple(block)]], middle


def _floating_areas(body: CutBody) -> Iterator[tuple[str, Point]]:
    joint = body.joint
    surfaces = [contact(joint, name) for name in joint.environments]
    for part in shapely.get_parts(body.solid):
        grown = part.buffer(10 * body.noise, join_style="mitre")
        if shapely.length(shapely.intersection(grown, surfaces)).sum() < 1e3 * body.noise:
            point = part.representative_point()
            painted = [name for name in joint.materials if name in body.areas]
            yield min(painted, key=lambda name: body.areas[name].distance(point)), (point.x, point.y)


def _written(point: Point) -> str:
    return "[" + ", ".join(f"{value:g}" for value in point) + "]"
