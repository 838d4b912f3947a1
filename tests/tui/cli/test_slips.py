"""A newcomer's slips: lengths in millimetres, and an example's name given to the wrong command."""

import re
from pathlib import Path

import pytest

from lab.example_kinds import EXAMPLES
from lab.joints.file import example_names, load_joint, parse_joint
from lab.transient.scenario_file import example_names as scenario_names
from lab.transient.scenario_file import load_scenario
from solver.joint_size import size_warnings

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn")

MILLIMETRES = """
materials.brick = { conductivity = 0.7, density = 1800, heat_capacity = 880 }
environments = { room = { temperature = 20, h = 8.7 }, yard = { temperature = -26, h = 23 } }
regions = [
  { fill = "room", box = [[-50, 0], [0, 1500]] },
  { fill = "brick", box = [[0, 0], [380, 1500]] },
  { fill = "yard", box = [[380, 0], [2000, 1500]] },
]
"""
ELEMENT = """
norm = "SNiP 23-02-2003"
building = "residential"
element = "wall"
indoor.temperature = 20
climate.city = "Penza"
area = 10
layers = [{ thickness = 0.38, conductivity = 0.7 }]
joints = [{ name = "rib", joint = "mm.toml", length = 1 }]
"""


@pytest.mark.parametrize(
    "words", ["solve mm.toml", "transient run.toml", "model mm.toml", "run mm.toml", "check element.toml"]
)
def test_a_joint_in_millimetres_is_solved_with_a_warning_that_the_report_repeats(command, tmp_path, words):
    files = {"mm": MILLIMETRES, "run": 'joint = "mm.toml"\nduration = "1 h"', "element": ELEMENT}
    for name, text in files.items():
        (tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
    done = command(*words.split(), "--out", tmp_path / "out", "--json")
    assert done.returncode == 0, done.stderr
    assert "For 1500 mm, write 1.5." in (str(done.values["warnings"]) if "check" in words else done.stderr)
    assert "The solid is 1500 m across" in Path(done.values["report"]).read_text(encoding="utf-8")


def test_no_example_is_doubted_and_nor_is_air_drawn_far_out():
    joints = [load_joint(name).joint for name in example_names()]
    joints += [load_scenario(name).problem.joint for name in scenario_names()]
    joints.append(parse_joint(MILLIMETRES.replace("380", "0.38").replace("1500", "1.5")))
    assert not any(map(size_warnings, joints))


@pytest.mark.parametrize(
    "folder", sorted({path.parent for path in EXAMPLES.rglob("*.toml")}), ids=lambda p: p.name
)
def test_every_kind_of_example_is_pointed_to_a_command_that_takes_it(command, folder):
    name = min(path.stem for path in folder.glob("*.toml"))
    done = command("elements" if folder == EXAMPLES else "examples", name, "--save")
    assert done.returncode == 2
    pointed = re.split("teplolab ", done.stderr.strip())[-1].split()
    assert name in pointed
    assert command(*pointed).returncode == 0


@pytest.mark.parametrize("word", ["solve", "model", "check", "calc", "transient"])
def test_the_commands_that_take_a_file_point_too_but_the_users_file_wins(command, tmp_path, word):
    assert "teplolab rigs stage --save" in command(word, "stage", "--lang", "ru").stderr
    (tmp_path / "stage").write_text("=", encoding="utf-8")
    assert "teplolab rigs" not in command(word, "stage").stderr


@pytest.mark.parametrize("words", ["rigs", "run wall --rig", "model wall --stock"])
def test_what_takes_a_rig_or_a_stock_points_too(command, words):
    assert "teplolab elements penza-wall --save" in command(*words.split(), "penza-wall").stderr
