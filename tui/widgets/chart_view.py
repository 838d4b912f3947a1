"""The curves of a `Chart`, drawn in the terminal."""

import os
from collections.abc import Sequence
from itertools import cycle

import numpy as np
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import Static
from textual_plot import HiResMode, NumericAxisFormatter, PlotWidget

from lab.figures.thinning import thinned
from lab.language import number
from solver.working import Chart
from tui.page import in_rows
from tui.plain_text import plain

COLOURS = ("#ff6b5e", "#5aa9ff", "#5fd068", "#f5cd5a", "#d28cff", "#4dd8d0", "#ff9f43")
FAINT = "#6b7480"
COLUMNS, LEAST_MARGIN = 200, 7
# The fonts of the old Windows console have no Braille patterns.
DOTS = HiResMode.HALFBLOCK if os.name == "nt" and "WT_SESSION" not in os.environ else HiResMode.BRAILLE


class _Ticks(NumericAxisFormatter):
    def get_ticks(self, min_: float, max_: float, max_ticks: int = 8) -> list[float]:
        return [tick for tick in super().get_ticks(min_, max_, 5) if tick <= max_]

    def get_labels_for_ticks(self, ticks: Sequence[float]) -> list[str]:
        return [number(round(tick, 12), ".6g") for tick in ticks]


class ChartView(Vertical):
    """The legend is above the plot and the layers are named below it, where neither hides a curve."""

    DEFAULT_CSS = """
    ChartView { width: 1fr; height: 1fr; }
    ChartView > Static { height: auto; max-height: 2; }
    ChartView > .chart-legend { max-height: 3; }
    ChartView > PlotWidget { height: 1fr; }
    """

    chart: Chart | None = None
    _legend: Sequence[Content] = ()

    def compose(self) -> ComposeResult:
        plot = PlotWidget(allow_pan_and_zoom=False)
        plot.can_focus = False
        plot.set_x_formatter(_Ticks())
        plot.set_y_formatter(_Ticks())
        yield Static(classes="chart-legend")
        yield plot
        yield Static(classes="chart-foot")

    def on_mount(self) -> None:
        plot = self.query_one(PlotWidget)
        plot.margin_top, plot.margin_bottom, plot.margin_left = 0, 1, LEAST_MARGIN
        self._draw()

    def show(self, chart: Chart | None) -> None:
        if chart is not self.chart:
            self.chart = chart
            if self.query(PlotWidget):
                self._draw()

    def on_resize(self) -> None:
        self._lay_legend()

    def _lay_legend(self) -> None:
        for legend in self.query(".chart-legend").results(Static):
            legend.update(in_rows(self._legend, self.size.width))

    def _draw(self) -> None:
        chart = self.chart or Chart("", "", "", "", ())
        plot = self.query_one(PlotWidget)
        plot.clear()
        legend, heights = [Content(plain(chart.y_label))], []
        for curve, colour in zip(chart.curves, cycle(COLOURS)):
            legend.append(Content.styled(f"■ {plain(curve.label)}", colour))
            for x, y in thinned(curve.x, curve.y, COLUMNS):
                heights += [y.min(), y.max()]
                if len(x) > 1:
                    plot.plot(x, y, line_style=colour, hires_mode=DOTS)
                else:
                    plot.scatter(x, y, marker_style=colour, hires_mode=DOTS)
        for edge in sorted({edge for band in chart.bands for edge in band[1:]}):
            plot.add_v_line(edge, line_style=FAINT)
        plot.visible = bool(heights)
        if heights:
            spare = 0.04 * (np.ptp(heights) or abs(heights[0]) or 1)
            limits, ticks = (min(heights) - spare, max(heights) + spare), _Ticks()
            plot.set_ylimits(*limits)
            # A label that does not fit loses its last digits, and reads as another number.
            labels = ticks.get_labels_for_ticks(ticks.get_ticks(*limits))
            plot.margin_left = max([LEAST_MARGIN, *(len(label) + 1 for label in labels)])
        bands = " │ ".join(band[0] for band in chart.bands)
        self._legend = legend
        self._lay_legend()
        foot = f"→ {chart.x_label}  {bands}" if self.chart else ""
        self.query_one(".chart-foot", Static).update(Content(plain(foot)))
