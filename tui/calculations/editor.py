"""Edit one calculation: its results, charts and working follow what is typed."""

import asyncio
from functools import partial
from gettext import gettext as _

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, ScrollableContainer, Vertical, VerticalScroll
from textual.content import Content
from textual.widgets import Static

from lab.files.outputs import fresh_folder
from lab.files.toml_file import Key, KeyedError
from lab.norms.calculation_draft import Draft
from lab.norms.calculation_file import CalculationFile, write_calculation_report
from lab.working.text import calculation_lines
from tui.calculations.form import CalculationForm, EntryList
from tui.calculations.results import results_text
from tui.page import Hint, Page, Words
from tui.report_saving import save_report
from tui.saving import ask_to_save, may_drop
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import Question
from tui.widgets.form import Field

_KEYS = {
    "f3": "turn_view",
    "f7": "add",
    "f8": "delete",
    "ctrl+s,ctrl+ы": "save",
    "ctrl+r,ctrl+к": "report",
    "pageup": "scroll_results(-1)",
    "pagedown": "scroll_results(1)",
}


class CalculationEditor(Page):
    AUTO_FOCUS = "Input, Picker"
    DEFAULT_CSS = """
    CalculationEditor #results { padding: 0 1; scrollbar-size-vertical: 1; }
    CalculationEditor #sheet { padding: 0 1; scrollbar-size: 1 1; }
    CalculationEditor #working { width: auto; }
    CalculationEditor #status { max-height: 4; color: $text-error; }
    CalculationEditor .stale { opacity: 50%; }
    """
    BINDINGS = [*(Binding(key, act, priority=True) for key, act in _KEYS.items()), Binding("escape", "leave")]

    def __init__(self, file: CalculationFile) -> None:
        super().__init__()
        self.draft, self.view = Draft(file), "results"
        self._place: Key = ()
        self._outdated = self._busy = False

    @property
    def help_text(self) -> str:
        return _(
            "The results follow what you type. Tab and the arrows go between fields, and Enter opens a list. "
            "An empty field shows the value in use, from the city or by default. Part a row of numbers with "
            "semicolons. F7 copies the entry that you are in, and F8 deletes it. PgUp and PgDn scroll the "
            "results. While a field is red, the results are the last good ones."
        )

    @property
    def unsaved_files(self) -> list[tuple[str, str]]:
        return [(self.draft.name, self.draft.file.text)] * self.draft.unsaved

    def heading(self) -> str:
        file = self.draft.file
        return file.calculator.title + (f" · {file.path.name}" if file.path else "")

    @property
    def _lists(self) -> list[str]:
        described = self.draft.file.described if self.view != "working" else {}
        return [name for name, description in described.items() if description.row]

    @property
    def _next_view(self) -> str:
        if self.view == "results" and self.draft.result and self.draft.result.charts:
            return "chart"
        return "results" if self.view == "working" else "working"

    def hints(self) -> list[Hint]:
        views = {
            "results": _("Inputs and results"),
            "chart": _("Show the chart"),
            "working": _("The working"),
        }
        entries = [Hint("F7", _("Add an entry"), "screen.add"), Hint("F8", _("Delete it"), "screen.delete")]
        return [
            Hint("F3", views[self._next_view], "screen.turn_view"),
            *(entries if self._lists else []),
            Hint("^S", _("Save"), "screen.save"),
            Hint("^R", _("Report"), "screen.report"),
            Hint("Esc", _("Back"), "screen.leave"),
        ]

    def body(self) -> ComposeResult:
        yield ScrollableContainer(Words(id="working"), id="sheet")
        with Horizontal(id="editing"):
            yield CalculationForm(self.draft)
            with Vertical(id="shown"):
                yield VerticalScroll(Static(id="values"), id="results", can_focus=False)
                yield ChartView()
        yield Words(id="status")

    def on_mount(self) -> None:
        self._recalculate()

    def on_resize(self) -> None:
        self.redraw()

    async def rebuild(self) -> None:
        """F2 comes here, and a result's words are in the language that it was worked out in."""
        self._place = self.query_one(CalculationForm).focused_key or self._place
        await super().rebuild()
        self.call_after_refresh(self._focus)
        self._recalculate()

    async def _renew(self, name: str, changed: int, focused: int) -> None:
        await self.query_one(f"#list-{name}", EntryList).renew(changed)
        self._place = (name, focused)
        self.call_after_refresh(self._focus)
        self._recalculate()

    def _focus(self) -> None:
        if self.view == "working":
            self.query_one("#sheet").focus()
        else:
            self.query_one(CalculationForm).go_to(self._place)

    def fill(self) -> None:
        result, fault = self.draft.result, self.draft.fault
        chart = next(iter(result.charts.values()), None) if result else None
        self.query_one("#sheet").display = self.view == "working"
        self.query_one("#editing").display = self.view != "working"
        self.query_one("#results").display = self.view == "results" or chart is None
        picture = self.query_one(ChartView)
        picture.display = chart is not None and (self.view == "chart" or self.size.height >= 34)
        picture.show(chart if picture.display else None)
        self.query_one(CalculationForm).annotate()
        self.query_one("#values", Static).update(results_text(result) if result else Content())
        if self.view == "working":
            self.query_one("#working", Words).say("\n".join(calculation_lines(result) if result else []))
        self.query("#shown, #sheet").set_class(fault is not None, "stale")
        status = self.query_one("#status", Words)
        status.say(self._fault_text())
        status.display = fault is not None

    def _fault_text(self) -> str:
        fault, described = self.draft.fault, self.draft.file.described
        if not isinstance(fault, KeyedError) or not fault.key or fault.key[0] not in described:
            return str(fault or "")
        name, *rest = fault.key
        label = _(described[str(name)].label)
        place = f"{label}, {rest[0] + 1}" if rest and isinstance(rest[0], int) else label
        return fault.cause if not rest and label in fault.cause else f"{place}: {fault.cause}"

    @on(Field.Edited)
    def _take(self, event: Field.Edited) -> None:
        self.draft.type_in(event.key, str(event.typed))
        self._recalculate()

    @work(group="calculate")
    async def _recalculate(self) -> None:
        """One calculation at a time. Keys pressed meanwhile make it go round once more."""
        self._outdated = True
        if self._busy:
            return
        self._busy = True
        try:
            while self._outdated:
                self._outdated = False
                await asyncio.to_thread(self.draft.work)
        finally:
            self._busy = False
        self.redraw()

    def action_turn_view(self) -> None:
        self._place = self.query_one(CalculationForm).focused_key or self._place
        self.view = self._next_view
        self.redraw()
        self.call_after_refresh(self._focus)

    def action_scroll_results(self, pages: int) -> None:
        pane = self.query_one("#sheet" if self.view == "working" else "#results")
        pane.scroll_relative(y=pages * (pane.size.height - 1), animate=False)

    def action_add(self, name: str = "") -> None:
        if not self._lists:
            return
        key = self.query_one(CalculationForm).focused_key
        name = name or (str(key[0]) if key and key[0] in self._lists else self._lists[-1])
        like = int(key[1]) if len(key) == 3 and key[0] == name else None
        # A clicked button or key bar runs this itself, and cannot wait for its own replacement.
        index = self.draft.add_row(name, like)
        self.call_later(self._renew, name, index, index)

    def action_delete(self) -> None:
        key = self.query_one(CalculationForm).focused_key
        if len(key) == 3:
            self.draft.remove_row(str(key[0]), int(key[1]))
            self.call_later(self._renew, key[0], key[1], max(int(key[1]) - 1, 0))
        elif self._lists:
            self.notify(_("First go to a field of the entry that you want to delete."))

    def action_report(self) -> None:
        if self.draft.fault:
            self.app.push_screen(Question(_("The report was not written"), self._fault_text()))
        else:
            file = self.draft.file
            save_report(self, partial(write_calculation_report, file, fresh_folder(file.kind)))

    @work(group="files")
    async def action_save(self) -> None:
        if await ask_to_save(self.app, self.draft):
            self.query_one("#title", Words).say(f"teplolab  {self.heading()}")

    @work(group="files")
    async def action_leave(self) -> None:
        if await may_drop(self.app, [self.draft], self.heading()):
            self.app.pop_screen()
