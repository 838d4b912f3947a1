"""Whatever goes wrong at the bench, the supply ends up off and the probe up, or the user is told."""

from dataclasses import replace

import pytest

from firmware_iface.errors import InstrumentError
from lab.analogy.bench.rig import Limits, Rig
from lab.analogy.bench.survey import survey
from lab.analogy.practical import begin, compare_record, connect
from solver.errors import InputError
from solver.progress import Cancelled
from tests.lab.analogy.bench.plane_wall import ideal_bench, is_safe
from tests.lab.analogy.bench.plane_wall import prepared_wall as prepared_wall

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")


@pytest.mark.parametrize(("load_ohms", "message"), [(0.5, "shorted"), (1e9, "No current")])
def test_a_shorted_or_open_model_stops_the_run_with_the_supply_off(wall, tmp_path, load_ohms, message):
    with ideal_bench(load_ohms) as (rig, bench):
        record = begin(wall, tmp_path, rig=rig)
        with connect(wall, record, rig=rig) as session:
            with pytest.raises(InstrumentError, match=message):
                session.check()
            assert is_safe(bench)
    assert survey(record).electrodes is None


def test_a_probe_that_never_touches_stops_the_scan(wall, tmp_path):
    with ideal_bench(probe=lambda state: None) as (rig, bench):
        record = begin(wall, tmp_path, rig=rig)
        with connect(wall, record, rig=rig) as session:
            with pytest.raises(InstrumentError, match="in a row"):
                session.scan()
            assert is_safe(bench)


def test_an_emergency_stop_holds_until_the_rig_is_checked_again(wall, tmp_path):
    with ideal_bench() as (rig, bench), connect(wall, begin(wall, tmp_path, rig=rig), rig=rig) as session:
        with pytest.raises(Cancelled):
            session.scan(on_reading=lambda entry: entry.point == 3 and session.emergency_stop())
        with pytest.raises(Cancelled):
            session.read_point(4)
        assert is_safe(bench)
        assert session.check().next_point == 4
        session.scan()
        assert session.survey().pending == ()


def test_the_limit_is_set_before_the_output_goes_on(wall, tmp_path, monkeypatch):
    with ideal_bench() as (rig, bench), connect(wall, begin(wall, tmp_path, rig=rig), rig=rig) as session:
        outputs, receive = [], bench.supply.receive

        def bytewise(data):
            replies = [(receive(bytes([byte])), outputs.append(bench.supply.output))[0] for byte in data]
            return b"".join(replies)

        monkeypatch.setattr(bench.supply, "receive", bytewise)
        session.check()
    assert {output.current_limit for output in outputs if output.on} == {rig.current_limit}


@pytest.mark.parametrize("limits", [Limits(volts=9), Limits(watts=0.5)])
def test_a_setting_above_the_limits_is_refused(wall, tmp_path, limits):
    with ideal_bench() as (rig, bench), pytest.raises(InputError, match="above the rig's limit"):
        begin(wall, tmp_path, rig=replace(rig, limits=limits))


def test_a_supply_set_by_hand_above_the_limits_is_refused(wall, tmp_path):
    rig = Rig(limits=Limits(volts=12, watts=1))
    with connect(wall, begin(wall, tmp_path, rig=rig), rig=rig) as session:
        with pytest.raises(InputError, match="Turn the supply down"):
            session.type_quantity("hot", "24")
        session.type_quantity("hot", "10")
        with pytest.raises(InputError, match="2 W"):
            session.type_quantity("current", "0.2")


def test_a_knob_turned_up_in_mid_scan_switches_the_supply_off(wall, tmp_path):
    def turn_up(entry):
        bench.supply.receive(b":SOUR:VOLT 20\n")

    with ideal_bench() as (rig, bench):
        rig = replace(rig, limits=Limits(volts=12))
        with connect(wall, begin(wall, tmp_path, rig=rig), rig=rig) as session:
            with pytest.raises(InstrumentError, match="allows 12 V"):
                session.scan(on_reading=turn_up)
            assert is_safe(bench)


def impatient(rig, role, seconds):
    device = getattr(rig, role)
    quick = replace(device, link=replace(device.link, timeout=0.3))
    return replace(rig, **{role: quick}, limits=Limits(reconnect_seconds=seconds))


def unplug(monkeypatch, device):
    monkeypatch.setattr(device, "receive", lambda data: b"")


@pytest.mark.parametrize("fault", ["meter unplugged", "supply restarted"])
def test_a_scan_goes_on_after_a_dropout_with_the_drift_taken_out(wall, tmp_path, fault):
    def spoil(entry):
        if entry.point == 4 and fault == "meter unplugged":
            unplug(cable, bench.meter)
        elif entry.point == 4:
            bench.supply.receive(b"*RST\n")

    def plug_in(stage, done, total):
        if "connection lost" in stage:
            waits.append(is_safe(bench))
            cable.undo()

    def leads():
        """The contact of a clamp is worse afterwards."""
        return 0.9 if waits else 1.0

    waits = []
    with (
        ideal_bench(share=leads) as (rig, bench),
        pytest.MonkeyPatch.context() as cable,
    ):
        rig = impatient(rig, "meter", 60)
        record = begin(wall, tmp_path, rig=rig)
        with connect(wall, record, rig=rig) as session:
            session.scan(plug_in, spoil)
            assert is_safe(bench)
    assert waits and all(waits)
    good = [e.point for e in record.entries() if e.quantity == "probe" and e.value is not None]
    assert good == list(range(12))
    assert compare_record(wall, record).max_kelvin < 0.05


def test_a_meter_that_stays_away_ends_the_scan_until_the_next_check(wall, tmp_path):
    with ideal_bench() as (rig, bench), pytest.MonkeyPatch.context() as cable:
        rig = impatient(rig, "meter", 0.1)
        with connect(wall, begin(wall, tmp_path, rig=rig), rig=rig) as session:
            with pytest.raises(InstrumentError, match="keysight-34970a"):
                session.scan(on_reading=lambda entry: unplug(cable, bench.meter))
            assert is_safe(bench)
            cable.undo()
            assert session.check().next_point == 1


@pytest.mark.parametrize(
    ("role", "warning"), [("supply", "SUPPLY MAY STILL BE ON"), ("stage", "PROBE MAY STILL BE DOWN")]
)
def test_what_a_lost_link_leaves_unsafe_is_told_loudly(wall, tmp_path, monkeypatch, role, warning):
    with ideal_bench() as (rig, bench):
        rig = impatient(rig, role, 0)
        record = begin(wall, tmp_path, rig=rig)
        with pytest.raises(InstrumentError, match=warning), connect(wall, record, rig=rig) as session:
            session.read_point(0)
            unplug(monkeypatch, getattr(bench, role))
        state = bench.state
        assert (state.supply_volts > 0, state.probe_down) == (role == "supply", role == "stage")
    assert survey(record).next_point == 1


def test_a_point_beyond_the_stage_is_refused_before_a_record_is_made(wall, tmp_path):
    with ideal_bench() as (rig, bench), pytest.raises(InputError, match="cannot reach"):
        begin(wall, tmp_path, rig=replace(rig, travel=(0.3, 0.06)))
    assert list(tmp_path.iterdir()) == []
