"""The circuit of a paper model: the supply, the meters, and a divider for each voltage in between."""

from collections.abc import Sequence
from gettext import gettext as _

from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from lab.analogy.paper.wiring import Tap, Wired, level_groups, ohms_text
from lab.figures import canvas
from lab.figures.canvas import INK, literal
from lab.figures.joint_drawing import air_colours
from lab.language import number
from lab.shown_names import shown

COLUMN, ROW = 2.1, 1.3
PAPER = "#d5d9de"


def draw_wiring(model: Wired, taps: Sequence[Tap], hot: float, cold: float, stamp: str = "") -> bytes:
    groups = level_groups(model.levels)
    top, left = ROW * max(2, len(groups) - 1) + 0.4, COLUMN * len(taps) + 3.2
    heights = {level: top * (1 - row / (len(groups) - 1)) for row, level in enumerate(groups)}
    right = left + 3.8
    figure = canvas.new_figure(min(6.0, canvas.WIDTH * (top + 1.6) / max(right + 3.4, 12)))
    axes = figure.add_subplot()
    axes.set(xlim=(-1.4, right + 2), ylim=(-0.9, top + 0.6), aspect="equal")
    axes.set_axis_off()
    _wire(axes, (left, top), (0, top), (0, 0), (left, 0))
    _meter(axes, 0, top / 2, "=")
    axes.text(-0.45, top / 2, _volts(abs(hot - cold)), ha="right", va="center", fontsize=9)
    for y, sign in zip((0.5, -0.5), "+−" if hot > cold else "−+", strict=True):
        axes.text(0.2, top / 2 + y, sign, ha="center", va="center")
    _meter(axes, left - 1.7, top, "A")
    for column, tap in enumerate(taps, 1):
        x, y = COLUMN * column - 0.8, heights[tap.level]
        _wire(axes, (x, 0), (x, top))
        _wire(axes, (x, y), (left, y))
        axes.plot([x] * 3, [0, y, top], "o", ms=4, color=INK)
        _resistor(axes, x, top - ROW / 2, tap.upper_ohms)
        _resistor(axes, x, ROW / 2, tap.lower_ohms)
    axes.add_patch(Rectangle((left, -0.35), right - left, top + 0.7, fc=PAPER, ec=INK, lw=0.5))
    colours = air_colours(model.joint)
    for level, names in groups.items():
        y = heights[level]
        axes.add_patch(Rectangle((left - 0.08, y - 0.3), 0.2, 0.6, fc=colours[names[0]], zorder=4))
        axes.text(left + 0.25, y, literal(", ".join(map(shown, names)), 24), va="center", fontsize=9)
        axes.text(
            left - 0.15, y + 0.08, _volts(cold + level * (hot - cold)), ha="right", va="bottom", fontsize=9
        )
    probe = (top + list(heights.values())[1]) / 2
    _wire(
        axes,
        (left - 1.7, 0),
        (left - 1.7, -0.7),
        (right + 1.2, -0.7),
        (right + 1.2, probe),
        (right - 0.8, probe),
    )
    axes.plot([left - 1.7], [0], "o", [right - 0.8], [probe], "<", ms=5, color=INK)
    axes.text(right + 0.6, probe + 0.08, _("the probe"), ha="center", va="bottom", fontsize=9)
    _meter(axes, right + 1.2, (probe - 0.7) / 2, "V")
    return canvas.png(figure, stamp)


def _volts(value: float) -> str:
    return _("{volts} V").format(volts=number(value))


def _wire(axes: Axes, *points: tuple[float, float]) -> None:
    axes.plot(*zip(*points, strict=True), color=INK, lw=1)


def _meter(axes: Axes, x: float, y: float, letter: str) -> None:
    axes.add_patch(Circle((x, y), 0.32, fc="white", ec=INK, zorder=3))
    axes.text(x, y, letter, ha="center", va="center_baseline", zorder=4)


def _resistor(axes: Axes, x: float, y: float, ohms: float) -> None:
    axes.add_patch(Rectangle((x - 0.14, y - 0.35), 0.28, 0.7, fc="white", ec=INK, zorder=3))
    axes.text(x + 0.22, y, ohms_text(ohms), va="center", fontsize=9)
