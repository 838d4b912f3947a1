"""From a roster to a folder for each student, and the key and the class file for the instructor."""

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from gettext import gettext as _
from itertools import zip_longest
from pathlib import Path

from lab.analogy.template import write_template
from lab.classroom.answer_key import KEY, Solution, solve_variant, write_key
from lab.classroom.class_file import (
    CLASS_FILE,
    INSTRUCTOR,
    LARGEST_SEED,
    MOST_STUDENTS,
    STUDENTS,
    Classroom,
    Scheme,
    Student,
    load_class,
    write_class,
)
from lab.classroom.forms import write_class_form, write_form
from lab.classroom.handout import handout_document
from lab.classroom.roster import Person, Roster, read_roster
from lab.classroom.variants import Variant, deal
from lab.document.writing import left_line, render
from lab.files.causes import cause_of
from lab.files.edited_files import is_untouched, keep_if_edited, kept_line
from lab.files.inputs import release_input
from lab.files.notices import file_notices
from lab.files.outputs import write_atomically
from lab.workers import results, worth_starting
from solver.errors import InputError
from solver.progress import Progress, silent

LONGEST_NAME = 48
"""Leaves most of the 260 characters of a Windows path to the folders above."""
CLASS_FORM = "class-answers"


@dataclass(frozen=True)
class Issued:
    """`folder` holds the students' folders, and nothing that they may not see.

    `notes` say what became of the files of an earlier issue.
    """

    classroom: Classroom
    folder: Path
    key: Path
    key_document: Path
    class_form: Path
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()

    def summary(self) -> dict[str, object]:
        students = [
            {
                "number": student.number,
                "name": student.name,
                "group": student.group or None,
                "variant": student.code,
                "folder": self.folder / student.folder,
                "joint": self.folder / student.folder / f"joint-{student.number:02}.toml",
                "answers": dict(student.key),
            }
            for student in self.classroom.students
        ]
        return {
            "seed": self.classroom.seed,
            "class": self.classroom.path,
            "folder": self.folder,
            "key": self.key,
            "key_document": self.key_document,
            "class_form": self.class_form,
            "students": students,
            "unconfirmed": list(self.classroom.unconfirmed),
            "warnings": [*self.warnings, *self.notes],
        }

    def lines(self) -> list[str]:
        return [f"{each.code}  {each.name}  {each.group}".rstrip() for each in self.classroom.students]

    def totals(self) -> list[str]:
        lines = [
            _("For the students ({count}): {path}").format(
                count=len(self.classroom.students), path=self.folder
            ),
            _("For you only, the key and the class file: {path}").format(path=self.classroom.path.parent),
            seed_advice(self.classroom.seed),
            *self.notes,
        ]
        if count := len(self.classroom.unconfirmed):
            lines.append(
                _("Unconfirmed values in the variants: {count}. The key lists them.").format(count=count)
            )
        return lines


def seed_advice(seed: int) -> str:
    text = _("The seed is {seed}. Give each group its own: the same seed gives the same variants.")
    return text.format(seed=seed)


def issue_variants(
    roster_path: Path,
    seed: int,
    out: Path,
    *,
    form: str = "xlsx",
    formats: Sequence[str] = (),
    backend: str = "auto",
    in_parallel: bool = False,
    progress: Progress = silent,
) -> Issued:
    """Handouts and the key are PDF, and DOCX too if it is among `formats`.

    A class that is already in `out` may grow at its end. It keeps its marking scheme and its forms.
    `in_parallel` starts processes, so a script that asks for it needs the usual `__main__` guard.
    """
    if not 0 <= seed < LARGEST_SEED:
        raise InputError(_("The seed is a whole number, such as the year."))
    roster, out = read_roster(roster_path), out.absolute()
    people = roster.people
    if len(people) > MOST_STUDENTS:
        message = _("{path} lists {count} students, and a class holds up to {most}. Split the roster.")
        raise InputError(message.format(path=roster_path, count=len(people), most=MOST_STUDENTS))
    path = out / INSTRUCTOR / CLASS_FILE
    earlier = _earlier_class(path, roster, seed)
    printed = ("pdf", "docx") if "docx" in formats else ("pdf",)
    codes = dict(enumerate((student.code for student in earlier.students), 1)) if earlier else {}
    if earlier:
        _follow_corrected_names(earlier, out / STUDENTS)
    # The handouts are looked at here, since the processes that write them can tell the user nothing.
    handouts = [out / STUDENTS / folder_name(n, p.name) / "handout.docx" for n, p in enumerate(people, 1)]
    editable = [path.with_name(f"{KEY}.xlsx"), *(handouts if "docx" in printed else ())]
    notes = [kept_line(copy) for each in editable if (copy := keep_if_edited(each))]
    if "docx" not in printed and any(each.is_file() for each in handouts):
        notes.append(left_line(out / STUDENTS / "*" / "handout.docx"))
    jobs = [
        partial(_issue, person, number, seed, out, form, printed, backend, codes.get(number))
        for number, person in enumerate(people, 1)
    ]
    made = []
    progress(_("Making the variants"), 0, len(jobs))
    with closing(results(jobs, worth_starting(len(jobs)) if in_parallel else 1)) as coming:
        for pair in coming:
            made.append(pair)
            progress(_("Making the variants"), len(made), len(jobs))
    progress(_("Writing the key"), 0, 1)
    students, solutions = zip(*made, strict=True)
    unconfirmed = tuple(dict.fromkeys(text for solution in solutions for text in solution.unconfirmed))
    classroom = Classroom(path, seed, earlier.scheme if earlier else Scheme(), students, unconfirmed)
    with file_notices() as notices:
        key, document = write_key(classroom, solutions, printed)
    notes += notices
    class_form, *older = _class_forms(classroom, form, len(earlier.students) if earlier else 0)
    if older:
        text = _(
            "{new} lists the whole class. {old} may hold answers, and is kept: marking reads all the tables "
            "that you put among the submissions."
        )
        notes.append(text.format(new=class_form.name, old=", ".join(each.name for each in older)))
    release_input(path)
    write_class(classroom)
    pdf = document.with_suffix(".pdf")
    return Issued(classroom, out / STUDENTS, key, pdf, class_form, roster.notes, tuple(notes))


