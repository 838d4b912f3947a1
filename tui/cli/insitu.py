"""`teplolab insitu`: a wall's resistance from a logger's file or a record."""

import sys
from collections.abc import Callable
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lab.files.units import SPANS
from solver.errors import InputError
from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn

if TYPE_CHECKING:
    from lab.insitu import Log, Reading, Settings

SECONDS = {name: SPANS[name] for name in ("ms", "s", "min", "h", "d")}


def positive(text: str) -> float:
    if (value := decimal(text)) <= 0:
        raise click.BadParameter(_("“{value}” must be greater than zero.").format(value=text))
    return value


def of_column(text: str) -> tuple[str, float]:
    column, sign, value = text.rpartition("=")
    return column, positive(value)


def _column(flag: str, text: str) -> Callable[[Any], Any]:
    return click.option(flag, metavar="COL", help=text)


@click.command(
    "insitu",
    help=_(
        "Find a wall's resistance from LOG, by ISO 9869-1 and GOST, with its uncertainty. LOG is a record, a "
        "logger's export, or a CSV or XLSX table. COL is a column's heading or number; columns that are not "
        "given are proposed."
    ),
)
@click.argument("path", metavar="LOG", type=click.Path(path_type=Path))
@_column("--flux", _("Heat flux on the inner surface."))
@_column("--outer-flux", _("Heat flux on the outer surface."))
@_column("--inside", _("Temperature inside: the surface's, unless its heading says air."))
@_column("--outside", _("Temperature outside: the surface's, unless its heading says air."))
@_column("--inside-air", _("Temperature of the indoor air."))
@_column("--outside-air", _("Temperature of the outdoor air."))
@click.option(
    "--between",
    type=click.Choice(["surfaces", "air"]),
    help=_("Whether the two temperatures are of the surfaces or of the air, whatever the headings say."),
)
@click.option(
    "--zone",
    "zones",
    type=(str, positive, str, str, str),
    multiple=True,
    metavar="NAME AREA FLUX INSIDE OUTSIDE",
    help=_("A zone, its area in m² and its columns. Repeat it for the reduced resistance."),
)
@click.option(
    "--zone-outer-flux",
    "outer_plates",
    type=(str, str),
    multiple=True,
    metavar="NAME COL",
    help=_("Heat flux on the outer surface of that zone."),
)
@click.option("--list", "listing", is_flag=True, help=_("List what the file holds, and analyse nothing."))
@click.option("--yes", is_flag=True, help=_("Take the proposed columns without asking."))
@click.option("--dates", type=click.Choice(["dmy", "mdy", "ymd"]), help=_("Order of day, month and year."))
@_column("--time", _("The column of time."))
@click.option("--time-unit", type=click.Choice(list(SECONDS)), help=_("Unit of an elapsed time."))
@click.option("--interval", type=positive, metavar="SECONDS", help=_("Step of a log that has no times."))
@click.option(
    "--temperature-unit",
    type=click.Choice(["C", "F", "K"]),
    help=_("Unit of the temperatures, whatever the headings say."),
)
@click.option(
    "--thermometer", metavar="TYPE", help=_("Of temperatures logged in mV or ohms: K, L, T, Pt100, 50M…")
)
@click.option(
    "--cold-junction",
    metavar="C|COL",
    help=_("The thermocouples' cold junction: °C, or its column's heading."),
)
@click.option(
    "--sensitivity",
    type=of_column,
    multiple=True,
    metavar="[COL=]N",
    help=_("A plate's sensitivity, µV per W/m²."),
)
@click.option(
    "--plate-factor",
    type=of_column,
    multiple=True,
    metavar="[COL=]N",
    help=_("A plate's conversion factor, W/(m²·mV)."),
)
@click.option(
    "--plate-uncertainty",
    type=positive,
    metavar="PERCENT",
    help=_("Of the plate's calibration, at 95 %; 5 by default."),
)
@click.option(
    "--thermometer-uncertainty",
    type=positive,
    metavar="K",
    help=_("Of each thermometer, at 95 %; 0.2 by default."),
)
@click.option(
    "--element", metavar="ELEMENT", help=_("Element file: gives the layers, and the designed and required R.")
)
@click.option(
    "--capacity", type=positive, metavar="KJ", help=_("Heat capacity of a uniform wall, kJ/(m²·K).")
)
@click.option(
    "--light/--heavy", default=None, help=_("A light element, under 20 kJ/(m²·K), is judged by its nights.")
)
@click.option(
    "--night",
    type=click.IntRange(0, 24),
    nargs=2,
    metavar="FROM TO",
    help=_("Hours from one after sunset to sunrise; 23 and 5 by default."),
)
@click.option("--working", is_flag=True, help=_("Print the formulas and the uncertainty budgets."))
@out_option
@format_option
@backend_option
@json_option
@language_option
def command(path: Path, out: Path | None, formats: tuple[str, ...], as_json: bool, **given: Any) -> None:
    from lab.insitu import Reading, analyse_log, propose
    from lab.insitu.summary import analysis_lines, analysis_values, log_line, log_lines, log_values
    from lab.working.text import calculation_lines, warnings
    from tui.cli.insitu_columns import choose_zones, column_lines, guess_notes

    may_ask, settings = not as_json and on_terminal(), _settings(given)
    log = _read(
        path,
        Reading(given["dates"], given["time"], SECONDS.get(given["time_unit"]), given["interval"]),
        may_ask,
    )
    if given["listing"]:
        proposal = propose(log, between=given["between"])
        proposed = proposal.zones
        log = log.noted(guess_notes(proposed, proposal.assumed))
        lines = [*log_lines(log), *log.notes, *column_lines(proposed)]
        emit(as_json, {**log_values(log), "columns": dict(proposed[0].columns), "warnings": log.notes}, lines)
        return
    choice = choose_zones(log, given, may_ask and not given["yes"])
    with ProgressLine() as progress:
        try:
            analysis = analyse_log(log.noted(choice.guesses), choice.zones, settings, progress=progress)
        except InputError as error:
            if not choice.proposed:
                raise
            # A wrong guess may be the cause, and no result will list the columns.
            raise InputError("\n".join([str(error), *choice.lines()])) from error
        choice = replace(choice, zones=analysis.zones)
        lines, report = [log_line(log), *choice.lines(), "", *analysis_lines(analysis)], None
        if folder := report_folder(out, formats, "insitu"):
            from lab.insitu.report import write_report

            progress(_("Writing the report"), 0, 1)
            report = write_report(analysis, folder, formats)
            lines += report_lines(report, formats)
    if as_json and choice.proposed:
        warn("\n".join(choice.lines()))
    if as_json or not given["working"]:
        for warning in warnings(analysis.calculation):
            warn(warning)
    if given["working"]:
        lines = [*calculation_lines(analysis.calculation), "", *lines]
    emit(as_json, {**analysis_values(analysis), "report": report}, lines)


