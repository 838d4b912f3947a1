"""The joint in section: materials, the surfaces that meet the air, and the named points."""

from gettext import gettext as _
from itertools import cycle

import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lab.figures import canvas
from lab.figures.canvas import COLD, INK, LABEL_BOX, WARM, draw_area, draw_lines, literal, tick
from lab.shown_names import shown
from solver.joint import Joint
from solver.meshing.outline import Geometry, contact, outlines, solid

MATERIAL_COLOURS = ("#e3c7a8", "#c5cad0", "#f5e79e", "#b7d3b0", "#cdbbd9", "#8f9aa6", "#b9dde3", "#d9a79a")
OTHER_AIR_COLOURS = ("#d98e04", "#2e8b57", "#8e44ad", "#00838f")


def metre_labels(first: str = "x", second: str = "y") -> tuple[str, str]:
    return _("{axis}, m").format(axis=first), _("{axis}, m").format(axis=second)


def air_colours(joint: Joint) -> dict[str, str]:
    return dict(zip(joint.environments, cycle(OTHER_AIR_COLOURS))) | {
        joint.coldest: COLD,
        joint.warmest: WARM,
    }


def draw_joint(joint: Joint) -> bytes:
    body, areas = solid(joint), outlines(joint)
    figure = canvas.map_figure(body, tallest=4.8)
    axes = figure.add_subplot()
    handles: list[Artist] = []
    for name, colour in zip((name for name in joint.materials if name in areas), cycle(MATERIAL_COLOURS)):
        label = _("{name}: λ = {value} W/(m·K)").format(
            name=shown(name), value=tick(joint.materials[name].conductivity)
        )
        handles.append(draw_area(axes, areas[name], fc=colour, ec=INK, lw=0.5, label=label))
    for name, colour in air_colours(joint).items():
        if lines := canvas.polylines(contact(joint, name)):
            draw_lines(axes, lines, colors=colour, linewidths=2.8, zorder=3)
            label = f"{shown(name)}: {tick(joint.environments[name].temperature)} °C"
            handles.append(Line2D([], [], color=colour, lw=2.8, label=label))
    _name_points(axes, joint, body)
    canvas.frame(axes, body.bounds, metre_labels())
    canvas.legend(figure, handles, columns=3 if len(handles) <= 3 else 2)
    return canvas.png(figure)


def draw_outline(axes: Axes, joint: Joint) -> None:
    """The edges of the materials, over a map."""
    for name, area in outlines(joint).items():
        if name in joint.materials:
            draw_area(axes, area, fc="none", ec=INK, lw=0.7, zorder=3)
    canvas.frame(axes, solid(joint).bounds, metre_labels())


def _name_points(axes: Axes, joint: Joint, body: Geometry) -> None:
    """Set each name on the side of its point where it covers least of the others and stays in the frame."""
    x0, y0, x1, y1 = body.bounds
    width, height = (side / canvas.DOTS_PER_INCH for side in axes.figure.bbox.size)
    point = max((x1 - x0) / (width - 1), (y1 - y0) / (height - 1)) / 72
    room = shapely.box(x0, y0, x1, y1).buffer(6 * point)
    taken = shapely.MultiPoint(list(joint.points.values())).buffer(4 * point)
    for name, (x, y) in joint.points.items():
        text = literal(shown(name), 24)
        across, up = (6 + 5.5 * len(text)) * point, 18 * point
        sides = {(i, j): shapely.box(x, y, x + i * across, y + j * up) for i in (1, -1) for j in (1, -1)}
        costs = {side: round((box - (room - taken)).area / box.area, 2) for side, box in sides.items()}
        i, j = min(costs, key=costs.__getitem__)
        taken |= sides[i, j]
        axes.plot(x, y, "o", ms=5, mfc="white", mec=INK, zorder=5)
        axes.annotate(
            text,
            (x, y),
            (5 * i, 5 * j),
            textcoords="offset points",
            ha="left" if i > 0 else "right",
            va="bottom" if j > 0 else "top",
            fontsize=9,
            bbox=LABEL_BOX,
            zorder=6,
        )
