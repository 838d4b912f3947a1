"""A class of two, from its roster to its marks."""

import pickle
import shutil
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pdfplumber
import pytest

from lab.analogy import practical
from lab.catalogue import find_city
from lab.classroom import mark_class, marking, variants
from lab.classroom.answer_key import solve_variant
from lab.norms.element_file import load_element
from solver.errors import InputError
from tests.lab.classroom.class_of_two import HOSTILE, PREPARED, SEED, fill, volts_of
from tests.lab.classroom.class_of_two import issued_class as issued_class
from tests.lab.classroom.class_of_two import unprinted_handouts as unprinted_handouts

pytest_plugins = ["tests.economies"]


def marked(issued, folder):
    return mark_class(issued.classroom, folder, folder.with_name("marks.xlsx")).summary()["rows"]


def kinds(row):
    return sorted({flag["kind"] for flag in row["flags"]})


def test_the_key_follows_the_closed_forms_and_stays_with_the_instructor(issued):
    for student in issued.classroom.students:
        folder, n = issued.folder / student.folder, f"{student.number:02}"
        names = {f"answers-{n}.xlsx", f"joint-{n}.toml", f"wall-{n}.toml", "handout.pdf", "template.pdf"}
        assert {path.name for path in folder.iterdir()} == names
        wall = load_element(folder / f"wall-{n}.toml").element
        city = find_city(student.joint_file.joint.norms["city"])
        degree_days = (wall.indoor.temperature - city.heating_temperature[8]) * city.heating_days[8]
        series = 1 / 8.7 + sum(layer.thickness / layer.conductivity for layer in wall.layers) + 1 / 23
        assert student.key["required_resistance"] == pytest.approx(
            0.00035 * degree_days + 1.4
        )  # SP 50, table 3
        uniformity = next(variants.draws(SEED, student.number)).uniformity
        assert student.key["reduced_resistance"] == pytest.approx(uniformity * series)
    with pdfplumber.open(folder / "handout.pdf") as pdf:
        assert HOSTILE in pdf.pages[0].extract_text()
    cell = openpyxl.load_workbook(issued.key).active["A5"]
    assert (cell.value, cell.data_type) == (HOSTILE, "s")


def test_a_class_grows_at_its_end_and_takes_csv_forms(issued, command, tmp_path, unprinted):
    roster, words = tmp_path / "roster.csv", ("--seed", SEED, "--out", "out", "--form", "csv", "--json")
    roster.write_text("Student 1\n", encoding="utf-8")
    [first] = command("variants", roster, *words).values["students"]
    assert first["variant"] == issued.classroom.students[0].code
    form, path = tmp_path / first["folder"] / "answers-01.csv", tmp_path / "out/instructor/class.toml"
    typed = f"K·day,{first['answers']['degree_days']:.0f},0 K·day"
    form.write_text(form.read_text("utf-8").replace("K·day,", typed), encoding="utf-8")
    edited = path.read_text("utf-8").replace("degree_days = {weight = 1", "degree_days = {weight = 80")
    path.write_text(edited, encoding="utf-8")
    roster.write_text("Student 1\nStudent 2\n", encoding="utf-8")
    assert command("variants", roster, *words).values["students"][0] == first
    for _again in range(2):  # the second time the first marks lie among the submissions
        rows = command("mark", "out", "out", "--out", "out/marks.xlsx", "--json").values["rows"]
    assert [(row["status"], row["points"], row["grade"]) for row in rows] == [
        ("marked", 80, 4),
        ("missing", None, None),
    ]
    assert "another seed" in command("variants", roster, "--seed", SEED + 1, "--out", "out").stderr


