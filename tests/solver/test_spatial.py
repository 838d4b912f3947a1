"""Couplings, χ, flux and heat-flow lines against publications and closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.coupling import couplings, with_temperatures
from solver.errors import ConvergenceError
from solver.flow_lines import flow_lines
from solver.flux import cell_fluxes, heat_flux
from solver.joint import Circle, Environment, Joint, Material, Polygon, Region
from solver.point_bridge import point_transmittance
from solver.steady import solve_joint
from solver.validation import run_case
from solver.validation.joints import boxes, iso_case_1, iso_case_2, iso_case_3, iso_case_4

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


def test_flux_through_layers_is_the_same_in_each_and_on_their_faces():
    regions = [
        ("inside", (-1, 0), (0, 1)),
        ("outside", (0.3, 1), (0, 1)),
        ("brick", (0, 0.2), (0, 1)),
        ("foam", (0.2, 0.3), (0, 1)),
    ]
    field = solve_joint(boxes({"brick": 0.8, "foam": 0.04}, AIRS, regions), cell=0.05)
    flux = heat_flux(field, [(0, 0), (0.1, 0.5), (0.199, 0.5), (0.2, 1), (0.3, 0.2), (0.31, 0.2)])
    assert flux[:5] == pytest.approx(np.tile([20 / 2.92, 0], (5, 1)), abs=1e-3)
    assert np.isnan(flux[5]).all()


@pytest.mark.parametrize("pipe, air", [(10, 0), (0, 10)])
def test_flow_lines_of_a_tube_are_evenly_spaced_radii(pipe, air):
    """Q = 2πλΔt/ln(R/r), and q = Q/(2π·radius)."""
    rings = tuple(Region(fill, Circle((0, 0), r)) for fill, r in (("air", 3), ("tube", 2), ("pipe", 1)))
    joint = Joint({"tube": Material(2)}, {"pipe": Environment(pipe), "air": Environment(air)}, rings)
    field, exact = solve_joint(joint, cell=0.04), 2 * math.pi * 2 * 10 / math.log(2)
    radial = math.copysign(exact / (2 * math.pi * 1.5), pipe - air)
    assert heat_flux(field, [(0.9, 1.2)])[0] == pytest.approx([0.6 * radial, 0.8 * radial], rel=0.01)
    flow = flow_lines(field, 12)
    assert flow.lane == pytest.approx(exact / 12, rel=0.03)
    starts, ends = (np.array([complex(*line[k]) for line in flow.lines]) for k in (0, -1))
    assert np.abs(ends) == pytest.approx([2 if pipe else 1] * 12, abs=0.04)
    assert np.angle(ends / starts) == pytest.approx([0] * 12, abs=0.03)
    assert np.diff(np.sort(np.angle(starts))) == pytest.approx([math.pi / 6] * 11, abs=0.03)


def test_flow_lines_pass_through_thin_metal_to_the_cold_face():
    """ISO 10211 case 2 passes 9.5 W/m."""
    flow = flow_lines(solve_joint(iso_case_2(), tolerance=0.01), 19)
    assert flow.lane == pytest.approx(0.5, rel=0.01)
    assert [line[-1, 1] for line in flow.lines] == pytest.approx([0.0475] * 19, abs=5e-4)


def test_a_case_fails_on_a_wrong_number_a_missing_one_or_no_convergence():
    def diverging(backend):
        raise ConvergenceError("stalled")

    verdicts = [run_case("", lambda b, v=v: [("t", 1, v, 0.1)]).passed for v in (1.05, 1.2, math.nan)]
    assert verdicts == [True, False, False]
    outcome = run_case("", diverging)
    assert (outcome.passed, outcome.error) == (False, "stalled")


def test_flow_lines_and_cell_fluxes_cross_sloping_layers_squarely():
    """20 K across 0.13 + 0.2/0.8 + 0.1/0.04 + 0.04 m²·K/W, along the normal (0.8, 0.6)."""

    def layer(fill, near, far):
        corners = [complex(*c) * (0.8 + 0.6j) for c in ((near, 0), (far, 0), (far, 0.5), (near, 0.5))]
        return Region(fill, Polygon(tuple((c.real, c.imag) for c in corners)))

    spans = [("inside", -0.1, 0), ("outside", 0.3, 0.4), ("brick", 0, 0.2), ("foam", 0.2, 0.3)]
    joint = replace(boxes({"brick": 0.8, "foam": 0.04}, AIRS, []), regions=tuple(layer(*s) for s in spans))
    field = solve_joint(joint, cell=0.01)
    runs = [complex(*(line[-1] - line[0])) / (0.8 + 0.6j) for line in flow_lines(field, 8).lines]
    assert runs == pytest.approx([0.3] * 8, abs=0.02)
    material, components = cell_fluxes(field)
    assert np.isfinite(components[0][material >= 0]).all()
    assert np.nanmedian(components, axis=(1, 2)) == pytest.approx([16 / 2.92, 12 / 2.92], rel=0.01)
