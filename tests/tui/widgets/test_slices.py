"""Slices of a 3D field on the screen."""

from textual.app import App

from lab.joints.file import parse_joint
from lab.language import set_language
from solver.steady import solve_joint
from tests.tui.solid_wall import WALL
from tui.widgets.field_view import FieldView
from tui.widgets.picture import Picture


async def test_keys_choose_and_move_the_slice():
    app, view = App(), FieldView()
    async with app.run_test() as pilot:
        await app.mount(view)
        view.show(Picture(solve_joint(parse_joint(WALL), cell=0.05)))
        view.focus()
        await pilot.press("y")
        assert view.readout().startswith("y = 0.1:")
        assert "4.0 °C" in view.readout()
        await pilot.press("pageup", "pageup", "pageup", "pagedown")
        assert view.readout().startswith("y = 0.11:")
        assert "3.6 °C" in view.readout()
        view.show(Picture(solve_joint(parse_joint(WALL), cell=0.1)))
        assert view.readout().startswith("y = 0.11:")
        await pilot.press("x")
        assert view.readout().startswith("x = 0.5: 0.110;")


async def test_a_narrow_picture_cuts_no_line_and_says_how_to_reach_its_keys():
    set_language("ru")
    app, view = App(), FieldView()
    async with app.run_test(size=(38, 12)) as pilot:
        await app.mount(view)
        view.show(Picture(solve_joint(parse_joint(WALL), cell=0.05)))
        app.set_focus(None)
        await pilot.pause()
        assert "Tab, затем X Y Z: сечение" in view.render_line(10).text
        await pilot.press("tab", "y")
        assert view.render_line(10).text.rstrip().endswith("PgDn: сечение · ×1")
        assert view.render_line(11).text.rstrip().endswith(("°C", "(расч.)"))
