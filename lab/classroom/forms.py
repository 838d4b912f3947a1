"""The tables to type into: a student's answer form, and one table for the whole class."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from lab.analogy.readings.headings import form_headings
from lab.classroom.class_file import Student
from lab.classroom.questions import circuit_questions, questions
from lab.classroom.workbook import Cell, Sheet, Styled, headings, plain_value, write_workbook
from lab.files.outputs import write_csv
from lab.records.practical import Position


def _to_fill(*given: Cell, blanks: int = 1) -> Sequence[Cell]:
    return [*given, *[Styled(None, "typed")] * blanks]


def write_form(student: Student, points: Sequence[Position], path: Path) -> Path:
    """What is typed stands last in its row, so a decimal comma in a comma-separated file can be mended."""
    rows: list[Sequence[Cell]] = [
        [Styled(_("Answer form"), "title")],
        [_("Student"), student.name],
        [_("Group"), student.group],
        [_("Variant"), student.code],
        [],
        headings(_("Code"), _("Question"), _("Unit"), _("Answer")),
        *(_to_fill(each.code, each.label, each.unit) for each in questions()),
        [],
        [Styled(_("Fill in the rest only if you do not hand in the program's record."), "note")],
        *(_to_fill(each.code, each.label, each.unit) for each in circuit_questions()),
        [],
        headings(*form_headings()),
        *(
            _to_fill(serial, round(1000 * x, 2), round(1000 * y, 2))
            for serial, (x, y) in enumerate(points, 1)
        ),
    ]
    return _write(path, Sheet(_("Answers"), rows, (10, 58, 12, 18)))


def write_class_form(students: Sequence[Student], path: Path) -> Path:
    asked = questions()
    rows: list[Sequence[Cell]] = [
        [Styled(_("Answers of the whole class"), "title")],
        headings(_("Student"), _("Variant"), *(question.heading for question in asked)),
        *(_to_fill(student.name, student.code, blanks=len(asked)) for student in students),
    ]
    return _write(path, Sheet(_("Answers"), rows, (34, 11, *[17] * len(asked)), "C3"))


def _write(path: Path, sheet: Sheet) -> Path:
    if path.suffix == ".xlsx":
        return write_workbook(path, [sheet])
    title, *rows = ([plain_value(cell) for cell in row] for row in sheet.rows)
    return write_csv(path, [str(title[0])], rows)
