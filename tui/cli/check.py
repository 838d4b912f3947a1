"""`teplolab check`: the normative checks of a wall, roof, floor, window or door."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit


@click.command(
    "check", help=_("Check a wall, roof, floor or window against the norm: a file, or a bundled element.")
)
@click.argument("element")
@click.option("--brief", is_flag=True, help=_("Print the results and verdicts without the working."))
@backend_option
@out_option
@format_option
@json_option
@language_option
def command(
    element: str, brief: bool, backend: str, out: Path | None, formats: tuple[str, ...], as_json: bool
) -> None:
    from lab.norms.checking import check_file, check_summary, write_check_report
    from lab.norms.element_file import load_element
    from lab.working.text import calculation_lines

    element_file = load_element(element)
    with ProgressLine() as progress:
        calculation = check_file(element_file, backend=backend, progress=progress)
    lines, report = calculation_lines(calculation, not brief), None
    if folder := report_folder(out, formats, element_file.name):
        report = write_check_report(element_file.element, calculation, folder, formats)
        lines += ["", *report_lines(report, formats)]
    emit(as_json, {**check_summary(element_file.element, calculation), "report": report}, lines)
