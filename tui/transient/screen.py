"""Pick a scenario, and move through its field with a time slider."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, cast

import numpy as np
from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.files.outputs import fresh_folder
from lab.transient.scenario_file import Scenario, example_names, load_scenario
from lab.transient.summary import curves_of, run_facts, units_of
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.progress import Cancelled
from solver.transient import History
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.report_saving import save_report
from tui.transient.picture import picture_of
from tui.transient.time_slider import TimeSlider
from tui.widgets.dialogs import FileChoice
from tui.widgets.field_view import FieldView
from tui.worker_progress import worker_progress

if TYPE_CHECKING:
    from tui.app import TeplolabApp

BARS = "▁▂▃▄▅▆▇█"
PLOT_WIDTH = 32
SECONDS_PER_FRAME = 0.1


class TransientScreen(Page):
    """The list of scenarios."""

    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding("escape", "app.pop_screen"), Binding(keys("o"), "open")]

    @property
    def help_text(self) -> str:
        return _("Choose a bundled scenario with the arrows and Enter, or press O to open your own file.")

    def heading(self) -> str:
        return _("Transient heat conduction")

    def hints(self) -> list[Hint]:
        return [Hint("O", _("Open a scenario…"), "screen.open"), Hint("Esc", _("Back"), "app.pop_screen")]

    def body(self) -> ComposeResult:
        options = (Option(Content(load_scenario(name).title), id=name) for name in example_names())
        with VerticalScroll(classes="wide", can_focus=False):
            yield Words(_("Bundled scenarios"), classes="heading")
            yield OptionList(*options, compact=True)

    @on(OptionList.OptionSelected)
    def open_example(self, event: OptionList.OptionSelected) -> None:
        self._open(event.option.id)

    def action_open(self) -> None:
        self.app.push_screen(FileChoice(_("Open a scenario…"), ".toml"), self._open)

    def _open(self, name_or_path: str | Path | None) -> None:
        if name_or_path is None:
            return
        try:
            self.app.push_screen(HistoryScreen(load_scenario(name_or_path)))
        except InputError as error:
            cast("TeplolabApp", self.app).tell(_("The scenario cannot be run"), error)


class HistoryScreen(Page):
    """Solves one scenario, and shows its frames."""

    AUTO_FOCUS = "TimeSlider"
    BINDINGS = [
        Binding("escape", "app.pop_screen"),
        Binding("space", "play"),
        Binding("pageup", "shift(-10)"),
        Binding("pagedown", "shift(10)"),
        Binding("home", "jump(0)"),
        Binding("end", "jump(1)"),
        Binding(keys("r"), "report"),
    ]

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self.scenario = scenario
        self.history: History | None = None
        self.frame = 0
        self.playing = False
        self.status = ""

    @property
    def help_text(self) -> str:
        return _(
            "The left and right arrows, Page Up, Page Down, Home, End or the mouse move through time. "
            "Tab goes to the field, where the arrows move the cursor. Each small plot spans the whole run, "
            "with a line at the instant shown. Esc stops a calculation."
        )

    def heading(self) -> str:
        return self.scenario.title

    def hints(self) -> list[Hint]:
        back = Hint("Esc", _("Back"), "app.pop_screen")
        if self.history is None:
            return [back]
        return [
            Hint("←→", _("Move in time"), "screen.shift(1)"),
            Hint("Space", _("Stop playing") if self.playing else _("Play"), "screen.play"),
            Hint("Tab", _("Slider / field"), "app.focus_next"),
            Hint("R", _("Write the report"), "screen.report"),
            back,
        ]

    def body(self) -> ComposeResult:
        yield TimeSlider()
        with Horizontal():
            yield FieldView()
            with VerticalScroll(classes="side"):
                yield Words(id="values", classes="tight")
        yield Words(id="status")

    def on_mount(self) -> None:
        self.set_interval(SECONDS_PER_FRAME, self._tick)
        self._solve()

    def fill(self) -> None:
        status = self.query_one("#status", Words)
        status.say(self.status)
        status.display = bool(self.status)
        if (history := self.history) is None:
            return
        row, last = int(history.frame_rows[self.frame]), len(history.times) - 1
        self.query_one(TimeSlider).show(row / last, units_of(history).when(history.times[row]))
        self.query_one(FieldView).show(picture_of(history, self.frame))
        lines = [
            f"{curve.label}: {curve.written(curve.values[row])} {curve.unit}\n"
            f"{_plot(curve.values, row / last)}"
            for curve in curves_of(history)
        ]
        lines += ["", *(f"{name}: {value}" for name, value in run_facts(history))]
        self.query_one("#values", Words).say("\n".join(lines))

    @on(TimeSlider.Dragged)
    def follow_mouse(self, event: TimeSlider.Dragged) -> None:
        self.action_jump(event.share)

    def action_jump(self, share: float) -> None:
        if self.history is not None:
            self.action_shift(round(share * (len(self.history.frames) - 1)) - self.frame)

    def action_shift(self, frames: int) -> None:
        if self.history is not None:
            last = len(self.history.frames) - 1
            self.frame = min(max(self.frame + frames, 0), last)
            self.playing = self.playing and self.frame < last
            self.redraw()

    def action_play(self) -> None:
        if self.history is not None:
            self.playing = not self.playing
            if self.frame == len(self.history.frames) - 1:
                self.frame = 0
            self.redraw()

    def _tick(self) -> None:
        if self.playing and self.is_current:
            self.action_shift(1)

    @work(thread=True, group="solve")
    def _solve(self) -> None:
        progress = worker_progress(
            lambda stage, done, total: self._announce(f"{stage} {100 * done // total} %")
        )
        self._announce(_("Stepping through time"))
        try:
            self.history = self.scenario.solve(cast("TeplolabApp", self.app).backend, progress)
        except Cancelled:
            return
        except InputError as error:
            self._announce(str(error))
        except MemoryError:
            self._announce(_("There is not enough memory for this grid. Ask for a larger cell."))
        else:
            self._announce("\n".join(self.history.warnings), always=True)

    def action_report(self) -> None:
        if self.history is not None:
            save_report(self, partial(self._write_report, self.history))

    def _write_report(self, history: History, formats: Sequence[str]) -> Path:
        from lab.transient.report import write_transient_report

        return write_transient_report(history, self.scenario.title, fresh_folder("transient"), formats)

    def _announce(self, status: str, *, always: bool = False) -> None:
        """Called from a worker's thread. It does not wait, so a closed screen cannot block the worker."""
        if always or status != self.status:
            self.status = status
            self.call_later(self.redraw)


def _plot(values: FloatArray, now: float) -> str:
    """The series as one row of bars, with a line at the share `now` of the run."""
    samples = np.interp(np.linspace(0, 1, PLOT_WIDTH), np.linspace(0, 1, len(values)), values)
    heights = (samples - values.min()) / max(float(np.ptp(values)), 1e-6) * (len(BARS) - 1)
    bars = [BARS[round(height)] for height in heights]
    bars[round(now * (PLOT_WIDTH - 1))] = "│"
    return "".join(bars)
