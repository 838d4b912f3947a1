"""`teplolab log`: record a wall's flux and temperatures, with no screens."""

import contextlib
import threading
from collections.abc import Callable
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from solver.errors import InputError
from tui.cli.formats import format_option, report_lines
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn
from tui.failures import INTERRUPTED
from tui.plain_text import plain

if TYPE_CHECKING:
    from lab.wall_log import Request, WallRecord


def _span(bare: float) -> Callable[[str], float]:
    def seconds(text: str) -> float:
        from lab.insitu.spans import parse_span

        try:
            return parse_span(text, bare)
        except InputError as error:
            raise click.BadParameter(plain(str(error))) from error

    return seconds


@click.command(
    "log",
    help=_(
        "Log a wall's heat flux and temperatures, then write the table and the report. Ctrl+C stops; with "
        "--out, an unfinished log in that folder is resumed. TIME is such as 30s, 10min, 12h or 7d."
    ),
)
@click.option(
    "--rig", metavar="FILE", help=_("Rig file with sensors. Without it the virtual wall is logged.")
)
@click.option(
    "--interval",
    type=_span(1.0),
    metavar="TIME",
    help=_("Between samples: 1min, or 10min on the virtual wall."),
)
@click.option(
    "--duration",
    type=_span(86400.0),
    metavar="TIME",
    help=_("Of the whole log: until it is stopped, or 7d on the virtual wall. A bare number is days."),
)
@click.option(
    "--until-converged",
    is_flag=True,
    help=_("Finish as soon as the conditions of ISO 9869-1 are met; GOST asks for 15 days."),
)
@click.option(
    "--correct",
    is_flag=True,
    help=_("The rig file mends a mistake, such as a sensitivity: apply it to the days already logged too."),
)
@click.option(
    "--element", metavar="ELEMENT", help=_("Element file: gives the layers, and the designed and required R.")
)
@click.option(
    "--wall", type=click.Choice(["heavy", "light"]), help=_("Which virtual wall, if no element is given.")
)
@click.option(
    "--seed", type=click.IntRange(min=0), metavar="N", help=_("Of the virtual wall and its weather.")
)
@click.option(
    "--speed", type=decimal, metavar="N", help=_("How much faster virtual time runs; 3600 by default.")
)
@click.option(
    "--export",
    type=click.Path(path_type=Path),
    metavar="RECORD",
    help=_("Log nothing: write the table and the report of this record."),
)
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(
    rig: str | None,
    until_converged: bool,
    export: Path | None,
    out: Path | None,
    formats: tuple[str, ...],
    as_json: bool,
    **given: Any,
) -> None:
    from lab.files.outputs import fresh_folder
    from lab.rigs.file import load_rig
    from lab.termination import orderly_termination
    from lab.wall_log import Convergence, Request, open_logger
    from lab.wall_log.opening import newest_record
    from tui.cli.log_status import StatusLine
    from tui.recent import remember

    request = Request(None if rig is None else load_rig(rig), **given)
    if export is not None:
        return _conclude(_to_export(export, request, until_converged), out, formats, as_json, set())
    folder = out or fresh_folder("wall")
    resumed = newest_record(folder)
    if resumed and resumed.finished:
        if request.correct:
            text = _("The log {path} is finished. To correct it, give it to --export in place of --out.")
            raise InputError(text.format(path=resumed.path))
        text = _("The log {path} is finished, and cannot be made longer. A new one begins beside it.")
        warn(text.format(path=resumed.path))
        resumed = None
    with orderly_termination(), open_logger(resumed or folder, request) as logger:
        record, status = logger.record, StatusLine(logger)
        remember(record.path)
        text = (
            _("Resuming the log {path}. Ctrl+C stops.") if resumed else _("Logging to {path}. Ctrl+C stops.")
        )
        warn(text.format(path=record.path))
        with contextlib.suppress(KeyboardInterrupt), status:
            logger.run(threading.Event(), Convergence(logger) if until_converged else None)
    _conclude(record, None, formats, as_json, status.told)
    if not record.finished and (logger.duration or until_converged):
        click.get_current_context().exit(INTERRUPTED)


def _to_export(path: Path, request: "Request", until_converged: bool) -> "WallRecord":
    from lab.wall_log import Request, open_wall_record, rig_correction

    correction = request.rig if request.correct else None
    if until_converged or request != Request(correction, backend=request.backend, correct=request.correct):
        raise InputError(
            _("--export logs nothing, so it takes no settings of a log but --rig with --correct.")
        )
    record = open_wall_record(path)
    if correction:
        with record.held():
            rig_correction.correct(record, correction)
    return record


def _conclude(
    record: "WallRecord", folder: Path | None, formats: tuple[str, ...], as_json: bool, told: set[str]
) -> None:
    from lab.wall_log.export import export_csv
    from lab.wall_log.outcome import conclude
    from lab.wall_log.report import write_report
    from lab.wall_log.summary import outcome_lines, outcome_values, outcome_warnings

    with ProgressLine() as progress:
        outcome = conclude(record, progress)
        table = export_csv(record, folder, progress)
        report = write_report(outcome, formats, folder) if outcome.analysis else None
    warnings = outcome_warnings(outcome)
    for warning in warnings:
        if warning not in told:
            warn(warning)
    lines = [
        *outcome_lines(outcome),
        "",
        _("The log's record: {path}").format(path=record.path),
        _("The log's table: {path}").format(path=table),
        *(report_lines(report, formats) if report else []),
    ]
    if not record.finished:
        lines.append(_('To go on: teplolab log --out "{folder}"').format(folder=record.path.parent))
    elif outcome.analysis and not outcome.analysis.converged:
        lines.append(_("This log is finished. Give the next one --until-converged, or a longer --duration."))
    files = {"record": record.path, "csv": table, "report": report}
    emit(as_json, {**outcome_values(outcome), "warnings": warnings, **files}, lines)
