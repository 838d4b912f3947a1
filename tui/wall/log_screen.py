"""Choose what to log, and how often."""

from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, cast

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.files.outputs import fresh_folder
from lab.insitu.spans import parse_span, span_text
from lab.language import number
from lab.rigs.file import load_rig
from lab.wall_log import Request
from lab.wall_log.link import Link
from lab.wall_log.opening import INTERVAL, SPEED, VIRTUAL_DURATION, VIRTUAL_INTERVAL
from lab.wall_log.virtual_wall import USUAL_WALL
from lab.wall_log.wording import wall_labels
from solver.errors import InputError
from solver.insitu.series import DAY
from tui.page import Hint, Page, Words
from tui.plain_text import plain
from tui.wall.analysis_state import positive
from tui.wall.log_live import LiveScreen
from tui.widgets.dialogs import FileChoice, Question
from tui.widgets.prompt import Prompt

if TYPE_CHECKING:
    from tui.app import TeplolabApp


class LogScreen(Page):
    DEFAULT_CSS = """
    LogScreen #settings { margin: 1 2; max-width: 100; }
    LogScreen #about { margin: 0 2; max-width: 100; color: $text-muted; }
    """
    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding("escape", "app.pop_screen")]

    def __init__(self) -> None:
        super().__init__()
        self.request, self.rig_name, self.row = Request(), "", 0

    @property
    def help_text(self) -> str:
        return _(
            "Enter changes a line, and the first line starts. The virtual wall needs no equipment: a week of "
            "winter passes in three minutes, and its true resistance is shown at the end. For a real wall, "
            "choose a rig file with sensors."
        )

    def heading(self) -> str:
        return _("Logging a wall")

    def hints(self) -> list[Hint]:
        return [Hint("Esc", _("Back"), "app.pop_screen")]

    def body(self) -> ComposeResult:
        yield OptionList(id="settings", compact=True)
        yield Words(self.help_text, id="about")

    def fill(self) -> None:
        options = self.query_one(OptionList)
        options.set_options(Option(Content(plain(text)), id=key) for key, text in self._rows().items())
        options.highlighted = min(self.row, options.option_count - 1)

    def _rows(self) -> dict[str, str]:
        request, real = self.request, self.request.rig is not None
        duration = request.duration or (None if real else VIRTUAL_DURATION)
        settings = {
            "source": (_("What is logged"), self.rig_name if real else _("virtual wall")),
            "interval": (
                _("Interval between samples"),
                span_text(request.interval or (INTERVAL if real else VIRTUAL_INTERVAL)),
            ),
            "duration": (
                _("Length of the test"),
                span_text(duration) if duration else _("until it is stopped"),
            ),
            "element": (_("The wall's element file"), request.element or "—"),
        }
        if not real:
            settings |= {
                "wall": (
                    _("Preset wall"),
                    "—" if request.element else wall_labels()[request.wall or USUAL_WALL],
                ),
                "seed": (_("Variant of the wall and its weather"), str(request.seed or 0)),
                "speed": (_("Time runs faster by"), f"×{number(request.speed or SPEED, 'g')}"),
            }
        rows = {key: f"{label}: {value}" for key, (label, value) in settings.items()}
        return {"start": _("Start logging"), **rows, "open": _("Open a record…")}

    @on(OptionList.OptionSelected, "#settings")
    def choose(self, event: OptionList.OptionSelected) -> None:
        self.row = event.option_index
        self.change(event.option.id or "")

    @work(exclusive=True)
    async def change(self, key: str) -> None:
        app = cast("TeplolabApp", self.app)
        try:
            if key == "start":
                request = replace(self.request, backend=app.backend)
                app.push_screen(LiveScreen(fresh_folder("wall", app.folder), request))
            elif key == "open":
                if path := await app.push_screen_wait(FileChoice(_("Open a record…"), ".sqlite")):
                    app.push_screen(LiveScreen(path))
            elif key == "source":
                await self._choose_source()
            elif key == "wall":
                self.request = replace(
                    self.request, element=None, wall=None if self.request.wall else "light"
                )
            else:
                await self._type(key)
        except InputError as error:
            await app.push_screen_wait(Question(_("This setting cannot be used"), str(error)))
        self.redraw()

    async def _choose_source(self) -> None:
        answers = {"rig": _("A rig file…"), "virtual": _("virtual wall")}
        answer = await self.app.push_screen_wait(Question(_("What is logged"), "", answers))
        if answer == "virtual":
            self.request = Request(element=self.request.element)
        elif answer and (path := await self.app.push_screen_wait(FileChoice(_("A rig file…"), ".toml"))):
            self.request = Request(Link(load_rig(path)).rig, element=self.request.element)
            self.rig_name = Path(path).name

    async def _type(self, key: str) -> None:
        questions = {
            "interval": _("Interval between samples, such as 30 s or 10 min"),
            "duration": _("Length of the test, such as 12 h or 7 d, or - for the usual"),
            "element": _("An element's file or the name of a bundled one, or - for none"),
            "seed": _("Variant of the wall and its weather"),
            "speed": _("Time runs faster by"),
        }
        typed = await self.app.push_screen_wait(Prompt(questions[key], ""))
        if typed is None:
            return
        request, given = self.request, typed != "-"
        if key == "interval":
            self.request = replace(request, interval=parse_span(typed, 1.0) if given else None)
        elif key == "duration":
            self.request = replace(request, duration=parse_span(typed, DAY) if given else None)
        elif key == "speed":
            self.request = replace(request, speed=positive(typed) if given else None)
        elif key == "element":
            self.request = replace(request, wall=None, element=typed if given else None)
        elif typed.isdecimal() and len(typed) < 10:
            self.request = replace(request, seed=int(typed))
        else:
            raise InputError(_("A variant is a whole number, from 0."))
