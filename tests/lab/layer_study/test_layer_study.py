import tomllib
from dataclasses import replace

import pytest

from lab.catalogue import find_city, find_material
from lab.joints.file import load_joint
from lab.layer_study import Variant, comparison_rows, new_variant, open_variant, write_study_report
from lab.layer_study.edits import with_layers, with_values
from lab.layer_study.variant import solved
from lab.norms.element_file import element_names
from solver.errors import InputError
from solver.working import Calculation, Chart, Part

WALL = """title = "Wall"  # kept
norm = "snip-23-02-2003"
building = "residential"
element = "wall"

[indoor]
temperature = 20
humidity = 55

[climate]
city = "Penza"
design_temperature = -35

# the bearing leaf
[[layers]]
name = "brick"
thickness = 0.38  # a brick and a half
conductivity = 0.7
vapour_permeability = 0.11

# the warm one
[[layers]]
thickness = 0.15
material = "stone_wool_100"

# about the building
[air]
height = 12
"""


def checked(variant):
    assert variant.check() is None and variant.current, variant.fault
    return variant.current


def test_comments_move_with_their_layer():
    swapped = with_layers(WALL, [1, 0])
    assert "# the warm one\n[[layers]]\nthickness = 0.15" in swapped
    assert swapped.index("warm one") < swapped.index("bearing leaf") < swapped.index("about the building")
    assert with_layers(swapped, [1, 0]) == WALL


def test_a_layers_own_tables_and_an_inline_list_are_moved_too():
    nested = '[[layers]]\nname = "a"\n[[layers.inclusions]]\nname = "stud"\n[[layers]]\nname = "b"\n'
    inline = 'layers = [{ name = "a", inclusions = [{ name = "stud" }] }, { name = "b" }]\n[air]\nheight = 1'
    for text in (nested, inline):
        assert tomllib.loads(with_layers(text, [1, {"name": "c"}, 0]))["layers"] == [
            {"name": "b"},
            {"name": "c"},
            {"name": "a", "inclusions": [{"name": "stud"}]},
        ]
        assert "layers" not in tomllib.loads(with_layers(text, []))


def test_an_optional_table_comes_and_goes_with_its_key():
    data = tomllib.loads(with_values(WALL, {("air", "height"): None, ("summer", "wind"): 2, ("area",): 3}))
    assert "air" not in data and data["summer"] == {"wind": 2} and data["area"] == 3


def test_retyping_a_field_keeps_its_comment_and_is_one_step_to_undo():
    variant, key = Variant("wall", WALL), ("layers", 0, "thickness")
    good = checked(variant)
    for value in (None, 0, "0,"):
        variant.set(key, value)
        variant.check()
        assert variant.fault.key == key and variant.result is good and variant.current is None
    variant.set(key, 0.51)
    assert variant.text == WALL.replace("0.38", "0.51")
    variant.undo()
    assert variant.text == WALL


def test_a_pick_drops_the_figures_that_would_win_over_it():
    variant = Variant("wall", WALL)
    variant.take_material(0, find_material("granite_2800"))
    variant.take_city(find_city("omsk_1999"))
    element = checked(variant).element
    assert (element.layers[0].conductivity, element.climate.design_temperature) == (3.49, -37)
    variant.take_city(find_city("penza_2020"))
    assert checked(variant).element.climate.design_temperature == -27
    variant.arrange([0, 1, 0])
    variant.set(("layers", 1, "gap"), "closed")
    assert checked(variant).element.layers[1].conductivity is None


@pytest.mark.parametrize("name", element_names())
def test_every_example_survives_a_move_there_and_back(name):
    variant = open_variant(name)
    before, order = variant.data, range(len(variant.layers) - 1, -1, -1)
    variant.arrange(order)
    variant.arrange(order)
    assert variant.data == before and variant.text.count("#") == variant.saved_text.count("#")


def test_a_joint_is_solved_once_and_again_when_its_file_changes(tmp_path):
    joint = tmp_path / "plain.toml"
    joint.write_text(load_joint("wall").text, encoding="utf-8")
    text = f'area = 10\n{WALL}[[joints]]\njoint = "plain.toml"\nlength = 3\n'
    variant = Variant("wall", text, folder=tmp_path)
    solved(variant.check(), "numpy")
    variant.set(("layers", 0, "thickness"), 0.51)
    values = checked(variant).calculation.values
    # A plain wall loses nothing beyond its own flanks.
    assert values["reduced_resistance"] == pytest.approx(values["resistance"], 1e-3)
    joint.write_text("broken", encoding="utf-8")
    with pytest.raises(InputError, match=r"joints\[1\].*TOML"):
        solved(variant.check(), "numpy")


def test_insulation_inside_has_the_same_resistance_and_fails_on_vapour(tmp_path):
    outside = new_variant()
    inside = outside.copy("inside")
    inside.arrange([0, 2, 1, 3])
    results = {"outside": checked(outside), "inside": checked(inside)}
    rows, verdicts = comparison_rows(list(results.values())), results["inside"].calculation.verdicts
    cells = dict(zip(verdicts, (cells for label, cells in rows), strict=False))
    assert cells["resistance"][0] == cells["resistance"][1]
    assert [passed for text, passed in cells["vapour"]] == [True, False]
    # Figures are slow, so the report is given one kind of plot.
    for name, result in results.items():
        lines = [x for x in result.calculation.lines() if not isinstance(x, Chart) or x.key == "vapour"]
        results[name] = replace(result, calculation=Calculation(name, (Part(name, tuple(lines)),)))
    page = write_study_report(results, tmp_path).read_text(encoding="utf-8")
    assert "The variants side by side" in page and "inside: Unconfirmed values" in page


def test_a_joint_beside_a_mixed_layer_is_remembered_too(tmp_path):
    (tmp_path / "plain.toml").write_text(load_joint("wall").text, encoding="utf-8")
    studs = "inclusion = { conductivity = 0.5, width = 0.05, spacing = 0.6 }\n"
    text = "area = 10\n" + WALL.replace("conductivity = 0.7\n", "conductivity = 0.7\n" + studs)
    variant = Variant("wall", text + '[[joints]]\njoint = "plain.toml"\nlength = 3\n', folder=tmp_path)
    solved(variant.check(), "numpy")
    variant.set(("layers", 0, "thickness"), 0.51)
    assert variant.check() is not None, "the field of the studs is still to be solved"
    # Until it is, the norm's estimate is shown, with the joint. A plain wall has no psi.
    assert variant.result.calculation.values["psi_1"] == pytest.approx(0, abs=1e-3)
