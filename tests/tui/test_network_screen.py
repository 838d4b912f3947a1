from lab.joint_file import load_joint
from tui.app import TeplolabApp
from tui.dialogs import Question
from tui.practical.model_step import ModelStep
from tui.practical.network_screen import NetworkScreen
from tui.practical.run import Run


async def until(pilot, condition):
    for _attempt in range(1500):
        await pilot.pause(0.02)
        if condition():
            return
    raise AssertionError("it never came")


async def test_the_model_step_leads_to_the_template_and_to_the_network(tmp_path):
    app, run = TeplolabApp(folder=tmp_path), Run(tmp_path)
    run.choose(load_joint("wall"))
    async with app.run_test(size=(80, 24)) as pilot:
        app.practical, step = run, ModelStep(run)
        await app.push_screen(step)
        await until(pilot, lambda: run.preparation and not step.jobs)
        await pilot.press("t")
        await until(pilot, lambda: isinstance(app.screen, Question))
        await pilot.press("right", "enter")
        await until(pilot, lambda: getattr(app.screen, "heading", "") == "The template is written")
        assert {path.name for path in tmp_path.glob("*/*")} == {"template.svg", "template-readings.csv"}
        await pilot.press("escape", "w")
        await until(pilot, lambda: isinstance(app.screen, NetworkScreen) and app.screen.sitting.preparation)
        screen = app.screen
        await pilot.press("v")
        await until(pilot, lambda: screen.sitting.result and not screen.jobs)
        assert screen.heading().startswith("virtual rig") and screen.sitting.session is None
        assert "No fault is found" in screen.query_one("#facts").text
        await pilot.press("escape")
        await until(pilot, lambda: app.screen is step)
