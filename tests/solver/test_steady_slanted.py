"""Polygons and circles against closed forms for layers in series."""

from dataclasses import replace

import numpy as np
import pytest

from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region
from solver.steady import AMPLE_CELLS, FAIR_TOLERANCE, TOLERANCE, solve_joint

CENTRE = (0.013, -0.2)


def layered(shapes, conductivities, films, extra=()):
    """`shapes` are painted as the outside air, the layers from the outermost, then the inside air."""
    names = [f"layer {number}" for number in range(len(conductivities))]
    return Joint(
        {name: Material(value) for name, value in zip(names, conductivities, strict=True)},
        {"inside": Environment(20, films[0]), "outside": Environment(-20, films[1])},
        (*map(Region, ["outside", *names[::-1], "inside"], shapes), *extra),
    )


def pipe(radii, conductivities, films):
    """The joint, its flow and the temperatures at the radii."""
    shapes = [Circle(CENTRE, radius) for radius in (2 * radii[-1], *radii[::-1])]
    steps = [films[0] / radii[0], *np.diff(np.log(radii)) / conductivities, films[1] / radii[-1]]
    return layered(shapes, conductivities, films), 80 * np.pi / sum(steps), between_layers(steps)


def between_layers(resistances):
    return 20 - 40 * np.cumsum(resistances)[:-1] / sum(resistances)


def turned(points, degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array(points) @ [[c, s], [-s, c]]


def slab(x0, x1, y0, y1, degrees):
    return Polygon(tuple(map(tuple, turned([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], degrees).tolist())))


def sloped_wall(depths, conductivities, films, degrees):
    """A wall 1 m long, its flow and the temperatures at the depths."""
    spans = [(depths[-1], depths[-1] + 0.05), *zip(depths[-2::-1], depths[:0:-1], strict=True), (-0.05, 0)]
    steps = [films[0], *np.diff(depths) / conductivities, films[1]]
    joint = layered([slab(0, 1, *span, degrees) for span in spans], conductivities, films)
    return joint, 40 / sum(steps), between_layers(steps)


PIPES = [
    ((0.05, 0.1), (0.7,), (0.115, 0.043)),
    ((0.05, 0.1), (1,), (0, 0)),
    ((0.01, 0.5), (0.04,), (0.001, 0.1)),
    ((0.05, 0.054, 0.1), (50, 0.04), (0.001, 0.1)),
    ((0.05, 0.08, 0.12), (0.3, 0.9), (0.1, 0)),
]
WALLS = [
    ((0, 0.3), (0.7,), (0.115, 0.043), 30),
    ((0, 0.1), (0.04,), (0.13, 0.04), 45),
    ((0, 0.2), (1,), (0, 0), 3),
    ((0, 0.2, 0.3, 0.32), (1.9, 0.04, 0.8), (0.115, 0.043), 117),
]


@pytest.mark.parametrize("case", PIPES)
def test_pipe(case):
    joint, flow, temperatures = pipe(*case)
    field = solve_joint(joint)
    assert field.heat_flow["inside"] == pytest.approx(flow, rel=0.002)
    for radius, expected in zip(case[0], temperatures, strict=True):
        ring = np.vstack([turned([radius, 0], angle) for angle in range(0, 360, 7)]) + CENTRE
        assert field.at(ring) == pytest.approx(expected, abs=0.1)
    assert field.surface("inside").distance[-1] == pytest.approx(2 * np.pi * case[0][0], rel=1e-4)
    assert np.isnan(field.at([CENTRE])).all()


@pytest.mark.parametrize("case", WALLS)
def test_sloped_wall(case):
    joint, flow, temperatures = sloped_wall(*case)
    field = solve_joint(joint)
    assert field.converged
    assert field.cells <= AMPLE_CELLS
    # Slanted interfaces converge at first order, so the layered wall settles for the fair tolerance.
    tolerance = TOLERANCE if len(case[1]) == 1 else FAIR_TOLERANCE
    assert field.heat_flow["inside"] == pytest.approx(flow, rel=tolerance)
    for depth, expected in zip(case[0], temperatures, strict=True):
        line = turned([(x, depth) for x in np.linspace(0, 1, 41)], case[-1])
        assert field.at(line) == pytest.approx(expected, abs=tolerance / 2 * 40)
    assert field.min_surface_temperature["inside"] == pytest.approx(temperatures[0], abs=0.05)


def test_curved_electrodes_converge_at_second_order():
    joint, flow, _temperatures = pipe(*PIPES[1])
    coarse, fine = (solve_joint(joint, cell=cell).heat_flow["inside"] - flow for cell in (0.008, 0.002))
    assert abs(coarse / fine) > 4**1.7


def test_thin_slanted_metal_conducts_along_itself():
    """Strips side by side between held ends: the flow is Σ λ·width·ΔT/length."""
    shapes = [slab(1, 1.1, 0, 0.2, 25), slab(0, 1, 0, 0.2, 25), slab(-0.1, 0, 0, 0.2, 25)]
    joint = layered(shapes, [0.04], (0, 0), [Region("steel", slab(0, 1, 0.1, 0.101, 25))])
    joint = replace(joint, materials={**joint.materials, "steel": Material(50)})
    flow = solve_joint(joint, tolerance=0.01).heat_flow["inside"]
    assert flow == pytest.approx(40 * (0.199 * 0.04 + 0.001 * 50), rel=0.01)


def test_box_drawn_as_a_polygon_gives_the_same_field():
    square = Polygon(((0, 0), (0, 1), (1, 1), (1, 0)))
    as_boxes, as_polygon = (
        solve_joint(
            layered([Box((-1, -1), (1, 1)), wall, Box((0.4, 0.4), (1, 1))], [0.7], (0.1, 0)), cell=0.05
        )
        for wall in (Box((0, 0), (1, 1)), square)
    )
    np.testing.assert_allclose(as_polygon.temperature, as_boxes.temperature, atol=1e-5)
    assert as_polygon.heat_flow == pytest.approx(as_boxes.heat_flow)
