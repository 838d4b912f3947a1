"""A dialog that asks for one line of text."""

from gettext import gettext as _

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.widgets import Input, Static

from tui.page import TitleBar, Words
from tui.widgets.dialogs import Dialog


class Prompt(Dialog[str | None]):
    DEFAULT_CSS = """
    Prompt { align: center middle; }
    Prompt > Vertical { width: 72; max-width: 100%; height: auto; border: round $primary; padding: 0 1; }
    """
    BINDINGS = [Binding("escape", "dismiss(None)", show=False)]

    def __init__(self, question: str, proposal: str) -> None:
        super().__init__()
        self._question, self._proposal = question, proposal

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Vertical():
            yield Words(self.worded(self._question))
            yield Input(self._proposal)
            yield Static(_("Enter confirms, Esc cancels."))

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self.dismiss(event.value.strip().strip('"') or None)
