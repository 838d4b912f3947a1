"""Published benchmarks, solved at the default settings."""

import numpy as np
import pytest

from solver.steady import AMPLE_CELLS, solve_joint
from solver.validation.joints import (
    ISO_1_POINTS,
    ISO_1_PUBLISHED,
    ISO_2_PUBLISHED,
    iso_case_1,
    iso_case_2,
    iso_case_3,
    iso_case_4,
    nafems_t4,
    square_corner,
)


def iso_1_series():
    """The separation-of-variables solution."""
    n = np.arange(1, 120, 2)[:, None] * np.pi
    x, y = ISO_1_POINTS.T
    return np.asarray((80 / n * np.sin(n * x / 2) * np.sinh(n * y / 2) / np.sinh(n)).sum(axis=0))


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
    field = solve_joint(iso_case_4())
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
    field = solve_joint(square_corner())
    assert field.heat_flow["hot"] == pytest.approx(9 - 2 / np.pi * np.log(2), rel=field.flow_error)
    assert field.flow_error < 1e-3
