from pathlib import Path

import pytest

pytest_plugins = ["tests.economies"]


def test_the_command_designs_and_measures(command, undrawn, unflushed):
    made = command("network", "wall", "--nodes", 6, "--series", "e96", "--out", "n", "--json").values
    bought = [
        row.split(",")[3] for row in Path(made["parts"]).read_text(encoding="utf-8-sig").splitlines()[1:]
    ]
    assert sum(map(int, bought)) == len(made["resistors"])
    done = command("network", "wall", "--nodes", 6, "--measure", "--out", "n", "--json").values
    assert done["virtual"] and done["diagnosis"] == [] and done["points"] == len(made["nodes"])
    assert done["heat_flow"]["measured"] == pytest.approx(done["heat_flow"]["computed"], rel=0.05)
    assert "virtual rig" in Path(done["report"]).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "words", [("--pitch", "0"), ("--pitch", "1e-6"), ("--tolerance", "50"), ("--fault", "anisotropy")]
)
def test_bad_options_are_refused(command, words):
    assert command("network", "wall", *words).returncode == 2
