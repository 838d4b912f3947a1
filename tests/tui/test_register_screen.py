import asyncio

from textual.widgets import Input

from lab.calibrations import Register
from tui.app import TeplolabApp
from tui.page import Words
from tui.register.screen import RegisterScreen


async def test_a_technician_converts_fits_files_and_withdraws(tmp_path):
    points = tmp_path / "points.csv"
    points.write_text("reading,reference\n0,1\n1,3\n2,5.01\n3,7\n", encoding="utf-8")
    app, register = TeplolabApp(folder=tmp_path), RegisterScreen()

    async def sees(text):
        for _attempt in range(2000):
            if text in (shown := "\n".join(words.text for words in app.screen.query(Words))):
                return
            await asyncio.sleep(0.01)
        raise AssertionError(shown)

    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(register)
        await sees("No calibration is in force")
        register.converter_fields["cold_junction"] = "25"
        await pilot.press("v", "down", "3")
        await sees("97.68")  # type K, from the ITS-90 table
        await pilot.press("0", "0")
        await sees("outside the range")
        register.fit_fields.update(file=str(points), kind="thermometer", sensor="[T1]")
        await pilot.press("escape", "n", "f5")
        await sees("Uncertainty budget")
        await pilot.press("p", "s")
        await sees("Added to the register")
        await pilot.press("escape", "escape")
        await sees("Thermometer: [T1]")
        await pilot.press("enter", "f2")
        await sees("Остаточное СКО")
        await pilot.press("escape", "ц")
        app.screen.query_one(Input).value = "ошибка"
        await pilot.press("enter")
        await sees("Действующих калибровок нет")
    assert [each.reason for each in Register().withdrawals()] == ["ошибка"]
