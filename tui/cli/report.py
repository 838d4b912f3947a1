"""`teplolab report`: the report of a record, made again."""

from gettext import gettext as _
from pathlib import Path

import click

from tui.cli.formats import format_option, report_lines
from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn
from tui.cli.report_form import ReportForm, form_options, norm_results


@click.command(
    "report",
    help=_(
        "Make the report of RECORD again, in any language and format. RECORD is the record of a practical or "
        "of a wall's log, or its folder. Without --out the report goes beside the record."
    ),
)
@click.argument("record", type=click.Path(path_type=Path))
@form_options
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(
    record: Path, form: ReportForm, out: Path | None, formats: tuple[str, ...], backend: str, as_json: bool
) -> None:
    from lab.analogy.comparing.comparison import Comparison
    from lab.analogy.network.comparison import NetworkComparison
    from lab.insitu.summary import analysis_lines, analysis_values
    from lab.records.report import remake_report
    from lab.working.text import warnings
    from tui.cli.compare import result_lines
    from tui.cli.network import network_results

    with ProgressLine() as progress:
        made = remake_report(
            record, out, formats, cover=form.cover, norms=form.norms, backend=backend, progress=progress
        )
    result = made.result
    if isinstance(result, Comparison):
        checked, verdicts = norm_results(result)
        values = {"kind": "practical", **result.summary(), **checked}
        values["student_report"] = made.report if form.cover else None
        lines, doubts = [*result_lines(result), *verdicts], list(result.warnings)
    elif isinstance(result, NetworkComparison):
        compared, lines = network_results(result)
        values, doubts = {"kind": "network", **compared}, list(result.comparison.warnings)
    else:
        values = {"kind": "wall-log", **analysis_values(result)}
        lines, doubts = analysis_lines(result), warnings(result.calculation)
    for warning in (*made.notes, *doubts):
        warn(warning)
    values |= {"record": made.record, "report": made.report}
    emit(as_json, values, [*lines, *report_lines(made.report, formats)])
