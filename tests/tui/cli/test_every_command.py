import runpy
import subprocess
import sys
from gettext import GNUTranslations
from pathlib import Path

import pytest
from click.testing import CliRunner

from tui.cli.group import teplolab as group

ROOT = Path(__file__).parents[3]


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
