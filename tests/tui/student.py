"""A student at the keys. The joint is the bundled plain wall, whose field is resistances in series."""

import asyncio

import pytest
from textual.widgets import OptionList

from lab.analogy.bench.survey import survey
from lab.joints.file import load_joint
from lab.records.practical import open_record
from solver.joint import bounds
from tui import recent
from tui.app import TeplolabApp
from tui.page import Words

WALL = load_joint("wall").joint
INSIDE, OUTSIDE = (WALL.environments[name] for name in (WALL.warmest, WALL.coldest))
[(BRICK, BOX)] = [(WALL.materials[r.fill], bounds(r.shape)) for r in WALL.regions if r.fill in WALL.materials]
SPAN = INSIDE.temperature - OUTSIDE.temperature
THICKNESS, HEIGHT = (high - low for low, high in zip(BOX.low, BOX.high, strict=True))
FLUX = SPAN / (INSIDE.resistance + THICKNESS / BRICK.conductivity + OUTSIDE.resistance)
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
        return "\n".join(words.text for words in self.app.screen.query(Words))

    @property
    def survey(self):
        return survey(self.app.practical.record)

    async def until(self, condition):
        for _attempt in range(2000):
            if condition():
                await self.pilot.pause()
                return
            await asyncio.sleep(0.02)
        raise AssertionError(self.text)

    async def sees(self, text):
        await self.until(lambda: text in self.text)

    async def types(self, text):
        self.app.focused.value = text
        await self.press("enter")

    async def picks(self, option):
        listing = self.app.screen.query_one(OptionList)
        listing.highlighted = listing.get_option_index(option)
        listing.focus()
        await self.press("enter")

    async def reaches_the_rig(self):
        await self.press("enter")
        await self.sees("Choose a joint")
        await self.press("end", "up", "enter")
        await self.sees("Length scale 1:")
        assert self.app.practical.joint_file.name == "wall"
        await self.press("n")
        await self.sees("Not connected")

    async def starts_measuring(self, mode):
        await self.reaches_the_rig()
        await self.picks(f"virtual-{mode}")
        await self.sees("The virtual rig is ready")
        await self.press("n")
        await self.sees("Points read")

    async def finishes(self):
        await self.press("n")
        await self.sees("Readings compared")
        await self.press("n")
        await self.sees("The practical is done")
        outcome = self.app.screen.outcome
        assert open_record(outcome.record).finished
        assert "virtual rig" in outcome.report.read_text(encoding="utf-8") or not outcome.virtual
        comparison = outcome.comparison
        assert comparison.measured == pytest.approx(
            exact_celsius(comparison.positions[:, 0]), abs=0.02 * SPAN
        )
        assert comparison.measured_flow == pytest.approx(FLUX * HEIGHT, rel=0.04)
        return outcome


@pytest.fixture(name="app")
def quick_app(tmp_path, monkeypatch):
    monkeypatch.setattr(recent, "user_state_path", lambda *names, **options: tmp_path / "state")
    monkeypatch.setattr("tui.practical.probing.BETWEEN_LOOKS", 0.02)
    return TeplolabApp("numpy", tmp_path)
