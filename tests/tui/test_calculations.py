import re
from importlib import import_module
from pathlib import Path

import pytest
from textual.widgets import Input

from lab.files.bundled import bundled_names
from lab.language import set_language
from lab.norms.calculation_file import load_calculation
from lab.norms.calculations import CALCULATORS, EXAMPLES, FURTHER_EXAMPLES
from lab.norms.element_file import element_names
from lab.working_text import calculation_lines
from tui.app import TeplolabApp
from tui.calculations.screen import CalculationsScreen

FORMAT_1 = """
format = 1
calculation = "heat-loss"
title = "<b>Room 1"
city = "Пенза"
elements = [{ area = 10, resistance = 2 }]
"""


@pytest.mark.parametrize("name", bundled_names(EXAMPLES))
def test_every_example_runs_in_both_languages(name):
    english = load_calculation(name).work()
    set_language("ru")
    russian = load_calculation(name).work()
    assert english.values and russian.values == english.values
    assert not re.search(r"\b(the|of|and|on|temperature)\b", "\n".join(calculation_lines(russian)), re.I)


def test_the_listing_names_every_example_and_leads_to_the_elements(command):
    listed = command("calc", "--json").values
    assert set(listed["calculations"]) == {*CALCULATORS, *FURTHER_EXAMPLES} == set(bundled_names(EXAMPLES))
    assert "penza-wall" in listed["elements"]
    assert "teplolab check penza-wall" in command("calc", "penza-wall").stderr


def test_the_page_lists_each_calculation_with_a_function_and_an_example_that_exist():
    page = (Path(__file__).parents[2] / "docs" / "norms.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `teplolab (calc|check) (.*?) \| (.*?) \|", page)
    named = {"calc": set(), "check": set()}
    for command, examples, functions in rows:
        named[command].update(re.findall(r"[\w-]+", examples))
        for function in re.findall(r"`(.*?)`", functions):
            module, name = f"solver.norms.{function}".rsplit(".", 1)
            assert callable(getattr(import_module(module), name))
    assert named["calc"] == set(bundled_names(EXAMPLES))
    assert named["check"] and named["check"] <= set(element_names())


def test_a_file_takes_its_climate_from_the_city_unless_a_key_is_written(command, tmp_path):
    (tmp_path / "room.toml").write_text(FORMAT_1, encoding="cp1251")
    assert command("calc", "room.toml", "--json").values["values"]["heat_loss"] == 5 * 49
    settings = ("outside_temperature=-10,5", "elements.2.area=4", "elements[2].resistance=1")
    found = command(
        "calc", "room.toml", *(f"--set={each}" for each in settings), "--out", "out", "--json"
    ).values
    assert found["values"]["heat_loss"] == 9 * 30.5
    assert "&lt;b&gt;Room 1" in Path(found["report"]).read_text(encoding="utf-8")
    assert command("calc", "out/report-inputs.toml", "--json").values["values"] == found["values"]


def test_a_copy_keeps_the_settings_and_is_never_overwritten(command):
    assert command("calc", "moist-air", "--set", "humidity=100", "--save").returncode == 0
    assert command("calc", "moist-air.toml", "--json").values["values"]["dew_point"] == pytest.approx(20)
    assert command("calc", "moist-air", "--save").returncode == 2
    assert "elements.N.area" in command("calc", "heat-loss", "--inputs").stdout


@pytest.mark.parametrize(
    ("name", "setting", "words"),
    [
        ("view-factors", "height=2800", "millimetres, write 2.8"),
        ("view-factors", "surfaces.1.width=4.5", "surfaces[1].width: it does not fit"),
        ("view-factors", "surfaces.9.width=1", "next new one is 3"),
        ("view-factors", "surfaces=1", "surfaces.1."),
        ("view-factors", "lenght=4", "“length”"),
        ("heat-loss", "city=Pensa", "Penza"),
        ("heat-loss", "city=", "name a city"),
        ("heat-loss", "elements.1.kind=wal", "“wall”"),
        ("heat-loss", "gains=many", "not a finite number"),
        ("heat-loss", "gains", "key=value"),
        ("moist-air", "humidity=0.55", "55 may be meant"),
        ("heating-period", "temperatures=1;2;3", "needed: 12"),
        ("pressures", "storeys=2.5", "whole number"),
        ("pressures", "height=120", "ends at 100 m"),
        ("time-steps", "layers.1.heat_capacity=0.88", "880 may be meant"),
        ("room-balance", "convective_gain=9e7", "no solution"),
    ],
)
def test_bad_input_is_named_with_its_cure(command, name, setting, words):
    done = command("calc", name, "--set", setting)
    assert done.returncode == 2 and words in done.stderr


def test_a_choice_goes_by_its_label_or_by_its_name_in_an_element_file():
    file = load_calculation("heating-period")
    assert file.with_setting("building=residential").inputs().building == "dwelling"
    assert file.with_setting("building=Office building").inputs().building == "office"


def test_wide_tables_and_long_formulas_fit_the_terminal_and_small_brackets_stay_whole():
    lines = calculation_lines(load_calculation("view-factors").work())
    assert max(map(len, lines)) < 80 and any(line.endswith("Σφ") for line in lines)
    assert not any(re.search(r"\(1$", line) for line in lines)


def test_a_newer_format_is_refused(command, tmp_path):
    (tmp_path / "new.toml").write_text(FORMAT_1.replace("format = 1", "format = 2"), encoding="utf-8")
    assert "newer teplolab" in command("calc", "new.toml").stderr


async def test_the_form_edits_recalculates_and_saves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test(size=(80, 24)) as pilot:

        async def settled(*keys):
            await pilot.press(*keys)
            await pilot.pause()
            await app.workers.wait_for_complete([w for w in app.workers if w.group == "calculate"] or None)

        await app.push_screen(CalculationsScreen())
        await settled("down", "enter")
        editor = app.screen
        await settled("x")
        assert "not a finite number" in editor.query_one("#status").text
        editor.query(Input).first().value = "4,5"
        editor.query_one("AddButton").focus()
        await settled("enter")
        await settled()
        assert "overlaps surface 2" in editor.query_one("#status").text
        await settled("f8", "f3")
        assert "4.5 / 2.8" in editor.query_one("#working").text
        await pilot.press("ctrl+s", "enter")
        await app.workers.wait_for_complete()
        editor.query(Input).first().value = "5"
        await settled()
        await pilot.press("ctrl+q")
    assert load_calculation(next(tmp_path.glob("teplolab-unsaved-*/*.toml"))).inputs().length == 5
    saved = load_calculation(tmp_path / "view-factors.toml").inputs()
    assert (saved.length, len(saved.surfaces)) == (4.5, 2)
