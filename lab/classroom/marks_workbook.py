"""The workbook of marks: totals, a reason for each mark, what became of each file, and the scheme."""

import contextlib
from collections.abc import Sequence
from datetime import datetime
from gettext import gettext as _
from pathlib import Path

from lab.classroom.answer_key import grades_text, scheme_rows
from lab.classroom.judging import Mark
from lab.classroom.questions import weighed
from lab.classroom.results import Marks, Result, status_names
from lab.classroom.submissions import MARKS_SIGN, is_marks
from lab.classroom.workbook import Cell, Sheet, Styled, headings, write_workbook
from lab.files.inputs import release_input
from lab.table_file import read_table
from solver.errors import InputError


def check_target(path: Path) -> None:
    """Earlier marks may be replaced, but never a student's form, the roster or the key."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(_("{path}: end the name of the marks in .xlsx.").format(path=path))
    if not path.exists():
        return
    with contextlib.suppress(InputError):
        if is_marks(read_table(path, words=True)):
            return
    raise InputError(_("{path} exists and does not hold marks. Choose another name.").format(path=path))


def write_marks(marks: Marks) -> Path:
    release_input(marks.path)
    return write_workbook(marks.path, [_totals(marks), _reasons(marks), _files(marks), _scheme(marks)])


def _points(mark: Mark) -> Cell:
    return mark.points if mark.points == mark.most else Styled(mark.points, "fair" if mark.points else "poor")


def _totals(marks: Marks) -> Sheet:
    scheme = marks.classroom.scheme
    codes = [each.code for each in weighed() if scheme.rules[each.key].weight]
    note = _("What is under “To look at” is for you to judge, and has not lowered any mark.")
    rows: list[Sequence[Cell]] = [
        [Styled(_("Marks"), "title")],
        [Styled(f"{MARKS_SIGN}, {datetime.now():%Y-%m-%d %H:%M}. {grades_text(scheme)} {note}", "note")],
        headings(
            *(_("Student"), _("Group"), _("Variant"), _("Submission"), _("Five-point grade")),
            *(
                _("Points of {most}").format(most=f"{scheme.most:g}"),
                "%",
                _("To look at"),
                _("Remarks"),
                *codes,
            ),
        ),
        *(_total(result, len(codes)) for result in marks.results),
    ]
    return Sheet(_("Marks"), rows, (32, 10, 11, 14, 10, 9, 6, 46, 46, *[5] * len(codes)), "B4")


def _total(result: Result, columns: int) -> list[Cell]:
    student, status = result.student, status_names()[result.status]
    doubts = "\n".join(doubt.text for doubt in result.doubts)
    return [
        result.name,
        student.group if student else None,
        student.code if student else None,
        status if result.marks else Styled(status, "poor"),
        result.grade,
        result.points,
        None if result.percent is None else round(result.percent, 1),
        Styled(doubts, "notice") if doubts else None,
        "\n".join(result.remarks),
        *(map(_points, result.marks) if result.marks else [None] * columns),
    ]


def _reasons(marks: Marks) -> Sheet:
    header = (
        _("Student"),
        _("Variant"),
        _("Question"),
        _("Answer"),
        _("Points scored"),
        _("Weight"),
        _("Reason"),
    )
    rows: list[Sequence[Cell]] = [headings(*header)]
    for result in marks.results:
        who = [result.name, result.student.code if result.student else None]
        rows += [[*who, m.question.heading, m.given, _points(m), m.most, m.reason] for m in result.marks]
    return Sheet(_("Reasons"), rows, (32, 11, 46, 16, 8, 8, 80), "B2")


def _files(marks: Marks) -> Sheet:
    rows: list[Sequence[Cell]] = [headings(_("File"), _("Student"), _("What was done"))]
    rows += [[each.place, each.student.label if each.student else None, each.use] for each in marks.files]
    return Sheet(_("Files"), rows, (60, 42, 60), "A2")


def _scheme(marks: Marks) -> Sheet:
    classroom = marks.classroom
    notes = [_("To change these, edit {path} and mark again.").format(path=classroom.path)]
    if classroom.unconfirmed:
        notes += ["", _("Unconfirmed values and formulas"), *classroom.unconfirmed]
    rows: list[Sequence[Cell]] = [
        headings(_("Code"), _("Question"), _("Weight"), _("Tolerance")),
        *scheme_rows(classroom.scheme),
        [],
        *([Styled(text, "note")] for text in notes),
    ]
    return Sheet(_("Marking"), rows, (8, 60, 8, 14))
