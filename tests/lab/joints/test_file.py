import re
from pathlib import Path

import pytest

from lab.joints import edits as joint_edits
from lab.joints.file import example_names, load_joint, parse_joint
from solver.errors import InputError
from solver.joint import Box, Circle, Environment

MANUAL = (Path(__file__).parents[3] / "docs" / "fields.md").read_text(encoding="utf-8")
CORNER = re.search(r"```toml\n(.*?)```", MANUAL, re.S)[1]


def test_the_manuals_joint_reads_as_written():
    joint = parse_joint(CORNER)
    assert joint.environments["inside"] == Environment(20, 1 / 8.7, 55)
    assert joint.regions[2].shape == Box((0.51, 0.51), (1.8, 1.8))
    assert (joint.warmest, joint.coldest) == ("inside", "outside")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "conductivity",
            "conductivty",
            "materials.brick.conductivty: unknown key. Did you mean “conductivity",
        ),
        ("0.7 }", "nan }", "materials.brick.conductivity: nan is not a finite"),
        ("0.7 }", "-0.7 }", "materials.brick.conductivity: must be greater than zero"),
        ("0.7 }", "true }", "expected a number"),
        ("0.7 }", "0,7 }", "decimal point"),
        ("h = 23", "h = 23, resistance = 1", "outside.resistance: give h or resistance"),
        ("temperature = -28, ", "", "outside.temperature: this key is missing"),
        ("humidity = 55", "humidity = 155", "inside.humidity: 155 is out of range"),
        ('fill = "brick"', 'fill = "brik"', "regions[2].fill: “brik”"),
        ("[[0, 0], [1.8, 1.8]]", "[[0, 0], [0, 1.8]]", "regions[2].box: the box has no thickness"),
        ("[[0, 0], [1.8, 1.8]]", "[[0, 0, 0], [1, 1, 1]]", "2D and 3D"),
        ("box = [[0, 0], [1.8, 1.8]]", "polygon = [[0, 0], [1, 1], [1, 0], [0, 1]]", "do not cross"),
        ("corner = [0.51, 0.51]", "corner = [0.51]", "points.corner: expected 2 coordinates"),
    ],
)
def test_a_refusal_names_the_file_the_key_and_the_cause(old, new, said):
    with pytest.raises(InputError, match=r"(?s)^my\.toml: .*" + re.escape(said)):
        parse_joint(CORNER.replace(old, new), "my.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_a_russian_title_survives_each_encoding(tmp_path, encoding):
    path = tmp_path / "угол 1.toml"
    path.write_bytes(CORNER.replace("Outside corner", "Угол").replace("\n", "\r\n").encode(encoding))
    assert load_joint(path).joint.title == "Угол"


def test_a_mistyped_example_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean “corner”"):
        load_joint("corer")


@pytest.mark.parametrize("name", example_names())
def test_writing_back_each_row_changes_nothing(name):
    example = load_joint(name)
    text = example.text
    for table in joint_edits.COLUMNS:
        for index, row in enumerate(joint_edits.rows(text, table)):
            text = joint_edits.with_row(text, table, index, row)
    assert parse_joint(text) == example.joint
    assert re.findall("#.*", text) == re.findall("#.*", example.text)


def test_a_rename_reaches_the_regions_and_spares_the_title():
    text = load_joint("wall").text
    joint = parse_joint(
        joint_edits.with_row(text, "materials", 0, {"name": "кирпич", "conductivity": "0,81"})
    )
    assert joint.materials["кирпич"].conductivity == 0.81
    assert joint.regions[2].fill == "кирпич"
    assert joint.title == "Plain brick wall, 510 mm"


def test_a_region_is_added_and_changes_shape():
    text = joint_edits.with_row(
        CORNER, "regions", 3, {"fill": "brick", "shape": "box", "coordinates": "0 0; 1 1"}
    )
    text = joint_edits.with_row(
        text, "regions", 3, {"fill": "brick", "shape": "circle", "coordinates": "1 1; 0,2"}
    )
    assert parse_joint(text).regions[3].shape == Circle((1, 1), 0.2)
    assert parse_joint(joint_edits.without_row(text, "regions", 3)) == parse_joint(CORNER)
