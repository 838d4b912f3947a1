from pathlib import Path

import pytest

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn")


def test_traced_lines_between_two_discs(command, shared):
    """Expected: the independent finite-difference solution that comes with these measurements."""
    joint, path = shared("cases/two-discs.toml"), shared("data/potential-maps/pasco-two-discs-isolines.dat")
    done = command(
        "compare", joint, path, "--isolines", "--length-scale", 1, "--volts", 9, 0, "--unit", "mm", "--json"
    )
    lines = done.values["isolines"]
    assert [line["temperature"] for line in lines] == pytest.approx([2.24, 4.50, 6.65, 6.50], abs=0.03)
    assert [line["scatter_kelvin"] for line in lines] == pytest.approx([0.08, 0, 0.20, 0.22], abs=0.015)
    assert done.values["heat_flow"]["computed"] / 9 == pytest.approx(1.55, rel=0.015)
    assert done.values["points"] == 87
    assert done.values["scales"] == {"temperature": 1, "length": 1, "resistance": None}
    assert Path(done.values["report"]).is_file()


def test_a_reading_outside_the_model_is_bad_input(command, tmp_path):
    path = tmp_path / "readings.csv"
    path.write_text("x,y,U\n10,10,2\n900,10,3\n", encoding="utf-8")
    done = command("compare", "corner", path, "--length-scale", "7,5", "--unit", "mm")
    assert done.returncode == 2
    assert "line 3" in done.stderr


def test_the_report_never_replaces_its_input(command, tmp_path):
    path = tmp_path / "readings.csv"
    path.write_text("x,y,U\n10,10,2\n", encoding="utf-8")
    done = command("compare", "corner", path, "--out", tmp_path)
    assert done.returncode == 2
    assert "overwrite" in done.stderr


def test_readings_given_before_the_joint_are_told_to_come_second(command):
    done = command("compare", "readings.csv", "corner")
    assert done.returncode == 2 and "The joint comes first" in done.stderr
