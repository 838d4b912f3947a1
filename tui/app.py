"""The Textual application: what holds on every screen. It imports nothing heavy, so it opens at once."""

from __future__ import annotations

import asyncio
import contextlib
import logging
import signal
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from rich.segment import Segment
from rich.text import Text
from textual import work
from textual.actions import ActionParseResult
from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.color import Color
from textual.dom import DOMNode
from textual.filter import LineFilter
from textual.screen import Screen
from textual.worker import WorkerFailed

from firmware_iface.errors import InstrumentError
from lab.language import current_language, set_language
from solver.backend_names import BACKENDS
from tui.failures import BAD_INPUT, INSTRUMENT_FAULT, OWN_FAULT, explained, own_fault
from tui.home import Home
from tui.page import Hint, common_hints
from tui.palette import Palette
from tui.plain_text import plain
from tui.saving import keep_drafts
from tui.widgets.dialogs import Help, Question

if TYPE_CHECKING:
    from tui.practical.run import Run


@runtime_checkable
class HoldsInstruments(Protocol):
    """The practical, or a screen with instruments of its own. The emergency key reaches them all."""

    def halt(self) -> None: ...

    def emergency_stop(self) -> str | None: ...

    def close(self) -> None: ...


class Notices(logging.Handler):
    """The solver's warnings, such as why the GPU is not used, would be lost behind the screen."""

    def __init__(self, app: App[None]) -> None:
        super().__init__(logging.WARNING)
        self.app = app

    def emit(self, record: logging.LogRecord) -> None:
        self.app.notify(record.getMessage(), severity="warning")


