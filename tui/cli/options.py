"""The options that several commands share."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.language import LANGUAGES
from solver.backend_names import BACKENDS

WANTS_JSON = "teplolab.json"


def decimal(text: str) -> float:
    """A number with either decimal mark."""
    from lab.table_file import parse_number

    value = parse_number(str(text).strip())
    if value is None:
        raise click.BadParameter(_("“{value}” is not a finite number.").format(value=text))
    return value


def _remember_json(context: click.Context, parameter: click.Parameter, value: bool) -> bool:
    context.meta[WANTS_JSON] = value
    return value


json_option = click.option(
    "--json", "as_json", is_flag=True, callback=_remember_json, help=_("Print the result as one JSON object.")
)
language_option = click.option(
    "--lang", type=click.Choice(LANGUAGES), expose_value=False, help=_("Language of messages and reports.")
)
backend_option = click.option(
    "--backend",
    type=click.Choice(BACKENDS),
    default="auto",
    help=_("What solves the field."),
)
out_option = click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help=_("Folder for the results."),
)
