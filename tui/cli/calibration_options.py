"""The options that `calibrate` and `calibrations` share, and their way into the requests of `lab`."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from gettext import gettext as _
from typing import TYPE_CHECKING, Any, TypeVar

import click

from tui.cli.options import decimal

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

    from lab.calibrations.filing import Filing

Command = TypeVar("Command", bound=Callable[..., Any])
Request = TypeVar("Request", bound="DataclassInstance")


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def figure(name: str, metavar: str, text: str, **settings: Any) -> Callable[[Command], Command]:
    return click.option(name, type=decimal, metavar=metavar, help=text, **settings)


def request(kind: type[Request], options: Mapping[str, Any]) -> Request:
    """Of the options that were given and that bear the name of a field."""
    names = {field.name for field in fields(kind)}
    return kind(**{name: value for name, value in options.items() if name in names and value is not None})


def filing(options: Mapping[str, Any]) -> "Filing":
    from lab.calibrations.filing import Filing, parse_particulars

    return request(Filing, {**options, "particulars": parse_particulars(options["details"])})


def _named_terms(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> object:
    pairs = [text.rpartition("=") for text in given]
    if not all(name.strip() for name, sign, size in pairs):
        raise click.BadParameter(_("Write NAME=NUMBER, as in bath=0.02."))
    return tuple((name.strip(), decimal(size)) for name, sign, size in pairs)


fitting_options = together(
    click.option("--degree", type=int, metavar="N", help=_("Degree of the polynomial; 1 unless given.")),
    click.option(
        "--model",
        type=click.Choice(["polynomial", "offset", "proportional", "cvd", "steinhart-hart"]),
        help=_("The curve. cvd (Callendar-Van Dusen) and steinhart-hart take ohms and °C."),
    ),
    click.option("--reading", metavar="COL", help=_("Column of the readings: its heading or number.")),
    click.option("--reference", metavar="COL", help=_("Column of the reference values.")),
    click.option("--correction", metavar="COL", help=_("Column of corrections: reference less reading.")),
    click.option("--reading-unit", metavar="UNIT", help=_("Unit of the readings: V, mV, ohm, degC.")),
    click.option("--unit", metavar="UNIT", help=_("Unit of the reference values.")),
    figure("--at", "X", _("Predict the value at this reading. Can be repeated."), multiple=True),
    figure("--about", "X", _("Give the coefficients by powers of the reading less X.")),
)
budget_options = together(
    figure("--reference-uncertainty", "U", _("The reference's uncertainty, in its unit.")),
    figure("--reference-percent", "P", _("The reference's uncertainty, in per cent of the value.")),
    figure("--coverage", "K", _("Coverage factor of the reference's uncertainty; 1 unless given.")),
    figure("--resolution", "STEP", _("One step of the reading.")),
    click.option(
        "--other",
        "others",
        multiple=True,
        callback=_named_terms,
        metavar="NAME=U",
        help=_("One more standard uncertainty for the budget. Can be repeated."),
    ),
)
instrument_option = click.option(
    "--instrument", metavar="IDENTITY", help=_("The instrument, as it calls itself, with its serial number.")
)
subject_options = together(
    click.option(
        "--kind",
        type=click.Choice(["channel", "thermometer", "flux-plate", "probe"]),
        help=_("What was calibrated."),
    ),
    click.option("--sensor", metavar="NAME", help=_("The sensor's name or serial number.")),
    instrument_option,
    click.option("--channel", type=int, metavar="N", help=_("The instrument's channel.")),
)
detail_option = click.option(
    "--detail",
    "details",
    multiple=True,
    metavar="KEY=TEXT",
    help=_("A line of the certificate, such as laboratory=… or operator=…. Can be repeated."),
)
validity_options = together(
    click.option("--due", metavar="DATE", help=_("Date by which to calibrate again.")),
    click.option("--months", type=int, metavar="N", help=_("Calibrate again in this many months.")),
    figure("--tolerance", "T", _("Permitted error, in the reference's unit.")),
    figure("--tolerance-percent", "P", _("Permitted error, in per cent of the value.")),
    click.option("--rule", type=click.Choice(["simple", "guard-band"]), help=_("The decision rule.")),
)
filing_options = together(
    click.option("--date", metavar="DATE", help=_("Date of the calibration; today unless given.")),
    validity_options,
    click.option("--virtual", is_flag=True, help=_("The readings are simulated.")),
    detail_option,
)
save_option = click.option("--save", is_flag=True, help=_("Add the result to the register of calibrations."))
dates_option = click.option(
    "--dates",
    type=click.Choice(["dmy", "mdy", "ymd"]),
    help=_("Order of the dates, if the log leaves it open."),
)
