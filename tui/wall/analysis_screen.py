"""Open a log, confirm which column is which, and analyse it."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import TypeVar, cast

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import OptionList

from lab.insitu import AmbiguousDates, analyse_log, read_log
from lab.insitu.dates import DateOrder, order_labels
from lab.insitu.log import ROLES, Role
from lab.insitu.roles import role_labels
from lab.insitu.selection import UnknownSensitivity, UnknownTemperatureUnit
from lab.insitu.summary import channel_line, log_lines
from lab.insitu.thermometers import UnknownColdJunction, UnknownThermometer
from lab.insitu.time_columns import UnknownTimeUnit
from solver.errors import InputError
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.wall.analysis_result import ResultScreen
from tui.wall.analysis_state import Choices
from tui.widgets.dialogs import FileChoice, Pick, Question, options_of
from tui.widgets.prompt import Prompt
from tui.worker_progress import worker_progress

Result = TypeVar("Result")
SUFFIXES = ".csv .txt .dat .tsv .log .xlsx .sqlite"


class AnalysisScreen(Page):
    DEFAULT_CSS = "AnalysisScreen #choices { width: 50%; max-width: 60; margin: 1 0 0 1; }"
    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding("escape", "app.pop_screen"), Binding(keys("o"), "open")]

    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self.choices, self.status, self.row = Choices(path), "", 0

    @property
    def help_text(self) -> str:
        return _(
            "Open a record or a logger's file. Check the proposed columns on the left against what the file "
            "holds, on the right; Enter changes a line, and (?) marks a guess. "
            "The first line analyses."
        )

    def heading(self) -> str:
        return _("A wall's resistance, measured on site")

    def hints(self) -> list[Hint]:
        return [Hint("O", _("Open a log…"), "screen.open"), Hint("Esc", _("Back"), "app.pop_screen")]

    def body(self) -> ComposeResult:
        with Horizontal():
            yield OptionList(id="choices", compact=True)
            with VerticalScroll(classes="wide"):
                yield Words(id="contents")
        yield Words(id="status")

    def on_mount(self) -> None:
        self._opened(self.choices.path)

    def fill(self) -> None:
        log, options = self.choices.log, self.query_one(OptionList)
        options.set_options(options_of({"open": _("Open a log…")} if log is None else self.choices.rows()))
        options.highlighted = min(self.row, options.option_count - 1)
        cure = _("To settle it, press Enter on the right line and choose the column.")
        guesses = [f"{guess} {cure}" for guess in self.choices.guesses()]
        lines = (
            [self.help_text]
            if log is None
            else [Path(log.source).name, *guesses, *(line.strip() for line in log_lines(log)), *log.notes]
        )
        self.query_one("#contents", Words).say("\n".join(lines))
        self.query_one("#status", Words).say(self.status)

    def action_open(self) -> None:
        self.app.push_screen(FileChoice(_("Open a log…"), SUFFIXES), self._opened)

    def _opened(self, path: Path | None) -> None:
        if path is not None:
            self.read(path)

    async def _in_thread(self, job: Callable[..., Result]) -> Result:
        def show(stage: str, done: int, total: int) -> None:
            self.app.call_from_thread(self._say, f"{stage} {done}/{total}")

        try:
            return await asyncio.to_thread(job, progress=worker_progress(show))
        finally:
            self._say("")

    def _say(self, status: str) -> None:
        self.status = status
        for words in self.query("#status").results(Words):
            words.say(status)

    @work(exclusive=True)
    async def read(self, path: Path) -> None:
        choices, ask = Choices(path), self.app.push_screen_wait
        while choices.log is None:
            try:
                choices.take(await self._in_thread(partial(read_log, path, choices.reading)))
            except AmbiguousDates as doubt:
                rows: dict[str, str] = {
                    order: f"{day:%Y-%m-%d} ({order_labels()[order]})"
                    for order, day in doubt.readings.items()
                }
                if (order := await ask(Pick(_("On which date does the log start?"), rows))) is None:
                    return
                choices.reading = replace(choices.reading, dates=cast(DateOrder, order))
            except UnknownTimeUnit as doubt:
                units = {
                    "s1": _("in seconds"),
                    "s60": _("in minutes"),
                    "s3600": _("in hours"),
                    "s86400": _("in days"),
                }
                if (unit := await ask(Question(_("Unit of an elapsed time."), str(doubt), units))) is None:
                    return
                choices.reading = replace(choices.reading, time_unit=float(unit[1:]))
            except InputError as error:
                await ask(Question(_("The log cannot be read"), str(error)))
                return
        self.choices, self.row = choices, 0
        self.redraw()

    @on(OptionList.OptionSelected, "#choices")
    def choose(self, event: OptionList.OptionSelected) -> None:
        self.row = event.option_index
        if event.option.id == "open":
            self.action_open()
        else:
            self.change(event.option.id or "")

    @work(exclusive=True)
    async def change(self, key: str) -> None:
        choices = self.choices
        actions = {"add": choices.add_zone, "remove": choices.remove_zone, "light": choices.switch_light}
        questions = choices.questions()
        try:
            if key in actions:
                actions[key]()
            elif key in questions:
                await self._type(*questions[key])
            elif key == "zone":
                choices.current = (choices.current + 1) % len(choices.zones)
            elif key in ROLES:
                await self._pick_column(key)
            elif key.startswith("plate:"):
                await self._ask_sensitivity(key.removeprefix("plate:"))
            else:
                await self._analyse()
        except InputError as error:
            await self.app.push_screen_wait(Question(_("The log cannot be analysed"), str(error)))
        self.redraw()

    async def _type(self, question: str, take: Callable[[str], None]) -> bool:
        if typed := await self.app.push_screen_wait(Prompt(question, "")):
            take(typed)
        return bool(typed)

    async def _pick_column(self, role: Role) -> None:
        channels = self.choices.log.channels if self.choices.log else ()
        rows = {str(index): channel_line(channel) for index, channel in enumerate(channels)} | {"none": "—"}
        if picked := await self.app.push_screen_wait(Pick(role_labels()[role], rows)):
            self.choices.assign(role, "" if picked == "none" else channels[int(picked)].name)

    async def _ask_sensitivity(self, column: str) -> bool:
        units = {"sensitivity": _("µV per W/m²"), "factor": _("W/(m²·mV)")}
        heading = _("“{name}” is a voltage. In which unit is the plate's certificate?").format(name=column)
        kind = await self.app.push_screen_wait(Pick(heading, units))
        return kind is not None and await self._type(
            units[kind], partial(self.choices.set_sensitivity, column, kind == "factor")
        )

    async def _analyse(self) -> None:
        choices = self.choices
        if missing := [role_labels()[role] for zone in choices.zones for role in zone.missing]:
            raise InputError(_("Choose the columns first: {flags}.").format(flags=", ".join(missing)))
        while choices.log is not None:
            try:
                analysis = await self._in_thread(
                    partial(
                        analyse_log, choices.log.noted(choices.guesses()), choices.zones, choices.settings
                    )
                )
            except UnknownSensitivity as doubt:
                if not await self._ask_sensitivity(doubt.column):
                    return
            except (UnknownThermometer, UnknownColdJunction) as doubt:
                key = "thermometer" if isinstance(doubt, UnknownThermometer) else "junction"
                if not await self._type(*choices.questions()[key]):
                    return
            except UnknownTemperatureUnit as doubt:
                question = Question(
                    _("Unit of the temperatures"), str(doubt), {"C": "°C", "F": "°F", "K": "K"}
                )
                if (letter := await self.app.push_screen_wait(question)) is None:
                    return
                choices.set_temperature_unit(letter)
            else:
                self.app.push_screen(ResultScreen(analysis))
                return
