"""Turning a joint changes nothing, even when its corners are then typed to a few digits."""

import numpy as np
import pytest

from solver.indicators import indicators
from solver.joint import Environment, Joint, Material, Polygon, Region
from solver.meshing.outline import contact, outlines, solid
from solver.steady import solve_joint


def turned(rectangles, angle, digits):
    regions = []
    for fill, left, bottom, right, top in rectangles:
        corners = np.array([left + 1j * bottom, right + 1j * bottom, right + 1j * top, left + 1j * top])
        corners = (corners * np.exp(1j * angle)).round(digits)
        regions.append(Region(fill, Polygon(tuple((corner.real, corner.imag) for corner in corners))))
    airs = {"inside": Environment(20, 1 / 8.7), "outside": Environment(-28, 1 / 23)}
    return Joint({"brick": Material(0.7), "foil": Material(0.001)}, airs, tuple(regions))


@pytest.mark.parametrize("digits", [15, 6, 4, 3])
@pytest.mark.parametrize("angle", [0.03, 0.5, np.pi / 4, 2.2])
def test_turned_corner_keeps_its_surfaces_and_its_flow(angle, digits):
    """An independent finite-volume program gives 152.68 W/m for the upright corner."""
    corner = [
        ("outside", -0.05, -0.05, 1.8, 1.8),
        ("brick", 0, 0, 1.8, 1.8),
        ("inside", 0.51, 0.51, 1.8, 1.8),
    ]
    joint = turned(corner, angle, digits)
    assert contact(joint, "inside").length == pytest.approx(2 * 1.29, abs=0.005)
    assert contact(joint, "outside").length == pytest.approx(2 * 1.8, abs=0.005)
    field = solve_joint(joint, cell=0.03)
    assert field.heat_flow["inside"] == pytest.approx(152.68, rel=0.002)
    plain = 2 * 1.29 / (1 / 8.7 + 0.51 / 0.7 + 1 / 23)
    assert indicators(field).psi == pytest.approx(152.68 / 48 - plain, abs=0.01)


@pytest.mark.parametrize("digits", [6, 4, 3])
def test_blocks_that_abut_along_part_of_a_face_leave_no_crack(digits):
    joint = turned([("brick", 0, 0, 2, 0.3), ("brick", 0.37, 0.3, 1.21, 0.5)], 0.5, digits)
    assert solid(joint).length == pytest.approx(2 * (2 + 0.5), abs=0.005)


@pytest.mark.parametrize("bottom", [0, 0.3], ids=["painted over", "drawn thin"])
def test_foil_thinner_than_a_typing_error_survives(bottom):
    joint = turned([("foil", 0, bottom, 2, 0.3002), ("brick", 0, 0, 2, 0.3)], 0.5, 7)
    assert outlines(joint)["foil"].area == pytest.approx(2 * 0.0002, rel=0.01)
