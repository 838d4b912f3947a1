import asyncio

import pytest
from textual.widgets import Input

from lab.analogy import practical
from lab.calibrations import Register
from lab.joints.file import load_joint
from tui.app import TeplolabApp
from tui.calibration_bench.screen import ProceduresScreen
from tui.page import Words
from tui.register.screen import RegisterScreen
from tui.widgets.prompt import Prompt

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")


async def until(condition):
    for _attempt in range(6000):
        if condition():
            return
        await asyncio.sleep(0.01)
    raise AssertionError


async def sees(app, text):
    await until(lambda: any(text in words.text for words in app.screen.query(Words)))


async def test_a_daq_calibrated_on_the_screen_leaves_the_next_practical_only_its_noise(tmp_path, few_points):
    preparation = practical.prepare(load_joint("wall"))

    def scanned(*hidden):
        record = practical.begin(preparation, tmp_path, hidden=hidden)
        with practical.connect(preparation, record) as session:
            session.check()
            session.scan()
        return practical.compare_record(preparation, record)

    perfect, before = scanned(), scanned("daq")
    app, form = TeplolabApp(folder=tmp_path), ProceduresScreen()
    async with app.run_test(size=(80, 24)) as pilot:
        form.typed.update(reference="typed")
        await app.push_screen(form)
        await pilot.press("f5")
        await sees(app, "in parallel")
        guide = app.screen.guide
        await pilot.press("down", "enter")
        await until(lambda: isinstance(app.screen, Prompt))
        supply = guide.station.virtual.supply
        assert supply.output.volts == 2
        await pilot.press("f9")
        await until(lambda: not supply.output.on)
        await pilot.press("2", "enter")
        await sees(app, "was not taken")
        await pilot.press("escape")
        form.typed.update(reference="")
        await pilot.press("f5")
        await sees(app, "in parallel")
        await pilot.press("a")
        await sees(app, "Largest error as found")
        await pilot.press("s")
        await sees(app, "Added to the register")
    after = scanned()
    assert not perfect.effect.uses
    assert len(Register().entries()) == len(after.effect.uses) == 3
    assert "channels 101, 102, 103" in before.warnings[-1] and not after.effect.warnings
    # The same sheet read by a perfect DAQ is the truth.
    errors = [abs(each.measured - perfect.measured).max() for each in (before, after)]
    assert errors[0] > 0.1 and errors[1] < 3 * after.effect.reading_kelvin < 0.005
    assert after.measured_flow == pytest.approx(perfect.measured_flow, rel=3 * after.effect.flow_share)


async def test_the_register_converts_a_log_and_matches_thermometers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"2025-03-31 12:{minute:02}:00,20.5,19.5,4.096\n" for minute in range(20))
    (tmp_path / "bath.csv").write_text("time,A (°C),B (°C),couple (mV)\n" + rows, encoding="utf-8")
    app, register = TeplolabApp(folder=tmp_path), RegisterScreen()
    register.log_fields.update(files="bath.csv", type="K")
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(register)
        await pilot.press("l", "f5")
        await sees(app, "couple: 99.99")  # type K gives 4.096 mV at 100 °C in the ITS-90 table
        await pilot.press("escape", "escape", "m")
        app.screen.query_one(Input).value = "bath.csv"
        await pilot.press("f5")
        await sees(app, "Corrections to add")
        await pilot.press("s")
        await until(Register().entries)
    assert sorted(float(entry.correct(20)) for entry in Register().entries()) == pytest.approx([19.5, 20.5])
