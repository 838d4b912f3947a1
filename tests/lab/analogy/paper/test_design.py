import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from lab.analogy.paper.design import A3, NoPaperModel, design_model, probe_points, surface_points
from lab.analogy.paper.twin import solve_twin
from lab.joints.file import example_names, load_joint
from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region
from solver.steady import solve_joint

INNER, OUTER = 1 / 8.7, 1 / 23


def joint_of(outside, solid, inside, conductivity=0.7, films=(INNER, OUTER)):
    return Joint(
        {"brick": Material(conductivity)},
        {"in": Environment(20, films[0]), "out": Environment(-28, films[1])},
        (Region("out", outside), Region("brick", solid), Region("in", inside)),
    )


def wall(degrees=0, **options):
    """A plain wall 0.4 m thick and 1 m high."""
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def layer(x0, x1):
        return Polygon(tuple((c * x - s * y, s * x + c * y) for x, y in [(x0, 0), (x1, 0), (x1, 1), (x0, 1)]))

    return joint_of(layer(-0.1, 0), layer(0, 0.4), layer(0.4, 0.5), **options)


def twin_of(joint, **options):
    return solve_twin(design_model(joint), backend="numpy", **options)


def assert_can_be_cut(model):
    """Eroding by just under 1 mm must neither part the sheet nor lose any of it."""
    core = model.paper.buffer(-0.00099, join_style="mitre")
    assert core.geom_type == "Polygon"
    assert (model.paper - core.buffer(0.00101, join_style="mitre")).area < 1e-8
    assert model.narrowest >= 0.002
    assert all(shapely.distance(*pair) > 0.0005 for pair in combinations(model.electrodes.values(), 2))
    assert all(side <= room for side, room in zip(sorted(model.size), sorted(A3), strict=True))


def test_the_brick_corner_can_be_cut_and_reads_true(shared):
    """152.68 W/m and 7.51 °C are the reference solution that comes with the case."""
    twin = twin_of(load_joint(shared("cases/corner.toml")).joint)
    assert twin.model.length_scale == 10
    assert_can_be_cut(twin.model)
    assert twin.heat_flow == pytest.approx(152.68, rel=0.005)
    assert twin.celsius([[0.051, 0.051]])[0] == pytest.approx(7.51, abs=1.0)
    assert twin.coldest_inner_surface == pytest.approx(7.51, abs=1.0)


@pytest.mark.parametrize("name", example_names())
def test_each_example_can_be_cut_and_its_twin_follows_the_thermal_field(name):
    joint = load_joint(name).joint
    twin, field = twin_of(joint), solve_joint(joint, backend="numpy")
    assert_can_be_cut(twin.model)
    points = probe_points(twin.model)
    difference = twin.celsius(points) - field.at(points * twin.model.length_scale)
    assert np.abs(difference).max() < 1.5
    assert twin.heat_flow == pytest.approx(
        field.heat_flow[joint.warmest], rel=0.01 if twin.model.is_one_sheet else 0.02
    )


@pytest.mark.parametrize(("degrees", "conductivity"), [(0, 0.7), (30, 0.7), (45, 2), (0, 0.04), (20, 50)])
def test_a_plain_wall_has_its_resistances_in_series(degrees, conductivity):
    twin = twin_of(wall(degrees, conductivity=conductivity))
    flux = 48 / (INNER + 0.4 / conductivity + OUTER)
    assert_can_be_cut(twin.model)
    assert twin.heat_flow == pytest.approx(flux, rel=0.005)
    surface = twin.celsius(surface_points(twin.model, "in"))
    assert surface.mean() == pytest.approx(20 - flux * INNER, abs=0.15)


@pytest.mark.parametrize(("bore", "films"), [(0.2, (0, 0)), (0.2, (INNER, OUTER)), (0.4, (OUTER, 0))])
def test_a_pipe_follows_the_logarithmic_law(bore, films):
    twin = twin_of(joint_of(Box((-1, -1), (1, 1)), Circle((0, 0), 0.5), Circle((0, 0), bore), films=films))
    resistance = (films[0] / bore + math.log(0.5 / bore) / 0.7 + films[1] / 0.5) / (2 * math.pi)
    assert_can_be_cut(twin.model)
    assert twin.heat_flow == pytest.approx(48 / resistance, rel=0.01)


