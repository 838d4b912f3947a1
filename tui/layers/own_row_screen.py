"""The form in which a lab adds a material or a city of its own."""

from collections.abc import Callable
from gettext import gettext as _

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Input

from lab.catalogue import add_row, own_folder
from lab.catalogue.columns import Kind, figure_columns, text_columns
from lab.catalogue.rows import CatalogueRow
from lab.files.toml_file import KeyedError
from solver.errors import InputError
from tui.page import Hint, Page, Words


class OwnRowScreen(Page):
    AUTO_FOCUS = "Input"
    DEFAULT_CSS = """
    OwnRowScreen VerticalScroll { padding: 1 1 0 1; max-width: 110; scrollbar-size-vertical: 1; }
    OwnRowScreen .cell { height: 1; }
    OwnRowScreen .cell Words { width: 42; }
    OwnRowScreen .cell Input { width: 1fr; }
    OwnRowScreen #status.fault, OwnRowScreen .cell.fault Words { color: $text-error; }
    """
    BINDINGS = [
        Binding("escape", "dismiss"),
        Binding("ctrl+s,ctrl+ы", "save"),
        Binding("up", "app.focus_previous", priority=True),
        Binding("down,enter", "app.focus_next", priority=True),
    ]

    def __init__(self, kind: Kind, added: Callable[[CatalogueRow], None]) -> None:
        super().__init__()
        self.kind, self.added = kind, added
        self.cells: dict[str, str] = {}

    def heading(self) -> str:
        return _("A material of the lab's own") if self.kind == "materials" else _("A city of the lab's own")

    def hints(self) -> list[Hint]:
        return [Hint("^S", _("Save"), "screen.save"), Hint("Esc", _("Back"), "screen.dismiss")]

    def body(self) -> ComposeResult:
        texts = text_columns(self.kind)
        figures = {key: f"{column.label}, {column.unit}" for key, column in figure_columns(self.kind).items()}
        advice = {"id": _("made from the name if empty"), "humidity_zone": _("dry, normal or wet")}
        with VerticalScroll(can_focus=False):
            for key, label in ({"name": texts["name"]} | texts | figures).items():
                with Horizontal(classes="cell", id=key):
                    yield Words(label)
                    yield Input(self.cells.get(key, ""), advice.get(key, ""), compact=True, name=key)
        yield Words(
            _("Leave out what you do not know.")
            + " "
            + _("The lab's own rows are in {folder}").format(folder=own_folder()),
            id="status",
        )

    @on(Input.Changed)
    def _keep(self, event: Input.Changed) -> None:
        self.cells[str(event.input.name)] = event.value

    def action_save(self) -> None:
        try:
            row = add_row(self.kind, self.cells)
        except InputError as error:
            self.query(".cell").remove_class("fault")
            if isinstance(error, KeyedError):
                self.query_one(f"#{error.key[0]}").add_class("fault").query_one(Input).focus()
            status = self.query_one("#status", Words).add_class("fault")
            status.say(error.cause if isinstance(error, KeyedError) else str(error))
            return
        self.dismiss()
        self.added(row)
