"""The computed temperature field: the whole of a 2D joint, or the three middle slices of a 3D one."""

from gettext import gettext as _

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import QuadContourSet
from matplotlib.ticker import MaxNLocator
from scipy.ndimage import distance_transform_edt

from lab.figures import canvas
from lab.figures.canvas import INK, FloatArray, tick
from lab.figures.joint_drawing import draw_outline, metre_labels
from solver.field import Field
from solver.outline import solid

SAMPLES = 130
"""Along an axis: this many even steps, and up to as many of the grid's own lines, which find thin layers."""
COLOURS = "RdYlBu_r"
AXIS_NAMES = "xyz"


def draw_field(field: Field) -> bytes:
    figure = canvas.map_figure(solid(field.joint))
    axes = figure.add_subplot()
    bands = shade_field(axes, field, lines=True)
    draw_outline(axes, field.joint)
    canvas.colour_bar(figure, bands, axes, _("Temperature, °C"))
    return canvas.png(figure)


def shade_field(axes: Axes, field: Field, *, lines: bool = False, alpha: float = 1.0) -> QuadContourSet:
    body = solid(field.joint)
    x0, y0, x1, y1 = body.bounds
    x, y = _samples(field.axes[0], x0, x1), _samples(field.axes[1], y0, y1)
    values = _sample(field, [x, y])
    # Carry the colours past the surface and clip them there, so that a curved face has no staircase.
    nearest = distance_transform_edt(np.isnan(values), return_distances=False, return_indices=True)
    drawn = _contours(axes, x, y, values[tuple(nearest)], _levels(field), lines, alpha)
    for contours in drawn:
        contours.set_clip_path(canvas.path_of(body), axes.transData)
    return drawn[0]


def draw_slices(field: Field) -> bytes:
    filled = np.isfinite(field.temperature)
    used = [np.flatnonzero(filled.any(axis=tuple({0, 1, 2} - {k}))) for k in range(3)]
    spans = [(axis[index[0]], axis[index[-1]]) for axis, index in zip(field.axes, used, strict=True)]
    figure = canvas.new_figure(7.0)
    panels = [figure.add_subplot(2, 2, k + 1) for k in range(3)]
    for axes, across in zip(panels, (2, 0, 1), strict=True):
        first, second = (k for k in range(3) if k != across)
        grid = [_samples(axis, *span) for axis, span in zip(field.axes, spans, strict=True)]
        middle = sum(spans[across]) / 2
        grid[across] = np.array([middle])
        values = _sample(field, grid).squeeze(across)
        if np.isnan(values).all():
            # A joint in two parts may have nothing in its middle: take the nearest plane that has.
            planes = field.axes[across][used[across]]
            grid[across] = planes[[np.abs(planes - middle).argmin()]]
            values = _sample(field, grid).squeeze(across)
        bands = _contours(axes, grid[first], grid[second], values, _levels(field), True, 1.0)[0]
        (x0, x1), (y0, y1) = spans[first], spans[second]
        canvas.frame(axes, (x0, y0, x1, y1), metre_labels(AXIS_NAMES[first], AXIS_NAMES[second]))
        title = _("{axis} = {value} m").format(axis=AXIS_NAMES[across], value=tick(grid[across][0]))
        axes.set_title(title, fontsize=10)
    canvas.colour_bar(figure, bands, panels, _("Temperature, °C"))
    return canvas.png(figure)


def _samples(lines: FloatArray, low: float, high: float) -> FloatArray:
    own = lines[(lines > low) & (lines < high)]
    return np.union1d(np.linspace(low, high, SAMPLES), own[:: len(own) // SAMPLES + 1])


def _sample(field: Field, grid: list[FloatArray]) -> FloatArray:
    points = np.stack(np.meshgrid(*grid, indexing="ij"), axis=-1)
    return field.at(points.reshape(-1, len(grid))).reshape(points.shape[:-1])


def _levels(field: Field) -> FloatArray:
    low, high = float(np.nanmin(field.temperature)), float(np.nanmax(field.temperature))
    if high - low < 1e-4:
        # A joint at one temperature is one band, not a map of round-off.
        return np.array([low - 0.5, high + 0.5])
    # A held surface lies on a round level, and round-off must not add a band beyond it.
    slack = 1e-6 * (high - low)
    return np.asarray(MaxNLocator(16, steps=[1, 2, 2.5, 5, 10]).tick_values(low + slack, high - slack))


def _contours(
    axes: Axes,
    x: FloatArray,
    y: FloatArray,
    values: FloatArray,
    levels: FloatArray,
    lines: bool,
    alpha: float,
) -> list[QuadContourSet]:
    shown = np.ma.masked_invalid(values.clip(levels[0], levels[-1]).T)
    drawn = [axes.contourf(x, y, shown, levels, cmap=COLOURS, alpha=alpha)]
    if lines and len(levels) > 2:
        drawn.append(axes.contour(x, y, shown, levels[1:-1], colors=INK, linewidths=0.4, linestyles="solid"))
    return drawn
