"""Hand a bundled file to the user: on the screen, or as a copy to edit."""

from gettext import gettext as _
from pathlib import Path

import click

from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_names
from lab.files.outputs import write_atomically
from solver.errors import InputError
from tui.cli.printing import emit

save_option = click.option("--save", is_flag=True, help=_("Copy it to NAME.toml in this folder, to edit."))


class BundledName(click.Choice[str]):
    """One of the examples in `folder`. The name of another kind is pointed to its own command."""

    def __init__(self, folder: Path) -> None:
        super().__init__(bundled_names(folder))
        self.folder = folder

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        refuse_other_kind(value, self.folder)
        return super().convert(value, param, ctx)


def hand_over(name: str, text: str, *, save: bool, as_json: bool) -> None:
    path = Path(f"{name}.toml").absolute() if save else None
    if path:
        if path.exists():
            raise InputError(_("{path} already exists. Rename it first.").format(path=path))
        write_atomically(path, text)
    emit(as_json, {"name": name, "text": text, "path": path}, [str(path) if path else text])