def test_two_discs_on_a_wide_sheet_have_the_two_wire_shape_factor():
    """π/arcosh(d/2r) is for an endless sheet; edges this far off take about half a percent."""
    regions = (
        Region("brick", Box((-0.28, -0.28), (0.28, 0.28))),
        Region("in", Circle((-0.02, 0), 0.01)),
        Region("out", Circle((0.02, 0), 0.01)),
    )
    twin = twin_of(replace(wall(films=(0, 0)), regions=regions))
    assert not twin.model.fingers and not twin.model.resistors
    assert twin.shape_factor == pytest.approx(math.pi / math.acosh(2), rel=0.015)
    assert twin.fraction([[0, 0.05], [-0.01, 0]]) == pytest.approx([0.5, 1], abs=1e-3)


def test_held_surfaces_that_meet_do_not_short_the_supply():
    """Four such plates add up to one held at 1 all round, so the middle of each is at a quarter."""
    square = joint_of(Box((-1, -1), (2, 1)), Box((0, 0), (1, 1)), Box((0, 1), (1, 2)), films=(0, 0))
    twin = twin_of(square)
    assert shapely.distance(*twin.model.electrodes.values()) > 0.0009
    assert twin.fraction(np.array([0.5, 0.5]) / twin.model.length_scale)[0] == pytest.approx(0.25, abs=0.002)


def test_an_uneven_sheet_acts_as_layers_in_series():
    model = design_model(wall(films=(0, 0)), length_scale=10)
    twin = solve_twin(model, backend="numpy", conductance=lambda x, y: np.where(x < 0.02, 1.0, 3.0))
    assert twin.shape_factor == pytest.approx(0.1 / (0.02 + 0.02 / 3), rel=0.01)


def test_the_twin_has_no_value_in_a_slit_or_off_the_sheet():
    twin = twin_of(wall())
    first, second = twin.model.fingers[:2]
    halfway = np.array(first.outline.centroid.coords[0])
    slit = (halfway + second.outline.centroid.coords[0]) / 2
    assert np.isfinite(twin.fraction([halfway, slit, [5, 5]])).tolist() == [True, False, False]


def test_probes_cover_the_body_and_its_inner_corner():
    corner = joint_of(Box((-0.1, -0.1), (1.5, 1.5)), Box((0, 0), (1.5, 1.5)), Box((0.4, 0.4), (1.5, 1.5)))
    model = design_model(corner, length_scale=10)
    points, surface = probe_points(model), surface_points(model, "in")
    assert len(points) == pytest.approx(150, rel=0.15)
    assert shapely.dwithin(model.body, shapely.points(points), 1e-9).all()
    assert set(map(tuple, surface)) < set(map(tuple, points))
    assert np.hypot(*(surface - 0.04).T).min() < 1e-9


def with_region(fill, shape, **tables):
    joint = wall()
    return replace(joint, regions=(*joint.regions, Region(fill, shape)), **tables)


WEB = Box((0, 0.5), (0.4, 0.502))


@pytest.mark.parametrize(
    ("joint", "words"),
    [
        (
            with_region("steel", WEB, materials={"brick": Material(0.1), "steel": Material(50)}),
            "“steel” near",
        ),
        (replace(wall(), environments={"in": Environment(5), "out": Environment(5)}), "two temperatures"),
        (with_region("brick", Box((0.4, 0.5), (0.5, 0.502))), "narrower than 2 mm"),
        (joint_of(Box((-2, 0), (-1, 1)), Box((0, 0), (1, 1)), Box((1, 0), (2, 1))), "“out” does not touch"),
        (joint_of(*(Box((x, 0, 0), (x + 1, 1, 1)) for x in range(3))), "3D"),
    ],
)
def test_a_joint_with_no_paper_model_is_told_why(joint, words):
    with pytest.raises(NoPaperModel, match=words):
        design_model(joint)


def test_a_scale_that_overflows_the_sheet_is_refused():
    with pytest.raises(NoPaperModel, match="does not fit a sheet of 420 × 297 mm"):
        design_model(wall(), length_scale=2, sheet=A3)


def test_the_bridge_between_two_electrodes_counts_as_a_neck(shared):
    model = design_model(load_joint(shared("cases/two-discs.toml")).joint, length_scale=1)
    assert model.narrowest == pytest.approx(0.17 - 0.11 - 2 * 0.009, rel=0.02)
