import shutil

import pytest

from lab.catalogue import add_row, own_folder
from lab.joints import edits as joint_edits
from lab.joints.file import JointFile, load_joint, parse_joint
from lab.joints.materials import FIGURES, source_lines, unconfirmed_values
from lab.transient.scenario_file import parse_scenario
from solver.errors import InputError
from solver.joint import Material

WALL = load_joint("wall").text
AIR = "duration = 60\n[boundaries]\ninside = { temperature = 20 }\noutside = { temperature = 0 }\n"


def wall(entry, head=""):
    return head + WALL.replace("{ conductivity = 0.7 }", entry)


def material(text):
    return next(iter(parse_joint(text).materials.values()))


def test_an_id_gives_the_figures_of_the_condition():
    """Clay brickwork in SNiP II-3-79*: λ is 0.56, 0.7 and 0.81 at 0, 1 and 2 % of moisture."""
    assert material(wall('"brick_clay_1800"')) == Material(0.81, 1800, 963.8)
    assert material(wall('"brick_clay_1800"', 'condition = "A"\n')) == Material(0.7, 1800, 921.9)
    entry = '{ material = "brick_clay_1800", condition = "dry", density = 1700 }'
    assert material(wall(entry, 'condition = "A"\n')) == Material(0.56, 1700, 880)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('"plywod"', "materials.*plywood_600"),
        ('{ material = "xps_35", condition = "dry" }', "no conductivity.*A, B"),
        ('{ material = "xps_35", condition = "C" }', "A, B or dry"),
        ('{ conductivity = 1, condition = "A" }', "Give material too"),
    ],
)
def test_refusals(entry, words):
    with pytest.raises(InputError, match=words):
        parse_joint(wall(entry))


def test_the_stored_text_needs_no_catalogue_and_keeps_the_marks():
    add_row("materials", {"name": "Reed", "conductivity_B": "0.07"})
    written = wall('"eps_100"\nmat.material = "reed"\nsteel = { conductivity = 58 }')
    joint_file = JointFile.of("wall", written)
    shutil.rmtree(own_folder())
    again = parse_joint(joint_file.text)
    assert again == joint_file.joint and list(again.materials) == list(joint_file.joint.materials)
    assert len(unconfirmed_values(again)) == 1 and joint_file.written == written


def test_a_figure_typed_over_a_catalogue_one_loses_its_mark():
    for text in (wall('"eps_100"'), JointFile.of("wall", wall('"eps_100"')).text):
        row = joint_edits.rows(text, "materials")[0] | {"conductivity": "0,04"}
        joint = parse_joint(joint_edits.with_row(text, "materials", 0, row))
        assert joint.materials[row["name"]].conductivity == 0.04 and not unconfirmed_values(joint)


def test_solve_and_transient_name_the_unconfirmed_values(command, tmp_path):
    (tmp_path / "w.toml").write_text(wall('"eps_100"'), encoding="utf-8")
    values = command("solve", "w.toml", "--cell", "0.1", "--backend", "numpy", "--json").values
    assert values["heat_flow"]["inside"] == pytest.approx(0.8 * 46 / (1 / 8.7 + 0.51 / 0.052 + 1 / 23), 1e-4)
    assert "λ = 0.052" in values["unconfirmed"][0]
    scenario = AIR + '[[layers]]\nthickness = 0.1\nmaterial = "xps_35"'
    (tmp_path / "s.toml").write_text(scenario, encoding="utf-8")
    assert "Unconfirmed value: layer 1, c = 1340" in command("transient", "s.toml").stdout


def test_a_scenario_takes_ids_for_a_joint_and_from_an_element(tmp_path):
    problem = parse_scenario('joint = "corner"\nduration = 60\nmaterials.brick = "granite_2800"').problem
    assert problem.joint.materials["brick"] == Material(3.49, 2800, 880)
    (tmp_path / "e.toml").write_text(
        'norm = "snip-23-02-2003"\nbuilding = "residential"\nelement = "wall"\n'
        'indoor = { temperature = 20, humidity = 55 }\nclimate = { city = "Penza" }\n'
        '[[layers]]\nname = "brick"\nthickness = 0.51\nmaterial = "brick_clay_1800"',
        encoding="utf-8",
    )
    # Penza is in the dry zone, so a dwelling's wall is in condition A.
    brick = parse_scenario('element = "e.toml"\n' + AIR, folder=tmp_path).problem.joint.materials["brick"]
    assert (brick.conductivity, brick.heat_capacity) == pytest.approx((0.7, 921.9))


def test_figures_from_one_source_share_a_line():
    (line,) = source_lines(parse_joint(wall('"granite_2800"')), FIGURES)
    assert "λ = 3.49; ρ = 2800; c = 880: " in line
