"""Rosters, names and typed answers. The expected values are what a person reads in the same text."""

import os
import zipfile
from functools import partial
from pathlib import Path

import pytest

from lab.classroom import Student, load_class, read_roster
from lab.classroom.archives import unpack
from lab.classroom.class_file import MOST_STUDENTS
from lab.classroom.issuing import folder_name
from lab.classroom.names import named_in
from lab.classroom.questions import Rule, circuit_questions, on_the_form
from lab.classroom.typed_answers import printed_circuit, typed_value
from lab.classroom.variants import draws
from lab.classroom.workbook import Sheet, write_workbook
from lab.table_file import parse_table
from lab.workers import results
from solver.errors import InputError

SAMPLE = Path(__file__).with_name("class-format-1.toml")
FIRST, SECOND = "Первый Студент Учебный", "Второй Студент Заочный"
ROSTERS = {
    "bare": (f"{FIRST}\n{SECOND}", ""),
    "numbers in the cell": (f"Весенний набор\n1. {FIRST}\n2) {SECOND}\nСтароста: ____", ""),
    "title": (
        f"Список группы СТ-21\n\n№ п/п;Ф.И.О. студента;Балл\n1;{FIRST};4\n2;{SECOND}\n;Итого: 2",
        "СТ-21",
    ),
    "three columns": (
        "Группа;Имя;Отчество;Фамилия\nА-1;Студент;Учебный;Первый\n;Студент;Заочный;Второй",
        "А-1",
    ),
    "no heading": ("1;Первый;Студент;Учебный;21СТ1\n2;Второй;Студент;Заочный;21СТ1", "21СТ1"),
    "group first": (f"СТ-21;{FIRST};a@example.org\nСТ-21;{SECOND};b@example.org", "СТ-21"),
}


@pytest.mark.parametrize("case", ROSTERS)
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_roster_gives_its_people_and_nothing_else(tmp_path, case, suffix):
    (text, group), path = ROSTERS[case], tmp_path / f"roster.{suffix}"
    text, names = text.replace("Учебный", "Очный"), [FIRST.replace("Учебный", "Очный"), SECOND]
    if suffix == "csv":
        path.write_text(text, encoding="cp1251")
    else:
        write_workbook(path, [Sheet("1", [line.split(";") for line in text.split("\n")], [20] * 6)])
    assert [(person.name, person.group) for person in read_roster(path).people] == [(n, group) for n in names]


def test_a_roster_of_numbers_is_refused(tmp_path):
    (tmp_path / "r.csv").write_text("1;2\n3;4\n", encoding="utf-8")
    with pytest.raises(InputError, match="lists no students"):
        read_roster(tmp_path / "r.csv")


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("лаба_ПервыйСО.xlsx", [1]),
        ("Pervyj Slushatel", [2]),
        ("первый", [1, 2]),
        ("CHETVERTYY.csv", [3]),
        ("Student 1", [4, 6]),
        ("06 Student 1", [6]),
        ("student_12_answers", [5]),
        ("Student 99", []),
        ("Студент", []),
    ],
)
def test_a_name_is_found_however_it_is_typed(text, numbers):
    names = [
        "Первый Студент Очный",
        "Первый Слушатель",
        "Четвёртый Студент",
        "Student 1",
        "Student 12",
        "Student 1",
    ]
    students = [Student(i, name, "", "", folder_name(i, name), None, {}) for i, name in enumerate(names, 1)]
    assert [student.number for student in named_in(text, students)] == numbers


@pytest.mark.parametrize(
    ("names", "text", "numbers"),
    [
        (["Студент Первов", "Студентка Вторая"], "первов.xlsx", [1]),
        (["Студент Первов", "Студентка Вторая"], "Вторая лаба", [2]),
        (["Студент Первов", "Студентка Вторая"], "Студент Третьев", []),
        (["Студент Студентович Первый"], "pervyj", [1]),
        (["Student First", "Student Second"], "lab_second.csv", [2]),
        (["Первов Студент", "Второй Слушатель"], "Третьев Слушатель", []),
    ],
)
def test_a_surname_alone_is_found_at_either_end_of_the_name(names, text, numbers):
    students = [Student(i, name, "", "", folder_name(i, name), None, {}) for i, name in enumerate(names, 1)]
    assert [student.number for student in named_in(text, students)] == numbers


