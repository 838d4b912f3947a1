"""Box joints, sampling, refusals and indicators."""

from dataclasses import replace

import numpy as np
import pytest

from solver.errors import InputError
from solver.indicators import dew_point, indicators
from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region
from solver.meshing.outline import contact, outlines, solid
from solver.steady import solve_joint

MATERIALS = {"brick": Material(0.7), "wool": Material(0.04)}
AIRS = {"inside": Environment(20, 1 / 8.7, 55), "outside": Environment(-28, 1 / 23)}
FILMS = 1 / 8.7 + 1 / 23
BRICK_WALL = FILMS + 0.51 / 0.7


def joint_of(*regions, **points):
    return Joint(MATERIALS, AIRS, tuple(Region(fill, Box(low, high)) for fill, low, high in regions), points)


def with_regions(joint, *regions):
    return replace(joint, regions=(*joint.regions, *(Region(*region) for region in regions)))


def turned(joint, degrees):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    regions = []
    for region in joint.regions:
        (x0, y0), (x1, y1) = region.shape.low, region.shape.high
        corners = ((x0, y0), (x1, y0), (x1, y1), (x0, y1))
        regions.append(
            Region(region.fill, Polygon(tuple((c * x - s * y, s * x + c * y) for x, y in corners)))
        )
    points = {n: (round(c * x - s * y, 4), round(s * x + c * y, 4)) for n, (x, y) in joint.points.items()}
    return replace(joint, regions=tuple(regions), points=points)


CORNER = joint_of(
    ("outside", (-0.05, -0.05), (1.8, 1.8)),
    ("brick", (0, 0), (1.8, 1.8)),
    ("inside", (0.51, 0.51), (1.8, 1.8)),
    corner=(0.51, 0.51),
)
WALL = joint_of(("inside", (-1, 0), (0, 2)), ("outside", (0, 0), (1, 2)), ("brick", (0, 0), (0.51, 2)))


@pytest.mark.parametrize("joint", [CORNER, turned(CORNER, 20)], ids=["boxes", "turned"])
def test_brick_corner(joint):
    """An independent program gives 152.68 W/m and 7.51 °C; Bogoslovsky's f for an outer corner is 0.68."""
    field = solve_joint(joint)
    assert field.heat_flow["inside"] == pytest.approx(152.68, rel=0.001)
    assert field.points["corner"] == pytest.approx(7.51, abs=0.03)
    assert field.coldest_point["inside"] == pytest.approx(joint.points["corner"], abs=1e-3)
    profile = field.surface("inside")
    assert profile.distance[-1] == pytest.approx(2.58)
    assert profile.distance[profile.temperature.argmin()] == pytest.approx(1.29, abs=1e-3)
    found, coupling = indicators(field), 152.68 / 48
    assert found.condensation
    assert found.temperature_factor == pytest.approx((7.51 + 28) / 48, abs=0.001)
    assert found.reduced_resistance == pytest.approx(2.58 / coupling, rel=0.001)
    assert found.uniformity == pytest.approx(2.58 / coupling / BRICK_WALL, rel=0.001)
    assert found.psi == pytest.approx(coupling - 2.58 / BRICK_WALL, abs=0.002)
    assert found.psi_outer == pytest.approx(coupling - 3.6 / BRICK_WALL, abs=0.002)
    assert found.shape_factor == pytest.approx(0.68, abs=0.01)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_layered_wall_is_exact_on_any_grid(dimensions):
    layers = [("inside", -1, 0), ("brick", 0, 0.1 + 0.2), ("wool", 0.3, 0.4), ("outside", 0.4, 1)]
    regions = [(fill, (a, 0, 0)[:dimensions], (b, 1, 1)[:dimensions]) for fill, a, b in layers]
    field = solve_joint(joint_of(*regions, interface=(0.3, 0.123, 1)[:dimensions]), cell=0.07)
    flux = 48 / (FILMS + 0.3 / 0.7 + 0.1 / 0.04)
    assert field.heat_flow == pytest.approx({"inside": flux, "outside": -flux})
    assert field.points["interface"] == pytest.approx(20 - flux * (1 / 8.7 + 0.3 / 0.7))
    assert field.cells == 7 * 15 ** (dimensions - 1)
    assert field.flow_error is None


def test_one_cell_between_held_faces():
    joint = replace(WALL, environments={"inside": Environment(1), "outside": Environment(0)})
    assert solve_joint(joint, cell=5).heat_flow["inside"] == pytest.approx(0.7 * 2 / 0.51)


