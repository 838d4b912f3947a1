import runpy
import subprocess
import sys
from gettext import GNUTranslations
from pathlib import Path

import pytest
from click.testing import CliRunner

from lab.joints.file import load_joint
from tui.cli.group import teplolab as group

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn")

ROOT = Path(__file__).parents[2]


def test_the_plain_wall_gives_the_series_resistance_answer(command, tmp_path):
    flux = 46 / (1 / 8.7 + 0.51 / 0.7 + 1 / 23)
    values = command("solve", "wall", "--cell", "0,02", "--json", "--out", tmp_path).values
    assert values["heat_flow"] == pytest.approx({"inside": 0.8 * flux, "outside": -0.8 * flux}, rel=1e-5)
    assert values["points"]["inner"] == pytest.approx(20 - flux / 8.7, abs=1e-3)
    assert Path(values["report"]).parent == tmp_path


@pytest.mark.parametrize(
    ("words", "said"),
    [(["--cell", "1e-6"], "limit"), (["--cell", "nan"], "cell"), (["--cell", "-1"], "cell")],
)
def test_an_impossible_grid_is_bad_input(command, words, said):
    done = command("solve", "wall", *words)
    assert done.returncode == 2
    assert said in done.stderr


def test_a_point_in_the_air_is_named_with_its_file(command, tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(load_joint("wall").text + "lamp = [0.55, 0.4]\n", encoding="utf-8")
    done = command("solve", path, "--json")
    assert done.returncode == 2
    assert "mine.toml" in done.stderr
    assert "lamp" in done.values["error"]


def test_help_is_in_russian_on_request(teplolab):
    text = teplolab("solve", "--lang", "ru", "--help").stdout
    assert "температурное поле" in text
    assert "Usage" not in text and "Options" not in text


def test_help_loads_no_heavy_library():
    done = subprocess.run([sys.executable, "-X", "importtime", "-m", "tui", "--help"], capture_output=True)
    assert done.returncode == 0
    assert not [name for name in (b"numpy", b"textual", b"pyvisa") if name in done.stderr]


def test_every_text_has_russian_in_the_compiled_catalogue():
    script = runpy.run_path(str(ROOT / "scripts" / "translations.py"))
    assert list(script["faults"]()) == []
    with script["COMPILED"].open("rb") as file:
        compiled = GNUTranslations(file)
    messages = [message for message in script["catalogue"]() if message.id and not message.pluralizable]
    stale = [message.id for message in messages if compiled.gettext(message.id) != message.string]
    assert stale == [], "run scripts/translations.py"


@pytest.mark.parametrize(("command", "name"), [("examples", "wall"), ("rigs", "stage")])
def test_a_bundled_file_is_copied_but_never_over_the_users_own(tmp_path, monkeypatch, command, name):
    monkeypatch.chdir(tmp_path)
    copy = tmp_path / f"{name}.toml"
    assert CliRunner().invoke(group, [command, name, "--save"]).exit_code == 0
    assert copy.read_text(encoding="utf-8") + "\n" == CliRunner().invoke(group, [command, name]).stdout
    copy.write_text("mine", encoding="utf-8")
    assert CliRunner().invoke(group, [command, name, "--save"]).exit_code == 2
    assert copy.read_text(encoding="utf-8") == "mine"
