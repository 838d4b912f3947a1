import asyncio
import logging

import pytest

from tui.app import TeplolabApp
from tui.page import Page


async def until(pilot, condition):
    async with asyncio.timeout(60):
        while not condition():
            await pilot.pause(0.05)
    await pilot.pause()


@pytest.mark.parametrize(("steps", "screen"), [(2, "TransientScreen"), (3, "RigSetup")])
async def test_a_task_opens_its_screen(tmp_path, steps, screen):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await pilot.pause()
        await pilot.press(*["down"] * steps, "enter")
        await until(pilot, lambda: type(app.screen).__name__ != "Home")
        assert type(app.screen).__name__ == screen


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
