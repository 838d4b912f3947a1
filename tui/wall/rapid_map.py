"""A matrix in colours, two pixels to a character."""

import numpy as np
from rich.text import Text
from textual.widget import Widget

from solver.arrays import FloatArray
from solver.notation import number

COLOURS = ("#fcffa4", "#fac228", "#f57d15", "#d44842", "#9f2a63", "#65156e", "#280b53")
UNKNOWN = "#808080"


class MapView(Widget):
    values: FloatArray | None = None

    def show(self, values: FloatArray | None) -> None:
        self.values = values
        self.refresh()

    def render(self) -> Text:
        values, text = self.values, Text(no_wrap=True)
        if values is None or np.isnan(values).all() or self.size.height < 2 or not self.size.width:
            return text
        low, high = np.nanpercentile(values, [1, 99])
        step = max(values.shape[0] / (2 * self.size.height - 2), values.shape[1] / self.size.width)
        shown = values[np.ix_(*(np.arange(0, size - 1e-9, step).astype(int) for size in values.shape))]
        levels = np.clip((shown - low) / max(high - low, 1e-9) * len(COLOURS), 0, len(COLOURS) - 1)
        pixels = [[UNKNOWN if np.isnan(level) else COLOURS[int(level)] for level in row] for row in levels]
        for upper, lower in zip(pixels[::2], pixels[1::2], strict=False):
            for top, bottom in zip(upper, lower, strict=True):
                text.append("▀", f"{top} on {bottom}")
            text.append("\n")
        text.append(f"R {number(low)} ")
        for colour in COLOURS:
            text.append("██", colour)
        return text.append(f" {number(high)}")
