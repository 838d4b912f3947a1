"""The schematic of a resistor network: whole as SVG, and in parts that fit a page. Lengths are grid steps."""

import io
import math
from gettext import gettext as _
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from lab.analogy.network.circuit import ResistorNetwork
from lab.figures import canvas
from lab.figures.canvas import COLD, INK, MARK, WARM
from lab.language import number
from solver.arrays import FloatArray

STEP = 0.7
"""Inches. At this size 7-point lettering fits a resistor between two nodes."""
PAGE = (canvas.WIDTH, 10.5)
BODY, NODE = (0.36, 0.14), 0.105
"""The sides of a resistor and the radius of a node, in inches."""
_SHORTEST = 0.75
_MARGIN = 0.35


def schematic_sheets(network: ResistorNetwork) -> list[bytes]:
    """Neighbouring parts share a row of nodes."""
    step, lines = _step(network), _lines(network) * _step(network)
    low, high = lines.min(axis=(0, 1)) - _MARGIN, lines.max(axis=(0, 1)) + _MARGIN
    overlap = step + _MARGIN
    counts = np.maximum(1, np.ceil((high - low - overlap) / (np.array(PAGE) * 1.12 - overlap))).astype(int)
    size = (high - low - overlap) / counts + overlap
    sheets = []
    for row, column in product(range(counts[1] - 1, -1, -1), range(counts[0])):
        corner = low + np.array([column, row]) * (size - overlap)
        inner = (lines.mean(axis=1) > corner + overlap / 3) & (
            lines.mean(axis=1) < corner + size - overlap / 3
        )
        if inner.all(axis=1).any():
            sheets.append(canvas.png(_figure(network, corner, size, canvas.WIDTH)))
    return sheets


def schematic_svg(network: ResistorNetwork) -> bytes:
    lines = _lines(network) * _step(network)
    low, high = lines.min(axis=(0, 1)) - _MARGIN, lines.max(axis=(0, 1)) + _MARGIN
    data = io.BytesIO()
    _figure(network, low, high - low).savefig(data, format="svg", metadata={"Date": None})
    return data.getvalue()


def _lines(network: ResistorNetwork) -> FloatArray:
    return np.array([resistor.drawn for resistor in network.resistors])


def _step(network: ResistorNetwork) -> float:
    """Nodes on a slanted face stand closer than a grid step, so such a network is drawn larger."""
    lengths = np.linalg.norm(np.diff(_lines(network), axis=1)[:, 0], axis=1)
    return STEP * float(np.clip(_SHORTEST / max(np.quantile(lengths, 0.05), 1e-9), 1, 2))


def short_value(ohms: float) -> str:
    for size, letter in ((1e6, _("{value}M")), (1e3, _("{value}k"))):
        if ohms >= size:
            return letter.format(value=number(ohms / size, ".3g"))
    return number(ohms, ".3g")


def _figure(
    network: ResistorNetwork, corner: FloatArray, size: FloatArray, least_width: float = 0.0
) -> Figure:
    """What lies in a window of the drawing, whose unit is the inch."""
    width, step = max(least_width, float(size[0])), _step(network)
    figure = Figure(figsize=(width, float(size[1])))
    axes = figure.add_axes(((1 - size[0] / width) / 2, 0, size[0] / width, 1))
    axes.set(xlim=(corner[0], corner[0] + size[0]), ylim=(corner[1], corner[1] + size[1]))
    axes.set_axis_off()

    def seen(point: FloatArray) -> bool:
        return bool(np.all((point > corner + NODE) & (point < corner + size - NODE)))

    lines, bodies = _lines(network) * step, []
    electrodes: dict[tuple[float, ...], str] = {}
    canvas.draw_lines(axes, lines, colors=INK, linewidths=0.7, zorder=1)
    for serial, (resistor, line) in enumerate(zip(network.resistors, lines, strict=True), start=1):
        if seen(line.mean(axis=0)):
            bodies.append(_resistor(axes, line, f"R{serial}", short_value(resistor.ohms)))
        ends = zip(resistor.ends, line, strict=True)
        electrodes |= {tuple(at): end for end, at in ends if isinstance(end, str) and seen(at)}
    axes.add_collection(PolyCollection(bodies, fc="white", ec=INK, lw=0.7, zorder=2), autolim=False)
    nodes = network.drawn * step
    shown = [index for index, at in enumerate(nodes) if seen(at)]
    x, y = nodes[shown].T
    axes.scatter(x, y, (2 * 72 * NODE) ** 2, "#e8ebee", edgecolors=INK, linewidths=0.7, zorder=3)
    for index in shown:
        _letter(axes, nodes[index], str(index + 1), 7 if index < 99 else 5.5, weight="bold")
    for at, name in electrodes.items():
        colour = {1.0: WARM, 0.0: COLD}.get(network.levels[name], MARK)
        box = {"boxstyle": "square,pad=0.15", "fc": colour, "ec": "none"}
        _letter(axes, np.array(at), network.end_name(name), 6.5, color="white", weight="bold", bbox=box)
    return figure


def _resistor(axes: Axes, line: FloatArray, name: str, value: str) -> FloatArray:
    """Letter it, and return the corners of its body."""
    middle, length = line.mean(axis=0), max(math.dist(*line), 1e-9)
    # Text reads from below or from the right, as on any drawing.
    angle = (math.atan2(*(line[1] - line[0])[::-1]) + math.pi / 2 - 1e-3) % math.pi - math.pi / 2 + 1e-3
    along, up = np.array([math.cos(angle), math.sin(angle)]), np.array([-math.sin(angle), math.cos(angle)])
    shrink = float(np.clip((length - 2 * NODE) / BODY[0], 0.6, 1))
    half_length, half_width = shrink * np.array(BODY) / 2
    _letter(axes, middle, value, 6.8 * shrink, rotation=math.degrees(angle))
    _letter(
        axes, middle + 1.9 * half_width * up, name, 6 * shrink, rotation=math.degrees(angle), color="#4a535c"
    )
    return np.array(
        [
            middle + a * half_length * along + b * half_width * up
            for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        ]
    )


def _letter(axes: Axes, at: FloatArray, text: str, size: float, **style: object) -> None:
    axes.text(
        at[0],
        at[1],
        text,
        {"size": size, **style},
        ha="center",
        va="center_baseline",
        rotation_mode="anchor",
        zorder=4,
    )
