"""The application as a student uses it, key by key.

The joint is the bundled plain wall, whose field has a closed form: resistances in series.
"""

import asyncio
import os
import socket
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
from textual.widgets import Input, OptionList

from firmware_iface.errors import InstrumentError
from lab.analogy import practical
from lab.analogy.bench import Bench
from lab.analogy.rig import Rig
from lab.analogy.survey import survey
from lab.analogy.virtual_rig import VirtualRig
from lab.joint_file import load_joint
from lab.record import open_record
from lab.rig_file import parse_rig
from solver.joint import bounds
from tui import recent
from tui.app import Palette, TeplolabApp
from tui.dialogs import Help, Question
from tui.field_view import FieldView
from tui.page import EmergencyKey, KeyBar, Words

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")

WALL = load_joint("wall").joint
INSIDE, OUTSIDE = (WALL.environments[name] for name in (WALL.warmest, WALL.coldest))
[(BRICK, BOX)] = [(WALL.materials[r.fill], bounds(r.shape)) for r in WALL.regions if r.fill in WALL.materials]
SPAN = INSIDE.temperature - OUTSIDE.temperature
THICKNESS, HEIGHT = (high - low for low, high in zip(BOX.low, BOX.high, strict=True))
FLUX = SPAN / (INSIDE.resistance + THICKNESS / BRICK.conductivity + OUTSIDE.resistance)


def exact_celsius(x):
    return OUTSIDE.temperature + FLUX * (OUTSIDE.resistance + (x - BOX.low[0]) / BRICK.conductivity)


class Student:
    def __init__(self, pilot):
        self.pilot, self.app, self.press = pilot, pilot.app, pilot.press

    @property
    def text(self):
        return "\n".join(words.text for words in self.app.screen.query(Words))

    @property
    def survey(self):
        return survey(self.app.practical.record)

    async def until(self, condition):
        for _attempt in range(2000):
            if condition():
                await self.pilot.pause()
                return
            await asyncio.sleep(0.02)
        raise AssertionError(self.text)

    async def sees(self, text):
        await self.until(lambda: text in self.text)

    async def types(self, text):
        self.app.focused.value = text
        await self.press("enter")

    async def picks(self, option):
        listing = self.app.screen.query_one(OptionList)
        listing.highlighted = listing.get_option_index(option)
        listing.focus()
        await self.press("enter")

    async def reaches_the_rig(self):
        await self.press("enter")
        await self.sees("Choose a joint")
        await self.press("end", "up", "enter")
        await self.sees("Length scale 1:")
        assert self.app.practical.joint_file.name == "wall"
        await self.press("n")
        await self.sees("Not connected")

    async def starts_measuring(self, mode):
        await self.reaches_the_rig()
        await self.picks(f"virtual-{mode}")
        await self.sees("The virtual rig is ready")
        await self.press("n")
        await self.sees("Points read")

    async def finishes(self):
        await self.press("n")
        await self.sees("Readings compared")
        await self.press("n")
        await self.sees("The practical is done")
        outcome = self.app.screen.outcome
        assert open_record(outcome.record).finished
        assert "virtual rig" in outcome.report.read_text(encoding="utf-8") or not outcome.virtual
        comparison = outcome.comparison
        assert comparison.measured == pytest.approx(
            exact_celsius(comparison.positions[:, 0]), abs=0.02 * SPAN
        )
        assert comparison.measured_flow == pytest.approx(FLUX * HEIGHT, rel=0.04)
        return outcome


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setattr(recent, "user_state_path", lambda *names, **options: tmp_path / "state")
    monkeypatch.setattr("tui.practical.probing.BETWEEN_LOOKS", 0.02)
    return TeplolabApp("numpy", tmp_path)


@pytest.mark.parametrize("mode", ["stage", "pins"])
async def test_the_rig_scans_by_itself_and_a_point_is_read_again(app, mode):
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.starts_measuring(mode)
        await student.until(lambda: not student.survey.pending and not app.screen.probing.active)
        await student.press("r")
        await student.until(lambda: student.survey.set_aside == 1)
        outcome = await student.finishes()
        assert outcome.virtual and student.survey.record.settings["mode"] == mode


async def test_a_hand_probe_is_read_once_it_rests_on_the_named_point(app):
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.starts_measuring("hand")
        await student.press("left")
        await student.sees("steady")
        assert not student.survey.probes
        for point in student.survey.pending:
            await student.sees(f"Point {point + 1}:")
            await student.press("п")  # G in the Russian layout
        await student.sees("Every point has a reading")
        await student.press("r")
        await student.until(lambda: student.survey.set_aside == 1)
        await student.finishes()


