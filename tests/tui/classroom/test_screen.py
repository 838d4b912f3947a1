"""The screen that prepares and marks a class."""

import pytest
from textual.widgets import Input

from lab.classroom import issuing, load_class
from tests.lab.classroom.class_of_two import fill
from tests.lab.classroom.class_of_two import issued_class as issued_class
from tests.lab.classroom.class_of_two import unprinted_handouts as unprinted_handouts
from tests.tui.waiting import sees
from tui.app import TeplolabApp
from tui.classroom.screen import ClassScreen


async def test_the_screen_makes_stops_reweighs_and_marks(issued, tmp_path, unprinted):
    app, screen = TeplolabApp(folder=tmp_path), ClassScreen()
    (tmp_path / "roster.csv").write_text("Student 1\n", encoding="utf-8")
    fill(issued, issued.classroom.students[0], tmp_path / "in" / "a.xlsx")

    async def enter(text):
        await pilot.press("enter")
        app.screen.query_one(Input).value = str(text)
        await pilot.press("enter")

    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(screen)
        await enter(tmp_path / "roster.csv")
        await sees(pilot, "Students: 1")
        await sees(pilot, "Give each group")
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(issuing, "write_template", lambda *given, **options: screen.action_back())
            await pilot.press("end", "up", "up", "up", "enter")
            await sees(pilot, "Stopped")
        await pilot.press("enter")
        await sees(pilot, "For the students (1)")
        await pilot.press("end", "up", "enter")
        await enter("0")
        await pilot.press("escape")  # at the tolerance, which cancels the weight too
        await pilot.pause()
        assert load_class(screen.settings.folder).scheme.rules["coverage"].weight > 0
        await enter("0")
        await pilot.press("enter")
        await pilot.pause()
        await pilot.press("escape", "end")
        await enter(tmp_path / "in")
        await sees(pilot, "grade 4, 82 %")  # 14 points for the answers, and none of the 3 left for readings
    assert load_class(screen.settings.folder).scheme.rules["coverage"].weight == 0
