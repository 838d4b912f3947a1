"""The points for each question, and the reason for them."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _

from lab.classroom.class_file import Scheme, Student
from lab.classroom.measurement import Measurement
from lab.classroom.questions import MEASURED, Question, criteria, questions
from lab.classroom.typed_answers import typed_value
from lab.language import number

# The two values whose order answers each yes-or-no question.
_DECIDED_BY = {
    "condensation": ("coldest_surface", "dew_point"),
    "wall_passes": ("reduced_resistance", "required_resistance"),
}
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")


@dataclass(frozen=True)
class Mark:
    """`given` is as typed. `expected` is in the question's unit, and 1 or 0 for yes or no."""

    question: Question
    given: str
    expected: float | None
    points: float
    most: float
    reason: str


def judge(
    student: Student, answers: Mapping[str, str], measurement: Measurement | None, scheme: Scheme
) -> tuple[Mark, ...]:
    own = dict(measurement.values) if measurement else {}
    if "coldest_surface" in own:
        own["condensation"] = float(own["coldest_surface"] < student.key["dew_point"])
    marks = [_readings_mark(question, measurement, scheme) for question in criteria()]
    marks += [_answer_mark(q, answers.get(q.key, ""), student, own, scheme) for q in questions()]
    return tuple(mark for mark in marks if mark.most)


def _share(error: float, allowed: float, scheme: Scheme) -> float:
    error *= 1 - 1e-9  # an answer right on the limit must not fail by a rounding error
    return 1.0 if error <= allowed else 0.5 if error <= scheme.half_within * allowed else 0.0


def _readings_mark(question: Question, measurement: Measurement | None, scheme: Scheme) -> Mark:
    rule = scheme.rules[question.key]
    if measurement is None or not measurement.points:
        return Mark(question, "", None, 0, rule.weight, _("There are no readings to judge."))
    if question.key == "coverage":
        value = min(100.0, 100 * measurement.points / max(1, measurement.planned))
        share = 1.0 if value >= 100 - rule.tolerance else value / (100 - rule.tolerance)
        reason = _("{read} of {planned} points are read; up to {tolerance} may be left out.").format(
            read=measurement.points, planned=measurement.planned, tolerance=rule.written()
        )
    else:
        value = 100 * measurement.deviation
        share = _share(value, rule.tolerance, scheme)
        text = _("The readings are off the twin by {value} of the supply (rms); {tolerance} is allowed.")
        reason = text.format(value=question.written(value), tolerance=rule.written())
    if measurement.virtual:
        reason += " " + _("The readings are from the virtual rig.")
    return Mark(question, question.written(value), None, round(share * rule.weight, 2), rule.weight, reason)


def _answer_mark(
    question: Question, text: str, student: Student, own: Mapping[str, float], scheme: Scheme
) -> Mark:
    key, values = question.key, {**student.key, **own}

    def allowed(name: str) -> float:
        blind = name in MEASURED and name not in own
        return scheme.rules[name].allowed(values[name]) * (scheme.without_readings if blind else 1)

    def marked(share: float, *sentences: str) -> Mark:
        weight = scheme.rules[key].weight
        return Mark(question, text, values[key], share * weight, weight, " ".join(filter(None, sentences)))

    expected = values[key]
    if key in own:
        basis = _("The student's own readings give {value}.")
    elif key in MEASURED:
        basis = _("No readings of the student's give this; a faultless model gives {value}.")
    else:
        basis = _("The key gives {value}.")
    basis = basis.format(value=question.written(expected))
    if not text:
        return marked(0, _("No answer."), basis)
    # 5,071 is a number of either kind, and the student has the benefit of the doubt.
    spellings = (text, _THOUSANDS.sub("", text)) if expected >= 1000 else (text,)
    typed = [value for each in spellings if (value := typed_value(each, question)) is not None]
    if not typed:
        return marked(0, _("Not yes or no.") if question.yes_or_no else _("Not a single number."), basis)
    value = min(typed, key=lambda each: abs(each - expected))
    if question.yes_or_no:
        pair = _DECIDED_BY[key]
        if value != expected and abs(values[pair[0]] - values[pair[1]]) <= max(map(allowed, pair)):
            return marked(1, _("Accepted: the two values that decide it are within the tolerance."), basis)
        return marked(float(value == expected), _("Right.") if value == expected else _("Wrong."), basis)
    share = _share(abs(value - expected), allowed(key), scheme)
    verdict = {1.0: _("Right."), 0.5: _("Close: half the points."), 0.0: _("Wrong.")}[share]
    margin = _("The answer is off by {error}, and {allowed} is allowed.").format(
        error=_rounded(abs(value - expected)), allowed=_rounded(allowed(key))
    )
    return marked(share, verdict, basis, margin, "" if share else _slip(value, expected, allowed(key)))


def _rounded(value: float) -> str:
    return number(round(float(f"{value:.3g}"), 4), "g")


def _slip(value: float, expected: float, allowed: float) -> str:
    if abs(value + expected) <= allowed:
        return _("The sign is wrong.")
    if 0 < value * expected < math.inf:
        factor = 10.0 ** round(math.log10(value / expected))
        if abs(value / factor - expected) <= allowed:
            return _("The digits are right: check the unit or the decimal mark.")
    return ""
