"""The field in colour, with a legend and a cursor that reads it out."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from gettext import gettext as _
from itertools import groupby

import numpy as np
from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from lab.language import number
from solver.arrays import FloatArray
from solver.field import Field
from solver.joint import bounds
from solver.slices import AXIS_NAMES, Slice
from tui.keys import keys
from tui.widgets.picture import Picture
from tui.widgets.raster import LAYERS, Pixels, Raster, Window, rasterise, shade

CAPTION_LINES = 3
DEEPEST_ZOOM = 64
SLICE_STEPS = 40
CURSOR = Style(color="black", bgcolor="bright_magenta", bold=True)


@lru_cache(maxsize=4096)
def _half_block(upper: int, lower: int) -> Style:
    return Style.from_color(*(Color.from_rgb(*colour.to_bytes(3)) for colour in (upper, lower)))


def _segments(upper: Pixels, lower: Pixels) -> list[Segment]:
    packed = [(row.astype(int) @ (65536, 256, 1)).tolist() for row in (upper, lower)]
    return [
        Segment("▀" * len(list(run)), _half_block(*pair)) for pair, run in groupby(zip(*packed, strict=True))
    ]


class FieldView(Widget, can_focus=True):
    DEFAULT_CSS = "FieldView { width: 1fr; height: 1fr; }"
    BINDINGS = [
        Binding("left", "move(-1, 0)", show=False),
        Binding("right", "move(1, 0)", show=False),
        Binding("up", "move(0, 1)", show=False),
        Binding("down", "move(0, -1)", show=False),
        Binding("shift+left", "move(-0.2, 0)", show=False),
        Binding("shift+right", "move(0.2, 0)", show=False),
        Binding("shift+up", "move(0, 0.2)", show=False),
        Binding("shift+down", "move(0, -0.2)", show=False),
        Binding("plus,equals_sign", "zoom(2)", show=False),
        Binding("minus", "zoom(0.5)", show=False),
        Binding(keys("v"), "next_layer", show=False),
        *(Binding(keys(name), f"slice_across({axis})", show=False) for axis, name in enumerate(AXIS_NAMES)),
        Binding("pageup,right_square_bracket,ъ", "move_slice(1)", show=False),
        Binding("pagedown,left_square_bracket,х", "move_slice(-1)", show=False),
    ]

    @dataclass
    class CursorMoved(Message):
        """The user moved the cursor to `point`, in the joint's metres."""

        point: tuple[float, float]

    def __init__(self, *, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self.picture: Picture | None = None
        self.layer_shown = LAYERS[0]
        self.magnification = 1.0
        self._cursor = self._centre = (0.0, 0.0)
        self._strips: list[Strip] | None = None
        self._sampled: tuple[Field, tuple[Window, Slice | None], FloatArray] | None = None

    @property
    def help_text(self) -> str:
        if self.picture is not None and self.picture.slice:
            return _(
                "X, Y or Z slices across that axis, through the cursor. PgUp and PgDn, or ] and [, move the "
                "slice. The arrows or a click move the cursor; + and - or the wheel zoom."
            )
        return _(
            "The arrows or a click move the cursor; with Shift the steps are finer. + and - or the wheel "
            "zoom. V switches between overlay, measured, computed and difference. Measured isotherms are "
            "white, computed ones black. The green cross is the next point to measure."
        )

    @property
    def cursor(self) -> tuple[float, float]:
        return self._cursor

    @cursor.setter
    def cursor(self, point: tuple[float, ...]) -> None:
        self._cursor = (float(point[0]), float(point[1]))
        if self.picture is not None and not self._window(self.picture).holds(point):
            self._centre = self._cursor
        self._redraw()

    def show(self, picture: Picture) -> None:
        chosen = self.picture.chosen_slice if self.picture else None
        if chosen and picture.slice and not picture.chosen_slice:
            # A joint that is being edited stays cut where the user cut it.
            axis = picture.field.axes[chosen.axis]
            level = float(np.clip(chosen.level, axis[0], axis[-1]))
            picture = replace(picture, chosen_slice=Slice(chosen.axis, level))
        if self.picture is None or not np.array_equal(self.picture.extent, picture.extent):
            low, high = picture.extent
            self._cursor = self._centre = (float(low[0] + high[0]) / 2, float(low[1] + high[1]) / 2)
            self.magnification = 1.0
            if np.isnan(picture.computed_at(np.array([self._cursor]))[0]):
                coldest = picture.field.coldest_point.get(picture.field.joint.warmest)
                x, y = (coldest[k] for k in picture.in_plane) if coldest else self._cursor
                self._cursor = (x, y)
        self.picture = picture
        self._redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Over a 2D field the slice keys are left to the screen."""
        return action not in ("slice_across", "move_slice") or bool(self.picture and self.picture.slice)

    def action_slice_across(self, axis: int) -> None:
        if self.picture is not None and self.picture.slice:
            place = self.picture.slice.in_space(np.array([self._cursor]))[0]
            self.picture = replace(self.picture, chosen_slice=Slice(axis, float(place[axis])))
            x, y = place[self.picture.in_plane].tolist()
            self._cursor = self._centre = (x, y)
            self._redraw()

    def action_move_slice(self, direction: int) -> None:
        """A step also stops on each face of the joint, so that no thin layer is passed over."""
        if self.picture is not None and (cut := self.picture.slice):
            low, high = self.picture.field.axes[cut.axis][[0, -1]]
            boxes = [bounds(region.shape) for region in self.picture.field.joint.regions]
            faces = [corner[cut.axis] for box in boxes for corner in (box.low, box.high)]
            stops = np.clip([*np.linspace(low, high, SLICE_STEPS + 1), *faces], low, high)
            ahead = direction * (stops - cut.level)
            ahead[ahead < 1e-6 * (high - low)] = np.inf
            if np.isfinite(ahead.min()):
                self.picture = replace(
                    self.picture, chosen_slice=Slice(cut.axis, float(stops[ahead.argmin()]))
                )
                self._redraw()

    def action_move(self, right: float, up: float) -> None:
        if self.picture is not None:
            pixel = self._window(self.picture).pixel
            self._move_to((self._cursor[0] + right * pixel, self._cursor[1] + up * pixel))

    def action_zoom(self, factor: float) -> None:
        self.magnification = min(max(self.magnification * factor, 1), DEEPEST_ZOOM)
        self._centre = self._cursor
        self._redraw()

    def action_next_layer(self) -> None:
        self.layer_shown = LAYERS[(LAYERS.index(self.layer_shown) + 1) % len(LAYERS)]
        self._redraw()

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if self.picture is not None and offset is not None and offset.y < self.size.height - CAPTION_LINES:
            self._move_to(self._window(self.picture).point(offset.x, 2 * offset.y + 0.5))

    def on_mouse_scroll_up(self) -> None:
        self.action_zoom(2)

    def on_mouse_scroll_down(self) -> None:
        self.action_zoom(0.5)

    def on_resize(self) -> None:
        self._redraw()

    def on_focus(self) -> None:
        self._redraw()

    def on_blur(self) -> None:
        self._redraw()

    def render_line(self, y: int) -> Strip:
        if self._strips is None:
            self._strips = self._draw(self.picture) if self.picture is not None else []
        strip = self._strips[y] if y < len(self._strips) else Strip([])
        return strip.adjust_cell_length(self.size.width, self.rich_style)

    def _move_to(self, point: tuple[float, float]) -> None:
        if self.picture is not None:
            self.cursor = tuple(np.clip(point, *self.picture.extent))
            self.post_message(self.CursorMoved(self._cursor))

    def _redraw(self) -> None:
        self._strips = None
        self.refresh()

    def _window(self, picture: Picture) -> Window:
        columns, rows = max(self.size.width, 4), 2 * max(self.size.height - CAPTION_LINES, 2)
        low, high = picture.extent
        # One spare pixel on each side holds the outline.
        pixel = float(np.max((high - low) / (columns - 2, rows - 2))) / self.magnification
        x, y = (low + high) / 2 if self.magnification == 1 else self._centre
        return Window((float(x), float(y)), pixel, columns, rows)

    def _draw(self, picture: Picture) -> list[Strip]:
        window = self._window(picture)
        view = (window, picture.slice)
        if self._sampled is None or self._sampled[0] is not picture.field or self._sampled[1] != view:
            computed = picture.computed_at(window.points()).reshape(window.rows, window.columns)
            self._sampled = (picture.field, view, computed)
        layer = self.layer_shown if picture.scales is not None or len(picture.measured) else "computed"
        raster = rasterise(picture, window, layer, self._sampled[2])
        strips = [
            Strip(_segments(*raster.pixels[row : row + 2]), window.columns)
            for row in range(0, window.rows, 2)
        ]
        if window.holds(self._cursor):
            column, row = window.place(self._cursor)
            line = strips[row // 2]
            strips[row // 2] = Strip.join(
                [line.crop(0, column), Strip([Segment("+", CURSOR)]), line.crop(column + 1)]
            )
        captions = (self._caption(picture, layer), self.readout())
        return [
            *strips,
            self._legend(raster),
            *(Strip([Segment(text, self.rich_style)]) for text in captions),
        ]

    def _legend(self, raster: Raster) -> Strip:
        left, right = f"{number(raster.low, '.3g')} ", f" {number(raster.high, '.3g')} "
        if raster.isotherm_step is None:
            right += _("K")
        else:
            right += _("°C, lines every {step} K").format(step=number(raster.isotherm_step, "g"))
        bar = shade(np.linspace(0, 1, min(max(self.size.width - len(left + right), 3), 25)), raster.palette)
        return Strip([Segment(left, self.rich_style), *_segments(bar, bar), Segment(right, self.rich_style)])

    def _caption(self, picture: Picture, layer: str) -> str:
        names = {
            "overlay": _("overlay"),
            "measured": _("measured"),
            "computed": _("computed"),
            "difference": _("difference"),
        }
        parts = [_("virtual rig")] if picture.virtual else []
        parts.append(f"V: {names[layer]}" if picture.scales is not None else names[layer])
        if picture.slice:
            right, up = (AXIS_NAMES[k] for k in picture.in_plane)
            # The keys reach the picture only while it has the focus.
            hint = _("X Y Z PgUp PgDn: slice") if self.has_focus else _("Tab, then X Y Z: slice")
            parts = [f"{right}→ {up}↑", hint]
        zoom = f"×{self.magnification:g}"
        return self._fitting(
            *(
                " · ".join(each)
                for each in ([*parts, f"+/-: {zoom}"], [*parts, zoom], parts, parts[not picture.virtual :])
            )
        )

    def _fitting(self, *texts: str) -> str:
        """The first that fits the width, or else the last with its cut marked."""
        width = self.size.width or len(texts[0])
        return next((text for text in texts if len(text) <= width), texts[-1][: width - 1] + "…")

    def readout(self) -> str:
        """The place under the cursor, in millimetres of a model or a joint's metres, and the values there."""
        picture = self.picture
        if picture is None:
            return ""
        factor, spec = (1000 / picture.scales.length, ".0f") if picture.scales else (1, ".3f")
        x, y = (number(value * factor, spec) for value in self._cursor)
        parts = [(_("{x}; {y} mm") if picture.scales else _("{x}; {y} m")).format(x=x, y=y)]
        if cut := picture.slice:
            level = number(cut.level * factor, ".5g")
            parts[0] = _("{axis} = {level}: {place}").format(
                axis=AXIS_NAMES[cut.axis], level=level, place=parts[0]
            )
        point = np.array([self._cursor])
        computed, measured = float(picture.computed_at(point)[0]), float(picture.measured_at(point)[0])
        if np.isnan(computed):
            return self._fitting(f"{parts[0]}  " + _("outside the solid"))
        is_measured = self.layer_shown != "computed" and not np.isnan(measured)
        value = measured if is_measured else computed
        if picture.scales is not None:
            parts.append(_("{volts} V").format(volts=number(float(picture.scales.volts(value)))))
        parts.append(f"{number(value, '.1f')} °C")
        parts.append(
            _("Δ {value} K").format(value=number(measured - computed, "+.1f"))
            if is_measured
            else _("(calc.)")
        )
        # Where nothing is measured, the mark of a calculated value tells nothing apart.
        fewest = parts if picture.scales is not None or len(picture.measured) else parts[:-1]
        return self._fitting("  ".join(parts), " ".join(parts), "  ".join(fewest), " ".join(fewest))
