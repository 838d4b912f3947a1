"""The register: what is in force and what is due, each item's history, and the way to the other tools."""

import asyncio
from collections.abc import Callable, Sequence
from datetime import date
from gettext import gettext as _
from pathlib import Path

from rich.text import Text
from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.events import Resize, ScreenResume
from textual.widgets import DataTable

from lab.calibrations import Register, export_register, import_register
from lab.calibrations.exchange import exported_text, imported_text
from lab.calibrations.history import Standing, history_of, mentions, standings
from lab.calibrations.results import conformity_facts
from lab.calibrations.summary import block_lines, register_table, subject_facts, withdrawn_text
from lab.document import Table
from solver.errors import InputError
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.plain_text import plain
from tui.register.convert_log_page import LogForm
from tui.register.converter import Converter
from tui.register.entry_page import EntryPage
from tui.register.fit_page import FitForm
from tui.register.match_page import MatchForm
from tui.register.result_page import offer_certificate, tell_unchanged
from tui.widgets.dialogs import FileChoice
from tui.widgets.prompt import Prompt

LEAST_NAME, LEAST_KIND = 18, 10
_STYLES = {"overdue": "bold #ff6b5e", "due-soon": "#f5cd5a", "superseded": "dim", "withdrawn": "dim"}


class RegisterScreen(Page):
    AUTO_FOCUS = "DataTable"
    DEFAULT_CSS = """
    RegisterScreen DataTable { height: 1fr; overflow-x: hidden; scrollbar-size-vertical: 1; }
    RegisterScreen #card { height: 8; padding: 0 1; border-top: solid $primary; }
    """
    BINDINGS = [
        Binding("escape", "dismiss"),
        Binding(keys("a"), "all"),
        Binding(keys("f"), "find"),
        Binding(keys("n"), "fit"),
        Binding(keys("c"), "certificate"),
        Binding(keys("w"), "withdraw"),
        Binding(keys("e"), "export"),
        Binding(keys("i"), "import"),
        Binding(keys("v"), "convert"),
        Binding(keys("l"), "convert_log"),
        Binding(keys("m"), "match"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.every: list[Standing] = []
        self.show_all, self.words, self.index, self.fault = False, "", 0, ""
        self.converter_fields: dict[str, str] = {"type": "K"}
        self.fit_fields: dict[str, str] = {}
        self.log_fields: dict[str, str] = {}
        self.match_fields: dict[str, str] = {}

    @property
    def help_text(self) -> str:
        return _(
            "Each row is a calibration, and Enter opens it with its history and plots. Entries are never "
            "changed: a later one takes over, and a mistaken one is withdrawn. Export and import merge the "
            "registers of two PCs. This one is {path}"
        ).format(path=Register().path)

    @property
    def listed(self) -> list[Standing]:
        return [
            each
            for each in self.every
            if (self.show_all or each.current) and mentions(each.entry, self.words)
        ]

    @property
    def chosen(self) -> Standing | None:
        return next(iter(self.listed[self.index :]), None)

    def heading(self) -> str:
        return _("Register of calibrations")

    def hints(self) -> list[Hint]:
        of_a_row = [
            Hint("Enter", _("Open the entry"), "screen.open"),
            Hint("C", _("Certificate"), "screen.certificate"),
            Hint("W", _("Withdraw"), "screen.withdraw"),
        ]
        of_the_list = [
            Hint("A", _("Only in force") if self.show_all else _("All entries"), "screen.all"),
            Hint("F", _("Find an entry"), "screen.find"),
            Hint("E", _("Export the register"), "screen.export"),
        ]
        return [
            *(of_a_row if self.chosen else []),
            *(of_the_list if self.every else []),
            Hint("I", _("Import a register"), "screen.import"),
            Hint("N", _("Fit a file of points"), "screen.fit"),
            Hint("V", _("Sensor converter"), "screen.convert"),
            Hint("L", _("Convert a log"), "screen.convert_log"),
            Hint("M", _("Match from logs"), "screen.match"),
            Hint("Esc", _("Back"), "screen.dismiss"),
        ]

    def body(self) -> ComposeResult:
        yield DataTable(cursor_type="row")
        yield Words(id="card")

    def fill(self) -> None:
        listed, width = self.listed, self.app.size.width
        self.index = max(0, min(self.index, len(listed) - 1))
        shown = register_table(listed)
        columns, widths = _layout(shown, width)
        table = self.query_one(DataTable)
        with table.prevent(DataTable.RowHighlighted):
            table.clear(columns=True)
            for place, room in zip(columns, widths, strict=True):
                table.add_column(Text(shown.header[place]), width=room)
            for each, row in zip(listed, shown.rows, strict=True):
                cells = [_ending(row[1], widths[0]), *(row[place] for place in columns[1:])]
                table.add_row(*(Text(plain(cell), _STYLES.get(each.status, "")) for cell in cells))
            table.move_cursor(row=self.index)
        self._show_card()

    def _show_card(self) -> None:
        if chosen := self.chosen:
            facts = (subject_facts(chosen.entry), conformity_facts(chosen.entry))
            text = "\n".join(filter(None, block_lines(*facts)))
        elif self.words:
            text = _("Nothing matches “{words}”. Try fewer or shorter words.").format(words=self.words)
        else:
            text = _(
                "No calibration is in force. Run a guided procedure, "
                "fit a file of points, or import a register."
            )
        self.query_one("#card", Words).say(self.fault or text)

    def on_resize(self, event: Resize) -> None:
        self.redraw()

    @on(ScreenResume)
    @work(exclusive=True, group="load")
    async def load(self) -> None:
        try:
            self.every, self.fault = await asyncio.to_thread(standings, Register()), ""
        except InputError as error:
            self.every, self.fault = [], str(error)
        self.redraw()

    @on(DataTable.RowHighlighted)
    def _follow(self, event: DataTable.RowHighlighted) -> None:
        self.index = event.data_table.cursor_row
        self._show_card()

    @on(DataTable.RowSelected)
    def action_open(self) -> None:
        if chosen := self.chosen:
            self.app.push_screen(EntryPage(chosen, history_of(chosen.entry, self.every)))

    def action_all(self) -> None:
        self.show_all = not self.show_all
        self.redraw()

    def action_certificate(self) -> None:
        if chosen := self.chosen:
            offer_certificate(self, chosen.entry)

    def action_convert(self) -> None:
        self.app.push_screen(Converter(self.converter_fields))

    def action_convert_log(self) -> None:
        self.app.push_screen(LogForm(self.log_fields))

    def action_match(self) -> None:
        self.app.push_screen(MatchForm(self.match_fields))

    def action_fit(self) -> None:
        self.app.push_screen(FitForm(self.fit_fields))

    @work
    async def action_find(self) -> None:
        question = _("Words from the name of a sensor, an instrument or a kind. Nothing shows them all.")
        typed = await self.app.push_screen_wait(Prompt(question, self.words))
        self.words, self.index = typed or "", 0
        self.redraw()

    @work
    async def action_withdraw(self) -> None:
        if chosen := self.chosen:
            question = _("Why is the calibration of {name} made on {day} withdrawn? This cannot be undone.")
            entry = chosen.entry
            if reason := await self.app.push_screen_wait(
                Prompt(question.format(name=entry.subject.label, day=entry.day), "")
            ):
                await self._change(lambda: withdrawn_text(Register().withdraw(entry.id, reason)))

    @work
    async def action_export(self) -> None:
        proposal = str(Path(f"calibrations-{date.today()}.json").absolute())
        if typed := await self.app.push_screen_wait(Prompt(_("File to export the register to"), proposal)):
            await self._change(lambda: exported_text(export_register(Register(), Path(typed)), Path(typed)))

    @work
    async def action_import(self) -> None:
        if path := await self.app.push_screen_wait(FileChoice(_("Import a register"), ".json")):
            await self._change(lambda: imported_text(*import_register(Register(), path)))

    async def _change(self, job: Callable[[], str]) -> None:
        try:
            self.notify(await asyncio.to_thread(job), markup=False)
        except InputError as error:
            tell_unchanged(self, error)
        self.load()


def _layout(shown: Table, width: int) -> tuple[Sequence[int], list[int]]:
    """Which columns fit, and their widths. The number goes first, then the date, which is on the card."""
    for columns in ((1, 2, 0, 3, 4, 5), (1, 2, 3, 4, 5), (1, 2, 4, 5)):
        widths = [min(32, max(len(row[place]) for row in (shown.header, *shown.rows))) for place in columns]
        room = width - sum(widths[1:]) - 2 * len(columns) - 1
        if room >= max(widths[0], LEAST_NAME):
            break
    cut = max(0, min(LEAST_NAME - room, widths[1] - LEAST_KIND))
    return columns, [max(10, room + cut), widths[1] - cut, *widths[2:]]


def _ending(text: str, width: int) -> str:
    """The end is kept, since it holds the serial number, the channel and the mark of a virtual instrument."""
    return text if len(text) <= width else "…" + text[1 - width :]
