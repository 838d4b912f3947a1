"""The small windows that open over a screen: a message with its ways on, a row or a file to choose."""

from collections.abc import Iterable, Mapping
from gettext import gettext as _
from pathlib import Path
from typing import TypeVar

from rich.text import Text, TextType
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, DirectoryTree, Input, OptionList
from textual.widgets.option_list import Option

from lab.language import current_language
from lab.retranslation import retranslated
from tui.page import TitleBar, Words
from tui.plain_text import plain

Answer = TypeVar("Answer")


class Dialog(ModalScreen[Answer]):
    """Its texts come to it finished, so F2 has to find what they were made from."""

    def __init__(self) -> None:
        super().__init__()
        self._language = current_language()

    def worded(self, text: str) -> str:
        return text if current_language() == self._language else retranslated(text)

    async def rebuild(self) -> None:
        typed = [field.value for field in self.query(Input)]
        focus = self.focus_chain.index(self.focused) if self.focused in self.focus_chain else 0
        await self.recompose()
        for field, value in zip(self.query(Input), typed, strict=False):
            field.value = value
        for widget in self.focus_chain[focus : focus + 1]:
            widget.focus()


class Question(Dialog[str | None]):
    """Dismissed with the key of the chosen answer, or with None on Esc."""

    AUTO_FOCUS = "Button"
    BINDINGS = [
        Binding("escape", "dismiss"),
        Binding("left", "app.focus_previous"),
        Binding("right", "app.focus_next"),
        Binding("up,pageup", "scroll_text(-3)"),
        Binding("down,pagedown", "scroll_text(3)"),
    ]

    def __init__(self, heading: str, text: str, answers: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self.heading, self.text = heading, text
        self.answers = answers or {"close": _("Close")}

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Vertical(classes="dialog"):
            yield Words(self.worded(self.heading), classes="heading")
            with VerticalScroll(can_focus=False):
                yield Words(self.worded(self.text))
            with Horizontal(classes="buttons"):
                for key, label in self.answers.items():
                    yield Button(Content(plain(self.worded(label))), id=key, compact=True)

    def action_scroll_text(self, lines: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=lines, animate=False)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.id)


class Help(Question):
    """A type of its own, so that F1 closes it and does not open another."""


def options_of(rows: Mapping[str, str]) -> list[Option]:
    return [Option(Content(plain(text)), id=key) for key, text in rows.items()]


class Pick(Dialog[str | None]):
    """Dismissed with the key of the chosen row, or with None on Esc."""

    DEFAULT_CSS = "Pick { align: center middle; } Pick .dialog OptionList { max-height: 70vh; }"
    BINDINGS = [Binding("escape", "dismiss")]

    def __init__(self, heading: str, rows: Mapping[str, str]) -> None:
        super().__init__()
        self.heading, self.rows = heading, rows

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Vertical(classes="dialog"):
            yield Words(self.worded(self.heading), classes="heading")
            rows = {key: self.worded(text) for key, text in self.rows.items()}
            yield OptionList(*options_of(rows), compact=True)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        self.dismiss(event.option.id)


class _Files(DirectoryTree):
    # The Windows console has no emoji.
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "+ ", "- ", "  "
    suffix = ""

    def process_label(self, label: TextType) -> Text:
        """The tree would take a file's name for markup."""
        return Text(plain(label)) if isinstance(label, str) else label

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        shown = ("", *self.suffix.split())
        return [path for path in paths if not path.name.startswith(".") and path.suffix.lower() in shown]


class FileChoice(Dialog[Path | None]):
    BINDINGS = [Binding("escape", "dismiss")]
    AUTO_FOCUS = "Input"

    def __init__(self, heading: str, suffix: str) -> None:
        super().__init__()
        self.heading, self.suffix = heading, suffix

    @property
    def help_text(self) -> str:
        return _("Type a path and press Enter, or press Tab and pick a file from the tree. Esc cancels.")

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Vertical(classes="dialog"):
            yield Words(self.worded(self.heading), classes="heading")
            yield Words(self.help_text)
            yield Input(compact=True)
            files = _Files(Path.cwd())
            files.suffix = self.suffix
            yield files

    @on(Input.Submitted)
    def take_typed(self, event: Input.Submitted) -> None:
        # Windows Explorer copies a path with quotes around it.
        if typed := event.value.strip().strip('"'):
            self.dismiss(Path.home() / typed[2:] if typed[:2] in ("~/", "~\\") else Path(typed))

    @on(DirectoryTree.FileSelected)
    def take_picked(self, event: DirectoryTree.FileSelected) -> None:
        self.dismiss(event.path)
