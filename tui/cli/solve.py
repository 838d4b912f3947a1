"""`teplolab solve`: the steady field of a joint."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command("solve", help=_("Compute the temperature field of a joint: a file, or a bundled example."))
@click.argument("joint")
@click.option(
    "--cell", type=float, metavar="METRES", help=_("Use an even grid with no cell larger than this.")
)
@backend_option
@out_option
@json_option
@language_option
def command(joint: str, cell: float | None, backend: str, out: Path | None, as_json: bool) -> None:
    from lab.field_summary import field_lines, field_values, solve_file
    from lab.joint_file import load_joint

    joint_file = load_joint(joint)
    report = None
    with ProgressLine() as progress:
        field = solve_file(joint_file, cell=cell, backend=backend, progress=progress)
        if out is not None:
            from lab.field_report import write_field_report

            report = write_field_report(field, out)
    if cell is None and not field.converged:
        warn(_("The result had not settled on the finest grid tried: mind the stated grid error."))
    lines = field_lines(field)
    if report:
        lines.append(_("Report: {path}").format(path=report.absolute()))
    emit(as_json, {**field_values(field), "report": report}, lines)
