"""`teplolab examples`: list the bundled joints, or print one to start a file from."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.joint_file import example_names, load_joint
from lab.output_files import write_atomically
from solver.errors import InputError
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit


@click.command("examples", help=_("List the bundled joints, or print the one named."))
@click.argument("name", required=False, type=click.Choice(example_names()), metavar="[NAME]")
@click.option("--save", is_flag=True, help=_("Copy it to NAME.toml in this folder, to edit."))
@json_option
@language_option
def command(name: str | None, save: bool, as_json: bool) -> None:
    if name is None:
        titles = {each: load_joint(each).joint.title for each in example_names()}
        emit(as_json, {"examples": titles}, (f"{each:<15}{title}" for each, title in titles.items()))
        return
    text = load_joint(name).text
    path = Path(f"{name}.toml").absolute() if save else None
    if path:
        if path.exists():
            raise InputError(_("{path} already exists. Rename it first.").format(path=path))
        write_atomically(path, text)
    emit(as_json, {"name": name, "text": text, "path": path}, [str(path) if path else text])
