"""The paper model in half blocks, to scale."""

from gettext import gettext as _
from itertools import groupby

import numpy as np
import shapely
from rich.text import Text
from textual.widget import Widget

from lab.analogy.paper_model import PaperModel

TABLE, STRIP, BODY, WARM, COLD, RESISTOR = "#121212", "#6e6e6e", "#c8c8c8", "#e0503c", "#3c8ce0", "#f0d020"


class PaperView(Widget):
    DEFAULT_CSS = "PaperView { width: 1fr; height: 1fr; }"
    model: PaperModel | None = None

    def show(self, model: PaperModel | None) -> None:
        if model is not self.model:
            self.model = model
            self.refresh()

    def render(self) -> Text:
        if self.model is None:
            return Text()
        legend = Text()
        names = (_("wall"), _("slit strips"), _("hot electrode"), _("cold electrode"), _("resistor"))
        for colour, name in zip((BODY, STRIP, WARM, COLD, RESISTOR), names, strict=True):
            if colour != RESISTOR or self.model.resistors:
                legend.append("█", colour).append(f" {name} ".replace(" ", "\N{NO-BREAK SPACE}"))
                legend.append(" ")
        columns = max(self.size.width, 8)
        captions = _packed(list(legend.split(" ")), columns)
        pixels = _paint(self.model, columns, 2 * max(self.size.height - len(captions), 2))
        lines = [
            Text.assemble(
                *(
                    ("▀" * len(list(run)), f"{top} on {bottom}")
                    for (top, bottom), run in groupby(zip(upper, lower, strict=True))
                )
            )
            for upper, lower in zip(pixels[::2], pixels[1::2], strict=True)
        ]
        return Text("\n").join([*lines, *captions])


def _packed(entries: list[Text], columns: int) -> list[Text]:
    rows = [Text()]
    for entry in entries:
        if len(rows[-1]) + len(entry) > columns:
            rows.append(Text())
        rows[-1].append(entry)
    return rows


def _paint(model: PaperModel, columns: int, rows: int) -> list[list[str]]:
    left, bottom, right, top = shapely.GeometryCollection([model.paper, *model.electrodes.values()]).bounds
    pixel = max((right - left) / (columns - 3), (top - bottom) / (rows - 3))
    x, y = np.meshgrid(
        (left + right) / 2 + (np.arange(columns) - (columns - 1) / 2) * pixel,
        (bottom + top) / 2 - (np.arange(rows) - (rows - 1) / 2) * pixel,
    )
    # Slits finer than a pixel would show as moiré, and thin parts would fall between pixels.
    layers = [
        (electrode.buffer(pixel, quad_segs=1), WARM if name == model.joint.warmest else COLD)
        for name, electrode in model.electrodes.items()
    ]
    bare = model.paper.difference(shapely.union_all(list(model.electrodes.values())))
    layers += [(bare.buffer(pixel / 4, quad_segs=1), STRIP), (model.body, BODY)]
    layers += [(shapely.Point(each.at).buffer(0.75 * pixel), RESISTOR) for each in model.resistors]
    colours = np.full(x.shape, TABLE)
    for shape, colour in layers:
        colours[shapely.intersects_xy(shape, x, y)] = colour
    return [list(map(str, row)) for row in colours]
