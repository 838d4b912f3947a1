"""Published benchmarks, solved at the default settings."""

import numpy as np
import pytest

from solver.joint import Box, Environment, Joint, Material, Region
from solver.steady import AMPLE_CELLS, solve_joint


def boxes(materials, environments, regions, points=None):
    return Joint(
        {name: Material(value) for name, value in materials.items()},
        {name: Environment(*values) for name, values in environments.items()},
        tuple(Region(fill, Box(*zip(*spans, strict=True))) for fill, *spans in regions),
        points or {},
    )


def iso_case_1():
    regions = [("cold", (-1, 1), (-1, 2)), ("hot", (0, 1), (2, 3)), ("column", (0, 1), (0, 2))]
    return boxes({"column": 1}, {"hot": (20,), "cold": (0,)}, regions)


ISO_1_POINTS = np.array([(x, y) for y in np.arange(1.75, 0, -0.25) for x in (0.25, 0.5, 0.75, 1)])
ISO_1_PUBLISHED = [
    *(9.7, 13.4, 14.7, 15.1, 5.3, 8.6, 10.3, 10.8, 3.2, 5.6, 7.0, 7.5, 2.0, 3.6, 4.7, 5.0),
    *(1.3, 2.3, 3.0, 3.2, 0.7, 1.4, 1.8, 1.9, 0.3, 0.6, 0.8, 0.9),
]


def iso_1_series():
    """The separation-of-variables solution."""
    n = np.arange(1, 120, 2)[:, None] * np.pi
    x, y = ISO_1_POINTS.T
    return (80 / n * np.sin(n * x / 2) * np.sinh(n * y / 2) / np.sinh(n)).sum(axis=0)


ISO_2_PUBLISHED = {
    (0, 0.0475): 7.1,
    (0.5, 0.0475): 0.8,
    (0, 0.0415): 7.9,
    (0.015, 0.0415): 6.3,
    (0.5, 0.0415): 0.8,
    (0, 0.0365): 16.4,
    (0.015, 0.0365): 16.3,
    (0, 0): 16.8,
    (0.5, 0): 18.3,
}


def iso_case_2():
    regions = [
        ("inside", (0, 0.5), (-0.01, 0)),
        ("outside", (0, 0.5), (0.0475, 0.06)),
        ("insulation", (0, 0.5), (0, 0.0415)),
        ("concrete", (0, 0.5), (0.0415, 0.0475)),
        ("wood", (0, 0.015), (0.0365, 0.0415)),
        ("aluminium", (0, 0.5), (0, 0.0015)),
        ("aluminium", (0, 0.0015), (0, 0.0365)),
        ("aluminium", (0, 0.015), (0.035, 0.0365)),
    ]
    materials = {"insulation": 0.029, "concrete": 1.15, "wood": 0.12, "aluminium": 230}
    return boxes(materials, {"inside": (20, 0.11), "outside": (0, 0.06)}, regions)


def iso_case_3():
    regions = [
        ("outside", (-1, 1.3), (-1, 1.3), (0, 2.15)),
        ("outer", (0, 1.3), (0, 1.3), (0, 2.15)),
        ("insulation", (0.1, 1.3), (0.1, 1.3), (0, 2.15)),
        ("inner", (0.15, 1.3), (0.15, 1.3), (0, 2.15)),
        ("lower", (0.3, 1.3), (0.3, 1.3), (0, 1)),
        ("upper", (0.3, 1.3), (0.3, 1.3), (1.2, 2.15)),
        ("slab", (0.15, 1.3), (-0.6, 1.3), (1, 1.15)),
        ("outer", (0.3, 1.3), (0.3, 1.3), (1.15, 1.2)),
    ]
    materials = {"outer": 1, "insulation": 0.04, "inner": 0.7, "slab": 2.5}
    return boxes(materials, {"lower": (20, 0.2), "upper": (15, 0.2), "outside": (0, 0.05)}, regions)


