import contextlib
import io
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from firmware_iface.virtual.bench import VirtualBench
from lab.analogy import practical
from lab.analogy.bench.instruments import Bench
from lab.analogy.bench.rig import Rig
from lab.analogy.bench.survey import survey
from lab.analogy.practical import begin, connect
from lab.joints.file import load_joint
from lab.records.practical import open_record
from lab.rigs.file import load_rig
from tui.cli import run

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")

KILLED_IN_MID_SCAN = """
import gc, os, sys
gc.disable()
from pathlib import Path
from lab.analogy.practical import run_practical
from lab.analogy.paper import design as paper_model
from lab.analogy.paper import preparation
from lab.joints.file import load_joint

preparation.probe_points = lambda model: paper_model.probe_points(model)[::19]

def progress(stage, done, total):
    if stage.startswith("Probing") and done == 3:
        os.kill(os.getpid(), 9)

run_practical(load_joint("wall"), Path(sys.argv[1]), seed=7, backend="numpy", progress=progress)
"""
RIG = """
meter = {{ model = "keysight-34970a", address = "{keysight-34970a}" }}
supply = {{ model = "rigol-dp800", address = "{rigol-dp800}", volts = 10, current_limit = 0.05 }}
stage = {{ model = "grbl", address = "{grbl}", origin = [0.02, 0.02], travel = [0.4, 0.4] }}
channels = {{ probe = 101 }}
"""


def test_the_corner_meets_its_targets(command, shared, undrawn):
    """152.68 W/m and 7.51 °C are the reference solution that comes with the case."""
    result = command("run", shared("cases/corner.toml"), "--json").values
    assert result["virtual"] is True
    assert result["heat_flow"]["computed"] == pytest.approx(152.68, rel=0.005)
    assert result["heat_flow"]["measured"] == pytest.approx(152.68, rel=0.04)
    assert result["coldest_inner_surface"]["computed"] == pytest.approx(7.51, abs=0.1)
    assert result["coldest_inner_surface"]["twin"] == pytest.approx(7.51, abs=1.5)
    assert result["rms_kelvin"] < 0.02 * 48
    assert Path(result["record"]).parent.name.startswith("teplolab-")
    assert "virtual rig" in Path(result["report"]).read_text(encoding="utf-8")


def test_a_killed_run_resumes_with_every_reading_and_a_finished_one_is_left_alone(
    command, tmp_path, undrawn, few_points
):
    killed = subprocess.run([sys.executable, "-c", KILLED_IN_MID_SCAN, tmp_path], timeout=200)
    record = open_record(tmp_path / "record.sqlite")
    before = record.entries()
    assert killed.returncode != 0
    assert (len(survey(record).probes), record.finished) == (3, False)

    resumed = command("run", "wall", "--out", tmp_path, "--json").values
    assert Path(resumed["record"]) == record.path
    assert record.entries()[: len(before)] == before
    assert [e.point for e in record.entries() if e.quantity == "probe"] == list(range(len(record.points)))

    kept = {path: path.read_bytes() for path in tmp_path.iterdir()}
    again = command("run", "wall", "--out", tmp_path)
    assert "record-2.sqlite" in again.stdout
    assert "virtual rig" in again.stdout.lower()
    assert {path: path.read_bytes() for path in kept} == kept


@contextlib.contextmanager
def stopped_bench(folder, on_probing):
    """The rig of `folder`/rig.toml, which a run has to leave safe, with its record kept."""

    def volts(channel, state):
        on_probing()
        return state.supply_volts / 2

    with VirtualBench(volts=volts, ohms=lambda channel: None, load_ohms=1000.0, seed=0) as bench:
        (folder / "rig.toml").write_text(RIG.format_map(bench.addresses), encoding="utf-8")
        yield ("run", "wall", "--rig", "rig.toml", "--backend", "numpy")
        assert (bench.state.supply_volts, bench.state.probe_down) == (0, False)
    assert open_record(next(folder.glob("teplolab-*/record.sqlite"))).simulated


def test_ctrl_c_leaves_the_supply_off_and_the_probe_up(command, tmp_path, monkeypatch, few_points):
    monkeypatch.setattr(Bench, "volts", lambda bench, channel: signal.raise_signal(signal.SIGINT))
    with stopped_bench(tmp_path, lambda: None) as words:
        done = command(*words)
    assert done.returncode == 130 and "--out" in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send this signal to one process")
def test_a_terminated_process_leaves_the_supply_off_and_the_probe_up(tmp_path):
    probing, signalled = threading.Event(), threading.Event()
    with stopped_bench(tmp_path, lambda: (probing.set(), signalled.wait(60))) as words:
        words = [sys.executable, "-m", "tui", *words]
        with subprocess.Popen(words, cwd=tmp_path, stderr=subprocess.PIPE, encoding="utf-8") as process:
            probing.wait(100)
            process.terminate()
            signalled.set()
            messages = process.communicate(timeout=100)[1]
    assert process.returncode == 130 and "--out" in messages, messages


def test_the_bundled_pin_grid_on_virtual_instruments_is_labelled_and_logged(command, undrawn, few_points):
    assert command("rigs", "pin-grid", "--save").returncode == 0
    path = Path("pin-grid.toml")
    pins = {pin.channel: pin.at for pin in load_rig(path).pins}

    def volts(channel, state):
        share = min(pins[channel]) * 12 + 0.1 if channel in pins else {102: 1.0, 103: 0.01}[channel]
        return state.supply_volts * share

    with VirtualBench(volts=volts, ohms=lambda channel: 2e4, load_ohms=1000.0) as bench:
        text = path.read_text(encoding="utf-8").replace("korad", "rigol-dp800")
        text = text.replace("COM3", bench.addresses["keysight-34970a"])
        path.write_text(text.replace("COM4", bench.addresses["rigol-dp800"]), encoding="utf-8")
        result = command("run", "--rig", path, "--wire-log", "wire.log", "--json").values
    assert result["virtual"] is True
    assert "virtual rig" in Path(result["report"]).read_text(encoding="utf-8")
    assert len(survey(open_record(Path(result["record"]))).probes) == len(pins)
    logged = Path("wire.log").read_text(encoding="utf-8")
    assert "34970A" in logged and "DP832" in logged


def test_the_user_is_asked_for_what_a_supply_with_no_link_cannot_tell(
    tmp_path, monkeypatch, capsys, few_points
):
    preparation = practical.prepare(load_joint("wall"))
    record = begin(preparation, tmp_path, rig=Rig())
    monkeypatch.setattr(sys, "stdin", io.StringIO("\nten\n9,5\n0\n\n2000\n"))
    with connect(preparation, record) as session:
        run.ask_for_values(session)
    assert survey(record).latest == {"hot": 9.5, "cold": 0, "sheet_resistance": 2000}
    assert "not a number" in capsys.readouterr().err


def test_a_rig_that_needs_hands_is_sent_to_the_screen(command, tmp_path):
    (tmp_path / "rig.toml").write_text("sheet.resistance = 2000", encoding="utf-8")
    done = command("run", "--rig", tmp_path / "rig.toml")
    assert done.returncode == 2
    assert "cannot measure by itself" in done.stderr
