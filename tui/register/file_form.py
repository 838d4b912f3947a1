"""A form that names a file, and works on it when F5 is pressed."""

import asyncio
from abc import abstractmethod
from collections.abc import Callable
from gettext import gettext as _
from typing import Any

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Input

from calibration import CalibrationError
from solver.errors import InputError
from tui.page import Hint, Page, Words
from tui.register.common_fields import listed
from tui.register.form import Field, FormPage
from tui.widgets.dialogs import FileChoice


class FileForm(FormPage):
    """F3 fills the field "file", or adds to it if the form takes `SEVERAL`. A logger's file is the usual."""

    BINDINGS = [Binding("f3", "pick"), Binding("f5", "go")]
    SEVERAL = False

    @property
    @abstractmethod
    def help_text(self) -> str: ...

    @abstractmethod
    def lines(self) -> list[Field | str]: ...

    @abstractmethod
    def outcome(self, answers: dict[str, Any]) -> Callable[[], Page]:
        """Do the work, in a thread, and return what makes the page of its result."""

    def go_label(self) -> str:
        return self.heading()

    def working_text(self) -> str:
        return _("Reading the logger's file…")

    def file_choice(self) -> FileChoice:
        return FileChoice(_("Logger's file"), ".csv .txt .dat .xlsx")

    def hints(self) -> list[Hint]:
        return [
            Hint("F5", self.go_label(), "screen.go"),
            Hint("F3", _("Pick the file"), "screen.pick"),
            Hint("Esc", _("Back"), "screen.dismiss"),
        ]

    def body(self) -> ComposeResult:
        yield VerticalScroll(*self.rows(self.lines()), id="fields", can_focus=False)
        yield Words(self.help_text, id="status")

    @work(exclusive=True)
    async def action_pick(self) -> None:
        if path := await self.app.push_screen_wait(self.file_choice()):
            field = self.query_one("#file Input", Input)
            field.value = "; ".join([*(listed(field.value) if self.SEVERAL else ()), str(path)])

    @work(exclusive=True)
    async def action_go(self) -> None:
        try:
            answers = self.answers(self.lines())
            if not listed(answers.get("file", "")):
                raise InputError(self.help_text)
            answers["columns"] = listed(answers.get("columns", ""))
            self.report(self.working_text())
            page = await asyncio.to_thread(self.outcome, answers)
        except (InputError, CalibrationError) as error:
            self.report(str(error), fault=True)
            return
        self.report(self.help_text)
        self.app.push_screen(page())
