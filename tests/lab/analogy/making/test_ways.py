"""Models of several materials and environments. Expected values are closed forms, unless said otherwise."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from lab.analogy.making import Choices, Stock, choices_from_settings, load_stock, parse_stock, read_choices
from lab.analogy.making.perforation import punched_share
from lab.analogy.making.resistor_values import SERIES, nearest_value, values_in_series
from lab.analogy.paper.design import NoPaperModel, design_model, probe_points
from lab.analogy.paper.twin import solve_twin
from lab.analogy.paper.wiring import taps
from solver.errors import InputError
from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region

INNER, OUTER = 1 / 8.7, 1 / 23
SMALL = (0.15, 0.12)


def layered(*layers, films=(INNER, OUTER), degrees=0, height=0.5):
    """Layers of (thickness, conductivity) named a, b, c from the cold side, 40 K across."""
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    faces = np.cumsum([-0.1, 0.1, *(thickness for thickness, _ in layers), 0.1]).tolist()
    names = "abc"[: len(layers)]
    regions = []
    for name, x0, x1 in zip(["out", *names, "in"], faces, faces[1:], strict=False):
        corners = [(x0, 0), (x1, 0), (x1, height), (x0, height)]
        regions.append(Region(name, Polygon(tuple((c * x - s * y, s * x + c * y) for x, y in corners))))
    materials = {name: Material(layer[1]) for name, layer in zip(names, layers, strict=True)}
    return Joint(
        materials, {"in": Environment(20, films[0]), "out": Environment(-20, films[1])}, tuple(regions)
    )


def series_flow(*layers):
    return 0.5 * 40 / (INNER + OUTER + sum(thickness / conductivity for thickness, conductivity in layers))


def kinds(model):
    return [(part.way.kind, part.way.layers) for part in model.parts]


@pytest.mark.parametrize("degrees", [0, 30])
def test_stacked_sheets_are_layers_in_series(degrees):
    layers = ((0.2, 0.3), (0.2, 0.9))
    model = design_model(layered(*layers, degrees=degrees), length_scale=10)
    assert kinds(model) == [("sheets", 1), ("sheets", 3)]
    assert [layer.number for layer in model.layers] == [1, 2, 3]
    assert model.layers[0].outline.buffer(1e-6).covers(model.layers[2].outline)
    assert solve_twin(model, backend="numpy").heat_flow == pytest.approx(series_flow(*layers), rel=0.01)


def test_another_grade_and_foil_reach_what_stacking_cannot():
    layers = ((0.2, 0.7), (0.1, 0.07), (0.1, 200))
    model = design_model(layered(*layers), length_scale=10, choices=read_choices("three-grades", base="a"))
    assert kinds(model) == [("sheets", 1), ("sheets", 1), ("foil", 1)]
    assert [part.way.grade.name for part in model.parts[:2]] == ["medium", "high"]
    assert solve_twin(model, backend="numpy").heat_flow == pytest.approx(series_flow(*layers), rel=0.01)


def test_resistor_films_have_standard_values_and_the_twin_uses_them():
    model = design_model(layered((0.4, 0.7)), length_scale=10, choices=Choices(films="resistors"))
    assert not model.fingers
    films = 0
    for side in ("in", "out"):
        ohms = [resistor.values[0] for resistor in model.resistors if resistor.environment == side]
        assert all(value / 10 ** (math.floor(math.log10(value)) - 2) in SERIES["E24"] for value in ohms)
        films += 1 / sum(5000 / value for value in ohms)
    assert solve_twin(model, backend="numpy").shape_factor == pytest.approx(1 / (0.8 + films), rel=0.005)


def test_standard_values():
    """The E96 values are those of IEC 60063."""
    assert (*SERIES["E96"][:4], *SERIES["E96"][-2:]) == (100, 102, 105, 107, 953, 976)
    assert (nearest_value(9600, "E24"), nearest_value(4900, "E12")) == (10000, 4700)
    assert values_in_series(14000, "E24") == (13000, 1000)


@pytest.mark.parametrize(("across", "along"), [(8, 8), (12, 12), (12, 9), (9, 12)])
def test_the_formula_for_holes_agrees_with_a_solve_of_the_punched_sheet(across, along):
    """Between held faces, whole cells are mirror images of one another, as in an endless array."""
    joint = layered((2 * along / 1000, 1), films=(0, 0), height=across / 1000)
    plain = design_model(joint, length_scale=1, sheet=SMALL)
    centres = [(along * (i + 0.5) / 1000, across / 2000) for i in range(2)]
    holes = shapely.union_all(shapely.buffer(shapely.points(centres), 0.003, quad_segs=32))
    punched = solve_twin(replace(plain, paper=plain.paper - holes), coarse=True)
    share = punched_share(math.pi * 9 / (across * along), across / along)
    assert punched.shape_factor == pytest.approx(share * across / (2 * along), rel=0.02)


@pytest.fixture(scope="module")
def punched():
    choices = Choices(Stock(most_layers=1))
    return design_model(layered((0.1, 1.0), (0.2, 0.55), (0.1, 1.0)), length_scale=5, choices=choices)


def test_perforation_makes_a_poorer_conductor_and_leaves_paper_to_probe(punched):
    assert kinds(punched) == [("sheets", 1), ("perforated", 1), ("sheets", 1)]
    twin = solve_twin(punched, backend="numpy")
    assert twin.heat_flow == pytest.approx(series_flow((0.2, 1.0), (0.2, 0.55)), rel=0.02)
    assert punched.parts[1].area.covers(punched.holes)
    assert min(punched.narrowest, punched.holes.distance(punched.body.boundary)) > 0.00199
    assert shapely.distance(punched.holes, shapely.points(probe_points(punched))).min() > 0.001


def test_no_probe_point_falls_into_a_hole_of_a_round_part():
    wall = layered((0.4, 1.0), films=(0, 0))
    regions = (*wall.regions, Region("b", Circle((0.2, 0.25), 0.12)))
    joint = replace(wall, materials={"a": Material(1), "b": Material(0.7)}, regions=regions)
    model = design_model(
        joint, length_scale=8, choices=read_choices(ways=["a=sheets:1", "b=sheets:1+pitch:13"])
    )
    assert shapely.distance(model.holes, shapely.points(probe_points(model))).min() >= 0.001


def test_the_kept_choices_give_the_same_model_again(punched):
    choices = choices_from_settings({"making": punched.choices.settings()}, "record")
    again = design_model(punched.joint, length_scale=5, choices=choices)
    assert again.paper.equals_exact(punched.paper, 1e-12) and again.conductivity == punched.conductivity


def test_format_1_of_the_choices_is_read_and_a_newer_one_refused():
    kept = {
        "format": 1,
        "stock_text": "foil = false",
        "films": "resistors",
        "base": "a",
        "ways": {"a": "sheets:2"},
    }
    expected = Choices(Stock(foil=False), "resistors", "a", {"a": "sheets:2"})
    assert choices_from_settings({"making": kept}, "record") == expected
    assert choices_from_settings({}, "record") == Choices()
    with pytest.raises(InputError, match="newer"):
        choices_from_settings({"making": {**kept, "format": 2}}, "record")


def test_a_cut_out_leaves_the_rest_in_parallel_and_drops_an_island():
    wall = layered((0.4, 1.0), films=(0, 0))
    inserts = (Region("foam", Box((0, 0.2), (0.4, 0.5))), Region("a", Box((0.1, 0.3), (0.3, 0.4))))
    materials = {"a": Material(1.0), "foam": Material(0.001)}
    model = design_model(replace(wall, materials=materials, regions=wall.regions + inserts), length_scale=10)
    assert model.cut_outs.area == pytest.approx(0.001) and model.body.area == pytest.approx(0.0008)
    assert solve_twin(model, backend="numpy").heat_flow == pytest.approx(40 * 0.2 / 0.4, rel=0.005)


def test_a_harmless_thin_layer_is_made_like_its_neighbour():
    layers = ((0.2, 0.3), (0.005, 1.5), (0.2, 0.3))
    model = design_model(layered(*layers), length_scale=10)
    assert model.is_one_sheet


@pytest.mark.parametrize(
    ("ways", "error", "words"),
    [
        (["b=cut-out"], NoPaperModel, "no paper joins"),
        (["b=perforated"], NoPaperModel, "no room for a row of holes"),
        (["b=sheets:9"], InputError, "1 to 6 sheets"),
        (["b=fiol"], InputError, "Did you mean “foil”"),
        (["b=grade:dark"], InputError, "no such grade"),
        (["a=pitch:7"], InputError, "8 mm or more"),
        (["a=foil", "b=foil"], InputError, "must be made of paper"),
        (["z=foil"], InputError, "no material “z”"),
        (["foil"], InputError, "MATERIAL=WAY"),
    ],
)
def test_a_way_that_cannot_be_is_told_why(ways, error, words):
    with pytest.raises(error, match=words):
        design_model(layered((0.3, 1), (0.05, 0.5)), length_scale=10, choices=read_choices(ways=ways))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("most_layer = 2", "most_layers"),
        ("sheet_mm = [420]", "two sides"),
        ("[grades]", "at least one"),
        ("format = 2\nglue = true", "newer"),
    ],
)
def test_a_bad_stock_names_its_key(text, words):
    with pytest.raises(InputError, match=words):
        parse_stock(text, "stock.toml")


def test_the_basic_stock_is_the_default_on_a3():
    assert load_stock("basic") == Stock(sheet=(0.42, 0.297))


@pytest.fixture(scope="module")
def bar():
    """0.8 squares from one held face to the other."""
    return design_model(layered((0.4, 1), films=(0, 0)), length_scale=10)


def test_anisotropy_and_contacts_add_to_the_resistance(bar):
    twin = solve_twin(bar, anisotropy=1.21, contacts={"out": 0.12}, coarse=True)
    assert twin.shape_factor == pytest.approx(1 / (0.8 * 1.1 + 0.12), rel=1e-3)
    assert twin.fraction([[0, 0.02], [0.02, 0.02]]) == pytest.approx([0.12, 0.56], abs=1e-3)
    assert twin.unit_field("out").fraction([[0.01, 0.02]]) == pytest.approx([0.75], abs=1e-3)


def test_a_third_temperature_gets_its_own_voltage_and_a_divider_that_gives_it():
    """Two separate bars: one from the room to outdoors, and one from a stair at 10 °C."""
    wall = layered((0.4, 1), films=(0, 0))
    more = (
        Region("out", Box((-0.1, 0.6), (0, 1))),
        Region("a", Box((0, 0.6), (0.4, 1))),
        Region("stair", Box((0.4, 0.6), (0.5, 1))),
    )
    air = {**wall.environments, "stair": Environment(10)}
    model = design_model(replace(wall, environments=air, regions=wall.regions + more), length_scale=10)
    assert model.levels == {"in": 1, "out": 0, "stair": 0.75}
    flows = solve_twin(model, backend="numpy").heat_flows
    assert flows == pytest.approx({"in": 50, "stair": 30, "out": -80}, rel=0.005)
    (tap,) = taps(model)
    loaded = 1 / (1 / tap.lower_ohms + 1 / 5000)
    assert loaded / (loaded + tap.upper_ohms) == pytest.approx(tap.divided_level, abs=1e-4)
    assert tap.divided_level == pytest.approx(0.75, abs=0.005)
