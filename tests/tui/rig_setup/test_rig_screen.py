"""The rig screen key by key, on virtual instruments. The sheet shows half the supply's voltage."""

import contextlib

import pytest
from textual.widgets import Input

from firmware_iface import ports
from firmware_iface.virtual.bench import VirtualBench
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.server import LoopbackServer
from lab.analogy.bench.circuit import Sample
from lab.analogy.bench.rig_trial import RigTrial, Value
from lab.language import set_language
from lab.rigs.edits import with_instrument
from lab.rigs.file import load_rig, parse_rig
from tests.tui.waiting import screen_text, until
from tui.app import TeplolabApp
from tui.page import KeyBar, Words
from tui.rig_setup import panels
from tui.rig_setup.screen import RigSetup
from tui.widgets.prompt import Prompt


class Technician:
    def __init__(self, pilot, screen):
        self.pilot, self.app, self.screen = pilot, pilot.app, screen

    @property
    def text(self):
        return screen_text(self.app)

    async def until(self, condition):
        await until(self.pilot, condition)

    async def sees(self, text):
        await self.until(lambda: text in self.text)

    async def press(self, *keys):
        for key in keys:
            await self.pilot.press(key)
            await self.until(lambda: not self.screen.jobs)

    async def answer(self, text):
        await self.until(lambda: isinstance(self.app.screen, Prompt) and self.app.focused)
        self.app.screen.query_one(Input).value = text
        await self.press("enter")


@pytest.fixture
def bench(monkeypatch, tmp_path, request):
    ohms = getattr(request, "param", 500.0)
    monkeypatch.chdir(tmp_path)
    with VirtualBench(lambda channel, state: state.supply_volts / 2, lambda channel: None, ohms) as served:
        listed = [ports.LocalPort(served.addresses["keysight-34970a"], "[b]adapter")]
        monkeypatch.setattr(ports, "local_ports", lambda: listed)
        yield served


@contextlib.asynccontextmanager
async def at_the_screen(bench=None):
    screen = RigSetup()
    if bench:
        rig = screen.trial.rig
        for model, address in bench.addresses.items():
            rig = with_instrument(rig, model, address, (0.2, 0.2))
        screen.trial.change(rig)
    async with TeplolabApp().run_test(size=(80, 24)) as pilot:
        await pilot.app.push_screen(screen)
        technician = Technician(pilot, screen)
        await technician.until(lambda: not screen.jobs)
        yield technician


async def test_instruments_are_identified_watched_and_saved(bench, tmp_path):
    async with at_the_screen() as user:
        await user.press("enter")
        await user.sees("Meter: keysight-34970a")
        assert "(virtual rig)" in user.text
        await user.press("a")
        await user.answer(bench.addresses["rigol-dp800"])
        await user.sees("Supply: rigol-dp800")
        await user.press("e")
        await user.answer("supply.volts = 40")
        await user.sees("out of range")
        await user.press("p")
        await user.sees("Live values (virtual rig), 5 V ON")
        await user.sees("Probe")
        assert float(user.text.partition("Probe")[2].split()[0]) == pytest.approx(2.5, abs=0.01)
        await user.press("s")
        await user.answer("lab.toml")
        await user.press("escape")
        await user.until(lambda: user.app.screen is not user.screen)
        assert bench.state.supply_volts == 0
    assert load_rig(tmp_path / "lab.toml").modes == ("hand", "typed")


async def test_jogging_to_two_marks_registers_a_turned_sheet(bench, tmp_path):
    async with at_the_screen(bench) as user:
        await user.press("j", "left")
        await user.sees("beyond the stage's travel")
        await user.press("right", "m")
        await user.answer("0 0")
        await user.press("d", "d", "d", "up", "m")
        await user.answer("50 0")
        await user.press("s")
        await user.answer("lab.toml")
        await user.press("escape")
        assert bench.state.x == 0 and not user.screen.trial.left_astray and not user.app._notifications
    assert (bench.stage.carriage.dragged, bench.state.probe_down) == (0, False)
    assert load_rig(tmp_path / "lab.toml").on_stage((0.1, 0.005)) == pytest.approx((0.005, 0.1))


async def test_jogging_keeps_the_probe_up_and_an_emergency_stop_lifts_it_and_switches_off(bench):
    async with at_the_screen(bench) as user:
        await user.press("p", "j", "z")
        await user.sees("probe down")
        await user.press("up")
        assert (bench.state.y, bench.state.probe_down, bench.stage.carriage.dragged) == (0.01, False, 0)
        await user.press("z")
        assert bench.state.supply_volts > 0 and bench.state.probe_down
        await user.press("f9")
        await user.until(lambda: not (bench.state.supply_volts or bench.state.probe_down))
        await user.press("up")
        assert (bench.state.supply_volts, bench.state.probe_down, bench.state.y) == (0, False, 0.01)
        await user.press("e")
        await user.answer("supply.volts = 4")
        await user.sees("back to its zero")


@pytest.mark.parametrize("bench", [1.0], indirect=True)
async def test_a_short_is_told_and_switched_off(bench):
    async with at_the_screen(bench) as user:
        await user.press("p")
        await user.sees("shorted")
        assert not bench.supply.output.on


@pytest.mark.parametrize("language", ["en", "ru"])
async def test_it_fits_a_small_terminal(bench, language):
    set_language(language)
    async with at_the_screen(bench) as user:
        await user.press("p")
        await user.until(lambda: user.screen.query_one("#values", Words).text.count("\n") == 3)
        for _mode in ("ports", "jogging"):
            await user.pilot.pause()
            assert user.screen.query_one(".wide").max_scroll_y == 0
            assert user.screen.query_one(KeyBar).size.height <= 3
            await user.press("j")


def test_the_wall_logger_shows_its_sensors_in_their_units():
    """Input 105 of the virtual scanner stands at 2.5 V."""
    with LoopbackServer(VIRTUAL_MODELS["keysight-34970a"]()) as server:
        trial = RigTrial(parse_rig(load_rig("wall-logger").text.replace("COM3", server.address)))
        values = list(trial.look())
        trial.disconnect()
    assert [value.unit for value in values] == ["°C"] * 4 + ["W/m²"]
    assert values[-1].sample.value == pytest.approx(2.5 * 20000, rel=1e-3)


async def test_an_address_with_no_kind_is_given_its_forms(bench):
    async with at_the_screen() as user:
        assert "Supply: none in the rig" in user.text
        await user.press("a")
        await user.answer("127.0.0.1:38107")
        await user.sees("TCPIP0::127.0.0.1::38107::SOCKET")


async def test_a_port_that_does_not_exist_is_not_blamed_on_the_cable(bench, tmp_path):
    async with at_the_screen() as user:
        await user.press("a")
        await user.answer(str(tmp_path / "no-port"))
        await user.sees("Unknown instrument at")
        assert "such as COM3" in user.text and "null-modem" not in user.text


async def test_a_carriage_left_astray_is_told_once_before_the_screen_closes(bench):
    async with at_the_screen() as user:
        user.screen.trial.left_astray = True
        await user.press("escape")
        await user.sees("has not gone back to its zero")
        await user.press("enter")
        await user.until(lambda: user.screen not in user.app.screen_stack)


def test_live_units_are_in_the_users_language():
    set_language("ru")
    shown = panels.values([Value("q", Sample(50.0, "ok", "meter"), "W/m²")])
    set_language("en")
    assert shown.endswith("50 Вт/м²")
