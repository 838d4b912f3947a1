"""The form in which a lab adds a material or a city of its own."""

from collections.abc import Callable
from gettext import gettext as _

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding

from lab.catalogue import add_row, own_folder
from lab.catalogue.columns import Kind, column_captions
from lab.catalogue.rows import CatalogueRow
from lab.files.toml_file import KeyedError
from solver.errors import InputError
from tui.page import Hint, Page, Words
from tui.widgets.form import Field, Form


class OwnRowScreen(Page):
    AUTO_FOCUS = "Input"
    DEFAULT_CSS = """
    OwnRowScreen Form { padding: 1 1 0 1; max-width: 110; }
    OwnRowScreen Form Field > Words { width: 42; }
    OwnRowScreen Form Field > Input { width: 1fr; }
    OwnRowScreen #status.faulty { color: $text-error; }
    """
    BINDINGS = [Binding("escape", "dismiss"), Binding("ctrl+s,ctrl+ы", "save")]

    def __init__(self, kind: Kind, added: Callable[[CatalogueRow], None]) -> None:
        super().__init__()
        self.kind, self.added = kind, added
        self.cells: dict[str, str] = {}

    def heading(self) -> str:
        return _("A material of the lab's own") if self.kind == "materials" else _("A city of the lab's own")

    def hints(self) -> list[Hint]:
        return [Hint("^S", _("Save"), "screen.save"), Hint("Esc", _("Back"), "screen.dismiss")]

    def body(self) -> ComposeResult:
        captions = column_captions(self.kind)
        advice = {"id": _("made from the name if empty"), "humidity_zone": _("dry, normal or wet")}
        with Form():
            for key, caption in ({"name": captions["name"]} | captions).items():
                yield Field((key,), caption, self.cells.get(key, ""), placeholder=advice.get(key, ""))
        yield Words(
            _("Leave out what you do not know.")
            + " "
            + _("The lab's own rows are in {folder}").format(folder=own_folder()),
            id="status",
        )

    @on(Field.Edited)
    def _remember(self, event: Field.Edited) -> None:
        self.cells[str(event.key[0])] = str(event.typed)

    def action_save(self) -> None:
        try:
            row = add_row(self.kind, self.cells)
        except InputError as error:
            key, cause = (error.key, error.cause) if isinstance(error, KeyedError) else ((), str(error))
            self.query_one(Form).mark_fault(key)
            if key:
                self.query_one(Form).go_to(key)
            self.query_one("#status", Words).add_class("faulty").say(cause)
            return
        self.dismiss()
        self.added(row)
