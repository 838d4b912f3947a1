"""The file that an instructor hands out with a fault to find."""

import csv

import pytest

from lab.analogy.bench.survey import survey
from lab.records.practical import open_record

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
