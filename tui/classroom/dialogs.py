"""Choosing a folder, and editing how a class is marked."""

from dataclasses import replace
from gettext import gettext as _
from typing import Any

from textual import on
from textual.app import App
from textual.widgets import DirectoryTree, Input

from lab.classroom import Classroom, save_scheme
from lab.classroom.answer_key import grades_text, tolerance_text
from lab.classroom.class_file import Scheme, typed_rule
from lab.classroom.questions import RULES, Question, weighed
from lab.language import number
from lab.table_file import typed_number
from tui.widgets.dialogs import FileChoice, Pick
from tui.widgets.prompt import Prompt


class FolderChoice(FileChoice):
    def __init__(self, heading: str) -> None:
        super().__init__(heading, "")

    @property
    def help_text(self) -> str:
        return _(
            "Type a folder's path and press Enter. Or press Tab, pick it in the tree, and press Enter again."
        )

    @on(DirectoryTree.DirectorySelected)
    def propose(self, event: DirectoryTree.DirectorySelected) -> None:
        field = self.query_one(Input)
        field.value = str(event.path)
        field.focus()


async def edit_scheme(app: App[Any], classroom: Classroom) -> None:
    """Each change is saved in the class file at once."""
    asked = {question.key: question for question in weighed()}
    while True:
        scheme = classroom.scheme
        rows = {
            key: f"{each.code:<4}{number(scheme.rules[key].weight, 'g'):>4}  "
            f"{tolerance_text(scheme, each):<8} {each.label}"
            for key, each in asked.items()
        }
        heading = _("Weights and tolerances. Enter changes a line, Esc closes.")
        key = await app.push_screen_wait(Pick(heading, rows | {"grades": grades_text(scheme)}))
        if key is None:
            return
        changed = await (_ask_rule(app, scheme, asked[key]) if key in asked else _ask_grades(app, scheme))
        if changed:
            classroom = save_scheme(classroom, changed)


async def _ask_rule(app: App[Any], scheme: Scheme, question: Question) -> Scheme | None:
    rule = scheme.rules[question.key]
    text = f"{question.heading}\n" + _("Weight; 0 drops the question")
    weight, tolerance = await app.push_screen_wait(Prompt(text, number(rule.weight, "g"))), None
    if weight is None:
        return None
    if RULES[question.key].tolerance:
        text = f"{question.heading}\n" + _("Tolerance, in the answer's unit or with %")
        tolerance = await app.push_screen_wait(Prompt(text, rule.written()))
        if tolerance is None:
            return None
    changed = typed_rule(typed_number(weight), tolerance or rule.written(), question.key)
    return replace(scheme, rules={**scheme.rules, question.key: changed})


async def _ask_grades(app: App[Any], scheme: Scheme) -> Scheme | None:
    grades = {}
    for grade, least in scheme.grades.items():
        text = _("The least per cent for grade {grade}").format(grade=grade)
        if (typed := await app.push_screen_wait(Prompt(text, number(least, "g")))) is None:
            return None
        grades[grade] = typed_number(typed.removesuffix("%"))
    return replace(scheme, grades=grades)
