"""Expected values are the closed form of a slab 0.2 m thick held at 0 and 10 °C: t = 50·x, q = 100 W/m²."""

import numpy as np
import pytest

from lab.field.csv_export import nodes_to_export
from lab.field.report import write_field_report
from lab.field.report_blocks import grid_facts
from lab.field.summary import field_lines
from lab.figures.surface_profile import along_surface
from solver.field import SurfaceProfile
from solver.joint import Box, Environment, Joint, Material, Region
from solver.steady import solve_joint
from solver.validation.joints import iso_case_1


def slab(*sides, warm=10):
    spans = {"cold": (-0.1, 0), "concrete": (0, 0.2), "warm": (0.2, 0.3)}
    regions = tuple(
        Region(fill, Box((low, *[0] * len(sides)), (high, *sides))) for fill, (low, high) in spans.items()
    )
    joint = Joint({"concrete": Material(2)}, {"cold": Environment(0), "warm": Environment(warm)}, regions)
    return solve_joint(joint, cell=0.02, backend="numpy")


@pytest.mark.parametrize(("sides", "flow"), [((0.4,), "40 W/m"), ((0.4, 0.3), "12 W")])
def test_the_page_has_the_flow_and_the_file_has_the_field(sides, flow, tmp_path):
    page = write_field_report(slab(*sides), tmp_path / "new").read_text(encoding="utf-8")
    assert f"<strong>{flow}</strong>" in page and "every node" in page
    table = np.loadtxt(tmp_path / "new" / "field.csv", delimiter=",", skiprows=1, encoding="utf-8-sig")
    assert table.shape[1] == len(sides) + 2
    np.testing.assert_allclose(table[:, -1], 50 * table[:, 0], atol=1e-4)


def test_a_joint_at_one_temperature_has_a_report(tmp_path):
    assert "<strong>0 W/m</strong>" in write_field_report(slab(0.4, warm=0), tmp_path).read_text("utf-8")


def test_a_large_grid_is_thinned_keeps_its_surfaces_and_says_so():
    nodes = nodes_to_export(slab(0.4), most=30)
    assert len(nodes.points) <= 30
    assert f"{len(nodes.points)} of the {nodes.total} nodes" in nodes.description()
    np.testing.assert_allclose([nodes.points.min(axis=0), nodes.points.max(axis=0)], [(0, 0), (0.2, 0.4)])
    np.testing.assert_allclose(nodes.temperature, 50 * nodes.points[:, 0], atol=1e-4)


def test_readings_are_placed_along_a_surface_in_two_pieces_but_not_between_them():
    points = np.array([(0, 1), (0, 0), (1, 0), (3, 0), (4, 0)], dtype=float)
    profile = SurfaceProfile(points, np.array([0.0, 1, 2, 2, 3]), np.zeros(5), (0, 3))
    probes = np.array([(0, 0.25), (0.5, 0.001), (3.5, 0), (2, 0), (0.5, 0.5)])
    np.testing.assert_allclose(along_surface(profile, probes, 0.01), [0.75, 1.5, 2.5, np.nan, np.nan])


def test_a_refined_field_with_no_finite_flow_still_states_its_error_of_temperature():
    """ISO 10211 case 1 has two held surfaces that meet."""
    field = solve_joint(iso_case_1(), backend="numpy")
    stated = f"{field.temperature_error:.3f} K; the flow has no finite value"
    assert dict(grid_facts(field))["Grid error"] == stated
    assert f"Grid error: {stated}" in field_lines(field)
