"""The heat flux and the heat-flow lines, against publications and closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.flow_lines import flow_lines
from solver.flux import cell_fluxes, heat_flux
from solver.joint import Circle, Environment, Joint, Material, Polygon, Region
from solver.steady import solve_joint
from solver.validation.joints import boxes, iso_case_2

AIRS = {"inside": (20, 0.13), "outside": (0, 0.04)}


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