@pytest.mark.parametrize(
    ("text", "sure", "guessed"),
    [
        ("Первовой Анны.txt", [2], [2]),
        ("Первова Павла", [1], [1]),
        ("Первова", [2], [2]),
        ("отчёт Первовой", [], [2]),
        ("Первовой Ольги", [], []),
        ("Третьев отчет.pdf", [], [3]),
        ("Третьева Ильи", [3], [3]),
        ("Третьева Ольга", [], []),
        ("работа Учебного", [], [4]),
        ("Заочной", [], [5, 6]),
    ],
)
def test_a_genitive_and_half_a_double_surname(text, sure, guessed):
    names = ["Первов Павел", "Первова Анна", "Второв-Третьев Илья", "Учебный Лев", "Заочная Я", "Заочная Ю"]
    students = [Student(i, name, "", "", folder_name(i, name), None, {}) for i, name in enumerate(names, 1)]
    found = [[each.number for each in named_in(text, students, guess)] for guess in (False, True)]
    assert found == [sure, guessed]


def test_an_archive_keeps_russian_names_and_stays_in_its_folder(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        for name in ("XXXXX/a.txt", "../../out.txt", "C:\\b.txt"):
            archive.writestr(name, "Q1 = 5")
    # As Explorer writes it: in CP866, and with no flag to say so.
    path.write_bytes(path.read_bytes().replace(b"XXXXX", "Отчёт".encode("cp866")))
    unpack(path, tmp_path / "a")
    found = {each.relative_to(tmp_path).as_posix() for each in tmp_path.rglob("*.txt")}
    assert found == {"a/Отчёт/a.txt", "a/out.txt", "a/C_/b.txt"}
    with pytest.raises(InputError, match="too large"):
        unpack(path, tmp_path / "b", room=10)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Hot electrode, V: 9.8\nCurrent, A = 0.02\nSheet 2", [9.8, None, 20, None]),
        ("Hot electrode,9.8,Cold electrode,-0.1\nCurrent,12 mA\nSheet,2 kohm", [9.8, -0.1, 12, 2000]),
        (
            "Ток, мА;12,5\nЛист, кОм на квадрат;4,7\nТёплый электрод, В;;Холодный электрод, В;0",
            [None, 0, 12.5, 4700],
        ),
    ],
)
def test_the_head_of_the_printed_table_gives_the_circuit(text, values):
    table = parse_table(text.encode(), "typed.csv", words=True)
    answers = printed_circuit(table.rows, table.separator)
    assert [typed_value(answers.get(each.key, ""), each) for each in circuit_questions()] == values


@pytest.mark.parametrize(
    ("code", "text", "value"),
    [
        ("Q3", "τ = −3,2 °C", -3.2),
        ("Q7", "5 071,5 °С·сут", 5071.5),
        ("Q7", "5,07·10³", 5070),
        ("Q9", "3.25 м2·°С/Вт", 3.25),
        ("Q9", "3,25 m²·K/W", 3.25),
        ("Q11", "0,15 м", 150),
        ("Q4", "≈ 120 ± 4 Вт/м", 120),
        ("M4", "4,7 кОм", 4700),
        ("Q4", "120 или 130", None),
        ("Q4", "120-130", None),
        ("Q4", "2026-05-04 00:00:00", None),
        ("Q4", "nan", None),
        ("Q6", "Да, выпадает", 1),
        ("Q6", "конденсат не выпадает", 0),
        ("Q6", "да или нет", None),
    ],
)
def test_a_typed_answer(code, text, value):
    question = next(each for each in on_the_form() if each.code == code)
    assert typed_value(text, question) == (value if value is None else pytest.approx(value))


def test_no_shape_comes_twice_and_seeds_differ():
    dealt = [draw.shape for number in (*range(1, 31), MOST_STUDENTS) for draw in draws(7, number)]
    assert len(set(dealt)) == len(dealt) >= 62
    assert next(draws(7, 1)) != next(draws(8, 1))


def test_a_folder_name_is_safe_on_windows():
    assert [folder_name(1, name) for name in ("CON", '../a:b*"c"?..', "<>")] == [
        "01 CON",
        "01 .. a b c",
        "01",
    ]


def test_jobs_run_in_other_processes_and_keep_their_order():
    pid, *powers = results([os.getpid, partial(pow, 2, 3), partial(pow, 3, 2)], 2)
    assert pid != os.getpid() and powers == [8, 9]


def test_the_first_format_opens_and_a_newer_or_mistyped_one_is_refused(tmp_path):
    assert load_class(SAMPLE).scheme.rules["heat_flow"] == Rule(2, 3, True)
    for old, new, cause in (("format = 1", "format = 2", "Update teplolab"), ('"10 %"', '"ten"', "coverage")):
        (tmp_path / "class.toml").write_text(SAMPLE.read_text("utf-8").replace(old, new), encoding="utf-8")
        with pytest.raises(InputError, match=cause):
            load_class(tmp_path)
