"""The figures of a transient: series against time, a wall's profiles, and a joint's frames."""

from collections.abc import Sequence
from gettext import gettext as _

import numpy as np
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator

from lab.figures import canvas
from lab.figures.canvas import FAINT, INK
from lab.figures.field_map import COLOURS
from lab.figures.joint_drawing import metre_labels
from lab.transient.summary import Curve, units_of
from solver.arrays import FloatArray
from solver.transient import History

PROFILES = 6
PANELS = 6
SAMPLES = 140
MOST_CURVES = 10


def draw_series(history: History, curves: Sequence[Curve], label: str, airs: Sequence[Curve] = ()) -> bytes:
    """The `airs` are dashed, behind the rest."""
    units, figure = units_of(history), canvas.new_figure(4.0)
    axes, times = figure.add_subplot(), history.times / units.seconds
    lines = [axes.plot(times, curve.values, label=curve.label)[0] for curve in curves[:MOST_CURVES]]
    for air, dashes in zip(airs, ("--", ":", "-."), strict=False):
        lines += axes.plot(times, air.values, dashes, color=FAINT, linewidth=1, label=air.label, zorder=1)
    axes.set_xlim(0, times[-1])
    axes.grid(alpha=0.25)
    canvas.label_axes(axes, (_("Time, {unit}").format(unit=units.time), label))
    canvas.legend(figure, lines)
    return canvas.png(figure)


def draw_profiles(history: History) -> bytes:
    units, figure = units_of(history), canvas.new_figure(4.4)
    axes, x, lines = figure.add_subplot(), history.mesh.axes[0], []
    for face in history.mesh.body.planes[0]:
        axes.axvline(face, color=FAINT, linewidth=0.6)
    for serial, frame in enumerate(_frames(history, PROFILES)):
        when = units.when(history.times[history.frame_rows[frame]])
        colour = colormaps["viridis"](0.9 * serial / (PROFILES - 1))
        lines += axes.plot(x, history.frames[frame], color=colour, label=when)
    canvas.label_axes(axes, (_("Depth from the inner surface, m"), _("Temperature, °C")))
    canvas.legend(figure, lines, PROFILES)
    return canvas.png(figure)


def draw_depth_and_time(history: History) -> bytes:
    units, figure = units_of(history), canvas.new_figure(4.0)
    axes, levels = figure.add_subplot(), _levels(history)
    grid = history.times[history.frame_rows] / units.seconds, history.mesh.axes[0]
    bands = axes.contourf(*grid, history.frames.T.clip(levels[0], levels[-1]), levels, cmap=COLOURS)
    for face in history.mesh.body.planes[0][1:-1]:
        axes.axhline(face, color=INK, linewidth=0.6)
    canvas.label_axes(axes, (_("Time, {unit}").format(unit=units.time), _("Depth from the inner surface, m")))
    canvas.colour_bar(figure, bands, axes, _("Temperature, °C"))
    return canvas.png(figure)


def draw_frames(history: History) -> bytes:
    """On one colour scale. A 3D joint is shown by its slice at `slice_height`."""
    grid = history.mesh.axes
    x, y = (np.union1d(np.linspace(a[0], a[-1], SAMPLES), a[:: len(a) // SAMPLES + 1]) for a in grid[:2])
    across = [[slice_height(history)]] if len(grid) == 3 else []
    points = np.stack(np.meshgrid(x, y, *across), axis=-1).reshape(-1, len(grid))
    tallness = float(np.ptp(y) / np.ptp(x))
    columns = 3 if tallness > 0.6 else 2
    rows = PANELS // columns
    figure = canvas.new_figure(min(rows * (6.8 / columns * tallness + 0.7) + 0.3, 9))
    units, levels, panels = units_of(history), _levels(history), []
    for serial, frame in enumerate(_frames(history, PANELS), start=1):
        axes = figure.add_subplot(rows, columns, serial)
        values = history.field(frame).at(points).reshape(len(y), len(x)).clip(levels[0], levels[-1])
        bands = axes.contourf(x, y, np.ma.masked_invalid(values), levels, cmap=COLOURS)
        canvas.frame(axes, (x[0], y[0], x[-1], y[-1]), metre_labels("x", "y"))
        axes.set_title(units.when(history.times[history.frame_rows[frame]]), fontsize=10)
        axes.label_outer()
        panels.append(axes)
    canvas.colour_bar(figure, bands, panels, _("Temperature, °C"))
    return canvas.png(figure)


def slice_height(history: History) -> float:
    """The z of the plane of solid nodes nearest to the middle of a 3D joint."""
    z = history.mesh.axes[2]
    filled = z[np.unique(history.mesh.nodes % len(z))]
    return float(filled[np.abs(filled - (z[0] + z[-1]) / 2).argmin()])


def _frames(history: History, count: int) -> list[int]:
    """Spread over the run. If it repeats itself they would too, so then over its last period."""
    times, duration = history.times[history.frame_rows], history.problem.duration
    period = max(history.problem.periods, default=duration)
    wanted = np.linspace(0, duration, count)
    if count * times[1] <= period <= duration / 2:
        wanted = np.linspace(duration, duration - period, count, endpoint=False)
    return sorted({int(np.abs(times - time).argmin()) for time in wanted})


def _levels(history: History) -> FloatArray:
    low, high = history.limits
    if high - low < 1e-4:
        return np.array([low - 0.5, high + 0.5])
    slack = 1e-6 * (high - low)
    return np.asarray(MaxNLocator(20, steps=[1, 2, 2.5, 5, 10]).tick_values(low + slack, high - slack))
