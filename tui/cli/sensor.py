"""`teplolab sensor`: a sensor's law in either direction, for one value or for a logger's columns."""

from gettext import gettext as _
from pathlib import Path
from typing import Any

import click

from solver.errors import InputError
from tui.cli.calibration_options import dates_option, figure, request
from tui.cli.options import json_option, language_option, out_option
from tui.cli.printing import ProgressLine, emit, warn

_OF_A_LOG = ("columns", "unit", "junction_column", "junction_sensor", "divider", "dates", "out")


@click.command(
    "sensor",
    help=_(
        "Convert a sensor's signal to temperature or heat flux, or back. TYPE is a thermocouple "
        "(K, T, J, E, N, R, S, B, or L of GOST), Pt100, Pt1000, 100P, 50M, Cu50, NTC or plate. "
        "Russian names such as ТХА, ТХК, 100П and 50М work too."
    ),
)
@click.argument("type")
@figure("--emf", "MV", _("Voltage of a thermocouple or a plate, in millivolts."))
@figure("--ohms", "R", _("Resistance as measured."))
@figure("--temperature", "C", _("Give the signal at this temperature."))
@figure("--flux", "Q", _("Give a plate's voltage at this heat flux, in W/m²."))
@figure("--cold-junction", "C", _("Temperature of the cold junction; 0 °C unless given."))
@figure("--leads", "R", _("Resistance of both leads together, in a two-wire connection."))
@figure("--r0", "R", _("The thermometer's own resistance at 0 °C."))
@figure("--coefficients", "A B C", _("Its own Callendar-Van Dusen or Steinhart-Hart constants."), nargs=3)
@figure("--beta", "B", _("A thermistor's B constant, in kelvins."))
@figure("--r25", "R", _("A thermistor's resistance at 25 °C."))
@figure("--sensitivity", "S", _("A plate's sensitivity, in µV per W/m²."))
@figure("--factor", "C", _("A plate's conversion factor, in W/(m²·mV)."))
@figure("--temperature-coefficient", "P", _("Growth of a plate's sensitivity, in per cent per kelvin."))
@figure("--calibrated-at", "C", _("Temperature at which the plate was calibrated; 20 °C unless given."))
@figure("--plate-temperature", "C", _("The plate's temperature now."))
@click.option("--log", type=click.Path(path_type=Path), metavar="FILE", help=_("Convert a logger's file."))
@click.option(
    "--column", "columns", multiple=True, metavar="COL", help=_("Take only these columns. Can be repeated.")
)
@click.option(
    "--unit",
    type=click.Choice(["V", "mV", "uV", "ohm", "kohm"]),
    help=_("Unit of those columns, if the file names none."),
)
@click.option("--junction-column", metavar="COL", help=_("Column of the cold junction."))
@click.option("--junction-sensor", metavar="TYPE", help=_("Its sensor, unless the column is in °C."))
@figure("--divider", "VOLTS OHMS", _("Supply and series resistor, if that column is a voltage."), nargs=2)
@dates_option
@out_option
@json_option
@language_option
def command(as_json: bool, **options: Any) -> None:
    from lab.calibrations.conversion import QUANTITIES, Setup, convert

    setup, given = request(Setup, options), {name: options[name] for name in QUANTITIES}
    if options["log"] is None:
        if any(options[name] for name in _OF_A_LOG):
            raise InputError(_("The options for columns, and --out, need a logger's file: give --log."))
        conversion = convert(setup, **given)
        emit(as_json, conversion.values, conversion.lines)
        return
    if any(value is not None for value in given.values()):
        raise InputError(_("Give one value or a logger's file, not both."))
    from lab.calibrations.log_conversion import Wiring, convert_log
    from lab.files.outputs import fresh_folder

    with ProgressLine() as progress:
        converted = convert_log(setup, request(Wiring, options), progress)
    path = converted.write(options["out"] or fresh_folder("sensor"))
    for warning in converted.warnings:
        warn(warning)
    emit(as_json, {**converted.values, "file": path}, converted.lines(path))
