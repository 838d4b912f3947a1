"""The file that an instructor hands out with a fault to find."""

import csv

import pytest

from lab.analogy.bench.survey import survey
from lab.analogy.readings.bare_file import write_bare_readings
from lab.records.practical import create_record, open_record

pytest_plugins = ["tests.economies"]


def test_it_holds_what_the_meter_read_and_still_shows_the_fault(command, tmp_path):
    said = command("run", "wall", "--fault", "supply-drift", "--out", "task").stdout
    path = tmp_path / "task/readings-to-hand-out.csv"
    assert path.name in said
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    heading = rows.index(["No.", "x, mm", "y, mm", "U, V"])
    assert "virtual rig" in rows[0][0] and max(map(len, rows)) == 4
    read = sorted(survey(open_record(tmp_path / "task/record.sqlite")).standing, key=lambda entry: entry.id)
    assert [int(row[0]) for row in rows[heading + 1 :]] == [entry.point + 1 for entry in read]
    volts = [float(row[3]) for row in rows[heading + 1 :]]
    assert volts == pytest.approx([entry.value for entry in read], abs=1e-4)
    assert (
        "supply-drift" in command("compare", "wall", path, "--volts", rows[1][1], rows[2][1], "--json").stdout
    )


def test_a_traced_place_is_numbered_after_the_whole_grid(tmp_path):
    points = [(0.01, 0.0), (0.02, 0.0), (0.03, 0.0)]
    record = create_record(tmp_path, virtual=True, joint_name="", joint_text="", settings={}, points=points)
    record.add(1, "probe", 4.0, source="typed", point=1, at=points[1])
    record.add(1, "probe", 5.0, source="typed", at=(0.025, 0.01), level=0.0)
    rows = list(csv.reader(write_bare_readings(record, tmp_path).read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[-2:]] == ["2", "4"]
