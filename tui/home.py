"""The first screen: the tasks, and the recent records."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from gettext import gettext as _
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, cast

from textual import on, work
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from lab.records.wall import is_wall_record
from tui.page import Hint, Page, Words
from tui.plain_text import plain
from tui.recent import Recent, RecentWall, recent_records
from tui.widgets.dialogs import FileChoice

if TYPE_CHECKING:
    from tui.app import TeplolabApp


# Loaded when asked for, since they need NumPy.
SCREENS = {
    "transient": ("tui.transient.screen", "TransientScreen"),
    "layers": ("tui.layers.screen", "LayerEditor"),
    "calculations": ("tui.calculations.screen", "CalculationsScreen"),
    "catalogue": ("tui.layers.catalogue_screen", "CatalogueScreen"),
    "log": ("tui.wall.log_screen", "LogScreen"),
    "insitu": ("tui.wall.analysis_screen", "AnalysisScreen"),
    "rapid": ("tui.wall.rapid_screen", "RapidScreen"),
    "procedures": ("tui.calibration_bench.screen", "ProceduresScreen"),
    "register": ("tui.register.screen", "RegisterScreen"),
    "class": ("tui.classroom.screen", "ClassScreen"),
    "rig": ("tui.rig_setup.screen", "RigSetup"),
}


def _tasks() -> dict[str, tuple[str, str]]:
    """Each task's action, with its name and its description."""
    return {
        "practical": (
            _("Do the analogy practical"),
            _("Measure a paper model of a joint and compare it with the computed field."),
        ),
        "solve": (_("Solve a joint"), _("Edit a joint and see its temperatures and heat flow.")),
        "open_screen('transient')": (
            _("Follow a wall through time"),
            _("Warming, cooling and freezing of a wall or a joint."),
        ),
        "open_screen('layers')": (
            _("Check a wall against the norms"),
            _("Edit the layers of a wall, roof or floor, and see the verdicts and plots as you type."),
        ),
        "open_screen('calculations')": (
            _("Normative calculations"),
            _("Rooms, buildings, climate and moisture, with the working shown."),
        ),
        "open_screen('catalogue')": (
            _("Materials and cities"),
            _("Search the catalogues, and see where each figure comes from."),
        ),
        "open_screen('log')": (
            _("Log a real wall"),
            _("Record heat flux and temperatures, on a rig or on the virtual wall."),
        ),
        "open_screen('insitu')": (
            _("Analyse a wall's log"),
            _("The resistance from a record or a logger's file, and whether to trust it."),
        ),
        "open_screen('rapid')": (
            _("Rapid test of a wall"),
            _("The resistance from a few hours of outer-surface temperatures."),
        ),
        "open_screen('procedures')": (
            _("Calibrate"),
            _("Guided procedures for channels, thermometers, flux plates, the probe and the paper."),
        ),
        "open_screen('register')": (
            _("Register of calibrations"),
            _("History, drift, due dates and certificates."),
        ),
        "open_screen('class')": (
            _("Prepare and mark a class"),
            _("Variants, handouts and templates from a roster; marks from a folder of submissions."),
        ),
        "open_screen('rig')": (
            _("Set up a rig"),
            _("Identify the instruments, try them and save a rig file."),
        ),
        "open_record": (_("Open a record…"), _("Resume a measurement, or make its report again.")),
        "app.choose_backend": (_("Solver back end"), _("Choose what solves the fields.")),
    }


class Home(Page):
    AUTO_FOCUS = "#tasks"

    def __init__(self) -> None:
        super().__init__()
        self.recent: list[Recent | RecentWall] = []

    @property
    def help_text(self) -> str:
        return _(
            "Choose a task with the arrows and Enter, or with the mouse. Tab goes to the recent records. "
            "The practical needs no equipment: its virtual rig lets you rehearse at home."
        )

    def heading(self) -> str:
        return _("Building physics lab")

    def hints(self) -> list[Hint]:
        return [Hint("Tab", _("Tasks / records"), "app.focus_next")]

    def body(self) -> ComposeResult:
        options = [Option(Content(name), id=action) for action, (name, about) in _tasks().items()]
        with Vertical(id="menu"):
            yield OptionList(*options, id="tasks", compact=True)
            yield Words(id="about")
            yield Words(_("Recent records"), classes="heading")
            yield OptionList(id="recent", compact=True)
            yield Words(id="status")

    def fill(self) -> None:
        listing = self.query_one("#recent", OptionList)
        labels = [Content(plain(recent.label)) for recent in self.recent]
        listing.set_options(labels or [Option(_("None yet."), disabled=True)])
        listing.can_focus = bool(labels)

    def on_descendant_focus(self) -> None:
        for listing in self.query(OptionList):
            listing.highlighted = (listing.highlighted or 0) if listing.has_focus else None

    @work(exclusive=True, group="recent")
    async def on_screen_resume(self) -> None:
        self.recent = await asyncio.to_thread(recent_records, cast("TeplolabApp", self.app).folder)
        self.redraw()

    @on(OptionList.OptionHighlighted, "#tasks")
    def describe_task(self, event: OptionList.OptionHighlighted) -> None:
        self.query_one("#about", Words).say(_tasks()[str(event.option.id)][1])

    @on(OptionList.OptionSelected, "#tasks")
    async def start_task(self, event: OptionList.OptionSelected) -> None:
        await self.app.run_action(str(event.option.id), self)

    @on(OptionList.OptionSelected, "#recent")
    def open_recent(self, event: OptionList.OptionSelected) -> None:
        self._enter(record=self.recent[event.option_index].path)

    def action_practical(self) -> None:
        self._enter()

    def action_solve(self) -> None:
        self._enter(only_solve=True)

    def action_open_screen(self, name: str) -> None:
        self._open_screen(*SCREENS[name])

    @work(exclusive=True, group="enter")
    async def _open_screen(self, module: str, screen: str) -> None:
        with self._loading():
            self.app.push_screen(getattr(await asyncio.to_thread(import_module, module), screen)())

    def action_open_record(self) -> None:
        def take(path: Path | None) -> None:
            if path:
                self._enter(record=path)

        self.app.push_screen(FileChoice(_("Open a record…"), ".sqlite"), take)

    @work(exclusive=True, group="enter")
    async def _enter(self, *, record: Path | None = None, only_solve: bool = False) -> None:
        with self._loading():
            if record is not None and await asyncio.to_thread(is_wall_record, record):
                live = await asyncio.to_thread(import_module, "tui.wall.log_live")
                self.app.push_screen(live.LiveScreen(record))
                return
            # NumPy, SciPy and shapely take a second or more to load.
            await asyncio.to_thread(import_module, "tui.practical.course")
            from tui.practical.course import enter

            await enter(cast("TeplolabApp", self.app), record, only_solve)

    @contextmanager
    def _loading(self) -> Iterator[None]:
        self.query_one("#status", Words).say(_("Loading…"))
        try:
            yield
        finally:
            for status in self.query("#status").results(Words):
                status.say("")
