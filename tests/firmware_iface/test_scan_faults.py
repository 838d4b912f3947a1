"""Whole scans that lose an instrument, with the default limits, on the simulated clock.

The expected readings are those of the plane put on the sheet.
"""

import math
from dataclasses import replace

import pytest

from firmware_iface import InstrumentError
from firmware_iface.virtual.grbl import BANNER
from lab.analogy import practical
from lab.analogy.bench.rig import Limits
from solver.errors import InputError

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")

POINTS = [(0.01 + 0.004 * n, 0.02) for n in range(8)]
LOUD = {"meter": "", "supply": "THE SUPPLY MAY STILL BE ON", "stage": "THE PROBE MAY STILL BE DOWN"}


@pytest.fixture
def scan(sheet, tmp_path):
    """Call `mishap` after the third reading. Returns the record, and the error if there is one."""

    def scan(bench, mishap, rig=None):
        rig, preparation = rig or bench.rig, sheet(POINTS)
        record = practical.begin(preparation, tmp_path, rig=rig)
        try:
            with practical.connect(preparation, record, rig=rig) as session:
                session.check()
                session.scan(on_reading=lambda entry: entry.point == 2 and mishap())
        except InstrumentError as error:
            return record, str(error)
        return record, ""

    return scan


def mute(bench, role, seconds=math.inf):
    end = bench.bus.now + seconds
    bench.links[role].spoil = lambda reply: reply if bench.bus.now > end else b""
    bench.muted = bench.bus.now


@pytest.mark.parametrize(
    ("role", "options"),
    [
        *(("meter", {"meter": model}) for model in ("keysight-34970a", "keithley-2700", "scpi-dmm")),
        *(("meter", {"meter": model}) for model in ("owen-mv110", "dcon", "firmata")),
        *(("supply", {"supply": model}) for model in ("rigol-dp800", "korad")),
        *(("stage", {"home": home}) for home in (False, True)),
    ],
)
def test_an_instrument_that_falls_silent_is_reported_within_15_seconds(wired, scan, role, options):
    bench = wired(**options)
    # A sheet far from the stage's zero, so that there is no time for the six seconds of the way back.
    rig = replace(bench.rig, origin=(0.25, 0.15))
    error = scan(bench, lambda: mute(bench, role), rig)[1]
    assert bench.bus.now - bench.muted < 15
    for words in (f"at {getattr(rig, role).address}:", "does not answer", "Settings tried", "Check that"):
        assert words in error
    assert error.startswith(LOUD[role]) and error.count("MAY STILL") == bool(LOUD[role])
    assert not bench.supply.output.on


def test_a_stage_near_its_zero_still_goes_back_there_after_a_silence(wired, scan):
    bench = wired()
    assert scan(bench, lambda: mute(bench, "meter"))[1]
    assert bench.stage.carriage.position == (0, 0, 0) and bench.bus.now - bench.muted < 15


def test_a_stage_that_falls_silent_is_not_given_the_whole_time_of_a_long_move(wired, sheet, tmp_path):
    bench = wired()
    rig, preparation = replace(bench.rig, origin=(1.0, 0.0)), sheet(POINTS)
    bench.links["stage"].spoil = lambda reply: b"" if bench.stage.carriage.position[0] > 50 else reply
    record = practical.begin(preparation, tmp_path, rig=rig)
    with (
        pytest.raises(InstrumentError, match="grbl"),
        practical.connect(preparation, record, rig=rig) as session,
    ):
        session.scan()
    assert bench.bus.now < 15 and bench.stage.carriage.position[0] < 200


@pytest.mark.parametrize("role", LOUD)
@pytest.mark.parametrize(("away", "limits"), [(9, Limits()), (50, Limits(reconnect_seconds=60))])
def test_an_instrument_that_comes_back_in_time_costs_no_reading(wired, scan, role, away, limits):
    bench = wired()
    record, error = scan(bench, lambda: mute(bench, role, away), replace(bench.rig, limits=limits))
    assert (error, bench.check(record), bench.stage.carriage.dragged) == ("", len(POINTS), 0)
    assert bench.stage.carriage.position == (0, 0, 0)


@pytest.mark.parametrize("banner", [BANNER.encode(), b""], ids=["announced", "unannounced"])
@pytest.mark.parametrize("home", [True, False])
def test_a_restarted_stage_homes_or_else_stops_the_scan(wired, scan, home, banner):
    def restart():
        bench.stage.power_cycle()
        bench.ports["stage"].arrived = banner

    bench = wired(home=home)
    record, error = scan(bench, restart)
    assert bench.check(record) == (len(POINTS) if home else 3)
    assert "bring the carriage back" in error if not home else not error
    assert not (bench.supply.output.on or bench.stage.carriage.dragged)


def test_a_restart_in_the_first_move_is_not_taken_for_standing_at_zero(wired, scan):
    def restart_on_arrival(reply):
        if bench.stage.carriage.position[0] == 0:
            return reply
        bench.links["stage"].spoil = lambda reply: reply
        bench.stage.power_cycle()
        return b""

    bench = wired()
    bench.links["stage"].spoil = restart_on_arrival
    record, error = scan(bench, lambda: None)
    assert "lost its position" in error and bench.check(record) == 0


def test_a_limit_switch_stops_even_a_stage_that_homes(wired, scan):
    bench = wired(home=True)
    error = scan(bench, lambda: bench.links["stage"].once(b"ok", lambda reply: b"ALARM:1\r\n"))[1]
    assert "end of its travel" in error and bench.links["stage"].heard.count(b"$H") == 1


@pytest.mark.parametrize("role", ["meter", "supply"])
def test_the_check_waits_out_a_burst_of_faults(wired, sheet, tmp_path, role):
    bench, preparation = wired(), sheet(POINTS)
    rig = replace(bench.rig, channels=replace(bench.rig.channels, hot=102))
    with practical.connect(preparation, practical.begin(preparation, tmp_path, rig=rig), rig=rig) as session:
        mute(bench, role, 7)
        assert session.check().electrodes == pytest.approx((4, 0), abs=1e-3)


@pytest.mark.parametrize(("last_heard", "seconds"), [(b"$I\n", 15), (b"$H\n", 1.5 * 730 / 50 + 15)])
def test_a_stage_is_waited_for_only_as_long_as_its_homing_could_take(wired, scan, last_heard, seconds):
    """The virtual frame has 420 + 300 + 10 mm of travel, and seeks over 1.5 times that at 50 mm/s."""
    bench = wired(home=True)
    link = bench.links["stage"]
    link.spoil = lambda reply: b"" if last_heard in link.heard else reply
    error = scan(bench, lambda: None)[1]
    assert "does not answer" in error and seconds - 15 < bench.bus.now < seconds
    assert (b"$H" in link.heard) == (last_heard == b"$H\n")


@pytest.mark.parametrize("address", ["COM3", "com3", "СОМ 3", "ASRLCOM3::INSTR"])
def test_two_instruments_cannot_share_a_port_however_it_is_spelt(wired, scan, address):
    """The third spelling is in Cyrillic."""
    bench = wired()
    meter, stage = replace(bench.rig.meter, address="COM3"), replace(bench.rig.stage, address=address)
    with pytest.raises(InputError, match=r"\[meter\] and \[stage\] are both at"):
        scan(bench, lambda: None, replace(bench.rig, meter=meter, stage=stage))
