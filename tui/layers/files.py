"""The layer editor's dialog that opens an element."""

from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual.app import App, ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.layer_study import Variant, new_variant, open_variant
from lab.norms.element_file import element_titles
from solver.errors import InputError
from tui.page import TitleBar, Words
from tui.widgets.dialogs import Dialog, FileChoice, Question

_FILE, _NEW = "/file", "/new"


class ElementChoice(Dialog[str | None]):
    DEFAULT_CSS = """
    ElementChoice { align: center middle; }
    ElementChoice .dialog OptionList.-textual-compact {
        max-height: 70vh; text-wrap: nowrap; text-overflow: ellipsis;
    }
    """
    BINDINGS = [Binding("escape", "dismiss")]

    def compose(self) -> ComposeResult:
        titles = {_FILE: _("A file on this computer…"), _NEW: _("A new element")}
        titles |= {name: f"{name:<20} {title}" for name, title in element_titles().items()}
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