RIG_FILE = """
meter = {{ model = "{rig.meter.model}", address = "{rig.meter.address}" }}
supply = {{ model = "{rig.supply.model}", address = "{rig.supply.address}", volts = 10, current_limit = 0.1 }}
[channels]
probe = {rig.channels.probe}
hot = {rig.channels.hot}
shunt = {rig.channels.shunt}
shunt_ohms = {rig.shunt_ohms}
strip = {rig.channels.strip}
strip_squares = {rig.strip_squares}
"""


async def test_a_hand_probe_on_a_bench_from_a_rig_file_needs_no_key(app, tmp_path):
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    with VirtualRig(prepared, seed=1, mode="hand") as bench:
        (tmp_path / "rig.toml").write_text(RIG_FILE.format(rig=bench.rig), encoding="utf-8")
        async with app.run_test() as pilot:
            student = Student(pilot)
            await student.reaches_the_rig()
            await student.press("o")
            await student.types(str(tmp_path / "rig.toml"))
            await student.until(lambda: app.screen.real_rig.meter)
            await student.picks("real-hand")
            await student.sees("rig is ready")
            await student.press("n")
            for index, at in enumerate(prepared.points):
                await student.sees(f"Point {index + 1}:")
                bench.hand = None
                await student.sees("no contact")
                bench.hand = at
            await student.sees("Every point has a reading")
            await student.finishes()


@pytest.mark.parametrize("mode", ["hand", "typed"])
async def test_an_isotherm_is_traced_only_where_the_meter_shows_its_voltage(app, mode):
    x = BOX.low[0] + THICKNESS / 2
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.starts_measuring(mode)
        await student.press("t")
        await student.types(str(exact_celsius(x)))
        await student.sees("look for")
        millimetres = 1000 / app.practical.preparation.model.length_scale
        await student.types(f"{(x + THICKNESS / 4) * millimetres} {HEIGHT / 2 * millimetres}")
        await student.sees("Move the probe.")
        for count, share in enumerate((0.2, 0.5, 0.8), 1):
            app.screen.query_one(FieldView).cursor = (x, BOX.low[1] + share * HEIGHT)
            await student.press("enter")
            await student.sees(f"Places on isotherms: {count}")
        outcome = await student.finishes()
        assert len(outcome.comparison.readings.lines) == 1


async def test_values_from_a_handheld_meter_are_typed_corrected_and_undone(app):
    ohms = 2000
    amps = 10 / SPAN * FLUX * HEIGHT / (BRICK.conductivity * ohms)
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.reaches_the_rig()
        await student.picks("real-typed")
        await student.sees("type the values")
        await student.press("n")
        await student.sees("not known yet")
        for value in ("10,0", "0", f"{amps:.6f}", str(ohms)):
            await student.types(value)
        await student.press("n")
        await student.sees("Point 1:")
        await student.types("47,5")
        await student.sees("not between the electrodes")
        await student.press("5", ",", "5", "enter")
        await student.sees("Last: 5.500 V")
        await student.press("u")
        await student.sees("Point 1:")
        scale = app.practical.preparation.model.length_scale
        for x, _y in student.survey.record.points:
            await student.types(f"{10 * (exact_celsius(x * scale) - OUTSIDE.temperature) / SPAN:.3f}")
        await student.sees("Every point has a reading")
        outcome = await student.finishes()
    assert not outcome.virtual and outcome.comparison.rms_kelvin < 0.01
    assert [entry.value for entry in open_record(outcome.record).entries() if entry.undone] == [5.5]


async def test_a_mistyped_voltage_is_mended_for_the_readings_already_taken(app):
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    record = practical.begin(prepared, app.folder, rig=Rig())
    expected = exact_celsius(record.points[0][0] * prepared.model.length_scale)
    with practical.connect(prepared, record) as session:
        for quantity, text in {"hot": "12", "cold": "0", "current": "0.01", "sheet_resistance": "2"}.items():
            session.type_quantity(quantity, text)
        session.type_point(0, str(10 * (expected - OUTSIDE.temperature) / SPAN))
    recent.remember(record.path)
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.until(lambda: app.screen.recent)
        await student.press("tab", "enter")
        await student.sees("Enter connects again")
        await student.press("enter")
        await student.sees("not kilohms")
        await student.press("tab")
        await student.types("10")
        await student.sees("It was 12 V and is now 10 V")
        await student.press("right", "enter")
        await student.until(lambda: student.survey.electrodes == (10, 0))
        assert student.survey.scales(prepared).celsius(student.survey.readings().volts) == pytest.approx(
            expected
        )


