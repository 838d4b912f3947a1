"""`teplolab elements`: list the bundled elements, or print one to start a file from."""

from gettext import gettext as _

import click

from tui.cli.bundled import hand_over, save_option
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit


@click.command("elements", help=_("List the bundled elements, or print the one named."))
@click.argument("name", required=False)
@save_option
@json_option
@language_option
def command(name: str | None, save: bool, as_json: bool) -> None:
    from lab.norms.element_file import element_titles, load_element

    if name is None:
        titles = element_titles()
        emit(as_json, {"elements": titles}, (f"{each:<20}{title}" for each, title in titles.items()))
        return
    found = load_element(name)
    hand_over(found.name, found.text, save=save, as_json=as_json)
