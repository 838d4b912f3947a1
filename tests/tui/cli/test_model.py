from pathlib import Path

import pdfplumber
import pytest
from textual.widgets import Input

from lab.analogy.making import read_choices
from lab.analogy.practical import begin, compare_record, connect, prepare, reopen
from lab.joints.file import load_joint
from tui.app import TeplolabApp
from tui.page import Words
from tui.practical.model_step import ModelStep
from tui.practical.run import Run

# Two separate walls of two layers: one from the room to outdoors, and one from the stair.
JOINT = """
materials = { brick = { conductivity = 0.6 }, block = { conductivity = 0.2 } }
regions = [
  { fill = "out", box = [[-0.1, 0], [0, 1.1]] },
  { fill = "room", box = [[0.4, 0], [0.5, 0.5]] },
  { fill = "stair", box = [[0.4, 0.6], [0.5, 1.1]] },
  { fill = "block", box = [[0, 0], [0.1, 0.5]] },
  { fill = "brick", box = [[0.1, 0], [0.4, 0.5]] },
  { fill = "brick", box = [[0, 0.6], [0.4, 1.1]] },
]
[environments]
room = { temperature = 20, h = 8 }
stair = { temperature = 10, h = 8 }
out = { temperature = -20, h = 8 }
"""
FLOW = 0.5 * 40 / (2 / 8 + 0.1 / 0.2 + 0.3 / 0.6)
"""Of resistances in series."""


@pytest.fixture
def joint(tmp_path):
    path = tmp_path / "walls.toml"
    path.write_text(JOINT, encoding="utf-8")
    return path


def test_model_says_what_a_forced_way_costs(command, joint):
    done = command(
        "model",
        joint,
        "--length-scale",
        "1:10",
        "--base",
        "block",
        "--way",
        "brick=sheets:1",
        "--out",
        "design",
        "--json",
    )
    as_block = 0.5 * 40 / (2 / 8 + 0.4 / 0.2)
    values = done.values
    assert values["heat_flow"]["twin"] == pytest.approx(as_block, rel=0.01)
    assert values["materials"]["brick"]["flow_error"] == pytest.approx(as_block / FLOW - 1, abs=0.002)
    assert values["electrodes"]["stair"]["volts"] == 7.5
    assert "“brick” alone" in done.stderr
    assert "Hold “stair” at 7.50 V" in Path(values["report"]).read_text(encoding="utf-8")


def test_the_template_warns_of_a_material_lost_in_its_neighbour(command, joint):
    words = ("template", joint, "--length-scale", "10", "--base", "block", "--json")
    done = command(*words, "--way", "brick=sheets:1")
    with pdfplumber.open(done.values["template"]) as pdf:
        page = " ".join(pdf.pages[0].extract_text().split())
    for said in (done.stderr, page):
        assert "“brick” is made with λ 0.2 in place of 0.6, much like “block”" in said
        assert "--stock three-grades" in said
    assert command(*words).values["warnings"] == []


def test_a_grade_is_shown_in_russian_and_taken_as_shown(command, joint):
    words = ("model", joint, "--length-scale", "10", "--stock", "three-grades", "--lang", "ru")
    said = command(*words, "--way", "brick=сорт:низкоомный", "--way", "block=grade:medium").stdout
    assert "сорт «низкоомный»" in said and "сорт «средний»" in said


def test_a_record_reopens_to_its_model_and_the_virtual_rig_measures_it(joint, tmp_path):
    choices = read_choices(ways=["brick=sheets:6"])
    first = prepare(load_joint(joint), length_scale=10, choices=choices, backend="numpy")
    preparation, record = reopen(begin(first, tmp_path, mode="pins").path, backend="numpy")
    assert [(part.material, part.way.layers) for part in preparation.model.parts] == [
        ("block", 2),
        ("brick", 6),
    ]
    with connect(preparation, record) as session:
        session.check()
        session.scan()
    comparison = compare_record(preparation, record)
    assert comparison.measured_flow == pytest.approx(FLOW, rel=0.03)
    assert comparison.rms_kelvin < 0.4


async def test_the_model_step_takes_a_way_and_shows_its_cost(joint, tmp_path):
    app, run = TeplolabApp(), Run(tmp_path)
    run.choose(load_joint(joint))
    run.rescale(20)
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(ModelStep(run))
        await app.workers.wait_for_complete()
        assert "brick: a stack of 3" in str(app.screen.query_one("#facts", Words).content)
        await pilot.press("m")
        app.screen.query(Input).first().value = "sheets:2"
        await pilot.press("enter")
        await app.workers.wait_for_complete()
        assert "brick: a stack of 6" in str(app.screen.query_one("#facts", Words).content)
    run.close()