def on_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def _settings(given: dict[str, Any]) -> "Settings":
    from lab.insitu import Settings, Units
    from lab.insitu.analysis import uniform_wall
    from lab.insitu.selection import sensitivity_of
    from solver.insitu import Sensors, Wall

    plates = [
        *given["sensitivity"],
        *((column, sensitivity_of(factor)) for column, factor in given["plate_factor"]),
    ]
    if len(dict(plates)) < len(plates):
        raise InputError(_("Two sensitivities are given for one plate. Write each as COL=N."))
    wall = Wall(uniform_wall(1000 * given["capacity"]) if given["capacity"] else (), given["light"])
    plate, thermometer = given["plate_uncertainty"], given["thermometer_uncertainty"]
    return Settings(
        Units(dict(plates), given["temperature_unit"], given["thermometer"], given["cold_junction"]),
        replace(wall, night=given["night"]) if given["night"] else wall,
        Sensors(plate and plate / 200, *[thermometer and thermometer / 2] * 2),
        given["element"],
        given["backend"],
    )


def _read(path: Path, reading: "Reading", may_ask: bool) -> "Log":
    from lab.insitu import AmbiguousDates, read_log

    try:
        with ProgressLine() as progress:
            return read_log(path, reading, progress=progress)
    except AmbiguousDates as doubt:
        if not may_ask:
            raise
        for order, day in doubt.readings.items():
            click.echo(f"  {order}: {day:%Y-%m-%d}")
        order = click.prompt(_("On which date does the log start?"), type=click.Choice(list(doubt.readings)))
        return _read(path, replace(reading, dates=order), False)
