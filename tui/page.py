"""What every screen shares: the title bar with the emergency key, and the bar of keys that apply now."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from gettext import gettext as _

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content
from textual.screen import Screen
from textual.style import Style
from textual.widgets import Static

from lab.language import current_language
from tui.plain_text import plain

WIDE = 130
"""From this many columns a screen has room for two panes side by side."""


@dataclass(frozen=True)
class Hint:
    """A key as the key bar, the help and the palette name it. `action` includes its namespace."""

    key: str
    label: str
    action: str


class Words(Static):
    """Text shown as it is: names from users' files are neither markup nor escape codes."""

    def __init__(self, text: str = "", *, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(plain(text), markup=False, id=id, classes=classes)
        self.text = text

    def say(self, text: str) -> None:
        if text != self.text:
            self.text = text
            self.update(plain(text))


def clickable(hint: Hint) -> Content:
    label = Content.assemble((hint.key, "bold $text-accent"), " ", hint.label)
    return label.stylize(Style.from_meta({"@click": hint.action}))


def in_rows(entries: Iterable[Content], width: int) -> Content:
    """Lines break only between entries. Textual would break at any space, even a no-break one."""
    rows: list[Content] = []
    for entry in entries:
        if rows and rows[-1].cell_length + 2 + entry.cell_length <= width:
            rows[-1] = Content.assemble(rows[-1], "  ", entry)
        else:
            rows.append(entry)
    return Content("\n").join(rows)


class KeyBar(Static):
    """Wraps between keys, where Textual's footer would scroll the last ones out of sight."""

    hints: Sequence[Hint] = ()

    def show(self, hints: Sequence[Hint]) -> None:
        if hints != self.hints:
            self.hints = hints
            self.refresh(layout=True)

    def render(self) -> Content:
        return in_rows(map(clickable, self.hints), self.app.size.width)


class EmergencyKey(Static):
    def render(self) -> str:
        return "F9 " + _("EMERGENCY STOP")

    async def on_click(self) -> None:
        await self.app.run_action("emergency_stop")


class TitleBar(Horizontal):
    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.title = title

    def compose(self) -> ComposeResult:
        yield Words("teplolab  " + self.title, id="title")
        yield EmergencyKey()


def common_hints() -> list[Hint]:
    return [
        Hint("F1", _("Help"), "app.help"),
        Hint("F2", "English" if current_language() == "ru" else "Русский", "app.switch_language"),
        Hint("^P", _("Commands"), "app.command_palette"),
        Hint("^Q", _("Quit"), "app.quit"),
    ]


class Page(Screen[None]):
    """A screen that keeps its state outside its widgets, so it can be composed again in another language."""

    def heading(self) -> str:
        return ""

    def body(self) -> ComposeResult:
        yield from ()

    def hints(self) -> list[Hint]:
        return []

    def fill(self) -> None:
        """Put the state into the widgets."""

    def compose(self) -> ComposeResult:
        yield TitleBar(self.heading())
        yield from self.body()
        yield KeyBar()

    def on_mount(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        # A worker can report while the widgets are being replaced; `rebuild` then draws its news.
        for bar in self.query(KeyBar):
            if bar.is_mounted and self.is_attached:
                self.fill()
                bar.show(self.hints() + common_hints())

    async def rebuild(self) -> None:
        await self.recompose()
        self.redraw()
        for widget in self.query(self.AUTO_FOCUS or "*"):
            if widget.focusable:
                widget.focus()
                break
