"""A log under way, or one opened again: its curves, its resistance so far, and whether it may stop."""

import asyncio
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.widgets import Static

from lab.insitu.summary import analysis_lines
from lab.rigs.file import load_rig
from lab.wall_log import Request, Snapshot, Watch, open_wall_record, wording
from lab.wall_log.export import export_csv
from lab.wall_log.outcome import conclude
from lab.wall_log.report import write_report
from lab.wall_log.truth import true_line, truth_lines
from solver.errors import InputError
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.plain_text import plain
from tui.recent import remember
from tui.report_saving import save_report
from tui.wall.analysis_screen import AnalysisScreen
from tui.wall.log_run import LogRun
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import FileChoice, Question

LOOK_SECONDS, REAL_LOOK_SECONDS = 0.5, 2.0
ROWS_A_CHART, MOST_CHARTS = 13, 3
_COLOURS = {True: "$text-success", False: "$text-error", None: "$text-muted"}


class LiveScreen(Page):
    """With a `request`, starts a log in the folder `path`. Without one, shows the record at `path`."""

    DEFAULT_CSS = """
    LiveScreen #state { padding: 0 1; text-style: bold; }
    LiveScreen #trouble { padding: 0 1; max-height: 3; color: $text-error; }
    LiveScreen #figures { width: 38; padding: 0 1; scrollbar-size-vertical: 1; }
    LiveScreen ChartView > .chart-legend { max-height: 4; }
    LiveScreen #notes { padding: 0 1; max-height: 2; color: $text-warning; }
    """
    AUTO_FOCUS = "#figures"
    BINDINGS = [
        Binding("escape", "leave"),
        Binding("space", "pause"),
        Binding(keys("c"), "next_chart"),
        Binding(keys("w"), "warnings"),
        Binding(keys("f"), "finish"),
        Binding(keys("a"), "analyse"),
        Binding(keys("r"), "report"),
        Binding(keys("e"), "export"),
        Binding(keys("m"), "move"),
    ]

    def __init__(self, path: Path, request: Request | None = None) -> None:
        super().__init__()
        self.path, self.first_chart, self.snapshot = path, 0, Snapshot()
        self.watcher: Watch | None = None
        self.running = LogRun(path, request) if request else None
        self._resuming = Request(speed=request.speed) if request else Request()
        self._stale = False

    @property
    def measuring(self) -> bool:
        return self.running is not None and self.running.alive

    @property
    def help_text(self) -> str:
        return _(
            "R is by the average method, over whole days once there is one. A condition for stopping is met "
            "[+], not met [-], or cannot be checked yet [?]. Every sample is in the record as soon as it is "
            "taken. A paused log can be resumed, also after a crash; a finished one cannot."
        )

    def heading(self) -> str:
        return _("Logging a wall")

    def hints(self) -> list[Hint]:
        hints = []
        if self.watcher and not self.snapshot.finished:
            pause = _("Pause the log") if self.measuring else _("Resume the log")
            hints += [Hint(_("Space"), pause, "screen.pause"), Hint("F", _("Finish it"), "screen.finish")]
            if not (self.measuring or self.watcher.record.plan.simulation):
                hints.append(Hint("M", _("Resume on another port…"), "screen.move"))
        if self.watcher:
            hints += [
                Hint("C", _("Next plot"), "screen.next_chart"),
                Hint("W", f"{_('Warnings')} ({len(self.snapshot.notes)})", "screen.warnings"),
                Hint("A", _("Analyse it"), "screen.analyse"),
                Hint("R", _("Report"), "screen.report"),
                Hint("E", "CSV", "screen.export"),
            ]
        return [*hints, Hint("Esc", _("Back"), "screen.leave")]

    def body(self) -> ComposeResult:
        yield Words(id="state")
        yield Words(id="trouble")
        with Horizontal():
            with Vertical():
                yield from (ChartView() for _place in range(MOST_CHARTS))
            with VerticalScroll(id="figures"):
                yield Static(id="result")
        yield Words(id="notes")

    def on_mount(self) -> None:
        self.follow()

    def on_unmount(self) -> None:
        self.close()

    def on_resize(self) -> None:
        self.redraw()

    async def rebuild(self) -> None:
        self._stale = True
        await super().rebuild()

    def halt(self) -> None:
        """A logger only reads, so an emergency is no reason to break weeks of readings."""

    def emergency_stop(self) -> str | None:
        return _("The logger drives nothing, and goes on logging.") if self.measuring else None

    def close(self) -> None:
        if self.running:
            self.running.close()

    def fill(self) -> None:
        snapshot, logger = self.snapshot, self.running and self.running.logger
        self.query_one("#state", Words).say(self._state())
        troubles = wording.trouble_lines(logger) if logger and self.measuring else []
        for name, lines in (("#trouble", troubles), ("#notes", snapshot.notes)):
            self.query_one(name, Words).say("\n".join(lines))
            self.query_one(name).display = bool(lines)
        self.query_one("#result", Static).update(Content("\n").join(self._figures()))
        shown = min(max(1, (self.size.height - 6) // ROWS_A_CHART), len(snapshot.charts))
        for place, view in enumerate(self.query(ChartView)):
            view.display = place < shown
            if view.display:
                view.show(snapshot.charts[(self.first_chart + place) % len(snapshot.charts)])

    def _state(self) -> str:
        if self.watcher is None:
            return _("Loading…")
        state = _("finished") if self.snapshot.finished else _("logging") if self.measuring else _("paused")
        mark = [_("virtual wall")] if self.watcher.record.virtual else []
        return " · ".join([*mark, state, wording.progress_line(self.snapshot)])

    def _figures(self) -> list[Content]:
        snapshot, lines = self.snapshot, []
        if self.watcher and snapshot.finished and (truth := self.watcher.record.plan.simulation):
            lines.append(Content.styled(true_line(truth), "bold $text-accent"))
        for zone, result in snapshot.zones:
            lines.append(Content.styled(plain(wording.resistance_line(zone.name, result)), "bold"))
            lines += [Content.styled(text, _COLOURS[met]) for met, text in wording.condition_lines(result)]
        if snapshot.zones:
            lines += [Content.styled(wording.verdict(snapshot), "bold"), Content("")]
        return lines + [Content(plain(line)) for line in wording.latest_lines(snapshot)]

    @work(group="follow")
    async def follow(self) -> None:
        """The screen reads the record and not the logger, so it can also watch another program's log."""
        try:
            self.watcher = watcher = await self._open()
            self.snapshot = await asyncio.to_thread(watcher.update)
        except InputError as error:
            await self.app.push_screen_wait(Question(_("The log cannot be opened"), str(error)))
            self._back()
            return
        seen = None
        while True:
            run = self.running
            ended = run is not None and not run.alive
            try:
                mark = await asyncio.to_thread(lambda: (watcher.record.last(), watcher.record.finished))
                if mark != seen or self._stale:
                    seen, self._stale = mark, False
                    self.snapshot = await asyncio.to_thread(watcher.update)
            except InputError as error:
                self.snapshot, seen = replace(self.snapshot, notes=(str(error),)), None
            if run and ended and run is self.running:
                self.running = None
                if run.error:
                    self.app.push_screen(Question(_("The log has stopped"), run.error))
                elif self.snapshot.finished:
                    self.show_outcome()
            self.redraw()
            await asyncio.sleep(LOOK_SECONDS if watcher.record.plan.simulation else REAL_LOOK_SECONDS)

    async def _open(self) -> Watch:
        if (run := self.running) is None:
            record = await asyncio.to_thread(open_wall_record, self.path)
            remember(record.path)
            return Watch(record)
        while run.alive and run.logger is None:
            await asyncio.sleep(0.05)
        if run.logger is None:
            raise InputError(run.error)
        return Watch(run.logger.record)

    @work(group="outcome", exclusive=True)
    async def show_outcome(self) -> None:
        if self.watcher is None:
            return
        try:
            outcome = await asyncio.to_thread(conclude, self.watcher.record)
        except InputError as error:
            self.app.push_screen(Question(_("The log cannot be analysed"), str(error)))
            return
        analysis, truth = outcome.analysis, outcome.truth
        lines = [*truth_lines(truth, analysis), ""] if truth and analysis else []
        lines += analysis_lines(analysis) if analysis else [outcome.reason]
        answers = {"close": _("Close"), **({"report": _("Report")} if analysis else {})}
        if (
            await self.app.push_screen_wait(Question(_("The log is finished"), "\n".join(lines), answers))
            == "report"
        ):
            self.action_report()

    def action_pause(self) -> None:
        if self.running and self.measuring:
            self.running.stop()
        else:
            self._resume(self._resuming)

    def _resume(self, request: Request) -> None:
        if self.watcher and not (self.measuring or self.snapshot.finished):
            self.running = LogRun(self.watcher.record, request)
            self.redraw()

    @work(group="ask", exclusive=True)
    async def action_move(self) -> None:
        if self.measuring or self.snapshot.finished:
            return
        if path := await self.app.push_screen_wait(FileChoice(_("A rig file…"), ".toml")):
            try:
                self._resume(Request(load_rig(path)))
            except InputError as error:
                self.app.push_screen(Question(_("This setting cannot be used"), str(error)))

    @work(group="ask", exclusive=True)
    async def action_finish(self) -> None:
        if self.watcher is None or self.snapshot.finished:
            return
        text = wording.verdict(self.snapshot) + " " + _("A finished log cannot be resumed.")
        answers = {"stay": _("Not yet"), "finish": _("Finish it")}
        if await self.app.push_screen_wait(Question(_("Finish the log?"), text, answers)) != "finish":
            return
        if self.running and self.measuring:
            self.running.stop(finish=True)
            return
        try:
            await asyncio.to_thread(self.watcher.record.finish)
        except InputError as error:
            self.app.push_screen(Question(_("The log has stopped"), str(error)))
        else:
            self.show_outcome()

    def action_next_chart(self) -> None:
        self.first_chart += 1
        self.redraw()

    def action_warnings(self) -> None:
        self.app.push_screen(Question(_("Warnings"), "\n\n".join(self.snapshot.notes) or _("None yet.")))

    def action_analyse(self) -> None:
        if self.watcher:
            self.app.push_screen(AnalysisScreen(self.watcher.record.path))

    def action_report(self) -> None:
        if watcher := self.watcher:
            save_report(self, lambda formats: write_report(conclude(watcher.record), formats))

    @work(group="export", exclusive=True)
    async def action_export(self) -> None:
        if self.watcher:
            try:
                path = await asyncio.to_thread(export_csv, self.watcher.record)
                self.app.push_screen(Question("CSV", _("The log's table: {path}").format(path=path)))
            except InputError as error:
                self.app.push_screen(Question("CSV", str(error)))

    @work(group="ask", exclusive=True)
    async def action_leave(self) -> None:
        if self.running and self.measuring:
            question = Question(
                _("A measurement is under way"),
                _("Every reading so far is in the record. You can resume it from the home screen."),
                {"stay": _("Go on measuring"), "leave": _("Pause and go back")},
            )
            if await self.app.push_screen_wait(question) != "leave":
                return
            await asyncio.to_thread(self.close)
        self._back()

    def _back(self) -> None:
        if self.is_active:
            self.app.pop_screen()
