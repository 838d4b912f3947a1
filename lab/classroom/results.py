"""The marks of a class, and how the terminal and JSON give them."""

from collections import Counter
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.classroom.class_file import Classroom, Student
from lab.classroom.doubts import Doubt
from lab.classroom.judging import Mark
from lab.files.edited_files import kept_line
from lab.language import number


def status_names() -> dict[str, str]:
    return {
        "marked": _("marked"),
        "missing": _("not handed in"),
        "unreadable": _("unreadable"),
        "unmatched": _("matches nobody"),
    }


@dataclass(frozen=True)
class Result:
    """A student, or else a file that is nobody's. Only a "marked" one has marks and a grade."""

    student: Student | None
    name: str
    status: str
    marks: tuple[Mark, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    remarks: tuple[str, ...] = ()
    grade: int | None = None

    @property
    def points(self) -> float | None:
        return round(sum(mark.points for mark in self.marks), 6) if self.marks else None

    @property
    def percent(self) -> float | None:
        return None if self.points is None else 100 * self.points / sum(mark.most for mark in self.marks)

    def summary(self) -> dict[str, object]:
        student = self.student
        return {
            "name": self.name,
            "number": student and student.number,
            "group": (student and student.group) or None,
            "variant": student and student.code,
            "status": self.status,
            "points": self.points,
            "percent": self.percent,
            "grade": self.grade,
            "flags": [{"kind": doubt.kind, "text": doubt.text} for doubt in self.doubts],
            "remarks": list(self.remarks),
            "marks": {
                mark.question.key: {
                    "code": mark.question.code,
                    "given": mark.given or None,
                    **{name: getattr(mark, name) for name in ("expected", "points", "most", "reason")},
                }
                for mark in self.marks
            },
        }

    def lines(self) -> list[str]:
        outcome = status_names()[self.status]
        if self.percent is not None:
            outcome = _("grade {grade}, {percent} %").format(
                grade=self.grade, percent=number(self.percent, ".0f")
            )
        return [
            f"{self.student.label if self.student else self.name}: {outcome}",
            *(f"  ! {doubt.text}" for doubt in self.doubts),
            *(f"    {remark}" for remark in self.remarks),
        ]


@dataclass(frozen=True)
class FileUse:
    place: str
    student: Student | None
    use: str


@dataclass(frozen=True)
class Marks:
    """`kept` is the copy of an edited workbook that was at `path`."""

    classroom: Classroom
    results: tuple[Result, ...]
    files: tuple[FileUse, ...]
    path: Path
    kept: Path | None = None

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(result.status for result in self.results)
        flagged = sum(bool(result.doubts) for result in self.results)
        return {status: counted[status] for status in status_names()} | {"flagged": flagged}

    def summary(self) -> dict[str, object]:
        return {
            "workbook": self.path,
            "kept": self.kept,
            "class": self.classroom.path,
            "most": self.classroom.scheme.most,
            "counts": self.counts,
            "rows": [result.summary() for result in self.results],
            "unconfirmed": list(self.classroom.unconfirmed),
        }

    def lines(self) -> list[str]:
        return [line for result in self.results for line in result.lines()]

    def totals(self) -> list[str]:
        text = _(
            "Marked: {marked}, of them to look at: {flagged}. Not handed in: {missing}. "
            "Unreadable: {unreadable}. Matching nobody: {unmatched}."
        )
        lines = [text.format(**self.counts), _("Marks, with the reasons: {path}").format(path=self.path)]
        return [*lines, kept_line(self.kept)] if self.kept else lines
