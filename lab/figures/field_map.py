"""The computed temperature field of a 2D joint."""

from collections.abc import Sequence
from gettext import gettext as _

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import QuadContourSet
from matplotlib.ticker import MaxNLocator
from scipy.ndimage import distance_transform_edt

from lab.figures import canvas
from lab.figures.canvas import INK
from lab.figures.joint_drawing import draw_outline
from solver.arrays import FloatArray
from solver.field import Field
from solver.meshing.outline import solid

SAMPLES = 130
"""Along an axis: this many even steps, and up to as many of the grid's own lines, which find thin layers."""
COLOURS = "RdYlBu_r"


def draw_field(field: Field, flow_lines: Sequence[FloatArray] = ()) -> bytes:
    figure = canvas.map_figure(solid(field.joint))
    axes = figure.add_subplot()
    bands = shade_field(axes, field, lines=True)
    canvas.draw_lines(axes, flow_lines, colors=INK, linewidths=0.5, linestyles="dashed", zorder=3)
    draw_outline(axes, field.joint)
    canvas.colour_bar(figure, bands, axes, _("Temperature, °C"))
    return canvas.png(figure)


def shade_field(axes: Axes, field: Field, *, lines: bool = False, alpha: float = 1.0) -> QuadContourSet:
    body = solid(field.joint)
    x, y = map_grid(field)
    values = filled_outwards(field.at(grid_points([x, y])).reshape(len(x), len(y)))
    drawn = contours(axes, x, y, values, temperature_levels(field.temperature), lines, alpha)
    for each in drawn:
        each.set_clip_path(canvas.path_of(body), axes.transData)
    return drawn[0]


def samples(lines: FloatArray, low: float, high: float) -> FloatArray:
    own = lines[(lines > low) & (lines < high)]
    return np.union1d(np.linspace(low, high, SAMPLES), own[:: len(own) // SAMPLES + 1])


def map_grid(field: Field) -> list[FloatArray]:
    x0, y0, x1, y1 = solid(field.joint).bounds
    return [samples(field.axes[0], x0, x1), samples(field.axes[1], y0, y1)]


def grid_points(grid: list[FloatArray]) -> FloatArray:
    return np.stack(np.meshgrid(*grid, indexing="ij"), axis=-1).reshape(-1, len(grid))


def filled_outwards(values: FloatArray) -> FloatArray:
    """Carry the colours past the surface, to be clipped there, so that a curved face has no staircase."""
    nearest = distance_transform_edt(np.isnan(values), return_distances=False, return_indices=True)
    return np.asarray(values[tuple(nearest)])


def temperature_levels(values: FloatArray) -> FloatArray:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    if high - low < 1e-4:
        # A joint at one temperature is one band, not a map of round-off.
        return np.array([low - 0.5, high + 0.5])
    # A held surface lies on a round level, and round-off must not add a band beyond it.
    slack = 1e-6 * (high - low)
    return np.asarray(MaxNLocator(16, steps=[1, 2, 2.5, 5, 10]).tick_values(low + slack, high - slack))


def contours(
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
