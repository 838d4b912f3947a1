import contextlib
import sqlite3
from pathlib import Path

import pytest

from lab.analogy.bench.survey import survey
from lab.analogy.practical import compare_record, reopen
from lab.records.practical import create_record, open_record, record_paths
from solver.errors import InputError

AWKWARD = 'title = "Угол\'); DROP TABLE run; --"\r\n'


def start(folder):
    return create_record(
        folder, virtual=True, joint_name="угол", joint_text=AWKWARD, settings={"seed": 3}, points=[(0.1, 0.2)]
    )


def execute(path, script):
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def test_inputs_and_readings_come_back_as_they_were(tmp_path):
    record = start(tmp_path / "группа #1 100%")
    sitting = record.begin_sitting("stage", "", {"meter": "HEWLETT-PACKARD,34970A"})
    good = record.add(sitting, "probe", 1.25, source="channel 101", point=0, at=(0.1, 0.2))
    gap = record.add(sitting, "probe", 99.0, source="channel 101", status="out-of-range")
    again = open_record(record.path)
    assert (again.joint_text, again.settings, again.virtual) == (AWKWARD, {"seed": 3}, True)
    assert again.entries() == [good, gap]
    assert (gap.value, gap.raw) == (None, 99.0)
    assert again.instruments() == [("meter", "HEWLETT-PACKARD,34970A")]


def test_a_new_record_goes_beside_the_old(tmp_path):
    first = start(tmp_path)
    before = first.path.read_bytes()
    later = [start(tmp_path).path for index in range(10)]
    assert first.path.read_bytes() == before
    assert record_paths(tmp_path) == [*reversed(later), first.path]


@pytest.mark.parametrize("change", ["DELETE FROM points", "UPDATE run SET virtual = 0"])
def test_the_file_itself_refuses_changes(tmp_path, change):
    with pytest.raises(sqlite3.IntegrityError):
        execute(start(tmp_path).path, change)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "no record"),
        (lambda path: path.write_bytes(b"x,y,U\n" * 100), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: execute(path, "DROP TABLE readings"), "damaged"),
        (lambda path: execute(path, "PRAGMA application_id = 0"), "not a teplolab record"),
        (lambda path: execute(path, "PRAGMA user_version = 2"), "Update teplolab"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(tmp_path, spoil, message):
    path = start(tmp_path).path
    spoil(path)
    with pytest.raises(InputError, match=message) as caught:
        open_record(path)
    assert str(path) in str(caught.value)


def test_format_1_still_opens_and_gives_its_result(tmp_path):
    """The sample's voltages are the closed form for a plane wall, so they match the computed field."""
    path = tmp_path / "record.sqlite"
    execute(path, Path(__file__).with_name("record-format-1.sql").read_text(encoding="utf-8"))
    preparation, record = reopen(path)
    comparison = compare_record(preparation, record)
    assert (survey(record).pending, survey(record).set_aside) == ((4,), 2)
    assert comparison.max_kelvin < 0.01
    assert comparison.measured_flow == pytest.approx(40 / (0.1 + 0.4 / 0.5 + 0.1) * 1.0)
