import pytest

from lab.analogy import practical
from lab.calibrations import Register
from lab.joints.file import load_joint
from tests.tui.waiting import sees, until
from tui.app import TeplolabApp
from tui.calibration_bench.screen import ProceduresScreen
from tui.widgets.prompt import Prompt

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")


async def test_a_daq_calibrated_on_the_screen_leaves_the_next_practical_only_its_noise(tmp_path, few_points):
    preparation = practical.prepare(load_joint("wall"))

    def scanned(*hidden):
        record = practical.begin(preparation, tmp_path, hidden=hidden)
        with practical.connect(preparation, record) as session:
            session.check()
            session.scan()
        return practical.compare_record(preparation, record)

    perfect, before = scanned(), scanned("daq")
    app, form = TeplolabApp(folder=tmp_path), ProceduresScreen()
    async with app.run_test(size=(80, 24)) as pilot:
        form.typed.update(reference="typed")
        await app.push_screen(form)
        await pilot.press("f5")
        await sees(pilot, "in parallel")
        guide = app.screen.guide
        await pilot.press("down", "enter")
        await until(pilot, lambda: isinstance(app.screen, Prompt))
        supply = guide.station.virtual.supply
        assert supply.output.volts == 2
        await pilot.press("f9")
        await until(pilot, lambda: not supply.output.on)
        await pilot.press("2", "enter")
        await sees(pilot, "was not taken")
        await pilot.press("escape")
        form.typed.update(reference="")
        await pilot.press("f5")
        await sees(pilot, "in parallel")
        await pilot.press("a")
        await sees(pilot, "Largest error as found")
        await pilot.press("s")
        await sees(pilot, "Added to the register")
    after = scanned()
    assert not perfect.effect.uses
    assert len(Register().entries()) == len(after.effect.uses) == 3
    assert "channels 101, 102, 103" in before.warnings[-1] and not after.effect.warnings
    # The same sheet read by a perfect DAQ is the truth.
    errors = [abs(each.measured - perfect.measured).max() for each in (before, after)]
    assert errors[0] > 0.1 and errors[1] < 3 * after.effect.reading_kelvin < 0.005
    assert after.measured_flow == pytest.approx(perfect.measured_flow, rel=3 * after.effect.flow_share)
