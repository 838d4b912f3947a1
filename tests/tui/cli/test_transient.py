import csv
from pathlib import Path

import pytest

pytest_plugins = ["tests.economies"]

CONCRETE = """
title = "<b>$wall$"
duration = "5 d"
layers = [{ thickness = 0.2, conductivity = 1.8, density = 2400, heat_capacity = 1000 }]
[boundaries]
inside = { temperature = 0, resistance = 0.13 }
outside = { temperature = { mean = 0, amplitude = 1, period = "24 h" }, resistance = 0.04 }
"""


def test_the_command_gives_the_periodic_transmittance_of_iso_13786_d1(command, tmp_path):
    (tmp_path / "d1.toml").write_text(CONCRETE, encoding="utf-8")
    values = command("transient", tmp_path / "d1.toml", "--json", "--step", "30min", "--out", tmp_path).values
    wave = values["periodic"]["heat_flow"]["inside"]
    assert wave["amplitude"] == pytest.approx(1.83, rel=0.01)
    assert wave["peak"] / 3600 == pytest.approx(12 + 5.68, abs=0.05)
    page = Path(values["report"]).read_text(encoding="utf-8")
    assert "&lt;b&gt;$wall$" in page and page.count("data:image/png") == 4
    rows = list(csv.DictReader((tmp_path / "series.csv").read_text(encoding="utf-8-sig").splitlines()))
    flows = [float(row["Flow from inside, W/m²"]) for row in rows]
    assert flows == pytest.approx(values["series"]["heat_flow"]["inside"])


def test_a_3d_scenario_is_reported_by_a_slice(command, tmp_path, undrawn):
    assert (
        command("transient", "block-warming", "--cell", 0.1, "--step", "2h", "--out", tmp_path).returncode
        == 0
    )
    assert "The slice z =" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_an_unstable_step_is_bad_input(command):
    result = command("transient", "summer-wall", "--scheme", "explicit", "--step", "1h")
    assert result.returncode == 2
    assert "longest stable step" in result.stderr
