"""The paper model in half blocks, to scale."""

from gettext import gettext as _
from itertools import cycle, groupby

import numpy as np
import shapely
from rich.text import Text
from textual.widget import Widget

from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.wiring import level_groups, tapped_groups
from lab.shown_names import shown

TABLE, STRIP, BODY, WARM, COLD, RESISTOR = "#121212", "#6e6e6e", "#c8c8c8", "#e0503c", "#3c8ce0", "#f0d020"
MATERIALS = (BODY, "#d8b878", "#8cc084", "#b49cd0", "#78c4c4", "#d09088")
BETWEEN = ("#e09020", "#30a860", "#a858c8", "#20a0a8")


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
        for colour, name in _legend(self.model):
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


def _material_colours(model: PaperModel) -> dict[str, str]:
    made = [part.material for part in model.parts if part.way.kind != "cut-out"]
    return {} if model.is_one_sheet else dict(zip(made, cycle(MATERIALS)))


def _electrode_colours(model: PaperModel) -> dict[float, str]:
    return {1.0: WARM, 0.0: COLD} | dict(zip(tapped_groups(model.levels), cycle(BETWEEN)))


def _legend(model: PaperModel) -> list[tuple[str, str]]:
    entries = [(colour, shown(name)) for name, colour in _material_colours(model).items()] or [
        (BODY, _("wall"))
    ]
    if model.fingers:
        entries.append((STRIP, _("slit strips")))
    colours, names = _electrode_colours(model), {1.0: _("hot electrode"), 0.0: _("cold electrode")}
    for level, group in level_groups(model.levels).items():
        entries.append(
            (colours[level], names.get(level) or _("electrode “{name}”").format(name=shown(group[0])))
        )
    return entries + [(RESISTOR, _("resistor"))] * bool(model.resistors)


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
    metals, materials = _electrode_colours(model), _material_colours(model)
    layers = [
        (electrode.buffer(pixel, quad_segs=1), metals[model.levels[name]])
        for name, electrode in model.electrodes.items()
    ]
    bare = model.paper.difference(shapely.union_all([model.body, *model.electrodes.values()]))
    layers += [(bare.buffer(pixel / 4, quad_segs=1), STRIP), (model.body, BODY)]
    layers += [(part.area, materials[part.material]) for part in model.parts if part.material in materials]
    # Holes no larger than a few pixels would show as moiré too.
    layers += [(part.punched, TABLE) for part in model.parts if part.way.hole > 2.5 * pixel]
    layers += [(shapely.Point(each.at).buffer(0.75 * pixel), RESISTOR) for each in model.resistors]
    colours = np.full(x.shape, TABLE)
    for shape, colour in layers:
        colours[shapely.intersects_xy(shape, x, y)] = colour
    return [list(map(str, row)) for row in colours]
