"""Whose each submission is. A name outweighs a variant, so that work on another's variant is noticed."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from lab.classroom.class_file import Student
from lab.classroom.names import named_in
from lab.classroom.submissions import VARIANT_CODE, Submission
from lab.joints.file import parse_joint
from solver.errors import InputError
from solver.joint import Joint

_VARIANT_NUMBER = re.compile(
    r"(?:^|(?:variant|var|вариант|вар|answers|joint)[\W_]*)(\d{1,3})$", re.IGNORECASE
)


def same_joint(first: Joint, second: Joint) -> bool:
    """Whatever they and their parts are called."""

    def parts(joint: Joint) -> list[object]:
        fills = {name: material.conductivity for name, material in joint.materials.items()}
        return [
            (region.shape, fills.get(region.fill) or joint.environments[region.fill])
            for region in joint.regions
        ]

    return parts(first) == parts(second)


def variant_of(submission: Submission, students: Sequence[Student]) -> Student | None:
    """The student to whom its joint or its form was issued."""
    if submission.record is None:
        return next((student for student in students if student.code == submission.code), None)
    try:
        joint = parse_joint(submission.record.joint_text)
    except (InputError, AttributeError, TypeError):  # a damaged record may hold anything for its text
        return None
    return next((student for student in students if same_joint(student.joint_file.joint, joint)), None)


def authors(
    submissions: Sequence[Submission], students: Sequence[Student]
) -> dict[Submission, Student | None]:
    found = {each: _author(each, students) for each in submissions}
    for each in submissions:
        folder = PurePosixPath(each.place).parent
        if each.in_class_table or not folder.name or _named(each, students):
            continue
        beside = [
            other
            for other in submissions
            if other is not each and other.has_work and PurePosixPath(other.place).is_relative_to(folder)
        ] or [
            other
            for other in submissions
            if folder.parent.name and other.has_work and PurePosixPath(other.place).parent == folder.parent
        ]
        owners = {found[other] for other in beside} - {None}
        # A folder with one student's form and a single set of readings is that student's, whatever the joint.
        alone = each.has_readings and not each.answers and not any(other.has_readings for other in beside)
        if len(owners) == 1 and (alone or (found[each] is None and not each.code and not each.record)):
            found[each] = owners.pop()
    for each in submissions:
        if found[each] is None and not each.code and len(named := _named(each, students, guess=True)) == 1:
            found[each] = named[0]
    return found


def _named(submission: Submission, students: Sequence[Student], guess: bool = False) -> list[Student]:
    """The path comes first: a copied form still bears the name of the student to whom it was issued."""
    parts = () if submission.in_class_table else reversed(PurePosixPath(submission.place).parts)
    found: list[Student] = []
    for text in (*parts, submission.name):
        named = named_in(text, students, guess)
        found = [student for student in found if student in named] or found or named
    return found


def _author(submission: Submission, students: Sequence[Student]) -> Student | None:
    variant, named = variant_of(submission, students), _named(submission, students)
    if len(named) == 1:
        return named[0]
    if variant or submission.code or submission.in_class_table:
        return variant
    path = PurePosixPath(submission.place)
    for text in (path.stem, *(part.removesuffix(".zip") for part in reversed(path.parent.parts))):
        code, serial = VARIANT_CODE.search(text.upper()), _VARIANT_NUMBER.search(text)
        for student in named or students:
            if code[0] == student.code if code else serial and int(serial[1]) == student.number:
                return student
    return None
