"""The options that say how a paper model is made. `lab.analogy.making.read_choices` takes their values."""

from collections.abc import Callable
from gettext import gettext as _
from typing import TypeVar

import click

from solver.errors import InputError
from tui.cli.options import decimal

Command = TypeVar("Command", bound=Callable[..., None])
MOST_VOLTS = 1000

_OPTIONS = (
    click.option(
        "--stock",
        metavar="FILE",
        help=_("What the lab has: a stock file, or a bundled one (basic, three-grades)."),
    ),
    click.option(
        "--films",
        type=click.Choice(["strips", "resistors"]),
        help=_("Surface films as slit strips (the default) or as discrete resistors."),
    ),
    click.option("--base", metavar="MATERIAL", help=_("The material to be made exactly.")),
    click.option(
        "--way",
        "ways",
        multiple=True,
        metavar="MATERIAL=WAY",
        help=_("How to make a material: sheets:N, perforated, grade:NAME, foil or cut-out. Repeatable."),
    ),
)


def scale(text: str) -> float:
    """The reports write a scale as 1:10, so it may be typed that way too."""
    return decimal(text.removeprefix("1:"))


length_scale_option = click.option(
    "--length-scale",
    type=scale,
    metavar="N",
    help=_("Joint length over model length; by default the largest round model that fits the sheet."),
)
supply_option = click.option(
    "--volts", type=decimal, default="10", metavar="VOLTS", help=_("The supply; 10 V by default.")
)


def check_supply(volts: float) -> None:
    if not 1 / MOST_VOLTS <= volts <= MOST_VOLTS:
        raise InputError(_("--volts is the supply's voltage: give a positive number, such as 10."))


def making_options(command: Command) -> Command:
    """Gives the command `stock`, `films`, `base` and `ways`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
