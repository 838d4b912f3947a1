"""`teplolab examples`: list the bundled joints, or print one to start a file from."""

from gettext import gettext as _

import click

from lab.joints.file import EXAMPLES, example_names, load_joint
from tui.cli.bundled import BundledName, hand_over, save_option
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit


@click.command("examples", help=_("List the bundled joints, or print the one named."))
@click.argument("name", required=False, type=BundledName(EXAMPLES), metavar="[NAME]")
@save_option
@json_option
@language_option
def command(name: str | None, save: bool, as_json: bool) -> None:
    if name is None:
        titles = {each: load_joint(each).joint.title for each in example_names()}
        emit(as_json, {"examples": titles}, (f"{each:<15}{title}" for each, title in titles.items()))
        return
    hand_over(name, load_joint(name).written, save=save, as_json=as_json)
