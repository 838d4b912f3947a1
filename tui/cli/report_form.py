"""The options of the practical's report: its norm, and the student's form with its title page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lab.document.writing import report_files
from solver.errors import InputError

if TYPE_CHECKING:
    from lab.analogy.comparing.comparison import Comparison
    from lab.analogy.student import Cover
    from lab.joints.file import JointFile

_NORMS = {
    "norm": _("Norm for the report's checks, such as snip-23-02-2003 or sp-50.13330.2012."),
    "building": _("Kind of building for the checks; residential by default."),
    "element": _("Kind of element for the checks; wall by default."),
    "city": _("City whose climate gives the required resistance."),
}
_COVER = {
    "student": _("Title page: the student. Any part of the title page asks for the student's form."),
    "group": _("Title page: the study group."),
    "variant": _("Title page: the variant."),
    "instructor": _("Title page: the instructor."),
    "institution": _("Title page: the institution."),
    "department": _("Title page: the department."),
    "place": _("Title page: the town."),
}


@dataclass(frozen=True)
class ReportForm:
    """`cover` is None unless the student's form is asked for."""

    norms: Mapping[str, str]
    cover: "Cover | None"

    def applied_to(self, joint_file: "JointFile") -> "JointFile":
        from lab.norms.joint_norms import with_norms

        return with_norms(joint_file, self.norms)

    def write(
        self, comparison: "Comparison", folder: Path, formats: Sequence[str], record: Path | None = None
    ) -> tuple[dict[str, object], list[str]]:
        """The student's report, if it is asked for, with its key for --json and its lines."""
        if self.cover is None:
            return {"student_report": None}, []
        from lab.analogy.student.report import write_student_report
        from lab.records.practical import open_record

        opened = open_record(record) if record else None
        report = write_student_report(comparison, folder, self.cover, formats, opened)
        files = report_files(report, formats).values()
        return {"student_report": report}, [_("Student's report: {path}").format(path=path) for path in files]


def norm_results(comparison: "Comparison") -> tuple[dict[str, object], list[str]]:
    """The normative checks, as a key for --json and as lines."""
    from lab.analogy.comparing.norm_checks import check_norms

    checks = check_norms(comparison)
    return {"norms": checks.summary()}, checks.lines()


def norm_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command `norms`, the keys of the joint's [norms] table that were given."""

    @wraps(command)
    def gathered(**given: Any) -> None:
        norms = _taken(given, _NORMS)
        command(norms=norms, **given)

    return _with_options(gathered, _NORMS)


def form_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command `form: ReportForm`."""

    @wraps(command)
    def gathered(form: str | None, **given: Any) -> None:
        norms, named = _taken(given, _NORMS), _taken(given, _COVER)
        command(form=ReportForm(norms, _cover(form, named)), **given)

    decorated = _with_options(gathered, _NORMS | _COVER)
    text = _("student: the report to hand in, with a title page and room for the conclusion.")
    return click.option("--form", type=click.Choice(["full", "student"]), help=text)(decorated)


def _taken(given: dict[str, Any], options: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name in options if (value := given.pop(name)) is not None}


def _with_options(command: Callable[..., None], options: Mapping[str, str]) -> Callable[..., None]:
    for name, text in reversed(list(options.items())):
        command = click.option(f"--{name}", metavar="NAME", help=text)(command)
    return command


def _cover(form: str | None, named: Mapping[str, str]) -> "Cover | None":
    if form == "full" and named:
        raise InputError(_("Only the student's form has a title page. Leave out --form full."))
    if form != "student" and not named:
        return None
    from lab.analogy.student import remembered_cover

    return replace(remembered_cover(), **{key: " ".join(text.split()) for key, text in named.items()})
