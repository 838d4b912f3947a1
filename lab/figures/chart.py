"""The curves of a calculation as a figure."""

from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from lab.document import Figure
from lab.figures.canvas import COLD, FAINT, INK, MARK, WARM, label_axes, legend, literal, new_figure, png
from solver.working import Chart

COLOURS = (WARM, COLD, "#2e7d32", INK, MARK, "#6a3d9a", FAINT)
DASHES = ("-", "--", "-.", ":")
"""Curves differ in their dashes too, since most reports are printed in black and white."""
SHADES = ("#eceff2", "#f8f4ea")


def chart_figure(chart: Chart, stamp: str = "") -> Figure:
    entries = len(chart.curves) + len(chart.bands)
    figure = new_figure(3.7 + 0.11 * entries)
    axes = figure.add_subplot()
    handles: list[Artist] = []
    for curve, colour, dashes in zip(chart.curves, cycle(COLOURS), cycle(DASHES)):
        x, y = np.array(curve.x, dtype=float), np.array(curve.y, dtype=float)
        # A point with a gap on each side draws no line, so it needs a marker.
        drawn = np.pad(np.isfinite(x + y), 1)
        alone = np.flatnonzero(drawn[1:-1] & ~drawn[:-2] & ~drawn[2:])
        (line,) = axes.plot(x, y, color=colour, linestyle=dashes, linewidth=1.8 if len(x) < 500 else 1)
        if len(alone):
            line.set(marker="o", markersize=4, markevery=list(alone))
        line.set_label(" ".join(curve.label.split()) or " ")
        handles += [line] if curve.label else []
    handles += _bands(axes, chart)
    label_axes(axes, (literal(chart.x_label), literal(chart.y_label)))
    axes.grid(axis="y" if chart.bands else "both", color="#d3d9df", linewidth=0.5)
    if handles:
        longest = max(len(str(handle.get_label())) for handle in handles)
        legend(figure, handles, 3 if longest < 30 else 2 if longest < 50 else 1)
    return Figure(chart.caption, png(figure, stamp))


def _bands(axes: Axes, chart: Chart) -> list[Patch]:
    """A band may be far narrower than its name, so it bears a number and the legend has the name."""
    handles = []
    span = (
        np.ptp([*(edge for band in chart.bands for edge in band[1:]), *axes.get_xlim()]) if chart.bands else 0
    )
    last, raised = -np.inf, False
    for index, (name, start, end) in enumerate(chart.bands):
        shade, middle = SHADES[index % 2], (start + end) / 2
        axes.axvspan(start, end, facecolor=shade, edgecolor=FAINT, linewidth=0.5, zorder=0)
        raised = not raised and abs(middle - last) < 0.02 * span
        last = middle
        place = axes.get_xaxis_transform()
        axes.text(middle, 1.06 if raised else 1.01, str(index + 1), transform=place, ha="center", fontsize=9)
        handles.append(Patch(facecolor=shade, edgecolor=FAINT, linewidth=0.5, label=f"{index + 1} — {name}"))
    return handles
