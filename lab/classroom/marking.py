"""Mark a folder of submissions. One bad file never stops the rest."""

import tempfile
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from gettext import gettext as _
from itertools import count
from pathlib import Path

import numpy as np

from lab.analogy.bench.survey import survey
from lab.classroom.class_file import Classroom, Student
from lab.classroom.doubts import Doubt, doubts
from lab.classroom.handed_in import handed_in, read_submission
from lab.classroom.judging import judge
from lab.classroom.marks_workbook import check_target, write_marks
from lab.classroom.matching import authors, variant_of
from lab.classroom.measurement import Measurement, measure
from lab.classroom.models import Models
from lab.classroom.questions import on_the_form, questions
from lab.classroom.results import FileUse, Marks, Result
from lab.classroom.submissions import Submission
from lab.classroom.typed_tables import answer_hint
from lab.files.edited_files import keep_if_edited
from lab.workers import results, worth_starting
from solver.errors import InputError
from solver.progress import Progress, silent

__all__ = ["Marks", "mark_class"]

# A record that opens may still hold anything in its cells.
_UNREADABLE = (InputError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


def mark_class(
    classroom: Classroom,
    folder: Path,
    out: Path | None = None,
    *,
    backend: str = "auto",
    in_parallel: bool = False,
    progress: Progress = silent,
) -> Marks:
    """Write the workbook `out`, or a new one beside the class file. Nothing in `folder` is changed.

    An edited workbook at `out` is first copied beside it.
    `in_parallel` starts processes, so a script that asks for it needs the usual `__main__` guard.
    """
    names = (classroom.path.with_name(f"marks-{serial}.xlsx") for serial in count(1))
    out = out or next(path for path in names if not path.exists())
    check_target(out)
    students = classroom.students
    with tempfile.TemporaryDirectory(prefix="teplolab-") as scratch:
        submissions = _read_all(folder, Path(scratch), progress)
        faults = {each: each.fault for each in submissions if each.fault}
        author = _find_authors(submissions, Models(students, backend), faults, progress)
        handed = {student: [each for each in submissions if author[each] is student] for student in students}
        best = _measure_all(handed, faults, backend, in_parallel, progress)
    measured = {student: measurement for student, (source, measurement) in best.items()}
    found = doubts(measured)
    rows = [
        _result(classroom, student, handed[student], measured.get(student), found.get(student, []), faults)
        for student in students
    ]
    strays = [each for each in submissions if author[each] is None and (each.has_work or each.document)]
    rows += [_stray(each, faults.get(each)) for each in strays]
    used = {source for source, measurement in best.values()}
    files = tuple(
        FileUse(each.place, author[each], faults.get(each) or _use(each, author[each], each in used))
        for each in submissions
    )
    progress(_("Writing the marks"), 0, 1)
    marks = Marks(classroom, tuple(rows), files, out.absolute(), keep_if_edited(out))
    write_marks(marks)
    return marks


def _read_all(folder: Path, scratch: Path, progress: Progress) -> list[Submission]:
    paths, submissions = handed_in(folder), []
    for done, path in enumerate(paths):
        progress(_("Reading the submissions"), done, len(paths))
        place = path.name if path == folder else path.relative_to(folder).as_posix()
        submissions += read_submission(path, place, scratch / str(done))
    return submissions


def _find_authors(
    submissions: Sequence[Submission], models: Models, faults: dict[Submission, str], progress: Progress
) -> dict[Submission, Student | None]:
    """Readings with no name or code are known by their points. Those that cannot be read join `faults`."""
    author = authors(submissions, models.students)
    for each in submissions:
        if author[each] is None and each.has_readings and not (each.fault or each.record or each.code):
            try:
                for done, student in enumerate(models.students):
                    progress(_("Finding whose readings these are"), done, len(models.students))
                    models.model(student)  # the slow part, done here so that it shows progress
                author[each] = models.by_points(each)
            except _UNREADABLE as error:
                faults[each] = _cause(error, each)
    return author


def _cause(error: Exception, submission: Submission) -> str:
    text = (
        str(error)
        if isinstance(error, InputError)
        else _("The file is damaged ({cause}).").format(cause=error)
    )
    if submission.record:
        text = text.replace(str(submission.record.path), submission.place)
        text = text.replace(submission.record.path.name, submission.place)
    return text


def _answers(own: Sequence[Submission]) -> tuple[dict[str, str], list[str]]:
    """Where two files answer one question, the newer counts."""
    answers: dict[str, str] = {}
    codes, remarks = {each.key: each.code for each in on_the_form()}, []
    for each in sorted(own, key=lambda each: each.modified):
        if changed := [codes[key] for key, text in each.answers.items() if answers.get(key, text) != text]:
            text = _("{codes}: the files disagree, and the newer, {file}, counts.")
            remarks.append(text.format(codes=", ".join(changed), file=each.place))
        answers |= each.answers
    return answers, remarks


def _measure_all(
    handed: Mapping[Student, Sequence[Submission]],
    faults: dict[Submission, str],
    backend: str,
    in_parallel: bool,
    progress: Progress,
) -> dict[Student, tuple[Submission, Measurement]]:
    """Each student's best readings. Those that cannot be compared join `faults`."""
    sources = {
        student: found
        for student, own in handed.items()
        if (found := [each for each in own if each.has_readings and each not in faults])
    }
    jobs = [
        partial(_measure_each, found, student, _answers(handed[student])[0], tuple(handed), backend)
        for student, found in sources.items()
    ]
    best = {}
    progress(_("Marking"), 0, len(jobs))
    with closing(results(jobs, worth_starting(len(jobs)) if in_parallel else 1)) as coming:
        for done, (student, outcomes) in enumerate(zip(sources, coming, strict=True), 1):
            pairs = list(zip(sources[student], outcomes, strict=True))
            faults.update({each: cause for each, cause in pairs if isinstance(cause, str)})
            if sound := [(each, made) for each, made in pairs if isinstance(made, Measurement)]:
                best[student] = max(sound, key=lambda pair: _merit(pair[1], student))
            progress(_("Marking"), done, len(jobs))
    return best


def _measure_each(
    sources: Sequence[Submission],
    author: Student,
    answers: Mapping[str, str],
    students: Sequence[Student],
    backend: str,
) -> list[Measurement | str]:
    """For each, its measurement or why there is none."""
    outcomes: list[Measurement | str] = []
    models = Models(students, backend)
    for each in sources:
        try:
            if each.record and not survey(each.record).readings():
                raise InputError(_("The record holds no readings."))
            with np.errstate(all="ignore"):
                outcomes.append(measure(each, author, answers, models))
        except _UNREADABLE as error:
            outcomes.append(_cause(error, each))
    return outcomes


def _merit(made: Measurement, author: Student) -> tuple[float, ...]:
    """Real before virtual, the student's own joint before another, then the fullest and the newest."""
    return not made.virtual, made.variant == author.label, made.points, len(made.values), made.modified


def _result(
    classroom: Classroom,
    student: Student,
    own: Sequence[Submission],
    measurement: Measurement | None,
    found: Sequence[Doubt],
    faults: Mapping[Submission, str],
) -> Result:
    answers, remarks = _answers(own)
    unreadable = [_unreadable(each, faults[each]) for each in own if each in faults]
    answered = any(question.key in answers for question in questions())
    if not answered and any(each.table is not None and each in faults for each in own):
        unreadable.append(answer_hint())  # numbered answers look like a table of readings
    if measurement is None and not answered:
        return _unmarked(student, own, unreadable)
    found = list(found)
    for each in own:
        if each.answers and each.code and each.code != student.code:
            other = variant_of(each, classroom.students)
            text = _("The answers are on the form of {student}.")
            found.append(Doubt("variant", text.format(student=other.label if other else each.code)))
    marks = judge(student, answers, measurement, classroom.scheme)
    remarks = [*unreadable, *remarks, *(measurement.notes if measurement else ())]
    if not answered:
        remarks.append(_("No answers were found, so only the readings earn points. Ask for the answer form."))
    if measurement is None:
        remarks.append(_("No readings could be marked, so only the answers earn points."))
    result = Result(student, student.name, "marked", marks, tuple(dict.fromkeys(found)), tuple(remarks))
    return replace(result, grade=classroom.scheme.grade(result.percent or 0))


def _unmarked(student: Student, own: Sequence[Submission], unreadable: Sequence[str]) -> Result:
    if unreadable:
        return Result(student, student.name, "unreadable", remarks=tuple(unreadable))
    if documents := "; ".join(each.place for each in own if each.document):
        text = _("Only documents or pictures were handed in, which are not marked: {files}")
        return Result(student, student.name, "unreadable", remarks=(text.format(files=documents),))
    text = _("The form is not filled in.") if any(each.code for each in own) else _("Nothing was handed in.")
    return Result(student, student.name, "missing", remarks=(text,))


def _unreadable(submission: Submission, cause: str) -> str:
    return cause if submission.place in cause else f"{submission.place}: {cause}"


def _stray(submission: Submission, fault: str | None) -> Result:
    name = " ".join(filter(None, [submission.place, submission.name, submission.code]))
    advice = _(
        "It matches nobody in the class. Put it in a folder with the student's full name, and mark again."
    )
    if fault:
        return Result(None, name, "unreadable", remarks=(_unreadable(submission, fault),))
    return Result(None, name, "unmatched", remarks=(advice,))


def _use(submission: Submission, author: Student | None, measured: bool) -> str:
    if submission.remark or author is None:
        return submission.remark or _("matches nobody")
    readings = _("readings marked") if measured else _("readings set aside for better ones")
    return "; ".join([_("answers marked")] * bool(submission.answers) + [readings] * submission.has_readings)