def _class_forms(classroom: Classroom, form: str, listed_before: int) -> list[Path]:
    """Write the table for the whole class. It comes first, then the earlier ones that may hold answers."""
    first, count = classroom.path.with_name(f"{CLASS_FORM}.{form}"), len(classroom.students)
    names = [first, *(first.with_stem(f"{CLASS_FORM}-{size}") for size in range(2, count + 1))]
    *older, latest = [name for name in names if name.exists()] or [first]
    if not latest.exists() or (latest in (first, names[-1]) and is_untouched(latest)):
        write_class_form(classroom.students, latest)
    elif listed_before < count and latest != names[-1]:
        older.append(latest)
        latest = write_class_form(classroom.students, names[-1])
    return [latest, *older]


def folder_name(number: int, name: str) -> str:
    """The number keeps namesakes apart, and keeps a name such as CON from being a device on Windows."""
    safe = " ".join(re.sub(r"[^\w.'-]+", " ", name).split())[:LONGEST_NAME]
    return f"{number:02} {safe}".rstrip(". ")


def _earlier_class(path: Path, roster: Roster, seed: int) -> Classroom | None:
    if not path.exists():
        return None
    earlier = load_class(path)
    cause = _difference(earlier, roster, seed)
    if cause:
        raise _other_class(path, cause)
    return earlier


def _difference(earlier: Classroom, roster: Roster, seed: int) -> str:
    """Why this roster and seed do not continue the class, and what to do. Empty if they do."""
    if earlier.seed != seed:
        text = _("It has another seed, {earlier}, not {seed}. To add students to it, give that seed.")
        return text.format(earlier=earlier.seed, seed=seed)
    names = [person.name for person in roster.people]
    for student, name in zip_longest(earlier.students, names[: len(earlier.students)]):
        if student.name == name:
            continue
        if name is None or student.name in names or name in (each.name for each in earlier.students):
            text = _(
                "Its student {number}, “{earlier}”, is not at that place in the roster. A variant goes with "
                "the place: keep the order, keep those who have left, and add new students at the end."
            )
        else:
            text = _(
                "Its student {number} is “{earlier}”, but the roster has “{name}”. To correct the name, "
                'open {path} in Notepad, change it in the line name = "…" too, and make the variants again.'
            )
        return text.format(number=student.number, earlier=student.name, name=name, path=earlier.path)
    return ""


def _other_class(path: Path, cause: str) -> InputError:
    message = _("{folder} already holds a class. {cause} For another group, choose another folder.")
    return InputError(message.format(folder=path.parents[1], cause=cause))


def _follow_corrected_names(earlier: Classroom, parent: Path) -> None:
    """A student whose name was corrected in the class file keeps the folder, under the new name."""
    present = {folder.name: folder for folder in parent.glob("*")}
    for student in earlier.students:
        name = folder_name(student.number, student.name)
        if student.folder in present and name not in present:
            try:
                present[student.folder].rename(parent / name)
            except OSError as error:
                message = _("Cannot rename {path}: {cause}. Close the files in it, and try again.")
                raise InputError(
                    message.format(path=parent / student.folder, cause=cause_of(error))
                ) from error


def _issue(
    person: Person,
    number: int,
    seed: int,
    out: Path,
    form: str,
    formats: Sequence[str],
    backend: str,
    earlier_code: str | None,
) -> tuple[Student, Solution]:
    variant = deal(seed, number, backend)
    code, joint_file, solution = variant.draw.code, variant.preparation.joint_file, solve_variant(variant)
    if earlier_code not in (None, code):
        cause = _("Its variant {earlier} would now become {code}.").format(earlier=earlier_code, code=code)
        raise _other_class(out / INSTRUCTOR / CLASS_FILE, cause)
    folder = folder_name(number, person.name)
    student = Student(number, person.name, person.group, code, folder, joint_file, solution.answers)
    _write_folder(student, variant, out / STUDENTS / folder, form, formats, earlier_code is not None)
    return student, solution


def _write_folder(
    student: Student, variant: Variant, folder: Path, form: str, formats: Sequence[str], keep_form: bool
) -> None:
    preparation, answers = variant.preparation, folder / f"answers-{student.number:02}.{form}"
    write_atomically(folder / f"{preparation.joint_file.name}.toml", preparation.joint_file.written)
    write_atomically(folder / f"wall-{student.number:02}.toml", variant.wall_text)
    handout = handout_document(student, variant, answers.name)
    for name in formats:
        write_atomically(folder / f"handout.{name}", render(handout, name))
    title = preparation.joint_file.joint.title
    write_template(preparation, folder / "template.pdf", title=title, student=student.name)
    if not (keep_form and answers.exists()) or is_untouched(answers):
        write_form(student, preparation.points, answers)
