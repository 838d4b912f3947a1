"""The instructor's key: every variant's answers, as a workbook and as a document with the working."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.analogy.readings.electrode_volts import USUAL_VOLTS
from lab.analogy.student.questions import answers_section
from lab.analogy.warm_side import coldest_inner_surface, warm_flow
from lab.catalogue import find_city
from lab.classroom.class_file import Classroom, Scheme, Student
from lab.classroom.questions import MEASURED, RULES, Question, questions, weighed
from lab.classroom.variants import Draw, Variant
from lab.classroom.workbook import Cell, Sheet, Styled, headings, write_workbook
from lab.document import Block, Document, Items, Notice, Paragraph, Section, Table
from lab.document.writing import write_document
from lab.language import current_language, number
from solver.working import Formula, Worksheet, quantity

KEY = "key"
_WALL_KEYS = ("dew_point", "degree_days", "required_resistance", "reduced_resistance")


@dataclass(frozen=True)
class Solution:
    """Far smaller than a variant, whose fields need not be kept until the class is done.

    `computed` has the thermal field's values for the questions that `answers` take from the paper model.
    """

    draw: Draw
    answers: dict[str, float]
    working: tuple[Formula, ...]
    unconfirmed: tuple[str, ...]
    computed: dict[str, float]

    @property
    def disagreement(self) -> str:
        """Empty unless the paper model and the thermal field differ on condensation."""
        if self.computed["condensation"] == self.answers["condensation"]:
            return ""
        text = _(
            "On Q6 the model and the thermal field disagree: the model gives {model} °C, the field "
            "{field} °C, and the dew point is {dew} °C. The field is right about the real joint; the mark "
            "goes by the student's readings."
        )
        model, field = self.answers["coldest_surface"], self.computed["coldest_surface"]
        return text.format(model=number(model), field=number(field), dew=number(self.answers["dew_point"]))


def solve_variant(variant: Variant) -> Solution:
    model, twin, wall = variant.preparation.model, variant.preparation.twin, variant.calculation
    inside, outside = (model.joint.environments[name] for name in (model.joint.warmest, model.joint.coldest))
    labels, sheet = {question.key: question.label for question in questions()}, Worksheet("")
    film = quantity("α_i", 1 / inside.resistance) * quantity("m", model.length_scale)
    width = 1000 * quantity("λ", model.conductivity) / film
    sheet.work(labels["strip_width"], "w", width, _("mm"), key="strip_width")
    span = quantity("t_i", inside.temperature) - quantity("t_e", outside.temperature)
    scale = span / quantity("U", USUAL_VOLTS[0] - USUAL_VOLTS[1])
    sheet.work(labels["temperature_scale"], "m_t", scale, _("K/V"), key="temperature_scale")
    analogy = sheet.done()
    answers = {
        **analogy.values,
        **{key: wall.values[key] for key in (*_WALL_KEYS, "inner_surface_temperature")},
        "coldest_surface": twin.coldest_inner_surface,
        "heat_flow": twin.heat_flow,
        "condensation": twin.coldest_inner_surface < wall.values["dew_point"],
        "insulation_thickness": 1000 * wall.values["insulation_thickness"],
        "wall_passes": wall.verdicts["resistance"].passed,
    }
    working = (*(line for line in analogy.lines() if isinstance(line, Formula)), *variant.working)
    rounded = {key: float(f"{float(answers[key]):.7g}") for key in labels}
    coldest = coldest_inner_surface(variant.preparation.field)
    computed = {
        "coldest_surface": coldest,
        "heat_flow": warm_flow(variant.preparation.field),
        "condensation": float(coldest < wall.values["dew_point"]),
    }
    return Solution(variant.draw, rounded, working, variant.unconfirmed, computed)


def write_key(
    classroom: Classroom, solutions: Sequence[Solution], formats: Sequence[str]
) -> tuple[Path, Path]:
    """The workbook and the document's HTML, beside the class file."""
    folder, pairs = classroom.path.parent, list(zip(classroom.students, solutions, strict=True))
    workbook = write_workbook(folder / f"{KEY}.xlsx", [_answers_sheet(classroom, pairs)])
    return workbook, write_document(_document(classroom, pairs), folder, formats, KEY)


def scheme_rows(scheme: Scheme) -> tuple[tuple[str, ...], ...]:
    """The code, the question, its weight and its tolerance."""
    return tuple(
        (each.code, each.label, number(scheme.rules[each.key].weight, "g"), tolerance_text(scheme, each))
        for each in weighed()
    )


