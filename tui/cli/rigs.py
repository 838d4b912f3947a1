"""`teplolab rigs`: list the bundled rig files, or print one to start a file from."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.output_files import write_atomically
from lab.rig_file import load_rig, rig_names
from solver.errors import InputError
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit


@click.command("rigs", help=_("List the bundled rig files, or print the one named."))
@click.argument("name", required=False, type=click.Choice(rig_names()), metavar="[NAME]")
@click.option("--save", is_flag=True, help=_("Copy it to NAME.toml in this folder, to edit."))
@json_option
@language_option
def command(name: str | None, save: bool, as_json: bool) -> None:
    if name is None:
        models = {each: _models(each) for each in rig_names()}
        emit(as_json, {"rigs": models}, (f"{each:<15}{', '.join(found)}" for each, found in models.items()))
        return
    text = load_rig(name).text
    path = Path(f"{name}.toml").absolute() if save else None
    if path:
        if path.exists():
            raise InputError(_("{path} already exists. Rename it first.").format(path=path))
        write_atomically(path, text)
    emit(as_json, {"name": name, "text": text, "path": path}, [str(path) if path else text])


def _models(name: str) -> list[str]:
    rig = load_rig(name)
    return [device.model for device in (rig.meter, rig.supply, rig.stage) if device]
