import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from lab.transient.scenario_file import example_names, load_scenario
from tui.app import TeplolabApp
from tui.cli.group import teplolab
from tui.transient.screen import HistoryScreen, TransientScreen
from tui.transient.time_slider import TimeSlider
from tui.widgets.field_view import FieldView

pytest_plugins = ["tests.economies"]

CONCRETE = """
title = "<b>$wall$"
duration = "5 d"
layers = [{ thickness = 0.2, conductivity = 1.8, density = 2400, heat_capacity = 1000 }]
[boundaries]
inside = { temperature = 0, resistance = 0.13 }
outside = { temperature = { mean = 0, amplitude = 1, period = "24 h" }, resistance = 0.04 }
"""


def transient(*words):
    return CliRunner().invoke(teplolab, ["transient", *map(str, words)], catch_exceptions=False)


def test_the_command_gives_the_periodic_transmittance_of_iso_13786_d1(tmp_path):
    (tmp_path / "d1.toml").write_text(CONCRETE, encoding="utf-8")
    values = json.loads(
        transient(tmp_path / "d1.toml", "--json", "--step", "30min", "--out", tmp_path).stdout
    )
    wave = values["periodic"]["heat_flow"]["inside"]
    assert wave["amplitude"] == pytest.approx(1.83, rel=0.01)
    assert wave["peak"] / 3600 == pytest.approx(12 + 5.68, abs=0.05)
    page = Path(values["report"]).read_text(encoding="utf-8")
    assert "&lt;b&gt;$wall$" in page and page.count("data:image/png") == 4
    rows = list(csv.DictReader((tmp_path / "series.csv").read_text(encoding="utf-8-sig").splitlines()))
    flows = [float(row["Flow from inside, W/m²"]) for row in rows]
    assert flows == pytest.approx(values["series"]["heat_flow"]["inside"])


def test_a_3d_scenario_is_reported_by_a_slice(tmp_path, undrawn):
    assert transient("block-warming", "--cell", 0.1, "--step", "2h", "--out", tmp_path).exit_code == 0
    assert "The slice z =" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_an_unstable_step_is_bad_input():
    result = transient("summer-wall", "--scheme", "explicit", "--step", "1h")
    assert result.exit_code == 2
    assert "longest stable step" in result.stderr


async def test_the_slider_moves_through_a_bundled_scenario(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(TransientScreen())
        await pilot.press(*["down"] * example_names().index("summer-wall"), "enter")
        await app.workers.wait_for_complete()
        await pilot.pause()
        view, slider = app.screen.query_one(FieldView), app.screen.query_one(TimeSlider)
        assert slider.label == "0 hr" and "24.0 °C" in view.readout()
        await pilot.press("end")
        assert slider.label == "120 hr" and "24.0 °C" not in view.readout()
        await pilot.press("left")
        assert slider.label == "119.5 hr"
        await pilot.click(TimeSlider, offset=(45, 0))
        assert slider.label == "60 hr"


async def test_a_refused_run_says_why_on_the_screen(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await app.push_screen(HistoryScreen(replace(load_scenario("summer-wall"), step=1e-6)))
        await app.workers.wait_for_complete()
        await pilot.press("right", "space")
        assert "the limit is" in app.screen.query_one("#status").text
