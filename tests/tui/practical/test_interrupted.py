"""The practical on the screens when it is paused, broken off, or meets a fault."""

import socket
import time
from dataclasses import replace

import pytest

from firmware_iface.errors import InstrumentError
from lab.analogy import practical
from lab.analogy.bench.instruments import Bench
from lab.analogy.virtual.rig import VirtualRig
from lab.joints.file import load_joint
from lab.rigs.file import parse_rig
from tests.tui.student import RIG_FILE, Student
from tests.tui.student import quick_app as quick_app
from tui import recent
from tui.widgets.dialogs import Question

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")


async def test_pause_emergency_stop_and_quit_in_mid_scan(app, monkeypatch):
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    endless = replace(prepared, points=prepared.points * 30)
    monkeypatch.setattr(practical, "prepare", lambda *joint, **options: endless)
    move_to = Bench.move_to
    # The virtual stage moves at once, and would finish before a key arrives.
    monkeypatch.setattr(Bench, "move_to", lambda bench, at: (time.sleep(0.1), move_to(bench, at)))
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.starts_measuring("stage")
        supply = app.practical.session._bench._supply
        await student.press("p")
        await student.sees("Paused")
        read = len(student.survey.probes)
        await student.press("p")
        await student.until(lambda: len(student.survey.probes) > read)
        await student.press("f1", "f9", "escape")
        await student.sees("Stopped")
        # The stop has a thread of its own, and the supply's voltmeter is 0.1 s behind its output.
        await student.until(lambda: abs(supply.measure()[0]) < 0.01)
        assert student.survey.pending
        await student.press("ctrl+q")
        await student.sees("A measurement is under way")
        await student.press("enter", "s")
        await student.until(lambda: not app.practical.measuring)
        await student.press("ctrl+q")
    assert app.return_code == 0


async def test_a_scan_goes_on_after_an_instrument_fault(app, monkeypatch):
    move_to, moves = Bench.move_to, []

    def failing_once(bench, at):
        moves.append(at)
        if len(moves) == 3:
            raise InstrumentError("The stage does not answer.")
        move_to(bench, at)

    monkeypatch.setattr(Bench, "move_to", failing_once)
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.stands_at_the_rig()
        await student.connects("stage")
        await student.press("n")
        await student.sees("The stage does not answer")
        assert len(student.survey.probes) == 2
        await student.press("enter", "p")
        await student.sees("Every point has a reading")


async def test_a_stage_that_does_not_home_is_connected_again_only_once_it_is_said_to_be_at_zero(app):
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    with VirtualRig(prepared, seed=1) as bench:
        stage = f'[stage]\nmodel = "grbl"\naddress = "{bench.rig.stage.address}"\n'
        stage += f"origin = {list(bench.rig.origin)}\ntravel = [1, 1]\n"
        rig = parse_rig(RIG_FILE.format(rig=bench.rig) + stage)
        record = practical.begin(prepared, app.folder, rig=rig)
        practical.connect(prepared, record, rig=rig).close()
        recent.remember(record.path)
        async with app.run_test(size=(80, 24)) as pilot:
            student = Student(pilot)
            await student.resumes(record)
            for keys, sittings in ((["enter"], 1), (["right", "enter"], 2)):
                await student.press("enter")
                await student.sees("Is the carriage at zero?")
                await student.press(*keys)
                await student.until(lambda: not app.screen.jobs)
                assert len(record.sittings()) == sittings


async def test_a_scan_that_was_broken_off_is_resumed_from_the_home_screen(app):
    """`cli/test_run.py` shows that a killed process leaves such a record."""
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    record = practical.begin(prepared, app.folder / "teplolab-wall")
    with practical.connect(prepared, record) as session:
        before = {point: session.read_point(point) for point in range(3)}
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.resumes(record)
        await student.press("enter")
        await student.sees("is ready")
        await student.press("enter")
        await student.scans()
        student.has_measured_the_wall()
        assert before.items() < student.survey.probes.items()


async def test_a_bad_file_or_a_silent_instrument_is_a_message_with_a_way_on(app, tmp_path):
    (tmp_path / "[bold].toml").write_text("meter = [", encoding="utf-8")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"TCPIP::127.0.0.1::{deaf.getsockname()[1]}::SOCKET"
        rig = f'[supply]\nmodel = "rigol-dp800"\naddress = "{address}"\n'
        rig += "volts = 10\ncurrent_limit = 0.1\n"
        (tmp_path / "rig.toml").write_text(rig, encoding="utf-8")
        async with app.run_test() as pilot:
            student = Student(pilot)
            await student.stands_at_the_rig()
            await student.press("o")
            await student.types(str(tmp_path / "[bold].toml"))
            await student.until(lambda: isinstance(app.screen, Question))
            assert "[bold].toml" in student.text
            await student.press("enter", "o")
            await student.types(str(tmp_path / "rig.toml"))
            await student.until(lambda: app.screen.real_rig.supply)
            await student.press("enter")
            await student.sees("Instrument fault")
            await student.press("enter")
            await student.until(lambda: not app.screen.jobs)
            await student.connects("pins")
