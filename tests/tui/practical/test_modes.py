"""The practical on the screens, key by key, in each way of measuring."""

import pytest
from textual import events

from lab.analogy import practical
from lab.analogy.bench.rig import Rig
from lab.analogy.student import Cover
from lab.analogy.virtual.rig import VirtualRig
from lab.joints.file import load_joint
from lab.records.practical import open_record
from tests.tui.student import (
    BOX,
    BRICK,
    FLUX,
    HEIGHT,
    OUTSIDE,
    RIG_FILE,
    SPAN,
    THICKNESS,
    Student,
    exact_celsius,
)
from tests.tui.student import quick_app as quick_app
from tui import recent
from tui.practical.report_forms import cover_form
from tui.widgets.field_view import FieldView

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")


async def test_the_six_steps_from_the_home_screen_find_a_fault_and_write_the_report(app):
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.press("enter")
        await student.sees("Choose a joint")
        await student.press("end", "up", "enter")
        await student.sees("Length scale 1:")
        assert app.practical.joint_file.name == "wall"
        await student.press("n")
        await student.sees("Not connected")
        await student.press("f", "s")
        await student.types("5")
        await student.sees("seed 5, reversed leads")
        await student.connects("stage")
        await student.press("n")
        await student.scans()
        await student.press("n")
        await student.sees("Found: reversed leads")
        await student.press("c")
        picture = app.screen.query_one(FieldView).picture
        assert picture.measured == pytest.approx(exact_celsius(picture.positions[:, 0]), abs=0.02 * SPAN)
        await student.press("n")
        await student.sees("The practical is done")
        outcome = app.screen.outcome
    record = open_record(outcome.record)
    assert record.finished and (record.settings["seed"], record.settings["mode"]) == (5, "stage")
    assert outcome.virtual and "virtual rig" in outcome.report.read_text(encoding="utf-8")


async def test_pins_are_scanned_and_a_point_is_read_again(app):
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.starts_measuring("pins")
        await student.scans()
        await student.press("r")
        await student.until(lambda: student.survey.set_aside == 1)
        student.has_measured_the_wall()
        assert student.survey.record.settings["mode"] == "pins"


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
        student.has_measured_the_wall()


async def test_a_hand_probe_on_a_bench_from_a_rig_file_needs_no_key(app, tmp_path):
    prepared = practical.prepare(load_joint("wall"), backend="numpy")
    with VirtualRig(prepared, seed=1, mode="hand") as bench:
        (tmp_path / "rig.toml").write_text(RIG_FILE.format(rig=bench.rig), encoding="utf-8")
        async with app.run_test() as pilot:
            student = Student(pilot)
            await student.stands_at_the_rig()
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
            student.has_measured_the_wall()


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
        assert len(student.has_measured_the_wall().readings.lines) == 1


async def test_values_from_a_handheld_meter_are_typed_corrected_and_undone(app):
    ohms = 2000
    amps = 10 / SPAN * FLUX * HEIGHT / (BRICK.conductivity * ohms)
    async with app.run_test() as pilot:
        student = Student(pilot)
        await student.stands_at_the_rig()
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
        comparison, record = student.has_measured_the_wall(), student.survey.record
    assert not record.simulated and comparison.rms_kelvin < 0.01
    assert [entry.value for entry in record.entries() if entry.undone] == [5.5]


async def test_units_are_typed_a_point_is_found_by_number_and_an_early_finish_is_asked_about(app):
    async with app.run_test(size=(80, 24)) as pilot:
        student = Student(pilot)
        await student.stands_at_the_rig()
        await student.picks("real-typed")
        await student.sees("the handheld meter")
        assert "meter.name" not in student.text and "sheet.roll" not in student.text
        await student.press(*"10 В", "enter", "0", "enter", *"2,5 ма", "enter", *"2 kohm", "enter")
        await student.until(lambda: not student.survey.missing)
        assert student.survey.latest == {"hot": 10, "cold": 0, "current": 0.0025, "sheet_resistance": 2000}
        await student.press("n")
        await student.sees("Point 1:")
        await student.press(*"400 mv", "enter")
        await student.sees("Last: 0.400 V")
        await student.press("j", "9", "9", "enter")
        await student.sees("from 1 to 5")
        await student.press("j", "4", "enter")
        await student.sees("At the cursor: № 4")
        await student.press("r")
        await student.sees("Point 4:")
        await student.press(*"0,50 В", "enter")
        await student.sees("At the cursor: № 4, 0.500 V")
        assert student.survey.readings().place(1) == "№ 4"
        await student.press("n")
        await student.sees("Points not read: 3")
        assert "meter.name" not in student.text
        await student.press("n")
        await student.sees("Only 2 of 5 points")
        await student.press("enter")
        await student.sees("Press P to go on")
        assert not open_record(student.survey.record.path).finished
        await student.press("n")
        await student.sees("Points not read: 3")
        await student.press("n", "right", "enter")
        await student.sees("The practical is done")
        assert "2 of 5" in student.text and open_record(student.survey.record.path).finished


async def test_a_title_page_typed_in_one_burst_fills_its_fields_in_turn(app):
    async with app.run_test() as pilot:
        answers = []
        await app.push_screen(cover_form(Cover()), answers.append)
        await pilot.pause()
        for key in [*"Ann", "tab", *"B21", "tab", "7", "enter"]:
            app.post_message(events.Key(key, key if len(key) == 1 else None))
        await Student(pilot).until(lambda: answers)
        assert [answers[0][name] for name in ("student", "group", "variant")] == ["Ann", "B21", "7"]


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
        await student.resumes(record)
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
