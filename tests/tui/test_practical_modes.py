"""The practical on the screens, key by key, in each way of measuring."""

import pytest

from lab.analogy import practical
from lab.analogy.bench.rig import Rig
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
from tui.widgets.field_view import FieldView

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")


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
