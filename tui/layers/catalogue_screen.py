"""The catalogues: search as you type, see where each figure comes from, pick a row, or keep one's own."""

from collections.abc import Callable
from gettext import gettext as _

from rich.text import Text
from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container, Horizontal, VerticalScroll
from textual.events import Resize
from textual.widgets import DataTable, Input

from lab.catalogue.columns import Kind
from lab.catalogue.describing import card_lines, kind_title, legend, list_cells, list_header, nothing_matches
from lab.catalogue.finding import search_both, search_kind
from lab.catalogue.own_rows import own_folder, own_warnings, remove_row, rewritable_place
from lab.catalogue.rows import CatalogueRow
from solver.errors import InputError
from tui.layers.own_row_screen import OwnRowScreen
from tui.page import WIDE, Hint, KeyBar, Page, Words, common_hints
from tui.plain_text import plain
from tui.widgets.dialogs import Question

CARD_WIDTH = 58


class CatalogueScreen(Page):
    """With `pick`, Enter closes the screen and hands the row over."""

    AUTO_FOCUS = "#words"
    DEFAULT_CSS = f"""
    CatalogueScreen #search {{ height: 1; padding: 0 1; }}
    CatalogueScreen #search Words {{ width: auto; }}
    CatalogueScreen #words {{ width: 1fr; margin: 0 1; }}
    CatalogueScreen #panes {{ height: 1fr; }}
    CatalogueScreen DataTable {{ width: 1fr; height: 1fr; overflow-x: hidden; }}
    CatalogueScreen #card-pane {{ height: 45%; padding: 0 1; border-top: solid $primary; }}
    CatalogueScreen #panes > * {{ scrollbar-size-vertical: 1; }}
    CatalogueScreen .beside {{ layout: horizontal; }}
    CatalogueScreen .beside #card-pane {{
        width: {CARD_WIDTH}; height: 1fr; border: none; border-left: solid $primary;
    }}
    CatalogueScreen #status {{ color: $text-muted; max-height: 3; }}
    """
    BINDINGS = [
        Binding("escape", "dismiss"),
        Binding("f3", "other_kind"),
        Binding("f4", "change"),
        Binding("f7", "add"),
        Binding("f8", "remove"),
        Binding("up", "step(-1)"),
        Binding("down", "step(1)"),
        Binding("pageup", "step(-10)"),
        Binding("pagedown", "step(10)"),
    ]

    def __init__(self, kind: Kind = "materials", pick: Callable[[CatalogueRow], None] | None = None) -> None:
        super().__init__()
        self.kind, self.pick = kind, pick
        self.words = ""
        self.rows: tuple[CatalogueRow, ...] = ()
        self.index = 0

    @property
    def help_text(self) -> str:
        own = _(
            "F4 corrects such a row, and F8 deletes it. The lab's rows are tables in {folder}, which a "
            "spreadsheet can edit too."
        ).format(folder=own_folder())
        searching = _(
            "Type words in Russian or English, in any order; their beginnings are enough. The arrows choose "
            "a row, and its card gives every figure with its source. Tab goes to the card, to scroll it. "
            "A figure with ? is not confirmed in a source. F7 adds a row of the lab's own."
        )
        return f"{searching}\n\n{own}"

    @property
    def own_row(self) -> CatalogueRow | None:
        """The chosen row, if it is the lab's."""
        return next((row for row in self.rows[self.index : self.index + 1] if row.own), None)

    def heading(self) -> str:
        if self.pick is None:
            return _("Catalogue")
        return _("Pick a material") if self.kind == "materials" else _("Pick a city")

    def hints(self) -> list[Hint]:
        other = kind_title("cities" if self.kind == "materials" else "materials")
        first = (
            Hint("Enter", _("Take this row"), "screen.take")
            if self.pick
            else Hint("F3", other, "screen.other_kind")
        )
        own = [Hint("F4", _("Edit"), "screen.change"), Hint("F8", _("Delete row"), "screen.remove")]
        return [
            first,
            Hint("F7", _("Add your own"), "screen.add"),
            *(own if self.own_row else ()),
            Hint("Esc", _("Back"), "screen.dismiss"),
        ]

    def body(self) -> ComposeResult:
        table: DataTable[Text] = DataTable(cursor_type="row")
        table.can_focus = False
        with Horizontal(id="search"):
            yield Words(id="kind", classes="heading")
            yield Input(self.words, _("Type to search"), compact=True, select_on_focus=False, id="words")
            yield Words(id="count")
        with Container(id="panes"):
            yield table
            yield VerticalScroll(Words(id="card"), id="card-pane")
        yield Words(id="status")

    def fill(self) -> None:
        self.rows = search_kind(self.kind, self.words)
        self.index = max(0, min(self.index, len(self.rows) - 1))
        wide = self.app.size.width >= WIDE
        self.query_one("#panes").set_class(wide, "beside")
        # The id, and a material's edition, are on the card: the name needs their room.
        shown = 5 if self.kind == "materials" else 6
        header, cells = list_header(self.kind)[:shown], [list_cells(row)[:shown] for row in self.rows]
        widths = [max(map(len, column)) for column in zip(header, *cells, strict=True)]
        widths[0] = max(10, self.app.size.width - CARD_WIDTH * wide - sum(widths[1:]) - 2 * shown - 1)
        table = self.query_one(DataTable)
        with table.prevent(DataTable.RowHighlighted):
            table.clear(columns=True)
            for title, width in zip(header, widths, strict=True):
                table.add_column(Text(title), width=width)
            table.add_rows([Text(_fitted(cell, widths[0])) for cell in row] for row in cells)
            table.move_cursor(row=self.index)
        self.query_one("#kind", Words).say(kind_title(self.kind))
        self.query_one("#count", Words).say(_("found: {count}").format(count=len(self.rows)))
        self.query_one("#status", Words).say("\n".join([legend(self.kind), *own_warnings()[:1]]))
        self._show_card()

    def on_resize(self, event: Resize) -> None:
        self.redraw()

    @on(Input.Changed)
    def _search(self, event: Input.Changed) -> None:
        if event.value == self.words:
            return
        self.words, self.index = event.value, 0
        materials, cities = search_both(self.words)
        if self.pick is None and bool(materials) != bool(cities):
            self.kind = "materials" if materials else "cities"
        self.redraw()

    @on(DataTable.RowHighlighted)
    def _follow(self, event: DataTable.RowHighlighted) -> None:
        self.index = event.data_table.cursor_row
        self._show_card()
        self.query_one(KeyBar).show(self.hints() + common_hints())

    @on(Input.Submitted)
    @on(DataTable.RowSelected)
    def action_take(self) -> None:
        if self.pick and self.rows:
            self.dismiss()
            self.pick(self.rows[self.index])

    def action_step(self, rows: int) -> None:
        self.index = max(0, min(self.index + rows, len(self.rows) - 1))
        self.query_one(DataTable).move_cursor(row=self.index)

    def action_other_kind(self) -> None:
        if self.pick is None:
            self.kind = "cities" if self.kind == "materials" else "materials"
            self._look_for("")

    def action_add(self) -> None:
        self.app.push_screen(OwnRowScreen(self.kind, lambda row: self._look_for(row.id)))

    def action_change(self) -> None:
        if row := self._row_to_edit():
            self.app.push_screen(OwnRowScreen(self.kind, lambda new: self._look_for(new.id), row))

    @work(group="dialogs")
    async def action_remove(self) -> None:
        if row := self._row_to_edit():
            text = _("Files that name “{name}” will no longer find it.").format(name=row.label)
            answers = {"no": _("Cancel"), "yes": _("Delete row")}
            if await self.app.push_screen_wait(Question(self.heading(), text, answers)) == "yes":
                try:
                    remove_row(row)
                except InputError as error:
                    self.app.push_screen(Question(self.heading(), str(error)))
                self.redraw()

    def _row_to_edit(self) -> CatalogueRow | None:
        """A refusal comes before the typing, not after it."""
        try:
            if self.own_row is None:
                raise InputError(_("Only the lab's own rows can be changed. F7 adds one."))
            rewritable_place(self.own_row)
        except InputError as error:
            self.app.push_screen(Question(self.heading(), str(error)))
            return None
        return self.own_row

    def _look_for(self, words: str) -> None:
        self.words, self.index = words, 0
        self.query_one(Input).value = words
        self.redraw()

    def _show_card(self) -> None:
        nothing = nothing_matches(self.words)
        self.query_one("#card", Words).say(
            "\n".join(card_lines(self.rows[self.index])) if self.rows else nothing
        )


def _fitted(text: str, width: int) -> str:
    """Cut in the middle, since the grades of a material differ at the end of its name."""
    if len(text) > width >= 20:
        text = f"{text[: width // 2]}…{text[width // 2 - width + 1 :]}"
    return plain(text)