async def test_pause_emergency_stop_and_quit_in_mid_scan(app, monkeypatch):
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    endless = replace(prepared, points=prepared.points * 30)
    monkeypatch.setattr(practical, "prepare", lambda *joint, **options: endless)
    move_to = Bench.move_to
    # The virtual stage moves at once, and would finish before a key arrives.
    monkeypatch.setattr(Bench, "move_to", lambda bench, at: (time.sleep(0.3), move_to(bench, at)))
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
        assert supply.measure()[0] == pytest.approx(0, abs=0.01) and student.survey.pending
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
        await student.reaches_the_rig()
        await student.picks("virtual-stage")
        await student.sees("is ready")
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
            await student.until(lambda: app.screen.recent)
            await student.press("tab", "enter")
            await student.sees("Enter connects again")
            for keys, sittings in ((["enter"], 1), (["right", "enter"], 2)):
                await student.press("enter")
                await student.sees("Is the carriage at zero?")
                await student.press(*keys)
                await student.until(lambda: not app.screen.jobs)
                assert len(record.sittings()) == sittings


SCAN_UNTIL_KILLED = """
import gc, runpy, sys, time
gc.disable()
from pathlib import Path
from tui.app import TeplolabApp
from tui import recent
from lab.analogy import bench, paper_model, preparation

async def scan(pilot):
    student = runpy.run_path(sys.argv[1])["Student"](pilot)
    await student.starts_measuring("stage")
    await student.until(lambda: int(student.app.screen.query_one("#count").text.split()[2]) > 2)
    print(student.app.screen.query_one("#count").text.split()[2], file=sys.__stdout__, flush=True)

recent.user_state_path = lambda *names, **options: Path("state")
preparation.probe_points = lambda model: paper_model.probe_points(model)[::19]
move_to = bench.Bench.move_to
bench.Bench.move_to = lambda rig, at: (time.sleep(0.2), move_to(rig, at))
TeplolabApp("numpy").run(headless=True, auto_pilot=scan)
"""


async def test_a_killed_scan_resumes_with_every_reading_that_was_shown(app, tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", SCAN_UNTIL_KILLED, __file__],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])},
    ) as process:
        try:
            shown = int(process.stdout.readline())
        finally:
            process.kill()
    [path] = tmp_path.glob("teplolab-*/record.sqlite")
    before = survey(open_record(path))
    assert len(before.probes) >= shown and before.pending
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.until(lambda: app.screen.recent)
        await student.press("tab", "enter")
        await student.sees("Enter connects again")
        await student.press("enter")
        await student.sees("is ready")
        await student.press("enter")
        await student.sees("Every point has a reading")
        assert (await student.finishes()).record == path
        assert before.probes.items() <= student.survey.probes.items()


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
            await student.reaches_the_rig()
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
            await student.picks("virtual-pins")
            await student.sees("The virtual rig is ready")


async def test_language_help_palette_and_back_end(app):
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.press("f2", "f1")
        assert isinstance(app.screen, Help) and "Выберите задачу" in student.text
        await student.press("f1")
        assert "Справка" in app.screen.query_one(KeyBar).render().plain
        await student.press("f2", "ctrl+p")
        assert isinstance(app.screen, Palette) and app.screen.query(EmergencyKey)
        app.screen.query_one(Input).value = "back end"
        await student.until(lambda: app.screen.query_one(OptionList).option_count == 1)
        await student.press("enter")
        await student.sees("Now: numpy")
        await pilot.click("#cpu")
        await student.until(lambda: app.backend == "cpu")


def test_the_first_screen_needs_no_heavy_library():
    code = "import sys, tui.app; sys.exit(bool({'numpy', 'shapely', 'pyvisa'} & sys.modules.keys()))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


async def test_a_fault_chosen_for_the_virtual_rig_is_found_and_taken_out(app):
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.reaches_the_rig()
        await student.press("f", "s")
        await student.types("5")
        await student.sees("seed 5, reversed leads")
        await student.picks("virtual-stage")
        await student.sees("The virtual rig is ready")
        await student.press("n")
        await student.until(lambda: not student.survey.pending and not app.screen.probing.active)
        await student.press("n")
        await student.sees("Found: reversed leads")
        await student.press("c")
        picture = app.screen.query_one(FieldView).picture
        assert picture.measured == pytest.approx(exact_celsius(picture.positions[:, 0]), abs=0.02 * SPAN)
        assert student.survey.record.settings["seed"] == 5