class NoEscapeCodes(LineFilter):
    """A name from a user's file can reach any widget, and Textual would pass its escape codes on."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            each if each.text.isprintable() else each._replace(text=plain(each.text)) for each in segments
        ]


class TeplolabApp(App[None]):
    """New records go into `folder`, by default the current directory."""

    TITLE = "teplolab"
    CSS_PATH = "app.tcss"
    BINDINGS = [
        Binding("f1", "help", priority=True),
        Binding("f2", "switch_language", priority=True),
        Binding("f9", "emergency_stop", priority=True),
        Binding("ctrl+q,ctrl+й", "quit", priority=True),
        Binding("ctrl+p,ctrl+з", "command_palette", priority=True),
    ]

    def __init__(self, backend: str = "auto", folder: Path | None = None) -> None:
        super().__init__()
        self.backend = backend
        self.folder = folder or Path.cwd()
        self.practical: Run | None = None
        self._leaving: Question | None = None
        self._notices = Notices(self)

    def on_mount(self) -> None:
        self.push_screen(Home())
        logging.getLogger("solver").addHandler(self._notices)
        # A closed terminal window must not leave the supply on. Windows has no such handlers.
        with contextlib.suppress(NotImplementedError, AttributeError, RuntimeError):
            for ending in (signal.SIGTERM, signal.SIGHUP):
                asyncio.get_running_loop().add_signal_handler(ending, self._terminate)

    def on_unmount(self) -> None:
        logging.getLogger("solver").removeHandler(self._notices)
        self._release_bench()

    def _terminate(self) -> None:
        self._release_bench()
        self._leave()

    def _holders(self) -> list[HoldsInstruments]:
        screens = [screen for screen in self.screen_stack if isinstance(screen, HoldsInstruments)]
        return [*screens, *([self.practical] if self.practical else [])]

    def _release_bench(self) -> None:
        holders, self.practical = self._holders(), None
        for holder in holders:
            try:
                holder.close()
            except InstrumentError as error:
                self.exit(return_code=INSTRUMENT_FAULT, message=Text(plain(str(error))))

    def _handle_exception(self, error: Exception) -> None:
        """Textual has no public hook here, and would end with a traceback and the supply still on."""
        cause = error.error if isinstance(error, WorkerFailed) else error
        message = explained(cause)
        if message and cause is not error:  # only a worker has ended, so the screens can go on
            self._refuse(message)
            return
        warnings = []
        for holder in self._holders():
            try:
                holder.halt()
                holder.emergency_stop()
            except Exception as failure:  # one holder's fault must not keep the others on
                warnings.append(f"{_('Switch the bench off by hand')}. {explained(failure) or ''}")
        first = not self._exit_renderables
        super()._handle_exception(error)
        self._return_code = BAD_INPUT if message else OWN_FAULT
        if first:
            self._exit_renderables[:] = [Text(plain("\n".join([message or own_fault(cause), *warnings])))]

    async def run_action(
        self,
        action: str | ActionParseResult,
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except Exception as error:
            if (message := explained(error)) is None:
                raise
            self._refuse(message)
            return True

    def _refuse(self, message: str) -> None:
        """Whatever failed may have been in charge of the bench."""
        if self._is_measuring():
            self.action_emergency_stop()
        self.tell(_("This cannot be done"), message)

    def _is_measuring(self) -> bool:
        return any(getattr(each, "measuring", False) for each in (self.practical, *self.screen_stack))

    def notify(self, message: str, **options: Any) -> None:
        """A notice may quote a user's name, so it is never markup."""
        options["markup"] = False
        super().notify(plain(message), **options)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), NoEscapeCodes()]

    def tell(self, heading: str, text: object) -> None:
        self.push_screen(Question(heading, str(text)))

    def action_emergency_stop(self) -> None:
        for holder in self._holders():
            holder.halt()
        self._stop_bench()

    @work(group="emergency")
    async def _stop_bench(self) -> None:
        stopped, failed = [], False
        for holder in self._holders():
            try:
                stopped.append(await asyncio.to_thread(holder.emergency_stop))
            except InstrumentError as error:
                failed = True
                self.tell(_("Switch the bench off by hand"), error)
        if not failed:
            message = "\n".join(filter(None, stopped)) or _("No instrument is connected.")
            self.notify(message, severity="warning")

    async def action_quit(self) -> None:
        if not self._is_measuring() or self.screen is self._leaving:
            self._leave()
            return
        self._leaving = Question(
            _("A measurement is under way"),
            _("Every reading so far is in the record. You can resume it from the home screen."),
            {"stay": _("Go on measuring"), "quit": _("Stop and quit")},
        )
        self.push_screen(self._leaving, lambda answer: self._leave() if answer == "quit" else None)

    def _leave(self) -> None:
        drafts = [draft for screen in self.screen_stack for draft in getattr(screen, "unsaved_files", ())]
        self.exit(message=Text(plain(keep_drafts(drafts, self.folder))) if drafts else None)

    def action_help_quit(self) -> None:
        self.notify(_("Ctrl+Q quits. F9 is the emergency stop."))

    def action_help(self) -> None:
        if isinstance(self.screen, Help):
            self.screen.dismiss(None)
            return
        nodes = (self.focused or self.screen).ancestors_with_self
        texts = [text for node in nodes if (text := getattr(node, "help_text", ""))]
        hints = [*_hints(self.screen), *common_hints()]
        listed = "\n".join(f"{hint.key:<7}{hint.label}" for hint in hints)
        emergency = _("F9 stops the stage and switches the supply off, on any screen.")
        self.push_screen(Help(_("Help"), "\n\n".join([*dict.fromkeys(texts), emergency, listed])))

    async def action_switch_language(self) -> None:
        set_language("en" if current_language() == "ru" else "ru")
        helping = isinstance(self.screen, Help)
        if helping or isinstance(self.screen, Palette):
            await self.pop_screen()
        self.clear_notifications()
        for screen in self.screen_stack:
            if rebuild := getattr(screen, "rebuild", None):
                await rebuild()
        if helping:
            self.call_after_refresh(self.action_help)

    def action_choose_backend(self) -> None:
        text = _(
            "What solves the fields. auto takes the fastest that this computer has; cpu uses all its cores; "
            "numpy needs no compilation. Now: {backend}."
        ).format(backend=self.backend)
        self.push_screen(Question(_("Solver back end"), text, {n: n for n in BACKENDS}), self._take_backend)

    def _take_backend(self, backend: str | None) -> None:
        self.backend = backend or self.backend

    def action_command_palette(self) -> None:
        if not isinstance(self.screen, Palette):
            self.push_screen(Palette(placeholder=_("Type the name of a command"), id="--command-palette"))

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        hints = [
            *_hints(screen),
            *(hint for hint in common_hints() if hint.action != "app.command_palette"),
            Hint("F9", _("EMERGENCY STOP"), "app.emergency_stop"),
            Hint("", _("Solver back end"), "app.choose_backend"),
        ]
        for hint in hints:
            yield SystemCommand(hint.label, hint.key, partial(self.run_action, hint.action))


def _hints(screen: Screen[object]) -> list[Hint]:
    return list(getattr(screen, "hints", list)())
