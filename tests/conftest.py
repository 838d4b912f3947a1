import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lab.language import set_language

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("TEPLOLAB_LANG", "en")
    set_language("en")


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
        assert "Traceback" not in done.stderr, done.stderr
        done.values = json.loads(done.stdout) if "--json" in words and done.stdout else None
        return done

    return run
