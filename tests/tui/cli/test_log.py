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
from lab.rigs.file import load_rig
from lab.wall_log import Request, is_wall_record, open_logger, open_wall_record

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "own_recent_list")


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


def test_a_log_that_ends_too_soon_says_why_and_that_the_next_is_a_new_one(command):
    words = ("log", "--out", "a", "--interval", "2h", "--speed", "1e9", "--duration")
    short = command(*words, "1d").stdout
    assert "Not met: Length of the test" in short and "--until-converged" in short
    anew = command(*words, "2h", "--json")
    assert "A new one begins" in anew.stderr and anew.values["record"].endswith("wall-2.sqlite")


def test_a_wrong_sensitivity_is_named_and_corrected_for_the_days_logged(command, tmp_path):
    """Input 1 stands at 0.5 V, which is 50 W/m² at 10 mV per W/m²."""

    def write(sensitivity, channel=101):
        plate = f'name = "q", channel = {channel}, kind = "plate", sensitivity = {sensitivity}'
        meter = f'model = "keysight-34970a", address = "{server.serial_address}"'
        (tmp_path / "w.toml").write_text(f"meter = {{{meter}}}\nsensors = [{{{plate}}}]", encoding="utf-8")

    def flux(done):
        return [done.values["log"]["channels"][0][key] for key in ("min", "max")]

    words = ("log", "--rig", "w.toml", "--json")
    with LoopbackServer(VIRTUAL_MODELS["keysight-34970a"]()) as server:
        write(10000)
        with open_logger(tmp_path / "a", Request(load_rig("w.toml"), interval=0.05)) as logger:
            logger.run(stop := threading.Event(), lambda: logger.record.last() and stop.set())
        write(20000)
        refusal = command(*words, "--out", "a").values["error"]
        assert "channel 101, sensitivity: 10000 → 20000" in refusal and "--correct" in refusal
        resumed = command(*words, "--out", "a", "--correct", "--duration", "1s")
        assert flux(resumed) == pytest.approx([25, 25], rel=0.01)
        assert all(
            text in resumed.stderr for text in ("corrected after the start", "--virtual", "sensor's id")
        )
        write(5000)
        assert "--export" in command(*words, "--out", "a", "--correct").values["error"]
        exported = command(*words, "--export", logger.record.path, "--correct")
        assert flux(exported) == pytest.approx([100, 100], rel=0.01)
        write(5000, channel=102)
        assert "cannot change" in command(*words, "--export", logger.record.path, "--correct").values["error"]
