"""Each way of taking readings. Expected values are the closed form of `plane_wall`."""

from dataclasses import replace

import pytest

from lab.analogy.bench.rig import Rig
from lab.analogy.bench.steadiness import LOOKS, Steadiness
from lab.analogy.bench.survey import survey
from lab.analogy.bench.typed_units import typed_value
from lab.analogy.practical import begin, compare_record, connect, prepare
from lab.analogy.report.readings import readings_section
from lab.joints.file import load_joint
from lab.language import set_language
from lab.table_file import typed_number
from solver.errors import InputError
from tests.lab.analogy.bench.plane_wall import FLOW, MODEL_OHMS, fraction, ideal_bench, is_safe
from tests.lab.analogy.bench.plane_wall import prepared_wall as prepared_wall

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")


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
    reveal = prepare(load_joint("window-reveal"), backend="numpy")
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


def test_a_unit_of_another_quantity_is_refused():
    with pytest.raises(InputError, match="“mA” is not a unit"):
        typed_value("probe", "4 mA")


def test_the_drift_of_the_supply_is_taken_out(wall, tmp_path):
    record = begin(wall, tmp_path, rig=Rig())
    for quantity, volts in [("cold", 0), ("hot", 10), ("probe", 4.5), ("hot", 8)]:
        record.add(1, quantity, volts, source="channel 1", point=0, at=(0.02, 0.05))
    assert survey(record).readings().volts == pytest.approx([4.0])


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
    comparison = compare_record(wall, record)
    assert comparison.max_kelvin < 0.05
    set_language("ru")
    assert readings_section(comparison).blocks[0].rows[0][-1] == "нет контакта с бумагой"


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
