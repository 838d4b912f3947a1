"""Expected values are the closed form for a plane wall: 0.1 + 0.8 + 0.1 m²·K/W under 40 K passes 40 W/m²."""

import contextlib
from dataclasses import replace

import pytest

from firmware_iface.errors import InstrumentError
from firmware_iface.virtual.bench import VirtualBench
from lab.analogy.bench.rig import Channels, Device, Limits, Rig
from lab.analogy.bench.steadiness import LOOKS, Steadiness
from lab.analogy.bench.survey import survey
from lab.analogy.practical import begin, compare_record, connect, prepare
from lab.joints.file import JointFile, load_joint, parse_joint
from lab.table_file import typed_number
from solver.errors import InputError
from solver.progress import Cancelled

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")

WALL = """
materials.brick = { conductivity = 0.5 }
environments.inside = { temperature = 20, h = 10 }
environments.outside = { temperature = -20, h = 10 }
regions = [
  { fill = "inside", box = [[-0.1, 0], [0, 1]] },
  { fill = "brick", box = [[0, 0], [0.4, 1]] },
  { fill = "outside", box = [[0.4, 0], [0.5, 1]] },
]
"""
FLOW, MODEL_OHMS = 40.0, 1000.0  # on paper of 2000 ohms a square


def fraction(x):
    return 0.9 - 20 * x


@pytest.fixture(scope="module")
def wall():
    preparation = prepare(JointFile("wall", WALL, parse_joint(WALL)), length_scale=10)
    points = tuple((x, y) for y in (0.01, 0.05, 0.09) for x in (0.0, 0.01, 0.02, 0.04))
    return replace(preparation, points=points)


@contextlib.contextmanager
def ideal_bench(load_ohms=MODEL_OHMS, probe=lambda state: state.supply_volts * fraction(state.x), share=None):
    """A perfect sheet that stands in for a real rig. `share()` of the supply's voltage reaches it."""

    def volts(channel, state):
        state = replace(state, supply_volts=state.supply_volts * (share() if share else 1))
        return probe(state) if channel == 101 else state.supply_volts

    with VirtualBench(volts=volts, ohms=lambda channel: 20000.0, load_ohms=load_ohms, seed=0) as bench:
        devices = (
            Device(model, bench.addresses[model]) for model in ("keysight-34970a", "rigol-dp800", "grbl")
        )
        yield Rig(*devices, Channels(probe=101, hot=102, strip=104), strip_squares=10), bench


def is_safe(bench):
    return bench.state.supply_volts == 0 and not bench.state.probe_down


@pytest.mark.parametrize("mode", ["stage", "pins"])
def test_the_virtual_rig_scans_by_itself(wall, tmp_path, mode):
    record = begin(wall, tmp_path, mode=mode, seed=5)
    shown = []
    with connect(wall, record) as session:
        assert session.check().missing == ()
        session.scan(on_reading=lambda entry: shown.append(entry in record.entries()))
    comparison = compare_record(wall, record)
    assert shown == [True] * 12
    assert comparison.readings.virtual
    assert 0 < comparison.rms_kelvin < 0.02 * 40
    assert comparison.measured_flow == pytest.approx(FLOW, rel=0.04)
    assert {role for role, identity in record.instruments()} >= {"meter", "supply"}


def test_the_coldest_inner_point_is_probed_where_it_ends_the_surface(tmp_path):
    """On a reveal it lies against the frame. The expected value is the thermal field's."""
    reveal = prepare(load_joint("window-reveal"))
    record = begin(reveal, tmp_path, mode="pins")
    with connect(reveal, record) as session:
        session.check()
        session.scan()
    comparison = compare_record(reveal, record)
    assert comparison.coldest_measured == pytest.approx(comparison.coldest_computed, abs=1.5)
    assert "coldest place" not in "".join(comparison.warnings)
    for entry in survey(record).probes.values():
        if comparison.computed[entry.point] < comparison.coldest_computed + 2:
            record.undo(entry)
    assert "coldest place" in "".join(compare_record(reveal, record).warnings)


def test_a_hand_probe_gives_one_reading_each_time_it_comes_to_rest(wall, tmp_path):
    record = begin(wall, tmp_path, mode="hand")
    with connect(wall, record) as session:
        session.check()
        assert not any(session.poll(0).entry for look in range(2 * LOOKS))
        for index, at in enumerate(record.points):
            session.place_probe(at)
            for look in range(2 * LOOKS + 1):
                session.poll(session.survey().next_point)
                assert len(session.survey().probes) == index + (look >= LOOKS - 1)
    assert compare_record(wall, record).rms_kelvin < 0.02 * 40


def test_a_sliding_probe_is_not_steady():
    steadiness = Steadiness()
    assert not any(steadiness.feed(0.015 * step, 0.02) for step in range(20))


def test_an_isotherm_is_traced_only_where_the_probe_finds_its_voltage(wall, tmp_path):
    with ideal_bench(probe=lambda state: shown) as (rig, bench):
        record = begin(wall, tmp_path, mode="hand", rig=rig)
        with connect(wall, record, rig=rig) as session:
            session.check()
            assert session.isotherm_volts(0) == pytest.approx(5, abs=0.01)
            shown = 7.0
            with pytest.raises(InputError, match="Move the probe"):
                session.trace(0, (0.01, 0.05))
            shown = 5.0
            with pytest.raises(InputError, match="off the wall"):
                session.trace(0, (0.5, 0.05))
            for y in (0.01, 0.04, 0.07, 0.09):
                session.trace(0, (0.02, y))
    [line] = compare_record(wall, record).isolines
    assert line.temperature == pytest.approx(0, abs=0.05)