def tolerance_text(scheme: Scheme, question: Question) -> str:
    return scheme.rules[question.key].written(question.unit) if RULES[question.key].tolerance else "—"


def grades_text(scheme: Scheme) -> str:
    five, four, three = (number(scheme.grades[grade], "g") for grade in (5, 4, 3))
    text = _("Grade 5 from {five} %, 4 from {four} %, 3 from {three} %, otherwise 2.")
    return text.format(five=five, four=four, three=three)


def _measured_note() -> str:
    codes = ", ".join(question.code for question in questions() if question.key in MEASURED)
    text = _(
        "{codes} are those of a faultless model at 10 V. Marking takes them from the student's readings."
    )
    return text.format(codes=codes)


def _answers_sheet(classroom: Classroom, pairs: Sequence[tuple[Student, Solution]]) -> Sheet:
    asked = questions()
    compared = [question for question in asked if question.key in pairs[0][1].computed]
    by_field = [_("{code} by the thermal field").format(code=question.code) for question in compared]
    rows: list[Sequence[Cell]] = [
        [Styled(_("Answer key"), "title")],
        [Styled(_measured_note(), "note")],
        headings(_("Student"), _("Variant"), _("Group"), _("Joint"), _("City"), *(q.heading for q in asked))
        + headings(*by_field, _("Remarks")),
    ]
    for student, solution in pairs:
        values = [(question, student.key[question.key]) for question in asked]
        values += [(question, solution.computed[question.key]) for question in compared]
        rows.append(
            [student.name, student.code, student.group, solution.draw.shape.title]
            + [find_city(solution.draw.city).name]
            + [q.written(value) if q.yes_or_no else float(format(value, q.spec)) for q, value in values]
            + [Styled(solution.disagreement, "notice") if solution.disagreement else None]
        )
    if classroom.unconfirmed:
        notes = (_("Unconfirmed values and formulas"), *classroom.unconfirmed)
        rows += [[], *([Styled(text, "note")] for text in notes)]
    return Sheet(_("Answer key"), rows, (34, 11, 10, 34, 18, *[16] * len(asked + tuple(compared)), 70), "C4")


def _document(classroom: Classroom, pairs: Sequence[tuple[Student, Solution]]) -> Document:
    listed: tuple[tuple[str, ...], ...] = tuple(
        (
            student.code,
            student.name,
            student.group,
            solution.draw.shape.title,
            find_city(solution.draw.city).name,
        )
        for student, solution in pairs
    )
    header: tuple[str, ...] = (_("Variant"), _("Student"), _("Group"), _("Joint"), _("City"))
    if not any(student.group for student in classroom.students):  # an empty column would make it a form
        header, listed = (*header[:2], *header[3:]), tuple((*row[:2], *row[3:]) for row in listed)
    weights = (_("Code"), _("Question"), _("Weight"), _("Tolerance"))
    caption = _("As issued. Marking reads the weights and tolerances from class.toml.")
    scheme = Table(caption, weights, scheme_rows(classroom.scheme), (0, 1))
    sections = [
        Section(_("Variants"), (Table(_("Who has which variant."), header, listed, (0, 1, 2, 3, 4)),)),
        Section(
            _("Marking"), (scheme, Paragraph(grades_text(classroom.scheme)), Paragraph(_measured_note()))
        ),
        *(Section(student.label, _blocks(student, solution)) for student, solution in pairs),
        answers_section(),
    ]
    if classroom.unconfirmed:
        sections.append(Section(_("Unconfirmed values and formulas"), (Items(classroom.unconfirmed),)))
    subtitle = _("For the instructor only. Seed {seed}.").format(seed=classroom.seed)
    return Document(_("Answer key"), subtitle, current_language(), tuple(sections))


def _blocks(student: Student, solution: Solution) -> tuple[Block, ...]:
    rows = tuple((each.code, each.label, each.written(student.key[each.key])) for each in questions())
    caption = f"{solution.draw.shape.title}; {find_city(solution.draw.city).name}."
    computed = "; ".join(
        f"{each.code} {each.written(solution.computed[each.key])}"
        for each in questions()
        if each.key in solution.computed
    )
    return (
        Table(caption, (_("Code"), _("Question"), _("Answer")), rows, (0, 1)),
        Paragraph(_("The thermal field, as teplolab solve gives it: {values}.").format(values=computed)),
        *([Notice(solution.disagreement)] if solution.disagreement else []),
        *solution.working,
    )
