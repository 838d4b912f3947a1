import contextlib
import json
import sqlite3
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import pytest

from calibration import Paper, Tolerance
from lab.calibrations import (
    Entry,
    Kind,
    Register,
    Subject,
    as_found,
    as_left,
    cautions,
    export_register,
    fitted_entry,
    import_register,
    in_force,
    paper_entry,
)
from lab.calibrations.history import drift, history_of, standings
from solver.errors import InputError

SAMPLES = Path(__file__).parent
CHANNEL = Subject(Kind.CHANNEL, instrument="KEITHLEY,MODEL 2700,1234,B09", channel=101)
VOLTS = np.arange(5.0)


def in_year(year):
    return datetime(year, 6, 1, 12, tzinfo=UTC)


def reading_high(offset, year=2020, subject=CHANNEL, **fields):
    return fitted_entry(subject, VOLTS + offset, VOLTS, made=in_year(year), **fields)


def test_the_entry_in_force_follows_the_date_and_a_withdrawal():
    assert in_force(CHANNEL) is None and not Register().path.exists()
    later, earlier = (Register().add(reading_high(0.01, year)) for year in (2022, 2020))
    assert [in_force(CHANNEL, in_year(year)) for year in (2019, 2021, 2023)] == [None, earlier, later]
    Register().withdraw(later.short_id, "wrong reference")
    assert in_force(CHANNEL) == earlier
    assert [each.status for each in standings(Register())] == ["withdrawn", "in-force"]


def test_an_entry_applies_to_its_own_subject_only():
    named = Subject(Kind.THERMOMETER, "ТХА-1")
    simulated = replace(CHANNEL, instrument="KEITHLEY,MODEL 2700,VIRTUAL,B09")
    Register().add_all([reading_high(0.01, subject=each) for each in (CHANNEL, named)])
    Register().add(reading_high(0.5, subject=replace(simulated, sensor="plate")))
    assert in_force(replace(CHANNEL, instrument="KEITHLEY,MODEL 2700,1234,B10"))
    assert in_force(Subject(Kind.THERMOMETER, "txa-1", "any meter", 3))
    assert in_force(simulated).virtual
    strangers = [
        replace(CHANNEL, instrument="KEITHLEY,MODEL 2700,1235,B09"),
        replace(CHANNEL, channel=102),
        replace(CHANNEL, kind=Kind.PROBE),
        replace(named, virtual=True),
        Subject(Kind.CHANNEL, "plate"),
    ]
    assert [*map(in_force, strangers), in_force(CHANNEL, unit="ohm")] == [None] * 6


def test_as_found_uses_the_earlier_correction_and_drift_is_the_change():
    first = Register().add(reading_high(0.01, 2020))
    second = Register().add(reading_high(0.04, 2021, tolerance=Tolerance(0.02)))
    assert as_found(first).errors == pytest.approx([0.01] * 5)
    assert as_found(second).errors == pytest.approx([0.03] * 5)
    assert (as_found(second).decision, as_left(second).decision, second.follows) == ("fail", "pass", first.id)
    changes = drift(second, history_of(second, standings(Register())))
    assert changes.days == (0, 365) and changes.traces[1].changes == pytest.approx((0, -0.03))


def test_cautions():
    entry = reading_high(0.01, due=date(2021, 6, 1))
    assert cautions(CHANNEL, entry, in_year(2020), raw=[0, 4.02, np.nan]) == []
    assert "no calibration" in cautions(CHANNEL, None)[0]
    overdue, outside = cautions(CHANNEL, entry, in_year(2022), raw=[1, 5, -1])
    assert "due again on 2021-06-01" in overdue and "4.01 V: 2" in outside


def test_a_copy_in_json_corrects_alike_and_keeps_the_samples():
    entry = Register().add(reading_high(0.01, raw={"samples": np.array([1.5, np.nan])}))
    copy = Entry.from_json(json.loads(json.dumps(entry.to_json(), allow_nan=False)))
    assert copy == entry == Register().find(entry.short_id)
    assert copy.raw == {"samples": [1.5, None]} and float(copy.correct(2.01)) == pytest.approx(2)


@pytest.mark.parametrize(
    "change",
    [{"readings": [1]}, {"made": "soon"}, {"correction": None}, {"subject": 3}, {"references": ["1"] * 5}],
)
def test_a_damaged_copy_is_refused(change):
    with pytest.raises(InputError, match="damaged"):
        Entry.from_json(reading_high(0.01).to_json() | change)


def test_two_registers_merge_once_and_an_edit_is_refused(tmp_path):
    one, two, file = Register(tmp_path / "1"), Register(tmp_path / "2"), tmp_path / "export.json"
    one.withdraw(one.add(reading_high(0.01)).id, "mistaken")
    two.add(paper_entry(Subject(Kind.PAPER, "рулон 1"), Paper((5000.0,), (5500.0,))))
    export_register(one, file)
    with pytest.raises(InputError, match="Import it first"):
        export_register(two, file)
    assert [import_register(two, file) for _time in range(2)] == [(2, 0), (0, 2)]
    export_register(two, file)
    assert import_register(one, file) == (1, 2)
    assert one.entries(raw=True) == two.entries(raw=True) and one.withdrawals() == two.withdrawals()
    file.write_text(file.read_text(encoding="utf-8").replace("5500", "5600"), encoding="utf-8")
    with pytest.raises(InputError, match="edited"):
        import_register(one, file)


def test_the_file_only_grows_and_a_newer_format_is_refused():
    entry = Register().add(reading_high(0.01))
    with contextlib.closing(sqlite3.connect(Register().path)) as database:
        for statement in ("DELETE FROM entries", "UPDATE entries SET raw = ''"):
            with pytest.raises(sqlite3.IntegrityError):
                database.execute(statement)
        database.rollback()
        database.execute("PRAGMA user_version = 2")
    for reading in (Register().entries, lambda: Entry.from_json(entry.to_json() | {"format": 2})):
        with pytest.raises(InputError, match="newer teplolab"):
            reading()


def test_format_1_is_still_read(tmp_path):
    """The samples hold a virtual channel that reads 0.01 V high, a withdrawn one, and a roll of paper."""
    stored, imported = Register(tmp_path / "stored"), Register(tmp_path / "imported")
    with contextlib.closing(sqlite3.connect(stored.path)) as database:
        database.executescript((SAMPLES / "register-format-1.sql").read_text(encoding="utf-8"))
    import_register(imported, SAMPLES / "export-format-1.json")
    for register in (stored, imported):
        assert float(register.in_force(replace(CHANNEL, virtual=True)).correct(2.01)) == pytest.approx(2)
        paper = register.in_force(Subject(Kind.PAPER, "roll 1", virtual=True)).paper
        assert float(paper.anisotropy) == pytest.approx(1.1)
    assert import_register(stored, SAMPLES / "export-format-1.json") == (0, 4)
