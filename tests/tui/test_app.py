"""What holds on every screen: language, help, the palette and a quick start."""

import subprocess
import sys

import pytest
from textual.widgets import Input, OptionList

from tests.tui.student import Student
from tests.tui.student import quick_app as quick_app
from tui.page import EmergencyKey, KeyBar
from tui.palette import Palette
from tui.widgets.dialogs import Help

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")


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
