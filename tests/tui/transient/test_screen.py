from dataclasses import replace

from lab.transient.scenario_file import example_names, load_scenario
from tui.app import TeplolabApp
from tui.transient.screen import HistoryScreen, TransientScreen
from tui.transient.time_slider import TimeSlider
from tui.widgets.field_view import FieldView

pytest_plugins = ["tests.economies"]


async def test_the_slider_moves_through_a_bundled_scenario(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(TransientScreen())
        await pilot.press(*["down"] * example_names().index("summer-wall"), "enter")
        await app.workers.wait_for_complete()
        await pilot.pause()
        view, slider = app.screen.query_one(FieldView), app.screen.query_one(TimeSlider)
        assert slider.label == "0 hr" and "24.0 °C" in view.readout()
        await pilot.press("end")
        assert slider.label == "120 hr" and "24.0 °C" not in view.readout()
        await pilot.press("left")
        assert slider.label == "119.5 hr"
        await pilot.click(TimeSlider, offset=(45, 0))
        assert slider.label == "60 hr"


async def test_a_refused_run_says_why_on_the_screen(tmp_path):
    app = TeplolabApp(folder=tmp_path)
    async with app.run_test() as pilot:
        await app.push_screen(HistoryScreen(replace(load_scenario("summer-wall"), step=1e-6)))
        await app.workers.wait_for_complete()
        await pilot.press("right", "space")
        assert "the limit is" in app.screen.query_one("#status").text
