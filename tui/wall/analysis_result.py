"""The results of a test on site, beside their curves."""

from collections.abc import Sequence
from gettext import gettext as _
from pathlib import Path

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll

from lab.files.outputs import fresh_folder
from lab.insitu import Analysis
from lab.insitu.charts import zone_charts
from lab.insitu.summary import analysis_lines
from lab.working.text import calculation_lines, warnings
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.report_saving import save_report
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import Question


class ResultScreen(Page):
    DEFAULT_CSS = """
    ResultScreen #results { width: 50%; max-width: 80; padding: 0 1; scrollbar-size-vertical: 1; }
    ResultScreen #doubts { color: $text-warning; margin-top: 1; }
    """
    AUTO_FOCUS = "#results"
    BINDINGS = [
        Binding("escape", "app.pop_screen"),
        Binding("right,space", "turn(1)", priority=True),
        Binding("left", "turn(-1)", priority=True),
        Binding(keys("w"), "working"),
        Binding(keys("r"), "report"),
    ]

    def __init__(self, analysis: Analysis) -> None:
        super().__init__()
        self.analysis, self.shown = analysis, 0

    @property
    def help_text(self) -> str:
        return _(
            "Left and right turn the plots; up and down scroll the results. "
            "Rely on the average only once it has converged."
        )

    def heading(self) -> str:
        return Path(self.analysis.log.source).name

    def hints(self) -> list[Hint]:
        return [
            Hint("←→", _("Other plots"), "screen.turn(1)"),
            Hint("W", _("Working and budgets"), "screen.working"),
            Hint("R", _("Write the report"), "screen.report"),
            Hint("Esc", _("Back"), "app.pop_screen"),
        ]

    def body(self) -> ComposeResult:
        zones = zip(self.analysis.zones, self.analysis.results, strict=True)
        self.charts = [(zone.name, chart) for zone, result in zones for chart in zone_charts(result)]
        with Horizontal():
            with VerticalScroll(id="results"):
                yield Words("\n".join(analysis_lines(self.analysis)))
                yield Words("\n".join(warnings(self.analysis.calculation)), id="doubts")
            yield ChartView()
        yield Words(id="status")

    def fill(self) -> None:
        zone, chart = self.charts[self.shown]
        self.query_one(ChartView).show(chart)
        self.query_one("#status", Words).say(f"{zone}: {chart.caption}" if zone else chart.caption)

    def action_turn(self, by: int) -> None:
        self.shown = (self.shown + by) % len(self.charts)
        self.redraw()

    def action_working(self) -> None:
        self.app.push_screen(
            Question(_("Working and budgets"), "\n".join(calculation_lines(self.analysis.calculation)))
        )

    def action_report(self) -> None:
        def write(formats: Sequence[str]) -> Path:
            from lab.insitu.report import write_report

            return write_report(self.analysis, fresh_folder("insitu"), formats)

        save_report(self, write)
