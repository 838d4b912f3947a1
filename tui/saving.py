"""What an editor does with its file: save it, and leave with edits unsaved."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path
from typing import Any, Protocol

from textual.app import App

from lab.files.outputs import fresh_folder, write_atomically
from solver.errors import InputError
from tui.widgets.dialogs import Question
from tui.widgets.prompt import Prompt


class Edited(Protocol):
    """`path` is None until it is saved, and `folder` is then where to propose."""

    @property
    def name(self) -> str: ...

    @property
    def path(self) -> Path | None: ...

    @property
    def folder(self) -> Path | None: ...

    @property
    def unsaved(self) -> bool: ...

    def save(self, path: Path) -> None: ...


async def ask_to_save(app: App[Any], edited: Edited) -> bool:
    proposal = edited.path or (edited.folder or Path.cwd()) / f"{edited.name}.toml"
    typed = await app.push_screen_wait(Prompt(_("Save the file as:"), str(proposal)))
    if typed is None:
        return False
    path = Path(typed if typed.lower().endswith(".toml") else f"{typed}.toml").absolute()
    try:
        if path != edited.path and path.exists():
            answers = {"keep": _("Keep that file"), "replace": _("Replace that file")}
            if await app.push_screen_wait(Question(_("The file exists"), str(path), answers)) != "replace":
                return False
        edited.save(path)
    except (InputError, OSError) as error:
        await app.push_screen_wait(Question(_("The file was not saved"), str(error)))
        return False
    app.notify(_("Saved: {path}").format(path=path))
    return True


async def may_drop(app: App[Any], files: Sequence[Edited], title: str = "") -> bool:
    """`title` is shown in place of the names, where the screen has not shown those."""
    unsaved = [each for each in files if each.unsaved]
    if not unsaved:
        return True
    answers = {"save": _("Save"), "drop": _("Discard the edits"), "stay": _("Go on editing")}
    names = title or "\n".join(each.name for each in unsaved)
    answer = await app.push_screen_wait(Question(_("These edits are not saved"), names, answers))
    if answer == "save":
        for each in unsaved:
            if not await ask_to_save(app, each):
                return False
    return answer in ("save", "drop")


def keep_drafts(drafts: Sequence[tuple[str, str]], parent: Path) -> str:
    """Quitting asks nothing, so unsaved (name, text) pairs go into a new folder. Says where."""
    folder = fresh_folder("unsaved", parent)
    try:
        for place, (name, text) in enumerate(drafts, 1):
            stem = "".join(letter if letter.isalnum() else "-" for letter in Path(name).stem)[:60]
            write_atomically(folder / f"{place}-{stem}.toml", text)
    except InputError as error:
        return "\n\n".join([str(error), *(text for name, text in drafts)])
    return _("Your unsaved edits are kept in {path}.").format(path=folder)
