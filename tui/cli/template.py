"""`teplolab template`: the 1:1 drawing from which the paper model is cut."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.language import number
from tui.cli.making import check_supply, length_scale_option, making_options, supply_option
from tui.cli.options import backend_option, json_option, language_option
from tui.cli.printing import ProgressLine, emit, warn


@click.command(
    "template",
    help=_(
        "Draw the paper model of JOINT at full size: as a PDF tiled over A4 pages, an SVG or a DXF. A blank "
        "table for the readings is written beside it. JOINT is a file or a bundled example."
    ),
)
@click.argument("joint")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help=_("FILE.pdf, FILE.svg or FILE.dxf; by default a PDF named after the joint."),
)
@click.option("--title", default="", metavar="TEXT", help=_("The heading of each page."))
@click.option("--student", default="", metavar="NAME", help=_("A name to put on each page."))
@length_scale_option
@making_options
@supply_option
@backend_option
@json_option
@language_option
def command(
    joint: str,
    out: Path | None,
    title: str,
    student: str,
    length_scale: float | None,
    stock: str | None,
    films: str | None,
    base: str | None,
    ways: tuple[str, ...],
    volts: float,
    backend: str,
    as_json: bool,
) -> None:
    from lab.analogy.making import read_choices
    from lab.analogy.paper.accuracy import advice, assess
    from lab.analogy.paper.preparation import prepare
    from lab.analogy.template import default_title, template_format, write_template_and_form
    from lab.analogy.template.patterns import registration_marks
    from lab.joints.file import load_joint

    check_supply(volts)
    joint_file, choices = load_joint(joint), read_choices(stock, films, base, ways)
    path = out or Path(f"{Path(joint_file.name).stem}-template.pdf")
    template_format(path)
    with ProgressLine() as progress:
        preparation = prepare(
            joint_file, length_scale=length_scale, choices=choices, backend=backend, progress=progress
        )
        warnings = advice(preparation, assess(preparation))
    model, points, title = preparation.model, preparation.points, title or default_title(joint_file)
    template, form = write_template_and_form(
        preparation, path, title=title, student=student, volts=volts, warnings=warnings
    )
    for warning in warnings:
        warn(warning)
    scales = preparation.scales(volts, 0.0, model.grade.ohms)
    values = {
        "scales": scales.summary(),
        "sheet_resistance": model.grade.ohms,
        "points": len(points),
        "marks_mm": registration_marks(model),
        "making": model.choices.summary(),
        "template": template,
        "readings": form,
        "warnings": warnings,
    }
    lines = [
        _("Length scale 1:{scale}").format(scale=number(model.length_scale, "g")),
        _("Points to probe: {count}").format(count=len(points)),
        _("Template: {path}").format(path=template),
        _("Blank table of readings: {path}").format(path=form),
        _("Print it at 100 %, and check its rulers."),
    ]
    if length_scale or choices:
        lines.append(_("Give run and compare the same scale, stock and ways."))
    emit(as_json, values, lines)