def test_answers_are_judged_by_the_students_own_readings(issued, tmp_path):
    first, second = issued.classroom.students
    folder, span = tmp_path / "in", 10 * first.key["temperature_scale"]
    own = {"M1": "5 В", "M3": "20 мА", "M4": "2 кОм", "Q2": span / 5}
    # Q = I·R·λ·ΔT/U
    flow = 0.02 * 2000 * PREPARED[first.joint_file.text].model.conductivity * span / 5
    wrong = {"Q7": "=1+1", "Q8": 1.015 * first.key["required_resistance"], "Q9": "30"}
    fill(issued, first, folder / "a/b/anything.xlsx", volts_of(first, 1, 5), Q4=flow, **own, **wrong)
    fill(issued, second, folder / "x.xlsx", volts_of(second, 2))
    (folder / "stranger.csv").write_text("Q1;5\nQ2;4,6\n", encoding="utf-8")
    (folder / "cut.xlsx").write_bytes((folder / "x.xlsx").read_bytes()[:500])
    rows = marked(issued, folder)
    assert [row["status"] for row in rows] == ["marked", "marked", "unreadable", "unmatched"]
    assert kinds(rows[0]) == kinds(rows[1]) == []
    points = {mark["code"]: mark["points"] for mark in rows[0]["marks"].values()}
    assert [points[code] for code in ("R1", "R2", "Q2", "Q4", "Q7", "Q8", "Q9")] == [3, 3, 1, 2, 0, 0.5, 0]
    assert rows[0]["marks"]["heat_flow"]["expected"] == pytest.approx(flow)
    book = openpyxl.load_workbook(tmp_path / "marks.xlsx")
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert [bool(row[6].value) for row in book["Reasons"].iter_rows(min_row=2)] == [True] * 28
    with pytest.raises(InputError, match="does not hold marks"):
        mark_class(issued.classroom, folder, folder / "x.xlsx")


@pytest.mark.parametrize("trick", ["perfect", "noisy", "form", "values"])
def test_doubtful_readings_are_pointed_out(issued, tmp_path, trick):
    first, second = issued.classroom.students
    folder, volts = tmp_path / "in", volts_of(first, 1)
    copied = 0.9 * volts + np.random.default_rng(3).normal(0, 0.01, len(volts))
    fill(issued, first, folder / "1.xlsx", volts)
    computed, exact = trick in ("perfect", "noisy"), volts_of(second, 0)
    noise = np.random.default_rng(4).normal(0, 0.01, len(exact)) * (trick == "noisy")
    given = (exact + noise).round(2) if computed else copied
    fill(
        issued,
        first if trick == "form" else second,
        folder / second.folder / "my.xlsx",
        given,
        M1=9 + computed,
    )
    rows = marked(issued, folder)
    expected = {"form": ["duplicate", "variant"], "values": ["duplicate"]}.get(trick, ["perfect"])
    assert (kinds(rows[0]), kinds(rows[1])) == (["duplicate"] * (not computed), expected)
    assert ("noise added" in rows[1]["flags"][0]["text"]) == (trick == "noisy")
    assert trick == "values" or rows[1]["marks"]["accuracy"]["points"] == 3


def test_a_record_a_readings_file_and_the_class_table(issued, tmp_path, unflushed):
    first, second = issued.classroom.students
    folder, preparation = tmp_path / "in", PREPARED[first.joint_file.text]
    preparation = replace(preparation, points=preparation.points[::29])
    record = practical.begin(preparation, tmp_path, mode="typed")
    sitting = record.begin_sitting("typed", "", {})
    for name, value in (("hot", 8.0), ("cold", 0.0)):
        record.add(sitting, name, value, source="typed")
    for point, (at, value) in enumerate(zip(preparation.points, volts_of(first, 1, 8)[::29], strict=True)):
        record.add(sitting, "probe", value, source="typed", point=point, at=at)
    folder.mkdir()
    shutil.copy(record.path, folder / "lab work.db")
    rows = np.column_stack([100 * np.array(PREPARED[second.joint_file.text].points), volts_of(second, 2)])
    np.savetxt(folder / "data.txt", rows, "%.3f", ";", header="x, cm;y, cm;U, V", comments="")
    book = openpyxl.load_workbook(issued.class_form)
    book.active["D3"] = 10 * first.key["temperature_scale"] / 8
    book.save(folder / "all.xlsx")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    rows = marked(issued, folder)
    assert [(kinds(row), row["points"]) for row in rows] == [(["virtual"], 7), ([], 6)]
    assert before == {path: path.read_bytes() for path in folder.iterdir()}


