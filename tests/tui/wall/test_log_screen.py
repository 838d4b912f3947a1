"""The screens that log a wall."""

import pytest

from lab.wall_log import Request
from tests.tui.waiting import until
from tui.app import TeplolabApp
from tui.wall.log_live import LiveScreen
from tui.wall.log_screen import LogScreen
from tui.widgets.dialogs import Question

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "own_recent_list")


async def test_a_class_logs_the_virtual_wall_on_the_screen(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test(size=(80, 24)) as pilot:
        setup = LogScreen()
        setup.request = Request(interval=3600.0, duration=3e7, speed=1e5)
        await app.push_screen(setup)
        await pilot.press("enter")
        await until(pilot, lambda: isinstance(app.screen, LiveScreen) and app.screen.snapshot.samples > 3)
        assert "virtual wall" in app.screen.query_one("#state").text
        assert "true R" not in str(app.screen.query_one("#result").content)
        await pilot.press("ctrl+q")
        assert isinstance(app.screen, Question)
        await pilot.press("escape", "escape", "right", "enter")
        await until(pilot, lambda: app.screen is setup)
        await pilot.press("escape")
        await until(pilot, lambda: app.screen.recent)
        await pilot.press("tab", "enter")
        await until(pilot, lambda: isinstance(app.screen, LiveScreen) and app.screen.snapshot.samples)
        await pilot.press("space")
        assert app.screen.measuring
        await pilot.press("f", "right", "enter")
        await until(pilot, lambda: "true R" in getattr(app.screen, "text", ""))
