"""The rapid method: a form on the left, and the result, its working and its pictures on the right."""

import asyncio
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import Any

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Input

from lab.files.outputs import fresh_folder
from lab.norms.typed_values import typed_number
from lab.rapid.analysis import RapidAnalysis, analyse_rapid
from lab.rapid.report import result_lines, write_report
from lab.rapid.request import Entry, RapidRequest, entries
from lab.working.text import calculation_lines, warnings
from solver.errors import InputError
from solver.notation import number
from tui.page import Hint, Page, Words
from tui.report_saving import save_report
from tui.wall.rapid_map import MapView
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import FileChoice
from tui.widgets.form import Field, Form, Typed
from tui.worker_progress import worker_progress


def _entries() -> tuple[Entry, ...]:
    return (Entry("series", _("File of the series")), *entries())


def _value(entry: Entry, text: str) -> Path | str | float:
    if not entry.limits:
        return Path(text) if entry.name in ("series", "frames") else text
    try:
        return float(typed_number(text))
    except InputError as error:
        raise InputError(f"{entry.label}: {error}") from None


class RapidForm(Form):
    """Enter calculates. The arrows stay among the fields, since in the result beside them they scroll."""

    STOPS = "Input, Picker"
    ENTER_GOES_ON = False


class RapidScreen(Page):
    DEFAULT_CSS = """
    RapidScreen .side { min-width: 40; }
    RapidScreen Field > Words { height: 1; }
    RapidScreen RapidForm Field > Input { width: 30%; min-width: 10; }
    RapidScreen RapidForm Field > Picker { width: 30%; min-width: 11; }
    RapidScreen ChartView, RapidScreen MapView { height: 14; }
    """
    AUTO_FOCUS = "Input"
    BINDINGS = [
        Binding("escape", "app.pop_screen"),
        Binding("f3", "open"),
        Binding("f5", "analyse"),
        Binding("f6", "report"),
    ]

    def __init__(self) -> None:
        super().__init__()
        defaults = {entry.name: getattr(RapidRequest, entry.name) for entry in entries()}
        self.typed = {name: number(value, "g") for name, value in defaults.items() if value is not None}
        self.analysis: RapidAnalysis | None = None
        self.status = ""

    @property
    def help_text(self) -> str:
        return _(
            "Open a table with the time, the outer surface and the air. Describe the wall by an element "
            "file, or by its thickness, specific heat and density. Give α or the wind, unless the table "
            "has them. The other lines may stay as they are. Enter calculates."
        )

    def heading(self) -> str:
        return _("Rapid method")

    def hints(self) -> list[Hint]:
        return [
            Hint("F3", _("Open a log…"), "screen.open"),
            Hint("F5", _("Calculate"), "screen.analyse"),
            *([Hint("F6", _("Report"), "screen.report")] if self.analysis else []),
            Hint("Esc", _("Back"), "app.pop_screen"),
        ]

    def body(self) -> ComposeResult:
        with Horizontal():
            with RapidForm(classes="side"):
                for entry in _entries():
                    choices: dict[Typed, str] = dict((entry.choices or {}).items())
                    yield Field((entry.name,), entry.label, self.typed.get(entry.name, ""), choices=choices)
            with VerticalScroll(classes="wide"):
                yield Words(id="result")
                yield MapView()
                yield ChartView()
                yield Words(id="working")

    def fill(self) -> None:
        analysis, chart, picture = self.analysis, self.query_one(ChartView), self.query_one(MapView)
        chart.display, picture.display = bool(analysis), bool(analysis and analysis.map)
        lines, working = [self.status or self.help_text], []
        if analysis:
            calculation = analysis.result.calculation
            lines = [*result_lines(analysis), *warnings(calculation), *analysis.notes]
            working = calculation_lines(calculation)
            chart.show(calculation.charts["temperatures"])
            picture.show(analysis.map.fixed if analysis.map else None)
        self.query_one("#result", Words).say("\n".join(lines))
        self.query_one("#working", Words).say("\n".join(working))

    async def rebuild(self) -> None:
        await super().rebuild()
        if self.analysis:
            self.action_analyse()  # its working is in the other language

    @on(Field.Edited)
    def _remember(self, event: Field.Edited) -> None:
        self.typed[str(event.key[0])] = str(event.typed)

    def action_open(self) -> None:
        def take(path: Path | None) -> None:
            if path:
                self.query_one("#series", Input).value = self.typed["series"] = str(path)
                self.action_analyse()

        self.app.push_screen(FileChoice(_("Open a log…"), ".csv .txt .dat .tsv .xlsx .sqlite"), take)

    @on(Input.Submitted)
    def action_analyse(self) -> None:
        self._analyse()

    @work(exclusive=True)
    async def _analyse(self) -> None:
        def show(stage: str, done: int, total: int) -> None:
            self.app.call_from_thread(self._show, None, f"{stage} {done}/{total}")

        try:
            self._show(
                await asyncio.to_thread(analyse_rapid, self._request(), progress=worker_progress(show))
            )
        except InputError as error:
            self._show(None, str(error))

    def _show(self, analysis: RapidAnalysis | None, status: str = "") -> None:
        self.analysis, self.status = analysis, status
        self.redraw()

    def _request(self) -> RapidRequest:
        given: dict[str, Any] = {}
        for entry in _entries():
            if text := self.typed.get(entry.name, "").strip().strip('"'):
                given[entry.name] = _value(entry, text)
        if "series" not in given:
            raise InputError(self.help_text)
        return RapidRequest(**given)

    def action_report(self) -> None:
        if self.analysis:
            save_report(self, partial(write_report, self.analysis, fresh_folder("rapid")))
