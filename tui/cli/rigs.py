"""`teplolab rigs`: list the bundled rig files, or print one to start a file from."""

from gettext import gettext as _

import click

from lab.rigs.bundled import rig_to_edit
from lab.rigs.file import EXAMPLES, load_rig, rig_names
from tui.cli.bundled import BundledName, hand_over, save_option
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit


@click.command("rigs", help=_("List the bundled rig files, or print the one named."))
@click.argument("name", required=False, type=BundledName(EXAMPLES), metavar="[NAME]")
@save_option
@json_option
@language_option
def command(name: str | None, save: bool, as_json: bool) -> None:
    if name is None:
        models = {each: _models(each) for each in rig_names()}
        emit(as_json, {"rigs": models}, (f"{each:<15}{', '.join(found)}" for each, found in models.items()))
        return
    hand_over(name, rig_to_edit(name).text, save=save, as_json=as_json)


def _models(name: str) -> list[str]:
    rig = load_rig(name)
    return [device.model for device in (rig.meter, rig.supply, rig.stage) if device]
