"""The student's report, and a record's report made again."""

import html
import os
import re
import zipfile
from pathlib import Path

import pdfplumber
import pytest

from lab.analogy import practical
from lab.analogy.student import Cover, answers_section, control_questions, remember_cover, remembered_cover
from lab.joints.file import load_joint
from lab.records.practical import open_record
from solver.errors import InputError
from tests.tui.student import quick_app as quick_app
from tests.tui.waiting import sees, until
from tui.practical.report_step import ReportStep
from tui.practical.run import Run

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("undrawn", "unflushed", "few_points")

FORMAT_1 = (
    'format = 1\ninstitution = "Institute"\ndepartment = "Physics"\ninstructor = "Instructor 1"\nplace = ""\n'
)


def words_of(path):
    page = Path(path).read_text("utf-8")
    return html.unescape(re.sub(r"<style>.*?</style>|<nav.*?</nav>|<[^>]*>|\xa0", " ", page, flags=re.S))


def remember(text):
    folder = Path(os.environ["TEPLOLAB_HOME"])
    folder.mkdir(parents=True)
    (folder / "title-page.toml").write_text(text, encoding="utf-8")


@pytest.fixture
def unfinished(tmp_path):
    preparation = practical.prepare(load_joint("wall"), backend="numpy")
    record = practical.begin(preparation, tmp_path / "run")
    with practical.connect(preparation, record) as session:
        session.check()
        session.scan()
    return record


def test_a_run_gives_the_students_form_and_its_record_keeps_the_city(command):
    remember(FORMAT_1)
    run = command(
        *("run", "wall", "--backend", "numpy", "--out", "run", "--city", "Penza"),
        *("--fault", "reversed-polarity", "--student", "<b>Student 1", "--json"),
    ).values
    words = words_of(run["student_report"])
    parts = [
        "Institute",
        "<b>Student 1",
        "Instructor 1",
        "Aim of the work",
        "Theory in short",
        "The circuit and",
    ]
    parts += ["Three scales", "Readings from the", "Isotherms of", "Errors of the", "Normative checks"]
    places = [words.index(part) for part in (*parts, "Control questions", "Say how well")]
    assert places == sorted(places) and "virtual rig" in words
    assert "made on purpose" in words_of(run["report"]) and "made on purpose" not in words
    for each, key in zip(control_questions(), answers_section().blocks[0].texts, strict=True):
        assert each.question in words and each.answer not in words and each.answer in key

    assert not run["norms"]["measured_trusted"] and "not to be trusted" in run["norms"]["remarks"][-1]

    again = command("report", "run", "--backend", "numpy", "--out", "again", "--json").values
    assert again["norms"] == run["norms"] and again["norms"]["city"] == "Penza"
    assert again["student_report"] is None and "Normative checks" in words_of(again["report"])


def test_a_report_in_russian_pdf_and_docx_leaves_the_record_as_it_was(command, unfinished):
    before = unfinished.path.read_bytes()
    made = command(
        *("report", unfinished.path, "--group", "СТ-21", "--norm", "СП 50", "--backend", "numpy"),
        *("--format", "all", "--lang", "ru", "--json"),
    ).values
    assert unfinished.path.read_bytes() == before and not open_record(unfinished.path).finished
    assert made["norms"]["norm"] == "sp-50.13330.2012"
    report = Path(made["report"])
    with pdfplumber.open(report.with_suffix(".pdf")) as pdf:
        cover = pdf.pages[0].extract_text()
    assert "Отчёт о лабораторной работе" in cover and "Группа СТ-21" in cover and "Кафедра ___" in cover
    word = zipfile.ZipFile(report.with_suffix(".docx")).read("word/document.xml").decode()
    assert "<m:oMath" in word and "Контрольные вопросы" in word
    assert "0,887" in words_of(report)  # 1/8.7 + 0.51/0.7 + 1/23


def test_a_file_of_readings_gives_the_students_form(command, tmp_path):
    (tmp_path / "u.csv").write_text("x,y,U\n0,40,0.49\n25.5,40,4.6\n51,40,8.7\n", encoding="utf-8")
    values = command(
        *("compare", "wall", "u.csv", "--length-scale", "10", "--unit", "mm", "--backend", "numpy"),
        *("--form", "student", "--json"),
    ).values
    assert values["norms"]["measured"]["checks"]["dew_point"]["actual"] == pytest.approx(-26 + 4.6 * 8.7)
    assert "Checks not made" in words_of(values["student_report"])
    for no_record in ("u-comparison", "u.csv"):
        done = command("report", no_record, "--student", "Student 1")
        assert done.returncode == 2 and "`compare JOINT READINGS`: add --student" in done.stderr


def test_a_walls_log_is_reported_again_and_has_no_students_form(command):
    logged = command(
        "log", "--duration", "1d", "--interval", "2h", "--speed", 1e6, "--out", "log", "--json"
    ).values
    again = command("report", "log", "--out", "again", "--json").values
    assert (again["kind"], again["resistance"]) == ("wall-log", logged["resistance"])
    assert Path(again["report"]).parent.name == "again"
    assert "no student's form" in command("report", "log", "--group", "1").stderr


@pytest.mark.parametrize(
    "words, said",
    [
        (("report", "nothing.sqlite"), "There is no record"),
        (("report", "."), "There is no record"),
        (("report", ".", "--form", "full", "--group", "1"), "title page"),
        (("run", "wall", "--city", "Penze"), "Penza"),
    ],
)
def test_bad_input_is_refused_before_any_work(command, tmp_path, words, said):
    done = command(*words)
    assert done.returncode == 2 and said in done.stderr and not list(tmp_path.iterdir())


def test_a_title_page_from_a_newer_program_is_neither_read_nor_overwritten():
    remember(FORMAT_1.replace("format = 1", "format = 2"))
    with pytest.raises(InputError, match="newer"):
        remember_cover(Cover())


async def test_the_report_step_takes_a_city_and_a_title_page(app, unfinished):
    run = Run(app.folder)
    run.reopen(unfinished.path, "numpy")
    async with app.run_test(size=(80, 24)) as pilot:
        await app.push_screen(step := ReportStep(run))

        async def fills(key, **typed):
            await until(pilot, lambda: step.outcome and not step.jobs)
            await pilot.press(key)
            for name, text in typed.items():
                app.screen.query_one(f"#{name}").value = text
            await pilot.press("enter")

        await fills("c", city="Пенза")
        await fills("s", student="Student 1", department="Physics")
        await pilot.press("enter")
        await sees(pilot, "student-report.html")
    words = words_of(unfinished.path.with_name("student-report.html"))
    assert "Student 1" in words and "Penza" in words
    assert remembered_cover() == Cover(department="Physics")