def nafems_t4():
    regions = [("air", (0, 0.7), (0, 1.1)), ("base", (0, 0.6), (-0.1, 0)), ("plate", (0, 0.6), (0, 1))]
    return boxes({"plate": 52}, {"base": (100,), "air": (0, 1 / 750)}, regions, {"E": (0.6, 0.2)})


def test_iso_10211_case_1():
    field = solve_joint(iso_case_1())
    assert field.at(ISO_1_POINTS) == pytest.approx(ISO_1_PUBLISHED, abs=0.1)
    assert np.abs(field.at(ISO_1_POINTS) - iso_1_series()).max() <= field.temperature_error
    assert field.converged


def test_held_surfaces_that_meet_have_no_flow_error_and_say_why():
    field = solve_joint(iso_case_1(), tolerance=0.05)
    assert field.flow_error is None
    assert '"hot" and "cold" meet' in field.warnings[0]


def test_halving_the_cell_quarters_the_error():
    fields = [solve_joint(iso_case_1(), cell=1 / count) for count in (16, 32, 64)]
    errors = [np.abs(field.at(ISO_1_POINTS) - iso_1_series()).max() for field in fields]
    assert -np.diff(np.log2(errors)) == pytest.approx([2, 2], abs=0.1)


def test_iso_10211_case_2():
    field = solve_joint(iso_case_2())
    assert field.at(list(ISO_2_PUBLISHED)) == pytest.approx(list(ISO_2_PUBLISHED.values()), abs=0.1)
    assert field.heat_flow == pytest.approx({"inside": 9.5, "outside": -9.5}, abs=0.1)
    assert field.converged
    assert field.imbalance < 1e-4


def test_iso_10211_case_3_in_three_dimensions():
    field = solve_joint(iso_case_3())
    assert field.heat_flow == pytest.approx({"lower": 46.09, "upper": 13.89, "outside": -59.98}, rel=0.01)
    assert field.min_surface_temperature["lower"] == pytest.approx(11.32, abs=0.1)
    assert field.min_surface_temperature["upper"] == pytest.approx(11.11, abs=0.1)
    assert field.coldest_point["lower"] == pytest.approx((0.3, 0.3, 1.0))
    assert field.converged
    assert field.cells <= AMPLE_CELLS


def test_iso_10211_case_4_iron_bar_through_insulation():
    regions = [
        ("inside", (0, 1), (0, 0.7), (0, 1)),
        ("outside", (0, 1), (-0.1, 0), (0, 1)),
        ("insulation", (0, 1), (0, 0.2), (0, 1)),
        ("iron", (0.45, 0.55), (0, 0.6), (0.475, 0.525)),
    ]
    airs = {"inside": (1, 0.1), "outside": (0, 0.1)}
    field = solve_joint(boxes({"insulation": 0.1, "iron": 50}, airs, regions))
    assert field.heat_flow["inside"] == pytest.approx(0.540, rel=0.01)
    assert field.surface("outside").temperature.max() == pytest.approx(0.805, abs=0.005)
    assert field.converged
    assert field.cells <= AMPLE_CELLS


def test_nafems_t4():
    """Published as 18.3; an independent finite-volume program gives 18.255."""
    field = solve_joint(nafems_t4())
    assert field.points["E"] == pytest.approx(18.255, abs=0.05)
    assert field.imbalance < 1e-4


def test_square_corner_between_held_faces_is_within_its_stated_error():
    """By conformal mapping the corner adds 1 - (2/π)·ln 2 to the legs' length over thickness."""
    regions = [("cold", (0, 6), (0, 6)), ("wall", (0, 5), (0, 5)), ("hot", (0, 4), (0, 4))]
    field = solve_joint(boxes({"wall": 1}, {"hot": (1,), "cold": (0,)}, regions))
    assert field.heat_flow["hot"] == pytest.approx(9 - 2 / np.pi * np.log(2), rel=field.flow_error)
    assert field.flow_error < 1e-3
