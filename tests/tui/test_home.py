import asyncio
import logging

from textual.containers import Horizontal
from textual.widgets import Select

from tests.tui.waiting import until
from tui.app import TeplolabApp
from tui.home import SCREENS
from tui.page import Page


async def test_each_task_opens_its_screen_and_escape_comes_back(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await pilot.pause()
        home = app.screen
        tasks = home.query_one("#tasks")
        for name, (_module, screen) in SCREENS.items():
            tasks.highlighted = tasks.get_option_index(f"open_screen('{name}')")
            await pilot.press("enter")
            await until(pilot, lambda: app.screen is not home)
            assert type(app.screen).__name__ == screen
            await pilot.press("escape")
            assert app.screen is home, name


async def test_the_emergency_key_reaches_a_screen_under_a_dialog(tmp_path):
    calls = []

    class WithInstruments(Page):
        def halt(self):
            calls.append("halt")

        def emergency_stop(self):
            calls.append("off")

        def close(self):
            pass

    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await app.push_screen(WithInstruments())
        await pilot.press("f1", "f9")
        await until(pilot, lambda: len(calls) == 2)
        assert calls == ["halt", "off"]


async def test_a_solver_warning_is_shown(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await asyncio.to_thread(logging.getLogger("solver.multigrid.backends").warning, "no [driver]")
        await pilot.pause()
        assert [notice.message for notice in app._notifications] == ["no [driver]"]


async def test_a_drop_down_list_in_a_row_shows_all_its_options(tmp_path):
    class Form(Page):
        def body(self):
            yield Horizontal(Select.from_values("abcd", allow_blank=False, compact=True), classes="row")

    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await app.push_screen(Form())
        await pilot.press("enter")
        await pilot.pause()
        assert app.screen.query_one("SelectOverlay").size.height == 4
