"""The form in which a lab adds a material or a city of its own, or corrects one."""

from collections.abc import Callable
from gettext import gettext as _

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding

from lab.catalogue import add_row, own_folder
from lab.catalogue.columns import Kind, column_captions
from lab.catalogue.doubts import row_doubts
from lab.catalogue.own_rows import change_row, checked_row, typed_cells
from lab.catalogue.rows import CatalogueRow
from lab.files.toml_file import KeyedError
from solver.errors import InputError
from tui.page import Hint, Page, Words
from tui.widgets.dialogs import Question
from tui.widgets.form import Field, Form


class OwnRowScreen(Page):
    AUTO_FOCUS = "Input"
    DEFAULT_CSS = """
    OwnRowScreen Form { padding: 1 1 0 1; max-width: 110; }
    OwnRowScreen Form Field > Words { width: 43; }
    OwnRowScreen Form Field > Input { width: 1fr; }
    OwnRowScreen #status.faulty { color: $text-error; }
    """
    BINDINGS = [Binding("escape", "leave"), Binding("ctrl+s,ctrl+ы", "save")]

    def __init__(
        self, kind: Kind, saved: Callable[[CatalogueRow], None], old: CatalogueRow | None = None
    ) -> None:
        super().__init__()
        self.kind, self.saved, self.old = kind, saved, old
        self.cells = typed_cells(old) if old else {}
        self._at_first = dict(self.cells)

    @property
    def unsaved_files(self) -> list[tuple[str, str]]:
        import tomlkit

        filled = {key: text for key, text in self.cells.items() if text.strip()}
        return [(filled.get("name", self.kind), tomlkit.dumps(filled))] * (filled != self._at_first)

    def heading(self) -> str:
        return _("A material of the lab's own") if self.kind == "materials" else _("A city of the lab's own")

    def hints(self) -> list[Hint]:
        return [Hint("^S", _("Save"), "screen.save"), Hint("Esc", _("Back"), "screen.leave")]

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

    @work(group="dialogs")
    async def action_leave(self) -> None:
        answer: str | None = "drop"
        if self.unsaved_files:
            answers = {"save": _("Save"), "drop": _("Discard the edits"), "stay": _("Go on editing")}
            question = Question(
                _("These edits are not saved"), self.cells.get("name") or self.heading(), answers
            )
            answer = await self.app.push_screen_wait(question)
        if answer == "save":
            self.action_save()
        elif answer == "drop":
            self.dismiss()

    @work(group="dialogs")
    async def action_save(self) -> None:
        try:
            if doubts := row_doubts(checked_row(self.kind, self.cells, self.old)):
                answers = {"stay": _("Go on editing"), "save": _("Save as it is")}
                question = Question(_("This looks like a slip"), "\n\n".join(doubts), answers)
                if await self.app.push_screen_wait(question) != "save":
                    return
            row = change_row(self.old, self.cells) if self.old else add_row(self.kind, self.cells)
        except InputError as error:
            key, cause = (error.key, error.cause) if isinstance(error, KeyedError) else ((), str(error))
            self.query_one(Form).mark_fault(key)
            if key:
                self.query_one(Form).go_to(key)
            self.query_one("#status", Words).add_class("faulty").say(cause)
            return
        self.dismiss()
        self.saved(row)
