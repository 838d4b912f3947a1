import asyncio

import pytest
from textual.widgets import Input

from lab.analogy.network import Wishes
from lab.analogy.network.virtual import VirtualNetwork
from lab.joints.file import load_joint
from tui.app import TeplolabApp
from tui.practical.course import enter
from tui.practical.model_step import ModelStep
from tui.practical.network_screen import NetworkScreen
from tui.practical.run import Run
from tui.widgets.dialogs import Question

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "small_network")


@pytest.fixture
def small_network(monkeypatch):
    monkeypatch.setattr("tui.practical.network_screen.Wishes", lambda: Wishes(nodes=12))


async def until(pilot, condition):
    for _attempt in range(1500):
        await asyncio.sleep(0.05)
        if condition():
            await pilot.pause()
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
        table = screen.query_one("DataTable")
        assert [str(each.label).split(",")[0] for each in table.columns.values()][3:] == [
            "Twin",
            "U",
            "Meas.",
        ]
        assert float(table.get_row_at(0)[5]) == pytest.approx(
            screen.sitting.result.comparison.measured[0], abs=0.05
        )
        await pilot.press("escape")
        await until(pilot, lambda: app.screen is step)


async def test_a_rig_a_table_and_a_record_opened_again(tmp_path):
    app, joint_file = TeplolabApp(folder=tmp_path), load_joint("wall")
    screen = NetworkScreen(joint_file, tmp_path, "numpy")

    async def choose(key, path):
        await pilot.press(key)
        app.screen.query_one(Input).value = str(path)
        await pilot.press("enter")

    async def save(name):
        await pilot.press("r", "enter")
        await until(pilot, lambda: list(tmp_path.rglob(name)) and isinstance(app.screen, Question))
        await pilot.press("escape")

    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(screen)
        await until(pilot, lambda: screen.sitting.preparation and not screen.jobs)
        preparation = screen.sitting.preparation
        volts = 10 * preparation.twin.solution.potential
        table = tmp_path / "typed.csv"
        table.write_text("".join(f"{n};{u:.3f}\n" for n, u in enumerate(volts, 1)), encoding="utf-8")
        await choose("o", table)
        await until(pilot, lambda: screen.sitting.result and not screen.jobs)
        assert screen.sitting.result.comparison.bench_rms < 0.01
        with VirtualNetwork(preparation, 1, ()) as bench:
            (tmp_path / "rig.toml").write_text(rig_text(bench.rig), encoding="utf-8")
            await choose("g", tmp_path / "rig.toml")
            await until(pilot, lambda: screen.sitting.session and not screen.jobs)
            assert "°C: 6 V" in screen.query_one("#facts").text
            for node in range(2):
                bench.hand = preparation.points[node]
                await pilot.press("enter")
                await until(pilot, lambda: not screen.jobs)
            await save("report.html")
            await pilot.press("escape")
            await until(pilot, lambda: app.screen is not screen)
        await enter(app, screen.sitting.record.path, False)
        await until(pilot, lambda: isinstance(app.screen, NetworkScreen) and app.screen.sitting.result)
        again = app.screen.sitting
        assert again.result.comparison.readings.volts == pytest.approx(0.6 * volts[:2], abs=0.18)
        assert app.screen.heading().startswith("virtual rig") and not again.record.finished


def rig_text(rig):
    devices = {"meter": rig.meter, "supply": rig.supply}
    text = "".join(f'[{name}]\nmodel = "{d.model}"\naddress = "{d.address}"\n' for name, d in devices.items())
    text += "volts = 6\ncurrent_limit = 0.05\n"
    return text + "[channels]\nprobe = 101\nhot = 102\ncold = 103\nshunt = 103\nshunt_ohms = 10\n"
