"""The paper model as cut: paper, slit fingers, electrodes, resistors and probe points, in millimetres."""

import math
from gettext import gettext as _
from itertools import cycle

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from lab.analogy.paper.design import PaperModel, Resistor
from lab.analogy.paper.edges import outward
from lab.figures import canvas
from lab.figures.canvas import INK, MOST_MARKERS, draw_area, draw_lines
from lab.figures.joint_drawing import MATERIAL_COLOURS, air_colours
from lab.files.units import MILLIMETRES
from lab.language import number
from lab.shown_names import shown
from solver.arrays import FloatArray
from solver.meshing.outline import Geometry

BODY, FINGERS, RESISTOR = "#d5d9de", "#8d97a2", "#a8126e"
FOIL = "#b87333"
LONGEST_LEAD, STUB = 40.0, 7.0
DETAIL = 17.0
"""Millimetres from the middle of the enlarged view to its edge: about three fingers."""


def draw_model(model: PaperModel, probes: FloatArray, stamp: str = "") -> bytes:
    sheet = _in_millimetres(shapely.GeometryCollection([model.paper, *model.electrodes.values()]))
    if model.resistors and model.fingers:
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
    view = sheet.buffer(STUB) if any(_is_far(model, resistor) for resistor in model.resistors) else sheet
    canvas.frame(axes, view.bounds, (_("{axis}, mm").format(axis="x"), _("{axis}, mm").format(axis="y")))
    canvas.legend(figure, handles, 3 if model.is_one_sheet and len(model.levels) == 2 else 2)
    return canvas.png(figure, stamp)


def _draw_detail(axes: Axes, model: PaperModel) -> Geometry:
    """Enlarge the place of the first resistor, name those in view, and return the window shown."""
    _draw_parts(axes, model)
    places = np.array([resistor.at for resistor in model.resistors]) * MILLIMETRES
    reach = max(
        DETAIL, 1.5 * min(LONGEST_LEAD, MILLIMETRES * model.strip_widths[model.resistors[0].environment])
    )
    middles = (places + np.array([_lead(model, resistor)[1] for resistor in model.resistors])) / 2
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
    if not model.is_one_sheet:
        handles[:1] = _draw_materials(axes, model)
    colours = air_colours(model.joint)
    for name, electrode in model.electrodes.items():
        label = _("electrode “{name}”").format(name=shown(name))
        if len(model.levels) > 2:
            label += ": " + _("{share} % of the supply").format(share=number(100 * model.levels[name], ".3g"))
        handles.append(draw_area(axes, _in_millimetres(electrode), fc=colours[name], ec="none", label=label))
    if model.resistors:
        pads = [np.array(resistor.contact.coords) * MILLIMETRES for resistor in model.resistors]
        leads = [_lead(model, resistor) for resistor in model.resistors]
        draw_lines(axes, pads, colors=RESISTOR, linewidths=2.2, zorder=4)
        draw_lines(axes, leads, colors=RESISTOR, linewidths=0.7, zorder=4)
        middles = np.array([lead.mean(axis=0) for lead in leads])
        for resistor, lead in zip(model.resistors, leads, strict=True):
            if _is_far(model, resistor):
                axes.plot(*lead[1], "o", ms=3, color=colours[resistor.environment], zorder=5)
        handles += axes.plot(*middles.T, "s", ms=3.5, color=RESISTOR, zorder=5, label=_("resistors"))
    return handles


def _is_far(model: PaperModel, resistor: Resistor) -> bool:
    has_bar = any(finger.environment == resistor.environment for finger in model.fingers)
    return not has_bar or math.dist(resistor.at, resistor.to) * MILLIMETRES > LONGEST_LEAD


def _lead(model: PaperModel, resistor: Resistor) -> FloatArray:
    """Long leads would cross the drawing, so they end at once in a dot of their electrode's colour."""
    at = np.array(resistor.at) * MILLIMETRES
    if not _is_far(model, resistor):
        return np.array([at, np.array(resistor.to) * MILLIMETRES])
    start, end = shapely.get_coordinates(resistor.contact)[[0, -1]]
    return np.array([at, at + STUB * outward(start, end)])


def _draw_materials(axes: Axes, model: PaperModel) -> list[Artist]:
    handles: list[Artist] = []
    for part, colour in zip(model.parts, cycle(MATERIAL_COLOURS)):
        style: dict[str, object] = {"fc": colour, "ec": INK}
        if part.way.kind == "foil":
            style = {"fc": FOIL, "ec": INK}
        elif part.way.kind == "cut-out":
            style = {"fc": "white", "ec": FINGERS, "hatch": "////"}
        label = f"{shown(part.material)[:20]}: {part.way.describe(len(model.choices.stock.grades) > 1)}"
        handles.append(draw_area(axes, _in_millimetres(part.area), lw=0.4, label=label, **style))
    if not model.holes.is_empty:
        draw_area(axes, _in_millimetres(model.holes), fc="white", ec=INK, lw=0.3)
    return handles


def _in_millimetres(area: Geometry) -> Geometry:
    return shapely.transform(area, lambda points: points * MILLIMETRES)
