"""Make the variants of a class, and mark what it hands in."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from gettext import gettext as _
from pathlib import Path
from threading import Event
from typing import TypeVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.classroom import issue_variants, load_class, mark_class, read_roster
from lab.classroom.class_file import LARGEST_SEED
from lab.classroom.issuing import seed_advice
from lab.files.outputs import fresh_folder
from solver.errors import InputError
from solver.progress import Cancelled
from tui.classroom.dialogs import FolderChoice, edit_scheme
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.plain_text import plain
from tui.widgets.dialogs import FileChoice, Question
from tui.widgets.prompt import Prompt

Result = TypeVar("Result")


@dataclass(frozen=True)
class Settings:
    """`folder` is the class's: the variants go into it, and marking reads it."""

    folder: Path | None = None
    roster: Path | None = None
    seed: int = 1
    docx: bool = False
    form: str = "xlsx"
    submissions: Path | None = None


class ClassScreen(Page):
    DEFAULT_CSS = """
    ClassScreen #choices { width: 45%; max-width: 50; margin: 1 0 0 1; }
    ClassScreen #choices { text-wrap: nowrap; text-overflow: ellipsis; }
    ClassScreen #outcome-pane { scrollbar-size-vertical: 1; }
    """
    AUTO_FOCUS = "OptionList"
    BINDINGS = [Binding("escape", "back"), Binding(keys("o"), "open")]

    def __init__(self) -> None:
        super().__init__()
        self.settings, self.row, self.status = Settings(), 0, ""
        self.outcome: Callable[[], list[str]] = lambda: [self.help_text, "", seed_advice(self.settings.seed)]
        self.written: Path | None = None
        self.stop: Event | None = None

    @property
    def help_text(self) -> str:
        return _(
            "Choose a roster and make the variants: each student gets a folder, and you get the key. "
            "Later, put all that was handed in into one folder, and mark it. Enter changes a line, "
            "Tab moves to the results, and Esc stops the work."
        )

    def heading(self) -> str:
        return _("Prepare and mark a class")

    def hints(self) -> list[Hint]:
        if self.stop:
            return [Hint("Esc", _("Stop the work"), "screen.back")]
        opening = [Hint("O", _("Open the result"), "screen.open")] if self.written else []
        return [*opening, Hint("Esc", _("Back"), "screen.back")]

    def body(self) -> ComposeResult:
        with Horizontal():
            yield OptionList(id="choices", compact=True)
            with VerticalScroll(id="outcome-pane", classes="wide"):
                yield Words(id="outcome")
        yield Words(id="status")

    def fill(self) -> None:
        settings, options = self.settings, self.query_one(OptionList)

        def line(key: str, label: str, value: Path | str | None) -> Option:
            shown = value.name if isinstance(value, Path) else value or "…"
            return Option(Content(plain(f"{label}: {shown}")), id=key)

        def action(key: str, label: str) -> Option:
            return Option(Content.styled(f"> {label}", "bold"), id=key)

        rows = [
            line("roster", _("Roster"), settings.roster),
            line("seed", _("Seed of the variants"), str(settings.seed)),
            line("docx", _("Handouts"), "PDF, DOCX" if settings.docx else "PDF"),
            line("form", _("Answer forms"), settings.form.upper()),
            line("folder", _("Folder of the class"), settings.folder),
            action("make", _("Make the variants")),
            None,
            line("submissions", _("Submissions"), settings.submissions),
            Option(Content(_("Weights and tolerances…")), id="scheme"),
            action("mark", _("Mark the submissions")),
        ]
        options.set_options(rows)
        options.highlighted = self.row
        self.query_one("#outcome", Words).say("\n".join(self.outcome()))
        self.query_one("#status", Words).say(self.status)

    def action_back(self) -> None:
        if self.stop:
            self.stop.set()
        else:
            self.app.pop_screen()

    def action_open(self) -> None:
        if self.written:
            self.app.run_worker(partial(self.app.open_url, self.written.as_uri()), thread=True)

    @on(OptionList.OptionHighlighted, "#choices")
    def remember(self, event: OptionList.OptionHighlighted) -> None:
        self.row = event.option_list.highlighted or 0

    @on(OptionList.OptionSelected, "#choices")
    def choose(self, event: OptionList.OptionSelected) -> None:
        if self.stop is None:
            self.change(event.option.id or "")

    @work
    async def change(self, key: str) -> None:
        settings, self.status = self.settings, ""
        try:
            if key == "docx":
                self.settings = replace(settings, docx=not settings.docx)
            elif key == "form":
                self.settings = replace(settings, form="csv" if settings.form == "xlsx" else "xlsx")
            elif key == "seed":
                await self._ask_seed()
            elif key == "roster":
                await self._ask_roster()
            elif key in ("folder", "submissions"):
                await self._ask_folder(key)
            elif key == "make":
                await self._make()
            elif folder := settings.folder or await self._ask_folder("folder"):
                await (edit_scheme(self.app, load_class(folder)) if key == "scheme" else self._mark(folder))
        except InputError as error:
            await self.app.push_screen_wait(Question(self.heading(), str(error)))
        except Cancelled:
            self.status = _("Stopped at your request.")
        self.redraw()

    async def _ask_seed(self) -> None:
        seed = self.settings.seed
        typed = await self.app.push_screen_wait(Prompt(seed_advice(seed), str(seed)))
        if typed is None:
            return
        if not (typed.isdecimal() and len(typed) < len(str(LARGEST_SEED))):
            raise InputError(_("The seed is a whole number, such as the year."))
        self.settings = replace(self.settings, seed=int(typed))

    async def _ask_roster(self) -> Path | None:
        path = await self.app.push_screen_wait(FileChoice(_("Roster"), ".csv .txt .xlsx"))
        if path:
            roster = await asyncio.to_thread(read_roster, path)
            folder = self.settings.folder or fresh_folder("class", path.parent)
            self.settings = replace(self.settings, roster=path, folder=folder)
            names = [f"{i:>2}. {person.name}  {person.group}" for i, person in enumerate(roster.people, 1)]
            self.outcome = lambda: [
                seed_advice(self.settings.seed),
                "",
                _("Students: {count}").format(count=len(names)),
                *names,
                "",
                *roster.notes,
            ]
        return path

    async def _ask_folder(self, key: str) -> Path | None:
        heading = _("Folder of the class") if key == "folder" else _("Submissions")
        if (path := await self.app.push_screen_wait(FolderChoice(heading))) is None:
            return None
        if key == "submissions":
            self.settings = replace(self.settings, submissions=path.absolute())
        else:
            self.settings = replace(self.settings, folder=path.absolute())
        return path

    async def _make(self) -> None:
        roster = self.settings.roster or await self._ask_roster()
        settings = self.settings
        if roster and settings.folder:
            formats = ("docx",) if settings.docx else ()
            job = partial(issue_variants, roster, settings.seed, settings.folder, form=settings.form)
            issued = await self._in_thread(partial(job, formats=formats, in_parallel=True))
            self.outcome, self.written = lambda: [*issued.totals(), "", *issued.lines()], issued.folder.parent

    async def _mark(self, folder: Path) -> None:
        classroom = load_class(folder)
        if submissions := self.settings.submissions or await self._ask_folder("submissions"):
            marks = await self._in_thread(partial(mark_class, classroom, submissions, in_parallel=True))
            self.outcome, self.written = lambda: [*marks.totals(), "", *marks.lines()], marks.path

    async def _in_thread(self, job: Callable[..., Result]) -> Result:
        stop = self.stop = Event()
        app, loop = self.app, asyncio.get_running_loop()

        def progress(stage: str, done: int, total: int) -> None:
            if stop.is_set():
                raise Cancelled
            filled = 20 * done // max(total, 1)
            loop.call_soon_threadsafe(
                self._say, f"{'█' * filled}{'░' * (20 - filled)} {stage} {done}/{total}"
            )

        self.redraw()
        try:
            return await asyncio.to_thread(job, backend=getattr(app, "backend", "auto"), progress=progress)
        finally:
            stop.set()  # the thread must end too when the screen is closed under it
            self.stop, self.status = None, ""

    def _say(self, status: str) -> None:
        self.status = status
        for words in self.query("#status").results(Words):
            words.say(status)
