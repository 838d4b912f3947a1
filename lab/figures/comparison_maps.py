"""Measured isotherms over computed ones, and maps of where they differ."""

from collections.abc import Sequence
from gettext import gettext as _
from itertools import cycle

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.tri import Triangulation

from lab.analogy.comparing.comparison import Comparison, IsothermPair
from lab.figures import canvas
from lab.figures.canvas import INK, LABEL_BOX, MARK, MEASURED, MOST_MARKERS, draw_lines
from lab.figures.field_map import shade_field
from lab.figures.joint_drawing import draw_outline
from solver.arrays import FloatArray
from solver.meshing.outline import Geometry, solid

TRACED = (MEASURED, "#1b6e36", "#1565e0", INK, "#7b2fa8", "#8a5200")
DIFFERENCE_COLOURS = "RdBu_r"


def draw_isotherms(comparison: Comparison, stamp: str = "") -> bytes:
    joint = comparison.field.joint
    figure = canvas.map_figure(solid(joint), tallest=7.0)
    axes = figure.add_subplot()
    pairs, traced = comparison.isotherms, comparison.isolines
    bands = shade_field(axes, comparison.field, lines=not pairs, alpha=0.4)
    draw_outline(axes, joint)
    # A traced line shares a colour with its isotherm, or close lines could not be told apart.
    for pair, colour in zip(pairs, cycle(TRACED if traced else [INK])):
        draw_lines(axes, pair.computed, colors=colour, linewidths=1.0, zorder=4)
    handles: list[Artist] = [Line2D([], [], color=INK, lw=1.0, label=_("computed"))]
    if traced:
        for isoline, colour in zip(traced, cycle(TRACED)):
            # Dots only: the points of a traced line need not be in order along it.
            axes.plot(*isoline.points.T, "o", ms=4, color=colour, zorder=5)
        handles.append(Line2D([], [], color=INK, ls="", marker="o", ms=4, label=_("traced isolines")))
    elif measured := [line for pair in pairs for line in pair.measured]:
        draw_lines(axes, measured, colors=MEASURED, linewidths=1.7, linestyles=[(0, (3, 2))], zorder=5)
        handles.append(Line2D([], [], color=MEASURED, lw=1.7, ls=(0, (3, 2)), label=_("measured")))
    loose = np.ones(len(comparison.positions), dtype=bool)
    for line in comparison.readings.lines:
        loose[line] = False
    good = np.isfinite(comparison.measured)
    if 0 < (loose & good).sum() <= MOST_MARKERS:
        points = comparison.positions[loose & good]
        size = 3 if len(points) > 30 else 8
        handles += axes.plot(*points.T, ".", ms=size, color="#444c55", zorder=4, label=_("probe points"))
    if (loose & ~good).any():
        points = comparison.positions[loose & ~good]
        handles += axes.plot(*points.T, "x", ms=6, color=MARK, zorder=5, label=_("gaps"))
    labelled = [(pair.temperature, pair.computed, INK) for pair in pairs]
    if not traced:
        labelled += [(pair.temperature, pair.measured, MEASURED) for pair in _astray(comparison)]
    _label_lines(axes, labelled, solid(joint))
    canvas.colour_bar(figure, bands, axes, _("Computed temperature, °C"))
    canvas.legend(figure, handles, columns=4)
    return canvas.png(figure, stamp)


def draw_differences(
    comparison: Comparison, panels: Sequence[tuple[str, FloatArray]], stamp: str = ""
) -> bytes:
    """One map for each pair of a title and a difference at every reading, all on one colour scale."""
    joint = comparison.field.joint
    figure = canvas.map_figure(solid(joint), len(panels), tallest=4.6)
    every = np.abs(np.concatenate([values for title, values in panels]))
    limit = max(float(every[np.isfinite(every)].max(initial=0.0)), 0.01)
    colours = ScalarMappable(Normalize(-limit, limit), DIFFERENCE_COLOURS)
    row = [figure.add_subplot(1, len(panels), k + 1) for k in range(len(panels))]
    for axes, (title, values) in zip(row, panels, strict=True):
        known = np.isfinite(values)
        points, values = comparison.positions[known], values[known]
        canvas.draw_area(axes, solid(joint), fc="#e4e7ea", ec="none", zorder=0)
        shaded = not comparison.isolines and _shade_between(axes, points, values, solid(joint), colours)
        if len(points) <= MOST_MARKERS or not shaded:
            size = (22 if len(points) < 400 else 8) / len(panels)
            fills = colours.to_rgba(values)
            axes.scatter(points[:, 0], points[:, 1], size, fills, edgecolors=INK, linewidths=0.3, zorder=4)
        draw_outline(axes, joint)
        axes.set_title(title, fontsize=10)
        axes.label_outer()
    canvas.colour_bar(figure, colours, row, _("Difference, K"))
    return canvas.png(figure, stamp)


def _shade_between(
    axes: Axes, points: FloatArray, values: FloatArray, body: Geometry, colours: ScalarMappable
) -> bool:
    """Colour the triangles between readings, but none that reaches across the air."""
    points, first = np.unique(points, axis=0, return_index=True)
    if len(points) < 3 or np.linalg.matrix_rank(points - points[0], tol=1e-6 * np.ptp(points)) < 2:
        return False
    mesh = Triangulation(points[:, 0], points[:, 1])
    centres = points[mesh.triangles].mean(axis=1)
    mesh.set_mask(~shapely.intersects_xy(body, centres[:, 0], centres[:, 1]))
    if not len(mesh.get_masked_triangles()):
        return False
    levels = np.linspace(*colours.get_clim(), 22)
    shading = axes.tricontourf(mesh, values[first], levels=levels, cmap=colours.cmap, norm=colours.norm)
    shading.set_clip_path(canvas.path_of(body), axes.transData)
    return True


def _astray(comparison: Comparison) -> list[IsothermPair]:
    """The measured isotherms that may lie nearer another computed one than their own, and pass for it."""
    pairs = comparison.isotherms
    step = min(np.diff([pair.temperature for pair in pairs]), default=0.0)

    def miss(pair: IsothermPair) -> float:
        off = np.abs(comparison.field.at(np.concatenate(pair.measured)) - pair.temperature)
        return float(np.quantile(off[np.isfinite(off)], 0.75)) if np.isfinite(off).any() else 0.0

    return [pair for pair in pairs if pair.measured and miss(pair) > step / 2]


def _label_lines(
    axes: Axes, levels: Sequence[tuple[float, Sequence[FloatArray], str]], body: Geometry
) -> None:
    """Put each label on its own line, where it is farthest from the labels already there."""
    placed = shapely.get_coordinates(shapely.box(*body.bounds))
    for temperature, lines, colour in levels:
        drawn = [shapely.LineString(line) for line in lines if len(line) > 1]
        if not drawn:
            continue
        longest = max(drawn, key=lambda line: line.length)
        spots = shapely.get_coordinates(longest.interpolate(np.linspace(0.08, 0.92, 29), normalized=True))
        spot = spots[np.linalg.norm(spots[:, None] - placed, axis=2).min(axis=1).argmax()]
        placed = np.vstack([placed, spot])
        text = canvas.tick(round(temperature, 2))
        axes.text(
            spot[0],
            spot[1],
            text,
            color=colour,
            ha="center",
            va="center",
            fontsize=8.5,
            bbox=LABEL_BOX,
            zorder=7,
        )
