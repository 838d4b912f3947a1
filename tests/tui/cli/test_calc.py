from pathlib import Path

import pytest

from lab.files.bundled import bundled_names
from lab.norms.calculations import CALCULATORS, EXAMPLES, FURTHER_EXAMPLES

FORMAT_1 = """
format = 1
calculation = "heat-loss"
title = "<b>Room 1"
city = "Пенза"
elements = [{ area = 10, resistance = 2 }]
"""


def test_the_listing_names_every_example_and_leads_to_the_elements(command):
    listed = command("calc", "--json").values
    assert set(listed["calculations"]) == {*CALCULATORS, *FURTHER_EXAMPLES} == set(bundled_names(EXAMPLES))
    assert "penza-wall" in listed["elements"]
    assert "teplolab check penza-wall" in command("calc", "penza-wall").stderr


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


def test_a_newer_format_is_refused(command, tmp_path):
    (tmp_path / "new.toml").write_text(FORMAT_1.replace("format = 1", "format = 2"), encoding="utf-8")
    assert "newer teplolab" in command("calc", "new.toml").stderr


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_hint_under_the_listing_runs_as_it_is_written(command, language):
    hints = command("calc", "--lang", language).stdout.strip().rpartition("\n\n")[2].splitlines()
    commands = [line.split()[1:] for line in hints if line.startswith("  teplolab")]
    assert {words[0] for words in commands} == {"calc", "elements", "check"}
    for words in commands:
        done = command(*words, "--lang", language)
        assert done.stdout and not done.stderr
