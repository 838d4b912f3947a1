"""The layer editor's dialogs about files: open, save, and leave with edits unsaved."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual.app import App, ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.layer_study import Variant, new_variant, open_variant
from lab.norms.element_file import element_names, load_element
from solver.errors import InputError
from tui.dialogs import FileChoice, Question
from tui.page import TitleBar, Words
from tui.prompt import Prompt

_FILE, _NEW = "/file", "/new"


class ElementChoice(ModalScreen[str | None]):
    DEFAULT_CSS = """
    ElementChoice { align: center middle; }
    ElementChoice .dialog OptionList.-textual-compact {
        max-height: 70vh; text-wrap: nowrap; text-overflow: ellipsis;
    }
    """
    BINDINGS = [Binding("escape", "dismiss")]

    def compose(self) -> ComposeResult:
        titles = {_FILE: _("A file on this computer…"), _NEW: _("A new element")}
        titles |= {name: f"{name:<20} {load_element(name).element.title}" for name in element_names()}
        yield TitleBar()
        with Vertical(classes="dialog"):
            yield Words(_("Open as a variant"), classes="heading")
            yield OptionList(*(Option(Content(title), key) for key, title in titles.items()), compact=True)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(event.option.id)


async def ask_to_open(app: App[Any]) -> Variant | None:
    choice: str | Path | None = await app.push_screen_wait(ElementChoice())
    if choice == _NEW:
        return new_variant()
    if choice == _FILE:
        choice = await app.push_screen_wait(FileChoice(_("Open an element file"), ".toml"))
    try:
        return open_variant(choice) if choice else None
    except InputError as error:
        await app.push_screen_wait(Question(_("The file was not opened"), str(error)))
        return None


async def ask_to_save(app: App[Any], variant: Variant) -> bool:
    proposal = variant.path or (variant.folder or Path.cwd()) / f"{variant.name}.toml"
    typed = await app.push_screen_wait(Prompt(_("Save the element as:"), str(proposal)))
    if typed is None:
        return False
    path = Path(typed if typed.lower().endswith(".toml") else f"{typed}.toml").absolute()
    try:
        if path != variant.path and path.exists():
            answers = {"keep": _("Keep that file"), "replace": _("Replace that file")}
            if await app.push_screen_wait(Question(_("The file exists"), str(path), answers)) != "replace":
                return False
        variant.save(path)
    except (InputError, OSError) as error:
        await app.push_screen_wait(Question(_("The file was not saved"), str(error)))
        return False
    app.notify(_("Saved: {path}").format(path=path), markup=False)
    return True


async def may_drop(app: App[Any], variants: Sequence[Variant]) -> bool:
    unsaved = [variant for variant in variants if variant.unsaved]
    if not unsaved:
        return True
    answers = {"save": _("Save"), "drop": _("Discard the edits"), "stay": _("Go on editing")}
    names = "\n".join(variant.name for variant in unsaved)
    answer = await app.push_screen_wait(Question(_("These edits are not saved"), names, answers))
    if answer == "save":
        for variant in unsaved:
            if not await ask_to_save(app, variant):
                return False
    return answer in ("save", "drop")