def test_typed_values_with_a_slip_measured_again_and_undone(wall, tmp_path):
    record = begin(wall, tmp_path, rig=Rig())
    with connect(wall, record) as session:
        typed = {"hot": "10", "cold": "0", "current": "0,01", "sheet_resistance": "2e3"}
        for quantity in session.check().missing:
            session.type_quantity(quantity, typed[quantity])
        for index, at in enumerate(record.points):
            session.type_point(index, f"{10 * fraction(at[0]):.3f}".replace(".", ","))
        with pytest.raises(InputError, match="not between the electrodes"):
            session.type_point(0, "90")
        session.type_point(0, "1")
        assert session.survey().probes[0].value == 1
        assert session.undo().value == 1
    assert [(e.value, e.undone) for e in record.entries() if e.point == 0] == [(9, False), (1, True)]
    comparison = compare_record(wall, record)
    assert not record.virtual
    assert comparison.max_kelvin < 0.01
    assert comparison.measured_flow == pytest.approx(FLOW)


@pytest.mark.parametrize("text", ["", "nan", "inf", "1,2,3", "1_0", "4 5", "1e999"])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(InputError):
        typed_number(text)


def test_the_drift_of_the_supply_is_taken_out(wall, tmp_path):
    record = begin(wall, tmp_path, rig=Rig())
    for quantity, volts in [("cold", 0), ("hot", 10), ("probe", 4.5), ("hot", 8)]:
        record.add(1, quantity, volts, source="channel 1", point=0, at=(0.02, 0.05))
    assert survey(record).readings().volts == pytest.approx([4.0])


@pytest.mark.parametrize(("load_ohms", "message"), [(0.5, "shorted"), (1e9, "No current")])
def test_a_shorted_or_open_model_stops_the_run_with_the_supply_off(wall, tmp_path, load_ohms, message):
    with ideal_bench(load_ohms) as (rig, bench):
        record = begin(wall, tmp_path, rig=rig)
        with connect(wall, record, rig=rig) as session:
            with pytest.raises(InstrumentError, match=message):
                session.check()
            assert is_safe(bench)
    assert survey(record).electrodes is None


def test_a_point_without_contact_is_a_gap_and_never_zero(wall, tmp_path):
    def probe(state):
        return 0.0 if state.x < 0.001 and state.y < 0.02 else state.supply_volts * fraction(state.x)

    with ideal_bench(probe=probe) as (rig, bench):
        record = begin(wall, tmp_path, rig=rig)
        with connect(wall, record, rig=rig) as session:
            session.check()
            session.scan()
            assert is_safe(bench)
    assert (survey(record).pending, survey(record).probes[0].status) == ((0,), "no-contact")
    assert compare_record(wall, record).max_kelvin < 0.05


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


def test_a_turned_sheet_is_scanned_through_a_divider_and_never_scraped(wall, tmp_path):
    """A quarter turn takes the model's x to the stage's y."""
    with ideal_bench(probe=lambda state: state.supply_volts * fraction(state.y - 0.03) / 4) as (rig, bench):
        rig = replace(rig, origin=(0.1, 0.03), rotation=90, travel=(0.1, 0.1), dividers=((101, 4),))
        record = begin(wall, tmp_path, rig=rig)
        with connect(wall, record, rig=rig) as session:
            session.scan()
        assert bench.stage.carriage.dragged == 0
    comparison = compare_record(wall, record)
    assert (survey(record).pending, comparison.readings.virtual) == ((), True)
    assert comparison.max_kelvin < 0.05


def test_a_real_record_takes_no_readings_from_virtual_instruments(wall, tmp_path):
    with ideal_bench() as (rig, bench):
        record = begin(wall, tmp_path, rig=rig)
        record.begin_sitting("stage", "", {"meter": "HEWLETT-PACKARD,34970A,0,13-2-2"})
        with pytest.raises(InputError, match="cannot share"):
            connect(wall, record, rig=rig)
    assert not record.simulated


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


@pytest.mark.parametrize(("first", "mends_slip"), [(10, False), (8, True)])
def test_a_voltage_typed_in_a_later_sitting_is_a_new_setting_or_mends_a_slip(
    wall, tmp_path, first, mends_slip
):
    """The supply gave `first` volts while 10 was typed, and gives 8 now."""
    record = begin(wall, tmp_path, rig=Rig())
    with connect(wall, record) as session:
        typed = {"hot": 10, "cold": 0, "current": first / MODEL_OHMS, "sheet_resistance": 2000}
        for quantity, value in typed.items():
            session.type_quantity(quantity, str(value))
        session.type_point(1, str(first * fraction(record.points[1][0])))
    with connect(wall, record) as session:
        session.type_quantity("hot", "8", mends_slip=mends_slip)
        session.type_point(2, str(8 * fraction(record.points[2][0])))
    comparison = compare_record(wall, record)
    assert comparison.max_kelvin < 0.01
    assert comparison.measured_flow == pytest.approx(FLOW)


def test_milliamperes_and_kilohms_are_pointed_out(wall, tmp_path):
    record = begin(wall, tmp_path, rig=Rig())
    with connect(wall, record) as session:
        for quantity, text in {"hot": "10", "cold": "0", "current": "0.01", "sheet_resistance": "2"}.items():
            session.type_quantity(quantity, text)
        with pytest.raises(InputError, match="in amperes"):
            session.type_quantity("current", "10")
        session.type_point(0, "9")
    assert "not kilohms" in "".join(compare_record(wall, record).warnings)
