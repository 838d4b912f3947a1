from datetime import datetime

import pytest

from lab.insitu import Zone
from tests.tui.steady_log import steady_log
from tests.tui.waiting import sees
from tui.app import TeplolabApp
from tui.wall.analysis_result import ResultScreen
from tui.wall.analysis_screen import AnalysisScreen
from tui.wall.analysis_state import Choices

pytest_plugins = ["tests.economies"]


async def test_the_screen_asks_and_analyses(tmp_path):
    log = steady_log(tmp_path / "log.csv", "q (mV),A (°C),B (°C),C (°C)", "0.5,20,18,-2")
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test(size=(80, 24)) as pilot:

        async def on(screen, *keys):
            for _attempt in range(300):
                await pilot.pause(0.02)
                if type(app.screen).__name__ == screen and (
                    screen != "AnalysisScreen" or app.screen.choices.log
                ):
                    break
            await pilot.press(*keys)

        await app.push_screen(AnalysisScreen(log))
        await on("Pick", "enter")
        await sees(pilot, "GUESS: A → Inner surface; C → Outer surface")
        await on("AnalysisScreen", "down", "down", "down", "enter")
        await on("Pick", "down", "down", "enter")
        await on("AnalysisScreen", "home", "enter")
        await on("Pick", "enter")
        await on("Prompt", "5", "0", "enter")
        await on("ResultScreen", "right")
        assert isinstance(app.screen, ResultScreen)
        assert app.screen.analysis.log.start == datetime(2025, 2, 3)
        assert app.screen.analysis.results[0].average.value == pytest.approx(2)


def test_a_zone_added_after_a_removal_has_a_name_of_its_own():
    choices = Choices(zones=[Zone()])
    choices.add_zone()
    choices.current = 0
    choices.remove_zone()
    choices.add_zone()
    assert [zone.name for zone in choices.zones] == ["Zone 2", "Zone 1"]
