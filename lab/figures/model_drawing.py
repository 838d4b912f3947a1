"""The paper model as cut: paper, slit fingers, electrodes, resistors and probe points, in millimetres."""

from gettext import gettext as _

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from lab.analogy.paper_model import PaperModel
from lab.figures import canvas
from lab.figures.canvas import INK, FloatArray, draw_area, draw_lines
from lab.figures.joint_drawing import air_colours
from solver.outline import Geometry

BODY, FINGERS, RESISTOR = "#d5d9de", "#8d97a2", "#1b7f3b"
MOST_MARKERS = 1500
MILLIMETRES = 1000.0
DETAIL = 17.0
"""Millimetres from the middle of the enlarged view to its edge: about three fingers."""


def draw_model(model: PaperModel, probes: FloatArray, stamp: str = "") -> bytes:
    sheet = _in_millimetres(shapely.GeometryCollection([model.paper, *model.electrodes.values()]))
    if model.resistors:
        figure = canvas.map_figure(sheet, panels=1.35, tallest=6.2)
        # The compressed layout shrinks panels of unequal size.
        figure.set_layout_engine("constrained")
        figure.set_figheight(figure.get_figheight() + 0.4)
        columns = figure.add_gridspec(1, 2, width_ratios=(2.2, 1))
        axes = figure.add_subplot(columns[0])
        window = _draw_detail(figure.add_subplot(columns[1]), model)
        draw_area(axes, window, fc="none", ec=INK, lw=0.7, ls="--", zorder=6)
    else:
        figure = canvas.map_figure(sheet)
        axes = figure.add_subplot()
    handles = _draw_parts(axes, model)
    if 0 < len(probes) <= MOST_MARKERS:
        handles += axes.plot(*(probes * MILLIMETRES).T, ".", ms=3.5, color=INK, label=_("probe points"))
    canvas.frame(axes, sheet.bounds, (_("{axis}, mm").format(axis="x"), _("{axis}, mm").format(axis="y")))
    canvas.legend(figure, handles)
    return canvas.png(figure, stamp)


def _draw_detail(axes: Axes, model: PaperModel) -> Geometry:
    """Enlarge the place of the first resistor, name those in view, and return the window shown."""
    _draw_parts(axes, model)
    places = np.array([resistor.at for resistor in model.resistors]) * MILLIMETRES
    reach = max(DETAIL, 1.5 * MILLIMETRES * model.strip_widths[model.resistors[0].environment])
    middles = (places + np.array([resistor.to for resistor in model.resistors]) * MILLIMETRES) / 2
    near = np.abs(places - places[0]).max(axis=1) < 0.75 * reach
    x, y = (places[0] + (middles[near].mean(axis=0) - places[0]).clip(-reach / 2, reach / 2)).tolist()
    window = shapely.box(x - reach, y - reach, x + reach, y + reach)
    for index, (resistor, at) in enumerate(zip(model.resistors, places, strict=True), 1):
        (x0, y0), (x1, y1) = resistor.contact.coords[0], resistor.contact.coords[-1]
        normal = np.array([y1 - y0, x0 - x1]) / (np.hypot(x1 - x0, y1 - y0) or 1.0)
        inwards = 1 if shapely.contains_xy(model.body, *((at + normal) / MILLIMETRES)) else -1
        spot = at + inwards * 0.17 * reach * normal
        if shapely.contains_xy(window.buffer(-0.1 * reach), *spot):
            axes.text(spot[0], spot[1], f"R{index}", ha="center", va="center", fontsize=8, color=RESISTOR)
    canvas.frame(axes, window.bounds, ("", ""), margin=0)
    axes.set_title(_("Detail"), fontsize=10)
    return window


def _draw_parts(axes: Axes, model: PaperModel) -> list[Artist]:
    fingers = draw_area(axes, _in_millimetres(model.paper), fc=FINGERS, ec="none", label=_("slit fingers"))
    body = draw_area(axes, _in_millimetres(model.body), fc=BODY, ec=INK, lw=0.4, label=_("the wall"))
    handles: list[Artist] = [body, fingers] if model.fingers else [body]
    colours = air_colours(model.joint)
    for name, electrode in model.electrodes.items():
        label = _("electrode “{name}”").format(name=name)
        handles.append(draw_area(axes, _in_millimetres(electrode), fc=colours[name], ec="none", label=label))
    if model.resistors:
        pads = [np.array(resistor.contact.coords) * MILLIMETRES for resistor in model.resistors]
        leads = [np.array([resistor.at, resistor.to]) * MILLIMETRES for resistor in model.resistors]
        draw_lines(axes, pads, colors=RESISTOR, linewidths=2.2, zorder=4)
        draw_lines(axes, leads, colors=RESISTOR, linewidths=0.7, zorder=4)
        middles = np.array([lead.mean(axis=0) for lead in leads])
        handles += axes.plot(*middles.T, "s", ms=3.5, color=RESISTOR, zorder=5, label=_("resistors"))
    return handles


def _in_millimetres(area: Geometry) -> Geometry:
    return shapely.transform(area, lambda points: points * MILLIMETRES)
