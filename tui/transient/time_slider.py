"""A slider over the frames of a run."""

from dataclasses import dataclass

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.message import Message
from textual.widget import Widget

LABEL_WIDTH = 12


class TimeSlider(Widget, can_focus=True):
    """It only asks for a move: the screen keeps the frame, and calls `show`."""

    DEFAULT_CSS = """
    TimeSlider { height: 1; color: $text-muted; }
    TimeSlider:focus { color: $text-accent; text-style: bold; }
    """
    BINDINGS = [Binding("left", "screen.shift(-1)"), Binding("right", "screen.shift(1)")]

    @dataclass
    class Dragged(Message):
        share: float

    share = 0.0
    label = ""

    def show(self, share: float, label: str) -> None:
        self.share, self.label = share, label
        self.refresh()

    @property
    def _track(self) -> int:
        return max(self.size.width - LABEL_WIDTH - 2, 1)

    def render(self) -> Content:
        before = round(self.share * self._track)
        return Content(f"{self.label:^{LABEL_WIDTH}}" + "━" * before + "●" + "─" * (self._track - before))

    def on_mouse_down(self, event: events.MouseEvent) -> None:
        self.post_message(self.Dragged((event.x - LABEL_WIDTH) / self._track))

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button:
            self.on_mouse_down(event)
