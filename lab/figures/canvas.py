"""What all figures share: size, colours, numbers in the reader's language, and shapes as paths."""

import io
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter

from lab.language import number
from solver.arrays import FloatArray
from solver.meshing.outline import Geometry

WIDTH = 8.6
"""Inches. At this width 10-point lettering matches the text of a page."""
DOTS_PER_INCH = 150
INK, FAINT, WARM, COLD, MARK = "#1d232a", "#7a848e", "#c0392b", "#1f5fa8", "#9a3d00"
MEASURED = "#c2185b"
MOST_MARKERS = 1500
"""Above this many points the markers would hide the drawing."""
LABEL_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


def new_figure(height: float) -> Figure:
    layout = ConstrainedLayoutEngine(compress=True, rect=(0.015, 0.005, 0.97, 0.99))
    figure = Figure(figsize=(WIDTH, height), dpi=DOTS_PER_INCH, layout=layout)
    FigureCanvasAgg(figure)
    return figure


def map_figure(area: Geometry, panels: float = 1, tallest: float = 6.3) -> Figure:
    """A figure just tall enough for `panels` true-to-scale drawings of the area, side by side."""
    x0, y0, x1, y1 = area.bounds
    return new_figure(min(max((WIDTH - 1.8) / panels * (y1 - y0) / (x1 - x0) + 1.4, 2.6), tallest))


def frame(axes: Axes, bounds: Sequence[float], labels: tuple[str, str], margin: float = 0.03) -> None:
    x0, y0, x1, y1 = bounds
    pad = margin * max(x1 - x0, y1 - y0)
    axes.set(xlim=(x0 - pad, x1 + pad), ylim=(y0 - pad, y1 + pad), aspect="equal")
    label_axes(axes, labels)


def label_axes(axes: Axes, labels: tuple[str, str]) -> None:
    axes.set(xlabel=labels[0], ylabel=labels[1])
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(FAINT)
    axes.tick_params(color=FAINT, labelsize=9)
    for axis in (axes.xaxis, axes.yaxis):
        _localise(axis)


def colour_bar(
    figure: Figure, colours: ScalarMappable, axes: Axes | list[Axes], label: str, aspect: float = 28
) -> None:
    bar = figure.colorbar(colours, ax=axes, label=label, pad=0.03, aspect=aspect)
    bar.ax.tick_params(labelsize=9)
    _localise(bar.ax.yaxis)


def legend(figure: Figure, handles: Sequence[Artist], columns: int = 3) -> None:
    labels = [literal(str(handle.get_label())) for handle in handles]
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False, fontsize=9)


def literal(text: str, longest: int = 70) -> str:
    """A user's text, kept from being read as TeX, hidden from a legend, or crowding out the drawing."""
    text = "".join(c if c.isprintable() else "?" for c in " ".join(text.split()))
    text = text if len(text) <= longest else text[: longest - 1] + "…"
    return ("\u200b" if text.startswith("_") else "") + text.replace("$", r"\$")


def tick(value: float) -> str:
    return number(round(value, 10), ".6g").replace("-", "−")


def path_of(area: Geometry) -> Path:
    rings = []
    for part in shapely.get_parts(shapely.get_parts(area)):
        if part.geom_type == "Polygon" and not part.is_empty:
            # A hole shows only if it winds against its outline.
            polygon = shapely.geometry.polygon.orient(part)
            rings += [Path(np.asarray(ring.coords), closed=True) for ring in shapely.get_rings(polygon)]
    return Path.make_compound_path(*rings)


def draw_area(axes: Axes, area: Geometry, **style: Any) -> PathPatch:
    patch = PathPatch(path_of(area), **style)
    axes.add_artist(patch)
    return patch


def draw_lines(axes: Axes, lines: Iterable[FloatArray], **style: Any) -> LineCollection:
    collection = LineCollection(list(lines), **style)
    axes.add_collection(collection, autolim=False)
    return collection


def polylines(geometry: Geometry) -> list[FloatArray]:
    return [shapely.get_coordinates(part) for part in shapely.get_parts(geometry) if not part.is_empty]


def png(figure: Figure, stamp: str = "") -> bytes:
    """The stamp is drawn into the picture, so that it stays when the picture is copied out of the page."""
    if stamp:
        figure.suptitle(literal(stamp), color=MARK, fontsize=9, fontweight="bold")
    data = io.BytesIO()
    # A name may have letters that the font lacks. The warning is in English, and prints even an escape code.
    warnings.filterwarnings("ignore", "Glyph .* missing from font|Matplotlib currently does not support")
    figure.savefig(data, format="png", dpi=DOTS_PER_INCH, facecolor="white", pil_kwargs={"compress_level": 4})
    return data.getvalue()


def _localise(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(lambda value, position: tick(value)))
