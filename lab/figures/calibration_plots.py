"""A calibration's residuals, and a sensor's drift over its calibrations."""

from datetime import timedelta
from gettext import gettext as _
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from lab.calibrations.charts import drift_chart, residual_chart
from lab.calibrations.entry import Entry
from lab.calibrations.history import Drift
from lab.document import Figure
from lab.figures.canvas import COLD, FAINT, INK, WARM, label_axes, legend, literal, new_figure, png
from lab.language import number
from solver.working import Chart


def residual_figure(entry: Entry, stamp: str = "") -> Figure:
    chart, figure = residual_chart(entry), new_figure(3.3)
    axes, (points, band) = figure.add_subplot(), chart.curves
    half = len(band.x) // 2
    area = axes.fill_between(band.x[:half], band.y[:half], band.y[-half:], color="#dfe8f3", label=band.label)
    (dots,) = axes.plot(points.x[1::3], points.y[1::3], "o", color=COLD, markersize=4.5, label=points.label)
    _finish(axes, chart, chart.x_label)
    legend(figure, [dots, area])
    return Figure(chart.caption, png(figure, stamp))


def drift_figure(drift: Drift, stamp: str = "") -> Figure:
    chart, figure = drift_chart(drift), new_figure(3.3)
    axes, days, handles = figure.add_subplot(), np.array(drift.days), []
    styles = cycle(((COLD, "o"), (INK, "s"), (WARM, "^")))
    for place, (trace, (colour, marker)) in enumerate(zip(drift.traces, styles, strict=False)):
        # Side by side, or one trace's bars would hide another's.
        x = days + 0.006 * days[-1] * place
        axes.errorbar(
            x, trace.changes, trace.expanded, color=colour, marker=marker, markersize=4, capsize=2, lw=1
        )
        handles.append(Line2D([], [], color=colour, marker=marker, markersize=4, label=trace.label))
    _finish(axes, chart, _("Date of the calibration"))
    first, layout = drift.entries[0].made.astimezone(), "%Y-%m-%d" if days[-1] > 5 else "%Y-%m-%d\n%H:%M"
    axes.xaxis.set_major_locator(MaxNLocator(6))
    axes.xaxis.set_major_formatter(
        FuncFormatter(lambda day, place: f"{first + timedelta(days=day):{layout}}")
    )
    legend(figure, handles)
    return Figure(chart.caption, png(figure, stamp))


def _finish(axes: Axes, chart: Chart, x_label: str) -> None:
    axes.axhline(0, color=FAINT, linewidth=0.7)
    label_axes(axes, (literal(x_label), literal(chart.y_label)))
    # The shared ticks round to ten decimals, and the residuals of a good fit can be smaller.
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda y, place: number(round(y, 18), ".4g").replace("-", "−"))
    )
