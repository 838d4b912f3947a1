"""`teplolab mark`: mark what a class has handed in."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.options import backend_option, json_option, language_option
from tui.cli.printing import ProgressLine, emit


@click.command(
    "mark",
    help=_(
        "Mark the records, readings and typed answers in the folder SUBMISSIONS, and write one workbook with "
        "a reason for each mark. CLASS is the folder that “variants” made, or its class.toml."
    ),
)
@click.argument("class_path", metavar="CLASS", type=click.Path(path_type=Path))
@click.argument("submissions", type=click.Path(path_type=Path))
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.xlsx",
    help=_(
        "The workbook of marks; by default a new one beside the class file. An edited one is copied first."
    ),
)
@backend_option
@json_option
@language_option
def command(class_path: Path, submissions: Path, out: Path | None, backend: str, as_json: bool) -> None:
    from lab.classroom import load_class, mark_class

    classroom = load_class(class_path)
    with ProgressLine() as progress:
        marks = mark_class(classroom, submissions, out, backend=backend, in_parallel=True, progress=progress)
    emit(as_json, marks.summary(), [*marks.lines(), "", *marks.totals()])
