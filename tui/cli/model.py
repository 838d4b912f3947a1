"""`teplolab model`: how to make the paper model of a joint, and what it costs in accuracy."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.language import number
from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.making import check_supply, length_scale_option, making_options, supply_option
from tui.cli.options import backend_option, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command(
    "model",
    help=_(
        "Design the paper model of JOINT from what the lab has, and say what it costs in accuracy before "
        "anything is cut. JOINT is a file or a bundled example."
    ),
)
@click.argument("joint")
@length_scale_option
@making_options
@supply_option
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(
    joint: str,
    length_scale: float | None,
    stock: str | None,
    films: str | None,
    base: str | None,
    ways: tuple[str, ...],
    volts: float,
    out: Path | None,
    formats: tuple[str, ...],
    backend: str,
    as_json: bool,
) -> None:
    from lab.analogy.making import read_choices
    from lab.analogy.paper.accuracy import advice, assess
    from lab.analogy.paper.preparation import prepare
    from lab.analogy.paper.summary import cost_lines, material_lines, model_values, size_lines
    from lab.analogy.paper.wiring import wiring_lines
    from lab.joints.file import load_joint

    check_supply(volts)
    joint_file, choices = load_joint(joint), read_choices(stock, films, base, ways)
    report = None
    with ProgressLine() as progress:
        preparation = prepare(
            joint_file, length_scale=length_scale, choices=choices, backend=backend, progress=progress
        )
        accuracy = assess(preparation)
        if folder := report_folder(out, formats, "model"):
            from lab.analogy.report.design import write_design_report

            progress(_("Writing the report"), 0, 1)
            report = write_design_report(preparation, accuracy, folder, volts, formats)
    model, warnings = preparation.model, advice(preparation, accuracy)
    for warning in warnings:
        warn(warning)
    lines = [
        _("Length scale 1:{scale}").format(scale=number(model.length_scale, "g")),
        *size_lines(model),
        "",
        *material_lines(model, accuracy),
        "",
        _("The twin against the thermal field:"),
        *(f"  {line}" for line in cost_lines(model, accuracy)),
    ]
    if wiring := wiring_lines(model, volts):
        lines += ["", *wiring]
    if report:
        lines += report_lines(report, formats)
    emit(
        as_json, {**model_values(preparation, accuracy, volts), "warnings": warnings, "report": report}, lines
    )
