"""A 3D field in three slices: the temperature beside the heat flux."""

from gettext import gettext as _

import numpy as np
from matplotlib.axes import Axes

from lab.figures import canvas
from lab.figures.canvas import INK, tick
from lab.figures.field_map import contours, grid_points, samples, temperature_levels
from lab.figures.flux_map import flux_levels, shade_flux
from lab.figures.joint_drawing import metre_labels
from solver.arrays import FloatArray
from solver.field import Field
from solver.flux import conductivities, heat_flux
from solver.meshing.blocks import Blocks, paint_blocks
from solver.slices import AXIS_NAMES, Slice, telling_slice


def draw_slices(field: Field) -> bytes:
    blocks = paint_blocks(field.joint)
    lines = [
        np.union1d(samples(axis, axis[0], axis[-1]), planes)
        for axis, planes in zip(field.axes, blocks.planes, strict=True)
    ]
    cuts = [telling_slice(field, axis) for axis in (2, 0, 1)]
    grids = [[lines[k] for k in cut.in_plane] for cut in cuts]
    places = [cut.in_space(grid_points(grid)) for cut, grid in zip(cuts, grids, strict=True)]
    fluxes = [np.linalg.norm(heat_flux(field, points), axis=1) for points in places]
    steps = flux_levels(np.concatenate(fluxes))
    heights = [float(np.clip(np.ptp(y) / np.ptp(x), 0.3, 1.1)) for x, y in grids]
    figure = canvas.new_figure(2.5 * sum(heights) + 2.2)
    panels = figure.subplots(3, 2, height_ratios=heights)
    for (left, right), cut, grid, points, flux in zip(panels, cuts, grids, places, fluxes, strict=True):
        (x, y), shape = grid, (len(grid[0]), -1)
        # A scale to each slice: along a surface the cold spot is a small part of the whole range.
        values = field.at(points).reshape(shape)
        levels = temperature_levels(values if np.isfinite(values).any() else field.temperature)
        canvas.colour_bar(
            figure, contours(left, x, y, values, levels, True, 1.0)[0], left, "t, °C", aspect=18
        )
        flow = shade_flux(right, grid, flux.reshape(shape), steps)
        for axes in (left, right):
            _draw_edges(axes, blocks, cut, np.nan_to_num(conductivities(field.joint)))
            canvas.frame(
                axes, (x[0], y[0], x[-1], y[-1]), metre_labels(*(AXIS_NAMES[k] for k in cut.in_plane))
            )
            title = _("{axis} = {value} m").format(axis=AXIS_NAMES[cut.axis], value=tick(round(cut.level, 4)))
            axes.set_title(title, fontsize=10)
    canvas.colour_bar(figure, flow, list(panels[:, 1]), _("Heat flux, W/m²"), aspect=50)
    return canvas.png(figure)


def _draw_edges(axes: Axes, blocks: Blocks, cut: Slice, conductivity: FloatArray) -> None:
    """The edges of the materials. A slice on a face shows the better conductor, as the flux does."""
    materials = np.where(blocks.solid, blocks.fills, -1)
    sides = np.searchsorted(blocks.planes[cut.axis], [cut.level - blocks.noise, cut.level + blocks.noise])
    below, above = (materials.take(side, cut.axis) for side in sides)
    layer = np.where(conductivity[above] > conductivity[below], above, below)
    x, y = (blocks.planes[k] for k in cut.in_plane)
    edges: list[FloatArray] = []
    for i, j in np.argwhere(np.diff(layer[:, 1:-1], axis=0)):
        edges.append(np.array([(x[i], y[j]), (x[i], y[j + 1])]))
    for i, j in np.argwhere(np.diff(layer[1:-1], axis=1)):
        edges.append(np.array([(x[i], y[j]), (x[i + 1], y[j])]))
    canvas.draw_lines(axes, edges, colors=INK, linewidths=0.7, zorder=3)
