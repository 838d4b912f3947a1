"""`teplolab solve`: the steady field of a joint."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command("solve", help=_("Compute the temperature field of a joint: a file, or a bundled example."))
@click.argument("joint")
@click.option(
    "--cell", type=decimal, metavar="METRES", help=_("Use an even grid with no cell larger than this.")
)
@backend_option
@out_option
@format_option
@json_option
@language_option
def command(
    joint: str, cell: float | None, backend: str, out: Path | None, formats: tuple[str, ...], as_json: bool
) -> None:
    from lab.field.bridges import bridges
    from lab.field.summary import field_lines, field_values, field_warnings, solve_file
    from lab.joints.file import load_joint

    joint_file = load_joint(joint)
    out = report_folder(out, formats, joint_file.name)
    report = vtk = None
    with ProgressLine() as progress:
        field = solve_file(joint_file, cell=cell, backend=backend, progress=progress)
        bridging = bridges(field, progress)
        if out is not None:
            from lab.field.report import write_field_report
            from lab.field.vtk_export import FIELD_VTK, write_vtk

            report = write_field_report(field, out, bridging, formats)
            vtk = write_vtk(field, out / FIELD_VTK)
    for warning in field_warnings(field, graded=cell is None):
        warn(warning)
    lines = field_lines(field, bridging.lines())
    if report:
        lines += report_lines(report, formats)
        lines.append(f"VTK: {vtk}")
    emit(as_json, {**field_values(field), **bridging.values(), "report": report, "vtk": vtk}, lines)