def test_an_archive_of_archives_with_the_printed_table_and_a_slip_of_unit(issued, tmp_path):
    first, second = issued.classroom.students
    lines = ["Тёплый электрод, В;5;Холодный электрод, В;0", "Ток, А;0,02;Лист, Ом на квадрат;2000", "№;U, В"]
    lines += [f"{n};{volts:.2f}" for n, volts in enumerate(volts_of(first, 1, 5), 1)]
    fill(issued, second, tmp_path / "form.xlsx", volts_of(second, 2), M1=10, M3=0.02, M4=2000)
    with zipfile.ZipFile(tmp_path / "own.zip", "w") as own:
        own.writestr("work/table.csv", "\n".join(lines))
    with zipfile.ZipFile(tmp_path / "site.zip", "w") as site:
        site.write(tmp_path / "own.zip", "variant 1.zip")
        site.write(tmp_path / "form.xlsx", "other/form.xlsx")
        site.writestr("cut.zip", (tmp_path / "own.zip").read_bytes()[:100])
    rows = marked(issued, tmp_path / "site.zip")
    assert [row["status"] for row in rows] == ["marked", "marked", "unreadable"]
    # Q = I·R·λ·ΔT/U
    flow = (
        0.02 * 2000 * PREPARED[first.joint_file.text].model.conductivity * 2 * first.key["temperature_scale"]
    )
    assert rows[0]["marks"]["heat_flow"]["expected"] == pytest.approx(flow)
    assert "wrong unit" in rows[1]["remarks"][0] and rows[1]["marks"]["heat_flow"]["points"] == 2


def test_readings_at_places_of_ones_own_are_traced_to_their_variant(issued, tmp_path):
    first, second = issued.classroom.students
    preparation = PREPARED[second.joint_file.text]
    places = np.array(preparation.points)[::2] + 0.001
    rows = np.column_stack([1000 * places, 10 * preparation.twin.fraction(places)])
    np.savetxt(
        path := tmp_path / "Student 1.csv",
        rows[np.isfinite(rows[:, 2])],
        "%.2f",
        ";",
        header="x, mm;y, mm;U, V",
        comments="",
    )
    assert any(second.code in flag["text"] for flag in marked(issued, path)[0]["flags"])


@pytest.mark.parametrize("typed", ["1) 6,67\n2) 5,2\n", "1;6,67\n2;5,2\n", "1. 6,67\n2. 5,2\n"])
def test_numbered_answers_and_readings_alone_get_a_remark(issued, tmp_path, typed):
    first, second = issued.classroom.students
    fill(issued, second, tmp_path / "in/a.xlsx", volts_of(second, 2), **{f"Q{n}": "" for n in range(1, 13)})
    (tmp_path / "in/Student 1.txt").write_text(typed, encoding="utf-8")
    numbered, readings = (" ".join(row["remarks"]) for row in marked(issued, tmp_path / "in"))
    assert "Q1 = 6.67" in numbered and "Ask for the answer form" in readings


def test_the_key_tells_where_the_field_disagrees_and_the_handout_which_resistance(issued):
    first = issued.classroom.students[0]
    with pdfplumber.open(issued.folder / first.folder / "handout.pdf") as pdf:
        assert "Q9, not" in " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    variant = variants.deal(SEED, 1)
    coldest = variant.preparation.field.min_surface_temperature["indoors"]
    row = [cell.value for cell in openpyxl.load_workbook(issued.key).active[4]]
    assert row[-4] == pytest.approx(coldest, abs=0.005)
    solution = solve_variant(variant)
    other = replace(solution, computed=solution.computed | {"condensation": 1 - first.key["condensation"]})
    assert bool(solution.disagreement) != bool(other.disagreement)
    assert f"the field {coldest:.2f} °C" in solution.disagreement + other.disagreement


def test_processes_mark_as_one_does(issued, tmp_path, monkeypatch):
    """Whatever a job takes and gives has to cross between processes, and comes back as a copy."""

    def across(jobs, processes):
        yield from (pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(job))())) for job in jobs)

    first, second = issued.classroom.students
    fill(issued, first, tmp_path / "in/1.xlsx", volts_of(first, 1))
    fill(issued, first, tmp_path / "in" / second.folder / "my.xlsx", volts_of(first, 2))
    alone = marked(issued, tmp_path / "in")
    monkeypatch.setattr(marking, "results", across)
    assert marked(issued, tmp_path / "in") == alone and [kinds(row) for row in alone] == [[], ["variant"]]
