"""Couplings and χ, against publications and closed forms."""

from dataclasses import replace

import pytest

from solver.coupling import couplings, with_temperatures
from solver.flow_lines import flow_lines
from solver.point_bridge import point_transmittance
from solver.steady import solve_joint
from solver.validation.joints import boxes, iso_case_1, iso_case_3, iso_case_4

AIRS = {"inside": (20, 0.13), "outside": (0, 0.04)}


@pytest.mark.parametrize("airs", [(20, 15, 0), (7, 7, 7), (-5, 30, 30)])
def test_iso_10211_case_3_couplings_and_weights_hold_at_any_temperatures(airs):
    joint = with_temperatures(iso_case_3(), dict(zip(("lower", "upper", "outside"), airs, strict=True)))
    found = couplings(solve_joint(replace(joint, points={"α": (0.3, 0.3, 1.0)}), cell=0.04))
    assert found.coefficients["lower"] == pytest.approx({"upper": 2.094, "outside": 1.781}, rel=0.02)
    assert found.coefficients["outside"]["upper"] == pytest.approx(1.624, rel=0.02)
    published = {"lower": 0.399, "upper": 0.223, "outside": 0.378}
    assert found.point_weights["α"] == pytest.approx(published, abs=0.01)


def test_held_surfaces_that_meet_have_no_coupling_and_no_flow_lines():
    field = solve_joint(iso_case_1(), cell=0.1)
    assert couplings(field).coefficients["hot"] == {"cold": None}
    assert flow_lines(field).lines == ()


def test_chi_of_iso_10211_case_4():
    """The published 0.540 W/K, less 1 m² of plain wall at 1/(0.1 + 0.2/0.1 + 0.1)."""
    field = solve_joint(iso_case_4(), tolerance=0.02)
    assert point_transmittance(field) == pytest.approx(0.540 - 1 / 2.2, abs=0.0054)


def test_a_linear_bridge_has_no_point_transmittance():
    regions = [
        ("outside", (-1, 1), (-1, 1.5), (0, 0.7)),
        ("brick", (0, 1), (0, 1.5), (0, 0.7)),
        ("inside", (0.3, 1), (0.2, 1.5), (0, 0.7)),
        ("steel", (0.5, 0.6), (0, 0.2), (0, 0.7)),
    ]
    field = solve_joint(boxes({"brick": 0.7, "steel": 50}, AIRS, regions), cell=0.05)
    assert point_transmittance(field) == pytest.approx(0, abs=1e-5)


def test_chi_of_a_corner_of_three_walls():
    """Between held faces it is S·λ. Langmuir's estimate is S = 0.15·δ; a finite-volume program gives 0.11."""
    regions = [("out", *[(-1, 4)] * 3), ("wall", *[(0, 4)] * 3), ("in", *[(1, 4)] * 3)]
    field = solve_joint(boxes({"wall": 2}, {"in": (1,), "out": (0,)}, regions), cell=0.08)
    assert point_transmittance(field) == pytest.approx(2 * 0.11, abs=0.03)


def test_a_bridge_on_a_cut_gives_no_chi():
    joint = iso_case_4()
    regions = [replace(r, shape=replace(r.shape, high=(0.5, *r.shape.high[1:]))) for r in joint.regions]
    assert point_transmittance(solve_joint(replace(joint, regions=tuple(regions)), cell=0.05)) is None
