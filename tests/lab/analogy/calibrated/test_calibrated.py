import contextlib
import sqlite3
from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import pytest

from calibration import Budget, Model, Paper
from lab.analogy import practical
from lab.analogy.calibrated.report import calibration_sections
from lab.analogy.comparing.file_comparison import Conditions, compare_file
from lab.calibration_bench import Guide, Request
from lab.calibrations import Kind, Register, Subject, fitted_entry, paper_entry
from lab.joints.file import load_joint
from lab.rigs.file import parse_rig
from solver.errors import InputError

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed", "few_points")

HANDHELD = '[meter]\nmodel = "manual"\nname = "M1"\n[sheet]\nroll = "A"\nroll_direction = "{}"\n'


def scanned(folder, joint, hidden=()):
    preparation = practical.prepare(load_joint(joint))
    record = practical.begin(preparation, folder, hidden=hidden)
    with practical.connect(preparation, record) as session:
        session.check()
        session.scan()
    return practical.compare_record(preparation, record)


def test_the_calibrated_probe_and_paper_are_those_of_the_next_practical(tmp_path):
    before = scanned(tmp_path, "corner", ("probe", "paper"))
    assert "the probe's loading; the roll “VIRTUAL-0”" in before.warnings[-1]
    for name in ("probe", "paper"):
        with Guide.start(Request(name)) as guide:
            for step in guide.pending:
                guide.measure(step)
                guide.keep()
            guide.file()
    after, roll = scanned(tmp_path, "corner"), guide.result().values["anisotropy"]["value"]
    assert after.bench_rms < before.bench_rms / 2
    assert after.effect.anisotropy == pytest.approx(1 / roll) and not after.effect.warnings
    assert after.measured_flow == pytest.approx(after.twin.heat_flow, rel=0.02)
    assert 0 < after.effect.twin_kelvin < 0.1 and len(calibration_sections(after)) == 1


def typed_wall(folder, direction="x"):
    """The twin's own potentials, through a probe that loses 1 % and a meter 2 % high and 0.1 V up."""
    preparation = practical.prepare(load_joint("wall"))
    record = practical.begin(preparation, folder, rig=parse_rig(HANDHELD.format(direction)))
    with practical.connect(preparation, record) as session:
        session.check()
        for quantity, text in (("hot", "10.3"), ("cold", "0"), ("current", "0.01")):
            session.type_quantity(quantity, text)
        for point, share in enumerate(preparation.twin.fraction(record.points)):
            session.type_point(point, f"{10 * share / 1.01 * 1.02 + 0.1:.6f}")
    return preparation, record


def file_meter(gain, top=10.0, **fields):
    true = np.linspace(0, top, 4)
    subject, budget = Subject(Kind.CHANNEL, "M1"), Budget(reference_relative=0.01)
    return Register().add(fitted_entry(subject, gain * true + 0.1, true, budget=budget, **fields))


def test_typed_values_are_corrected_and_a_recalibration_leaves_the_record_alone(tmp_path):
    file_meter(1.02)
    loading = Budget(reference_relative=0.002)
    Register().add(
        fitted_entry(Subject(Kind.PROBE, "M1"), [5, 10], [5.05, 10.1], Model.PROPORTIONAL, budget=loading)
    )
    Register().add(paper_entry(Subject(Kind.PAPER, "A"), Paper((1600.0,), (2500.0,))))
    preparation, record = typed_wall(tmp_path, "y")
    first = practical.compare_record(preparation, record)
    assert first.readings.volts == pytest.approx(10 * preparation.twin.fraction(record.points), abs=1e-5)
    assert (first.effect.anisotropy, first.sheet_resistance) == pytest.approx((2500 / 1600, 2000))
    # The reference's 1 % is common to the probe and the electrode, and cancels. The loading's 0.2 % stays.
    assert first.meter_uncertainty == pytest.approx(
        0.002 * np.sqrt(np.mean(first.readings.volts**2)), rel=1e-3
    )
    # The hot electrode's 1 %, and the mean of two strips of 1 % each.
    assert first.effect.flow_share == pytest.approx(np.hypot(0.01, 0.01 / np.sqrt(2)), rel=1e-3)
    file_meter(1.1)
    Register().add(paper_entry(Subject(Kind.PAPER, "A"), Paper((1000.0,), (1000.0,))))
    again = practical.compare_record(*practical.reopen(record.path))
    assert again.effect.summary() == first.effect.summary()
    assert (again.rms_kelvin, again.bench_rms) == (first.rms_kelvin, first.bench_rms)


def test_missing_overdue_and_out_of_range_calibrations_are_told(tmp_path):
    file_meter(1.02, top=5.0, made=datetime(2020, 1, 1, tzinfo=UTC), due=date(2021, 1, 1))
    told = "\n".join(practical.compare_record(*typed_wall(tmp_path)).warnings)
    assert "for: the probe's loading; the roll “A”." in told
    assert "due again on 2021-01-01" in told and "outside its range" in told


def test_the_sample_record_with_calibrations_gives_its_result(tmp_path):
    """Its roll has 1600 Ω along and 2500 Ω across, and the register here is empty."""
    path, samples = tmp_path / "record.sqlite", Path(__file__).parents[2] / "records"
    with contextlib.closing(sqlite3.connect(path)) as database:
        for name in ("record-format-1.sql", "record-calibrations.sql"):
            database.executescript((samples / name).read_text(encoding="utf-8"))
    comparison = practical.compare_record(*practical.reopen(path))
    assert comparison.effect.anisotropy == pytest.approx(0.64) and comparison.max_kelvin < 0.01


def test_compare_takes_the_paper(command, tmp_path):
    """Across a plane wall and its films the current runs along one axis, so it changes by √(Rx/Ry)."""
    preparation = practical.prepare(load_joint("wall"))
    rows = zip(preparation.points, preparation.twin.fraction(preparation.points), strict=True)
    readings = tmp_path / "readings.csv"
    readings.write_text("x (m),y (m),U\n" + "".join(f"{x},{y},{10 * u}\n" for (x, y), u in rows), "utf-8")
    Register().add(paper_entry(Subject(Kind.PAPER, "A"), Paper((1600.0,), (2500.0,))))
    found = compare_file(preparation.model.joint, readings, None, Conditions(roll="a", roll_direction="x"))
    change = found.twin.shape_factor / preparation.twin.shape_factor
    assert max(change, 1 / change) == pytest.approx(1.25, rel=0.01)
    for words in (("--roll", "B", "--roll-direction", "x"), ("--roll", "A"), ("--anisotropy", "12")):
        assert command("compare", "wall", readings, *words).returncode == 2


def test_a_roll_needs_its_direction():
    with pytest.raises(InputError, match="roll_direction"):
        parse_rig('[sheet]\nroll = "A"')
