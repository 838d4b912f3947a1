"""`teplolab insitu`: a wall's resistance from a logger's file or a record."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lab.files.units import SPANS
from solver.errors import InputError
from tui.cli.formats import format_option, report_folder, report_lines
from tui.cli.options import backend_option, decimal, json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, plain, warn

if TYPE_CHECKING:
    from lab.insitu import Log, Proposal, Reading, Settings, Zone
    from lab.insitu.log import Role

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
    from lab.working_text import calculation_lines, warnings

    may_ask, settings = not as_json and on_terminal(), _settings(given)
    log = _read(
        path,
        Reading(given["dates"], given["time"], SECONDS.get(given["time_unit"]), given["interval"]),
        may_ask,
    )
    if given["listing"]:
        proposed = propose(log).zones
        lines = [*log_lines(log), *log.notes, *_zone_lines(proposed)]
        emit(as_json, {**log_values(log), "columns": dict(proposed[0].columns), "warnings": log.notes}, lines)
        return
    zones = _zones(log, given, may_ask and not given["yes"])
    with ProgressLine() as progress:
        analysis = analyse_log(log, zones, settings, progress=progress)
        lines, report = [log_line(log), *_zone_lines(analysis.zones), "", *analysis_lines(analysis)], None
        if folder := report_folder(out, formats, "insitu"):
            from lab.insitu.report import write_report

            progress(_("Writing the report"), 0, 1)
            report = write_report(analysis, folder, formats)
            lines += report_lines(report, formats)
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


def _zone_lines(zones: Sequence["Zone"]) -> list[str]:
    from lab.insitu.roles import zone_lines

    return [
        f"  {zone.name}: {line}" if zone.name else f"  {line}" for zone in zones for line in zone_lines(zone)
    ]


def _zones(log: "Log", given: dict[str, Any], may_ask: bool) -> Sequence["Zone"]:
    from lab.insitu import propose
    from lab.insitu.log import ROLES
    from lab.insitu.roles import refuse_unsettled

    named = {role: given[role] for role in ROLES if given[role] is not None}
    if given["zones"] or given["outer_plates"]:
        return _listed_zones(log, given["zones"], dict(given["outer_plates"]), named)
    proposal = propose(log, named)
    if may_ask and (proposal.guessed or proposal.unsettled):
        return _confirmed(log, proposal)
    refuse_unsettled(log, proposal)
    for note in proposal.notes:
        warn(note)
    if proposal.guessed:
        warn("\n".join([_("Proposed columns:"), *_zone_lines(proposal.zones)]))
    return proposal.zones


def _listed_zones(
    log: "Log",
    listed: Sequence[tuple[str, float, str, str, str]],
    outer: dict[str, str],
    air: dict["Role", str],
) -> list["Zone"]:
    from lab.insitu import propose

    names = {zone[0] for zone in listed}
    if strays := sorted(outer.keys() - names):
        raise InputError(_("--zone-outer-flux: no --zone is named “{name}”.").format(name=strays[0]))
    if air.keys() - {"inside_air", "outside_air"} or len(names) < len(listed):
        raise InputError(
            _("Each --zone needs a name of its own, and only the air's columns can be given beside it.")
        )
    zones = []
    for name, area, flux, inside, outside in listed:
        columns: dict[Role, str] = {"flux": flux, "inside": inside, "outside": outside, **air}
        if name in outer:
            columns["outer_flux"] = outer[name]
        zones.append(replace(propose(log, columns).zones[0], name=name, area=area))
    return zones


def _confirmed(log: "Log", proposal: "Proposal") -> Sequence["Zone"]:
    from lab.insitu.roles import find_channel, role_labels
    from lab.insitu.summary import log_lines

    click.echo(plain("\n".join([*log_lines(log), _("Proposed columns:"), *_zone_lines(proposal.zones)])))
    if not proposal.unsettled:
        answer = click.prompt(
            _("Press Enter to accept, or type anything to choose others"), "", show_default=False
        )
        if answer.strip().casefold() in ("", "y", "yes", "д", "да"):
            return proposal.zones

    def column(typed: str) -> str:
        try:
            return "" if typed.strip() == "-" else find_channel(log, typed).name
        except InputError as error:
            raise click.BadParameter(plain(str(error))) from error

    click.echo(_("Type each column's heading or number, or - for none."))
    zone = proposal.zones[0]
    answers = {
        role: click.prompt(label, plain(zone.columns.get(role, "-")), value_proc=column)
        for role, label in role_labels().items()
    }
    return [replace(zone, columns={role: name for role, name in answers.items() if name})]
