"""`teplolab calibrate`: fit a curve to a file of points, with its uncertainty budget."""

from collections.abc import Mapping
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

import click

from tui.cli import calibration_options as shared
from tui.cli.filing_doubts import force_option, settle
from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import json_option, language_option, out_option
from tui.cli.printing import emit, warn

points_options = shared.together(
    click.argument("points", type=click.Path(path_type=Path)),
    shared.fitting_options,
    shared.budget_options,
    shared.subject_options,
    shared.filing_options,
    force_option,
    out_option,
    format_option,
    json_option,
    language_option,
)


@click.command(
    "calibrate",
    help=_("Fit a calibration curve to POINTS, a table with the columns reading and reference."),
)
@points_options
@shared.save_option
def command(save: bool, **options: Any) -> None:
    calibrate(options, save)


def calibrate(options: Mapping[str, Any], save: bool) -> None:
    from lab.calibrations import Register
    from lab.calibrations.file_fit import Fitting, fit_file
    from lab.calibrations.json_values import entry_values, fit_values
    from lab.calibrations.standard import Standard
    from lab.calibrations.summary import fit_lines
    from lab.calibrations.wording import filed_text

    filing = shared.filing(options)
    if save:
        filing.subject()
    fit = fit_file(
        options["points"], shared.request(Fitting, options), shared.request(Standard, options), filing
    )
    if save:
        settle(fit.doubts, force=options["force"], may_ask=not options["as_json"])
        fit = replace(fit, entry=Register().add(fit.entry))
    for warning in fit.warnings:
        warn(warning)
    lines, report = fit_lines(fit), None
    if save:
        lines += ["", filed_text(fit.entry.short_id)]
    if folder := report_folder(options["out"], options["formats"], "calibration"):
        from lab.calibrations.certificate import write_fit_report

        report = write_fit_report(fit, folder, options["formats"])
        lines += report_lines(report, options["formats"])
    described = entry_values(fit.entry)
    values = {
        **fit_values(fit.entry, fit.fitting.at, fit.fitting.about),
        **{key: described[key] for key in ("reading_unit", "unit", "virtual", "as_found", "as_left")},
        "id": fit.entry.id if save else None,
        "report": report,
        "warnings": fit.warnings,
    }
    emit(options["as_json"], values, lines)
