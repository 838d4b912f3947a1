import gc
import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from uuid import uuid4

import pytest

from lab.language import set_language
from tui import recent
from tui.failures import OWN_FAULT

SHARED = Path(__file__).parents[2] / "shared"
# Before NumPy loads: the threads of several test processes would spin against each other.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """Every library is loaded by now, and the collector would otherwise walk them all, over and over."""
    gc.freeze()
    gc.set_threshold(100_000, 20, 100)


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("TEPLOLAB_LANG", "en")
    set_language("en")


@pytest.fixture(autouse=True)
def own_folder(monkeypatch, tmp_path_factory):
    """No test meets the catalogues and calibrations of whoever runs it, or of another test."""
    home = tmp_path_factory.getbasetemp() / "homes" / uuid4().hex
    monkeypatch.setenv("TEPLOLAB_HOME", str(home))
    monkeypatch.setenv("XDG_STATE_HOME", str(home / "state"))


@pytest.fixture
def own_recent_list(monkeypatch, tmp_path, own_folder):
    monkeypatch.setattr(recent, "_list_file", lambda: tmp_path / "recent.txt")
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))


@pytest.fixture(scope="session")
def shared():
    """The path of a file of other people's data, which is kept beside the checkout."""

    def find(name):
        if not (SHARED / name).exists():
            pytest.skip(f"{name} is not beside the checkout")
        return SHARED / name

    return find


@pytest.fixture(scope="session")
def teplolab(tmp_path_factory):
    """Run the command in a process of its own. With --json, the result's `values` is the object."""

    def run(*words):
        done = subprocess.run(
            [sys.executable, "-m", "tui", *map(str, words)],
            capture_output=True,
            encoding="utf-8",
            cwd=tmp_path_factory.mktemp("cwd"),
            env={**os.environ, "TEPLOLAB_LANG": "en", "PYTHONUTF8": "1"},
            timeout=200,
        )
        assert "Traceback" not in done.stderr and done.returncode != OWN_FAULT, done.stderr
        done.values = json.loads(done.stdout) if "--json" in words and done.stdout else None
        return done

    return run


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Like `teplolab`, but in this process, which saves a second or two of imports. It runs in `tmp_path`."""
    from tui.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*words):
        words = list(map(str, words))
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ending:
            main(words)
        set_language("en")
        done = subprocess.CompletedProcess(words, ending.value.code or 0, out.getvalue(), err.getvalue())
        done.values = json.loads(done.stdout) if "--json" in words and done.stdout else None
        return done

    return run
