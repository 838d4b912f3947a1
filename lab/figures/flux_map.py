"""Where the heat goes in a 2D joint: the flux in colour, under the heat-flow lines."""

from gettext import gettext as _

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm
from matplotlib.contour import QuadContourSet
from matplotlib.ticker import MaxNLocator

from lab.figures import canvas
from lab.figures.canvas import INK
from lab.figures.field_map import filled_outwards, grid_points, map_grid
from lab.figures.joint_drawing import draw_outline
from solver.arrays import FloatArray
from solver.field import Field
from solver.flow_lines import FlowLines
from solver.flux import heat_flux
from solver.meshing.outline import solid

COLOURS = "YlOrBr"


def draw_flux(field: Field, flow: FlowLines) -> bytes:
    body = solid(field.joint)
    figure = canvas.map_figure(body)
    axes = figure.add_subplot()
    grid = map_grid(field)
    size = np.linalg.norm(heat_flux(field, grid_points(grid)), axis=1).reshape(len(grid[0]), -1)
    bands = shade_flux(axes, grid, filled_outwards(size), flux_levels(size))
    bands.set_clip_path(canvas.path_of(body), axes.transData)
    canvas.draw_lines(axes, flow.lines, colors=INK, linewidths=0.6, zorder=3)
    for line in flow.lines:
        _arrow(axes, line)
    draw_outline(axes, field.joint)
    canvas.colour_bar(figure, bands, axes, _("Heat flux, W/m²"))
    return canvas.png(figure)


def flux_levels(size: FloatArray) -> FloatArray:
    """Even steps, or 1-2-5 steps where metal lies beside insulation.

    The flux at a sharp corner has no limit, so the top of the scale leaves out the highest samples.
    """
    low, middle, high = np.nanpercentile(size, [5, 50, 99.5])
    if high < 8 * middle or high < 1e-3:
        return np.asarray(MaxNLocator(10, steps=[1, 2, 2.5, 5, 10]).tick_values(0, max(1.02 * high, 1e-3)))
    ladder = np.outer(10.0 ** np.arange(-8, 16), [1, 2, 5]).ravel()
    first, last = np.searchsorted(ladder, [max(low, high / 1e4), high])
    return np.append(0, ladder[first : last + 1])


def shade_flux(axes: Axes, grid: list[FloatArray], size: FloatArray, levels: FloatArray) -> QuadContourSet:
    norm = BoundaryNorm(levels, 215, extend="max")
    return axes.contourf(*grid, np.ma.masked_invalid(size.T), levels, cmap=COLOURS, norm=norm, extend="max")


def _arrow(axes: Axes, line: FloatArray) -> None:
    walked = np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))
    middle = int(np.searchsorted(walked, walked[-1] / 2))
    style = {"arrowstyle": "-|>", "color": INK, "lw": 0.6, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 8}
    axes.annotate("", tuple(line[middle + 1]), tuple(line[middle]), arrowprops=style)
