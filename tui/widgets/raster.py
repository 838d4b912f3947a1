"""Turn a picture into square pixels, two to a character cell."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.arrays import BoolArray, FloatArray
from tui.widgets.picture import Picture

Pixels = NDArray[np.uint8]

LAYERS = ("overlay", "measured", "computed", "difference")
BACKGROUND, UNMEASURED, OUTLINE = (24, 26, 32), (70, 72, 80), (150, 154, 164)
COMPUTED_LINE, MEASURED_LINE, TARGET = (20, 20, 20), (255, 255, 255), (0, 255, 90)
HEAT = np.array([(45, 60, 170), (60, 150, 215), (120, 200, 170), (245, 205, 90), (215, 55, 40)])
DIVERGING = np.array([(40, 90, 200), (235, 235, 235), (205, 45, 40)])
# Few shades make long runs of one colour, which a terminal draws much faster.
SHADES = 25


@dataclass(frozen=True)
class Window:
    """`columns` by `rows` pixels, each `pixel` metres square, round `centre`. Row 0 is the top."""

    centre: tuple[float, float]
    pixel: float
    columns: int
    rows: int

    def point(self, column: float, row: float) -> tuple[float, float]:
        return (
            self.centre[0] + (column - (self.columns - 1) / 2) * self.pixel,
            self.centre[1] - (row - (self.rows - 1) / 2) * self.pixel,
        )

    def place(self, point: tuple[float, ...]) -> tuple[int, int]:
        return (
            round((point[0] - self.centre[0]) / self.pixel + (self.columns - 1) / 2),
            round((self.centre[1] - point[1]) / self.pixel + (self.rows - 1) / 2),
        )

    def holds(self, point: tuple[float, ...]) -> bool:
        column, row = self.place(point)
        return 0 <= column < self.columns and 0 <= row < self.rows

    def points(self) -> FloatArray:
        left, top = self.point(0, 0)
        x, y = np.meshgrid(
            left + self.pixel * np.arange(self.columns), top - self.pixel * np.arange(self.rows)
        )
        return np.column_stack([x.ravel(), y.ravel()])


@dataclass(frozen=True, eq=False)
class Raster:
    pixels: Pixels
    palette: NDArray[np.int_]
    low: float
    high: float
    isotherm_step: float | None


def shade(fraction: FloatArray, palette: NDArray[np.int_]) -> Pixels:
    level = np.round(np.clip(np.nan_to_num(fraction), 0, 1) * (SHADES - 1)) / (SHADES - 1)
    stops = np.linspace(0, 1, len(palette))
    return np.stack([np.interp(level, stops, channel) for channel in palette.T], axis=-1).astype(np.uint8)


def rasterise(picture: Picture, window: Window, layer: str, computed: FloatArray) -> Raster:
    """`computed` is the field at the window's pixels; it outlives many readings, so the caller keeps it."""
    solid = np.isfinite(computed)
    measured = np.full(computed.shape, np.nan)
    if layer != "computed":
        measured[solid] = picture.measured_at(window.points()[solid.ravel()])
    low, high = picture.limits
    shown, palette = computed if layer == "computed" else measured, HEAT
    step = None if layer == "difference" else _isotherm_step(computed, high - low)
    if step is None:
        shown, palette = measured - computed, DIVERGING
        high = _round_up(max(float(np.abs(np.nan_to_num(shown)).max()), 0.1))
        low = -high
    pixels = shade((shown - low) / (high - low), palette)
    pixels[np.isnan(shown)] = UNMEASURED
    if layer == "overlay":
        waiting = solid & np.isnan(measured)
        pixels[waiting] = shade((computed[waiting] - low) / (high - low), palette) // 2
    if step and layer != "measured":
        pixels[_crossings(computed, step)] = COMPUTED_LINE
    if step and layer != "computed":
        pixels[_crossings(measured, step)] = MEASURED_LINE
    pixels[~solid] = BACKGROUND
    pixels[_beside(solid)] = OUTLINE
    if picture.target is not None and window.holds(picture.target):
        column, row = window.place(picture.target)
        pixels[max(row - 1, 0) : row + 2, column] = TARGET
        pixels[row, max(column - 1, 0) : column + 2] = TARGET
    return Raster(pixels, palette, low, high, step)


def _round_up(value: float) -> float:
    decade = 10.0 ** math.floor(math.log10(value))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= value * (1 - 1e-9))


def _isotherm_step(computed: FloatArray, span: float) -> float:
    """A round step that keeps neighbouring isotherms about three pixels apart, or more."""
    jumps = np.abs(np.concatenate([np.diff(computed, axis=axis).ravel() for axis in (0, 1)]))
    jumps = jumps[np.isfinite(jumps)]
    steep = float(np.percentile(jumps, 80)) if jumps.size else 0.0
    return _round_up(max(span / 12, min(3 * steep, span / 3)))


def _crossings(values: FloatArray, step: float) -> BoolArray:
    band = np.floor(values / step)
    line = np.zeros(values.shape, dtype=bool)
    line[1:] = np.abs(band[1:] - band[:-1]) > 0
    line[:, 1:] |= np.abs(band[:, 1:] - band[:, :-1]) > 0
    return line


def _beside(solid: BoolArray) -> BoolArray:
    padded = np.pad(solid, 1)
    touching: BoolArray = padded[:-2, 1:-1] | padded[2:, 1:-1] | padded[1:-1, :-2] | padded[1:-1, 2:]
    return touching & ~solid
