"""`teplolab log`."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import pytest

from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.server import LoopbackServer
from lab.norms.element_file import load_element
from lab.wall_log import Request, is_wall_record, open_logger, open_wall_record
from tui import recent

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed")


@pytest.fixture(autouse=True)
def own_recent_list(monkeypatch, tmp_path):
    monkeypatch.setattr(recent, "_list_file", lambda: tmp_path / "recent.txt")
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))


def test_the_virtual_wall_is_logged_analysed_and_revealed(command, tmp_path):
    words = ("--wall", "light", "--interval", "1h", "--until-converged", "--speed", "1e9", "--json")
    logged = command("log", "--out", "a", *words).values
    assert logged["virtual"] and logged["finished"] and logged["converged"] and logged["rows"] < 24 * 7
    assert logged["interval"][0] < logged["true_resistance"] < logged["interval"][1]
    report = (tmp_path / "a" / "report.html").read_text(encoding="utf-8")
    assert "virtual wall" in report and "True R" in report
    for path, flags in ((logged["record"], ()), (logged["csv"], ("--light",))):
        again = command("insitu", path, *flags, "--json").values
        assert again["virtual"] and again["resistance"] == pytest.approx(logged["resistance"])


def test_an_element_is_the_virtual_wall_and_stays_in_the_record(command, tmp_path):
    """R = 0.3 / 0.6, and the norm's s = 0.27·√(λ·c·ρ) is 8.36 for c·ρ = 1600 kJ/(m³·K)."""
    element = load_element("penza-wall").text.partition("[[layers]]")[0]
    layer = '[[layers]]\nname = "brick"\nthickness = 0.3\nconductivity = 0.6\nabsorptivity = 8.36\n'
    (tmp_path / "own.toml").write_text(element + layer, encoding="utf-8")
    with open_logger(tmp_path, Request(element="own.toml", duration=7200.0, speed=1e9)) as logger:
        logger.run(threading.Event())
    (tmp_path / "own.toml").unlink()
    assert logger.record.plan.simulation.layers[0] == pytest.approx((0.5, 0.3 * 1.6e6), rel=5e-3)
    designed = command("insitu", logger.record.path, "--json").values["designed_resistance"]
    assert designed == pytest.approx(0.5 + 1 / 8.7 + 1 / 23, rel=1e-3)


@pytest.mark.parametrize("model", ["keithley-2700", "scpi-dmm", "owen-mv110", "dcon", "firmata"])
def test_any_meter_can_be_logged(command, tmp_path, model):
    """Input 1 of each virtual meter stands at 0.5 V. One sensor gives a table and no resistance."""
    channel, settle = 101 if model.startswith("keithley") else 1, "settle = 0"
    with LoopbackServer(VIRTUAL_MODELS[model]()) as server:
        (tmp_path / "rig.toml").write_text(
            f'meter = {{model = "{model}", address = "{server.serial_address}", {settle}}}\n'
            f'sensors = [{{name = "q", channel = {channel}, kind = "plate", sensitivity = 1e4}}]\n',
            encoding="utf-8",
        )
        done = command("log", "--rig", "rig.toml", "--interval", "1min", "--duration", "1s", "--json")
    assert done.returncode == 0 and done.values["resistance"] is None and done.values["virtual"]
    assert done.values["log"]["channels"][0]["mean"] == pytest.approx(50, rel=0.02)


@pytest.mark.parametrize(
    "words",
    [("--rig", "stage"), ("--interval", "soon"), ("--rig", "wall-logger", "--seed", "1"), ("--export", "no")],
)
def test_bad_input_starts_no_record(command, tmp_path, words):
    assert command("log", *words).returncode == 2
    assert not list(tmp_path.glob("*/*.sqlite"))


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGTERM to catch")
def test_a_killed_log_is_resumed_and_a_terminated_one_ends_cleanly(command, tmp_path):
    path = tmp_path / "wall.sqlite"
    sensors = 'sensors = [{name = "u", channel = 101, kind = "volts"}]'
    with LoopbackServer(VIRTUAL_MODELS["keysight-34970a"]()) as server:
        meter = f'meter = {{model = "keysight-34970a", address = "{server.serial_address}"}}'
        (tmp_path / "rig.toml").write_text(f"{meter}\n{sensors}", encoding="utf-8")
        words = ["log", "--rig", "rig.toml", "--interval", "0.1", "--out", str(tmp_path), "--json"]
        seen = -1
        for ending in (signal.SIGKILL, signal.SIGTERM):
            with subprocess.Popen([sys.executable, "-m", "tui", *words], stdout=subprocess.PIPE) as process:
                try:
                    while not (is_wall_record(path) and open_wall_record(path).samples(seen, 1)):
                        assert process.poll() is None
                        time.sleep(0.05)
                    assert "Another program" in command(*words).values["error"]
                finally:
                    process.send_signal(ending)
                printed = process.communicate(timeout=60)[0]
            seen = open_wall_record(path).last()[0]
    values = json.loads(printed)
    assert process.returncode == 0 and not values["finished"]
    assert "stopped" in [gap["cause"] for gap in values["gaps"]]
