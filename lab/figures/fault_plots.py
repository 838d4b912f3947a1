"""Differences against temperature, where each fault has a shape of its own."""

from collections.abc import Sequence
from gettext import gettext as _

from matplotlib.artist import Artist

from lab.analogy.comparing.comparison import Comparison
from lab.figures import canvas
from lab.figures.canvas import COLD, FAINT, WARM
from solver.arrays import FloatArray


def draw_misses(comparison: Comparison, series: Sequence[tuple[str, FloatArray]], stamp: str = "") -> bytes:
    """`series` are the measured and the corrected differences, each with its title."""
    figure = canvas.new_figure(3.4)
    axes = figure.add_subplot()
    handles: list[Artist] = []
    for (title, values), colour, marker in zip(series, (WARM, COLD), "o.", strict=True):
        face = colour if marker == "." else "none"
        handles += axes.plot(comparison.computed, values, marker, ms=5, mfc=face, color=colour, label=title)
    if budget := comparison.diagnosis.budget:
        label = _("expanded uncertainty")
        handles.append(
            axes.axhspan(-budget.expanded, budget.expanded, color=FAINT, alpha=0.2, lw=0, label=label)
        )
    axes.axhline(0, color=FAINT, lw=0.6)
    canvas.label_axes(axes, (_("Computed temperature, °C"), _("Difference, K")))
    canvas.legend(figure, handles)
    return canvas.png(figure, stamp)