def test_air_has_no_temperature_in_the_field():
    field = solve_joint(CORNER, cell=0.03)
    assert np.isnan(field.at([(0.511, 0.511), (-0.001, 1), (1, np.nan), (9, 9)])).all()
    x, y = np.meshgrid(*field.axes, indexing="ij")
    assert (np.isnan(field.temperature) == ((x > 0.511) & (y > 0.511))).all()


def test_equal_environments_pass_no_heat():
    field = solve_joint(replace(CORNER, environments=dict.fromkeys(AIRS, Environment(5, 0.1))))
    assert field.converged
    assert field.points["corner"] == pytest.approx(5)
    assert indicators(field).temperature_factor is None


def test_plain_wall_is_no_bridge():
    found = indicators(solve_joint(WALL))
    assert (found.reduced_resistance, found.uniformity, found.shape_factor) == pytest.approx(
        (BRICK_WALL, 1, 1)
    )
    assert found.psi == pytest.approx(0, abs=1e-6)
    assert found.condensation is False


def test_balcony_counts_in_the_external_dimension_only():
    field = solve_joint(with_regions(WALL, ("brick", Box((-1, 0.9), (0.9, 1.1)))), tolerance=0.01)
    found, coupling = indicators(field), field.heat_flow["inside"] / 48
    assert found.psi == pytest.approx(coupling - 1.8 / BRICK_WALL)
    assert found.psi_outer == pytest.approx(coupling - 2 / BRICK_WALL)


def test_unlike_elements_in_one_plane_each_keep_their_length():
    field = solve_joint(with_regions(WALL, ("wool", Box((0, 1.2), (0.51, 2)))), tolerance=0.01)
    plain = 1.2 / BRICK_WALL + 0.8 / (FILMS + 0.51 / 0.04)
    assert indicators(field).psi == pytest.approx(field.heat_flow["inside"] / 48 - plain)


def test_a_wall_whose_cut_is_a_millimetre_out_of_square_is_still_one_plane():
    """By its definition, f = 1 + ψ/2λ for one plane of wall."""
    airs = joint_of(("inside", (-1, -1), (0, 3)), ("outside", (0.51, -1), (1, 3)))
    wall = Polygon(((0, 0), (0.51, 0.001), (0.51, 2), (0, 2)))
    joint = with_regions(airs, ("brick", wall), ("wool", Box((0, 0.9), (0.51, 1.1))))
    found = indicators(solve_joint(joint, cell=0.02))
    assert found.psi_outer < -0.1
    assert found.shape_factor == pytest.approx(1 + found.psi_outer / (2 * 0.7), abs=1e-3)


def test_pipe_has_a_resistance_but_no_psi():
    rings = [("outside", 1), ("brick", 0.2), ("inside", 0.1)]
    joint = with_regions(joint_of(), *((fill, Circle((0, 0), radius)) for fill, radius in rings))
    found = indicators(solve_joint(joint, tolerance=0.01))
    assert found.reduced_resistance == pytest.approx(1 / 8.7 + 0.1 * np.log(2) / 0.7 + 0.5 / 23, rel=0.005)
    assert (found.psi, found.uniformity, found.shape_factor) == (None, None, None)


@pytest.mark.parametrize(("air", "humidity"), [(20, 55), (20, 20), (30, 90), (-5, 80)])
def test_dew_point_agrees_with_iso_13788(air, humidity):
    def saturation(t):
        return 610.5 * np.exp(17.269 * t / (237.3 + t) if t >= 0 else 21.875 * t / (265.5 + t))

    assert saturation(dew_point(air, humidity)) == pytest.approx(saturation(air) * humidity / 100, rel=0.003)


def test_outlines_are_as_painted():
    assert outlines(CORNER)["brick"].area == solid(CORNER).area == pytest.approx(1.8**2 - 1.29**2)
    assert contact(CORNER, "outside").length == pytest.approx(3.6, abs=1e-12)
    assert contact(turned(CORNER, 20), "outside").length == pytest.approx(3.6)


@pytest.mark.parametrize("base", [CORNER, turned(CORNER, 20)], ids=["boxes", "turned"])
def test_refusals_name_the_cause(base):
    with pytest.raises(InputError, match='"lamp".*outside the solid'):
        solve_joint(replace(base, points={"lamp": (0.7, 1.2)}))
    with pytest.raises(InputError, match='"wool".*touches no environment'):
        solve_joint(with_regions(base, ("wool", Box((5, 5), (6, 6)))))
    with pytest.raises(InputError, match="no solid"):
        solve_joint(with_regions(base, ("inside", Box((-5, -5), (5, 5)))))
    for cell in (1e-4, 1e-300):
        with pytest.raises(InputError, match="limit is 40 million"):
            solve_joint(base, cell=cell)
    for cell in (0, -1, np.nan):
        with pytest.raises(InputError, match="positive"):
            solve_joint(base, cell=cell)
