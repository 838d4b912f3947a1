"""`teplolab compare`: a file of readings against the computed field."""

from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lab.language import number
from lab.shown_names import shown
from tui.cli.formats import format_option, report_lines
from tui.cli.making import making_options, scale
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn
from tui.cli.report_form import ReportForm, form_options, norm_results

if TYPE_CHECKING:
    from lab.analogy.comparing.comparison import Comparison


@click.command(
    "compare",
    help=_(
        "Compare READINGS with the computed field of JOINT, and write the report. READINGS is a text or XLSX "
        "table in model coordinates: a list of x, y and U, a matrix, or traced isolines."
    ),
)
@click.argument("joint")
@click.argument("readings", type=click.Path(path_type=Path))
@click.option(
    "--length-scale",
    type=scale,
    metavar="N",
    help=_("Joint length over model length; by default that of the designed model."),
)
@click.option(
    "--volts",
    type=decimal,
    nargs=2,
    metavar="HOT COLD",
    help=_("Electrodes of the warmest and the coldest environment; 10 and 0 by default."),
)
@click.option(
    "--unit",
    type=click.Choice(["mm", "cm", "m"]),
    help=_("Unit of coordinates whose headings name none; by default the one that fits the model."),
)
@click.option("--isolines", is_flag=True, help=_("Read traced lines, with a blank line between them."))
@click.option("--current", type=decimal, metavar="AMPS", help=_("Current through the model."))
@click.option(
    "--sheet-resistance", type=decimal, metavar="OHMS", help=_("Resistance of a square of the paper.")
)
@click.option("--anisotropy", type=decimal, metavar="RATIO", help=_("The paper's Rx/Ry, for the twin."))
@click.option(
    "--roll", default="", metavar="NAME", help=_("Take the paper from the register of calibrations.")
)
@click.option("--roll-direction", type=click.Choice(["x", "y"]), help=_("The model's axis along the roll."))
@click.option("--columns", metavar="NAMES", help=_("What the columns hold, such as n,y,x,U or r,angle,U."))
@click.option("--pitch", type=decimal, metavar="STEP", help=_("Step of a matrix without coordinates."))
@click.option(
    "--origin",
    type=decimal,
    nargs=2,
    metavar="X Y",
    help=_("Where on the model the readings' zero, their pole or a matrix's bottom left cell lies."),
)
@making_options
@form_options
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(
    joint: str,
    readings: Path,
    length_scale: float | None,
    volts: tuple[float, float] | None,
    unit: str | None,
    isolines: bool,
    current: float | None,
    sheet_resistance: float | None,
    anisotropy: float | None,
    roll: str,
    roll_direction: str | None,
    columns: str | None,
    pitch: float | None,
    origin: tuple[float, float] | None,
    stock: str | None,
    films: str | None,
    base: str | None,
    ways: tuple[str, ...],
    form: ReportForm,
    out: Path | None,
    formats: tuple[str, ...],
    backend: str,
    as_json: bool,
) -> None:
    from lab.analogy.comparing.file_comparison import Conditions, compare_file
    from lab.analogy.making import read_choices
    from lab.analogy.readings.file import Layout
    from lab.analogy.report.csv_files import READINGS_CSV
    from lab.files.outputs import spare_readings
    from lab.joints.file import load_joint
    from solver.errors import InputError

    if Path(joint).suffix.lower() in (".csv", ".xlsx", ".dat"):
        raise InputError(_("The joint comes first, and then the file of readings."))
    folder = out or Path(f"{readings.stem}-comparison")
    spare_readings(folder / READINGS_CSV)
    layout = Layout(unit, isolines, tuple(columns.split(",")) if columns else (), pitch, origin)
    choices = read_choices(stock, films, base, ways)
    conditions = Conditions(
        length_scale, volts, current, sheet_resistance, choices, anisotropy, roll, roll_direction or ""
    )
    with ProgressLine() as progress:
        drawn = form.applied_to(load_joint(joint)).joint
        comparison = compare_file(drawn, readings, layout, conditions, backend=backend, progress=progress)
        from lab.analogy.report.whole import write_report

        progress(_("Writing the report"), 0, 1)
        report = write_report(comparison, folder, formats=formats).absolute()
    for warning in comparison.warnings:
        warn(warning)
    checked, verdicts = norm_results(comparison)
    handed_in, written = form.write(comparison, folder, formats)
    lines = [*result_lines(comparison), *verdicts, *report_lines(report, formats), *written]
    emit(as_json, {**comparison.summary(), **checked, **handed_in, "report": report}, lines)


def result_lines(comparison: "Comparison") -> list[str]:
    from lab.analogy.diagnosis import diagnosis_lines

    return [*deviation_lines(comparison), "", *diagnosis_lines(comparison), ""]


def deviation_lines(comparison: "Comparison") -> list[str]:
    from lab.analogy.calibrated.report import calibration_lines

    scales = comparison.scales
    lines = (
        [_("Readings from the virtual rig: simulated, not measured.")] if comparison.readings.virtual else []
    )
    lines += [
        _("Readings compared: {count}, at 1:{length} and {kelvin} K/V").format(
            count=comparison.points,
            length=number(scales.length, "g"),
            kelvin=number(scales.temperature, ".4g"),
        ),
        _("Measured − computed: {rms} K rms, {largest} K at most").format(
            rms=number(comparison.rms_kelvin), largest=number(comparison.max_kelvin)
        ),
    ]
    if comparison.method_rms is not None and comparison.bench_rms is not None:
        text = _("  the method (twin − computed): {method} K rms; the bench (measured − twin): {bench} K rms")
        lines.append(text.format(method=number(comparison.method_rms), bench=number(comparison.bench_rms)))
    lines += calibration_lines(comparison)
    if len(set((electrodes := comparison.electrode_volts).values())) > 2:
        listed = "; ".join(f"{shown(name)} {number(volts)}" for name, volts in electrodes.items())
        lines.append(_("The electrodes are taken at, V: {volts}").format(volts=listed))
    if comparison.distance_mm is not None:
        text = _("Like isotherms lie {distance} mm apart on the model, on average")
        lines.append(text.format(distance=number(comparison.distance_mm, ".1f")))
    for index, line in enumerate(comparison.isolines, start=1):
        text = _("Line {index}: computed {mean} ± {scatter} °C").format(
            index=index, mean=number(line.temperature), scatter=number(line.scatter_kelvin)
        )
        if line.measured_temperature is not None:
            text += ", " + _("measured {value} °C").format(value=number(line.measured_temperature))
        lines.append(text)
    flow = _("Heat flow, W/m: measured {measured}, computed {computed}").format(
        measured=number(comparison.measured_flow), computed=number(comparison.computed_flow)
    )
    if comparison.measured_flow is not None and comparison.computed_flow:
        flow += f" ({number(100 * (comparison.measured_flow / comparison.computed_flow - 1), '+.1f')} %)"
    lines.append(flow)
    joint = comparison.field.joint
    if joint.environments[joint.warmest].resistance:
        text = _("Coldest inner surface, °C: measured {measured}, twin {twin}, computed {computed}")
        lines.append(
            text.format(
                measured=number(comparison.coldest_measured),
                twin=number(comparison.coldest_twin),
                computed=number(comparison.coldest_computed),
            )
        )
    return lines
