"""`teplolab rapid`: a wall's resistance from a few hours of its outer surface's temperature."""

from collections.abc import Callable
from gettext import gettext as _
from pathlib import Path
from typing import Any

import click

from lab.rapid.request import RapidRequest, entries
from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


def _request_options(function: Callable[..., None]) -> Callable[..., None]:
    for entry in reversed(entries()):
        default = getattr(RapidRequest, entry.name)
        kind: Any = decimal if entry.limits else click.Path(path_type=Path) if entry.name == "frames" else str
        text = entry.label + ("" if default is None else f" [{default:g}]")
        text += f": {entry.listed_choices}" if entry.choices else ""
        function = click.option(entry.flag, type=kind, metavar="N" if entry.limits else "TEXT", help=text)(
            function
        )
    return function


@click.command(
    "rapid",
    help=_(
        "Find a wall's resistance from up to six hours of its outer surface's temperature. SERIES has the "
        "time, the surface and the air, and may have the coefficient h or the wind. With --frames, each row "
        "has a thermal camera's matrix in place of the surface, and the result is a map."
    ),
)
@click.argument("series", type=click.Path(path_type=Path))
@_request_options
@out_option
@format_option
@json_option
@language_option
def command(series: Path, out: Path | None, formats: tuple[str, ...], as_json: bool, **given: Any) -> None:
    from lab.rapid.analysis import analyse_rapid
    from lab.rapid.report import result_lines, write_report
    from lab.working.text import calculation_lines

    request = RapidRequest(series, **{name: value for name, value in given.items() if value is not None})
    with ProgressLine() as progress:
        analysis = analyse_rapid(request, progress=progress)
    lines, report = [*calculation_lines(analysis.result.calculation), "", *result_lines(analysis)], None
    # A map is of no use unseen, so it is written even with no --out.
    folder = report_folder(out, formats, "rapid")
    if folder is None and analysis.map:
        from lab.files.outputs import fresh_folder

        folder = fresh_folder("rapid")
    if folder:
        report = write_report(analysis, folder, formats)
        lines += report_lines(report, formats)
    values = analysis.values()
    for warning in values["warnings"] if as_json else analysis.notes:
        warn(warning)
    emit(as_json, {**values, "report": report}, lines)
