import re

import pytest
from textual.widgets import Input

from lab.calibrations import Register
from tests.tui.waiting import drawn_text, sees, until
from tui.app import TeplolabApp
from tui.register.convert_log_page import LogForm
from tui.register.match_page import MatchForm
from tui.register.screen import RegisterScreen


async def test_a_technician_converts_fits_files_and_withdraws(tmp_path):
    points = tmp_path / "points.csv"
    points.write_text("reading,reference\n0,1\n1,3\n2,5.01\n3,7\n", encoding="utf-8")
    app, register = TeplolabApp(folder=tmp_path), RegisterScreen()

    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(register)
        await sees(pilot, "No calibration is in force")
        register.converter_fields["cold_junction"] = "25"
        await pilot.press("v", "down", "3")
        await sees(pilot, "97.68")  # type K, from the ITS-90 table
        await pilot.press("0", "0")
        await sees(pilot, "outside the range")
        register.fit_fields.update(file=str(points), kind="thermometer", sensor="[T1]")
        await pilot.press("escape", "n", "f5")
        await sees(pilot, "Uncertainty budget")
        await pilot.press("p", "s")
        await sees(pilot, "a gain of 2")
        await pilot.press("enter")  # the first answer is the safe one
        await sees(pilot, "Uncertainty budget")
        assert not Register().entries()
        await pilot.press("s")
        await sees(pilot, "looks like a slip")
        await pilot.press("right", "enter")
        await sees(pilot, "Added to the register")
        await pilot.press("escape", "escape")
        await sees(pilot, "Thermometer: [T1]")
        assert re.search(r"\[T1\] +Thermometer .*in force", drawn_text(app))
        await pilot.press("enter", "f2")
        await sees(pilot, "Остаточное СКО")
        await pilot.press("escape", "ц")
        app.screen.query_one(Input).value = "ошибка"
        await pilot.press("enter")
        await sees(pilot, "Действующих калибровок нет")
    assert [each.reason for each in Register().withdrawals()] == ["ошибка"]


async def test_the_register_converts_a_log_and_matches_thermometers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"2025-03-31 12:{minute:02}:00,20.5,19.5,4.096\n" for minute in range(20))
    (tmp_path / "bath.csv").write_text("time,A (°C),B (°C),couple (mV)\n" + rows, encoding="utf-8")
    app, register = TeplolabApp(folder=tmp_path), RegisterScreen()
    register.log_fields.update(file="bath.csv", type="K")
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(register)
        await sees(pilot, "No calibration is in force")
        await pilot.press("l")
        await until(pilot, lambda: isinstance(app.screen, LogForm) and app.focused)
        await pilot.press("f5")
        await sees(pilot, "couple: 99.99")  # type K gives 4.096 mV at 100 °C in the ITS-90 table
        for key, page in (("escape", LogForm), ("escape", RegisterScreen), ("m", MatchForm)):
            await pilot.press(key)
            await until(pilot, lambda page=page: isinstance(app.screen, page) and app.focused)
        await pilot.press(*"bath.csv", "f5")
        await sees(pilot, "Corrections to add")
        await pilot.press("s")
        await until(pilot, lambda: app.screen.filed)
    assert sorted(float(entry.correct(20)) for entry in Register().entries()) == pytest.approx([19.5, 20.5])
