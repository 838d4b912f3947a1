"""A student at the keys. The joint is the bundled plain wall, whose field is resistances in series."""

import asyncio

import pytest
from textual.widgets import OptionList

from lab.analogy import practical
from lab.joints.file import load_joint
from solver.joint import bounds
from tests.tui import waiting
from tui import recent
from tui.app import TeplolabApp
from tui.practical.rig_step import RigStep
from tui.practical.run import Run

WALL = load_joint("wall").joint
INSIDE, OUTSIDE = (WALL.environments[name] for name in (WALL.warmest, WALL.coldest))
[(BRICK, BOX)] = [(WALL.materials[r.fill], bounds(r.shape)) for r in WALL.regions if r.fill in WALL.materials]
SPAN = INSIDE.temperature - OUTSIDE.temperature
THICKNESS, HEIGHT = (high - low for low, high in zip(BOX.low, BOX.high, strict=True))
FLUX = SPAN / (INSIDE.resistance + THICKNESS / BRICK.conductivity + OUTSIDE.resistance)
QUIET_TURNS, MOST_TURNS = 8, 300
RIG_FILE = """
meter = {{ model = "{rig.meter.model}", address = "{rig.meter.address}" }}
supply = {{ model = "{rig.supply.model}", address = "{rig.supply.address}", volts = 10, current_limit = 0.1 }}
[channels]
probe = {rig.channels.probe}
hot = {rig.channels.hot}
shunt = {rig.channels.shunt}
shunt_ohms = {rig.shunt_ohms}
strip = {rig.channels.strip}
strip_squares = {rig.strip_squares}
"""


def exact_celsius(x):
    return OUTSIDE.temperature + FLUX * (OUTSIDE.resistance + (x - BOX.low[0]) / BRICK.conductivity)


class Student:
    def __init__(self, pilot):
        self.pilot, self.app, self.press = pilot, pilot.app, pilot.press

    @property
    def text(self):
        return waiting.screen_text(self.app)

    @property
    def survey(self):
        return self.app.practical.survey

    async def until(self, condition):
        await waiting.until(self.pilot, condition)

    async def sees(self, text):
        await waiting.sees(self.pilot, text)

    async def types(self, text):
        self.app.focused.value = text
        await self.press("enter")

    async def picks(self, option):
        listing = self.app.screen.query_one(OptionList)
        listing.highlighted = listing.get_option_index(option)
        listing.focus()
        await self.press("enter")

    async def stands_at_the_rig(self):
        """Skips the first two steps, which one test takes key by key."""
        run = self.app.practical = Run(self.app.folder)
        run.choose(load_joint("wall"))
        run.prepare("numpy")
        await self.app.push_screen(RigStep(run))

    async def connects(self, mode):
        await self.picks(f"virtual-{mode}")
        await self.sees("The virtual rig is ready")

    async def starts_measuring(self, mode):
        await self.stands_at_the_rig()
        await self.connects(mode)
        await self.press("n")
        await self.sees("Points read")

    async def scans(self):
        await self.sees("Every point has a reading")
        await self.until(lambda: not self.app.screen.jobs)

    async def resumes(self, record):
        """From the home screen's list."""
        await self.until(lambda: self.app.screen.recent)
        await self.press("tab", "enter")
        await self.sees("Enter connects again")
        assert self.survey.record.path == record.path

    def has_measured_the_wall(self):
        """The comparison from the record as it is on the disk, checked against the closed form."""
        run = self.app.practical
        comparison = practical.compare_record(run.preparation, run.record)
        exact = exact_celsius(comparison.positions[:, 0])
        assert comparison.measured == pytest.approx(exact, abs=0.02 * SPAN)
        assert comparison.measured_flow == pytest.approx(FLUX * HEIGHT, rel=0.04)
        return comparison


async def messages_handled(app):
    """A key reaches a button, and closes its dialog, through many queues; the next key must not overtake it.

    This counts turns of the event loop, since a busy machine may fit few of them into any given time.
    """
    quiet = 0
    for _turn in range(MOST_TURNS):
        await asyncio.sleep(0)
        nodes = (node for screen in app.screen_stack for node in screen.walk_children(with_self=True))
        quiet = 0 if any(node.message_queue_size for node in (app, *nodes)) else quiet + 1
        if quiet == QUIET_TURNS:
            return


@pytest.fixture(name="app")
def quick_app(tmp_path, monkeypatch):
    monkeypatch.setattr(recent, "user_state_path", lambda *names, **options: tmp_path / "state")
    monkeypatch.setattr("tui.practical.probing.BETWEEN_LOOKS", 0.02)
    app = TeplolabApp("numpy", tmp_path)
    # After each key, Textual's pilot would wait up to two seconds for the bench's thread to fall idle.
    for module in ("textual.app", "textual.pilot"):
        monkeypatch.setattr(f"{module}.wait_for_idle", lambda *limits: messages_handled(app))
    return app
