"""What the six steps share: the bar that shows the way, moving between them, and work that may fail."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, TypeVar, cast

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.style import Style
from textual.widgets import Input, Static

from firmware_iface.errors import InstrumentError
from lab.analogy.bench.typed_units import begins_unit
from solver.errors import InputError
from solver.progress import Cancelled
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.practical.run import Run
from tui.widgets.dialogs import FileChoice, Question

if TYPE_CHECKING:
    from tui.app import TeplolabApp

JOINT, MODEL, RIG, MEASURE, COMPARE, REPORT = range(6)
HOME = -1

T = TypeVar("T")


def step_names() -> list[str]:
    return [_("Joint"), _("Model"), _("Rig"), _("Measure"), _("Compare"), _("Report")]


class StepBar(Static):
    def __init__(self, current: int) -> None:
        parts = [
            Content.styled(f" {index + 1} {name} ", "bold reverse")
            if index == current
            else Content(f" {index + 1} {name} ").stylize(Style.from_meta({"@click": f"screen.go({index})"}))
            for index, name in enumerate(step_names())
        ]
        super().__init__(Content(">").join(parts))


class NumberInput(Input):
    """Leaves letters to the screen, so that its keys work while a number is being typed.

    Only the letters of the `quantity`'s unit, typed after the number, are kept.
    """

    def __init__(self, quantity: str, *, id: str) -> None:
        super().__init__(id=id, compact=True, max_length=24)
        self._quantity = quantity

    def check_consume_key(self, key: str, character: str | None) -> bool:
        if character is None or not character.isprintable():
            return False
        kept = self.value[: min(self.selection)]
        return not character.isalpha() or begins_unit(self._quantity, kept + character)


class Step(Page):
    INDEX: ClassVar[int]
    BINDINGS = [Binding(keys("n"), "next", priority=True), Binding("escape", "back")]

    def __init__(self, run: Run) -> None:
        super().__init__()
        self.run = run
        self.note = ""
        self.jobs = 0
        self._leaving = False

    @property
    def lab(self) -> TeplolabApp:
        return cast("TeplolabApp", self.app)

    def heading(self) -> str:
        name = self.run.joint_file.name if self.run.joint_file and self.INDEX > JOINT else ""
        virtual = self.INDEX > RIG and self.run.rig is None
        return " · ".join(filter(None, [_("virtual rig") if virtual else "", name]))

    def panels(self) -> ComposeResult:
        yield from ()

    def body(self) -> ComposeResult:
        yield StepBar(self.INDEX)
        yield from self.panels()
        yield Words(id="status")

    def hints(self) -> list[Hint]:
        back = Hint("Esc", _("Back"), "screen.back")
        if self.INDEX == REPORT:
            return [back]
        return [Hint("N", _("Next: {step}").format(step=step_names()[self.INDEX + 1]), "screen.next"), back]

    def on_mount(self) -> None:
        self.set_interval(0.2, self._show_status)

    def redraw(self) -> None:
        super().redraw()
        self._show_status()

    async def rebuild(self) -> None:
        self.note = ""
        await super().rebuild()

    def status(self) -> str:
        return self.note or (f"{self.run.stage or _('Working')}…" if self.jobs else "")

    def _show_status(self) -> None:
        for words in self.query("#status").results(Words):
            words.say(self.status())

    def say(self, note: object) -> None:
        self.note = str(note)
        self.redraw()

    def refuse(self, cause: object) -> None:
        self.lab.tell(_("This cannot be done"), cause)

    def open_file(self, heading: str, load: Callable[[Path], T], take: Callable[[T], None]) -> None:
        """Ask for a TOML file, `load` it in a thread, and `take` what it holds."""

        async def job(path: Path) -> None:
            take(await asyncio.to_thread(load, path))

        def chosen(path: Path | None) -> None:
            if path:
                self.attempt(partial(job, path))

        self.app.push_screen(FileChoice(heading, ".toml"), chosen)

    def attempt(self, job: Callable[[], Awaitable[object]]) -> None:
        """Run the job in a worker. A fault becomes a message, and the step stays usable."""

        async def guarded() -> None:
            try:
                await job()
            except Cancelled:
                pass
            except InstrumentError as error:
                self.run.halt()
                self.lab.tell(_("Instrument fault"), f"{error}\n\n{self.way_on()}")
                await self._let_go()
            except InputError as error:
                self.refuse(error)
            except MemoryError:
                self.refuse(_("There is not enough memory for this joint."))
            finally:
                self.jobs -= 1
                self.run.stage = ""
            self.redraw()

        # “The supply is off” must not stay on the screen while this job switches it on.
        self.app.clear_notifications()
        self.jobs += 1
        self.run_worker(guarded())
        self.say("")

    def way_on(self) -> str:
        return _("The readings so far are in the record. Put the fault right and try again.")

    async def _let_go(self) -> None:
        """A pulled cable leaves a dead connection, so the next attempt starts from a new one."""
        try:
            await self.run.call(self.run.disconnect)
        except InstrumentError as error:
            self.lab.tell(_("Switch the bench off by hand"), error)

    def obstacle(self, index: int) -> str:
        """What has to be done before that step makes sense."""
        state = self.run.survey
        if index > JOINT and self.run.joint_file is None:
            return _("Choose a joint first.")
        if index > MODEL and self.run.preparation is None:
            return _("The paper model is not ready.")
        if index > RIG and (state is None or state.electrodes is None):
            return _("The electrode voltages are not known yet. Check the rig, or type them in.")
        if index > MEASURE and state and not (state.traced or state.points_read):
            return _("There are no readings yet.")
        return ""

    def action_next(self) -> None:
        if self.INDEX < REPORT:
            self.action_go(self.INDEX + 1)

    def action_back(self) -> None:
        self.action_go(self.INDEX - 1)

    def action_go(self, index: int) -> None:
        if obstacle := self.obstacle(index):
            self.say(obstacle)
        elif index == REPORT and self.INDEX != REPORT and (question := self._unread_points()):
            self.app.push_screen(question, self._finish_or_measure)
        else:
            self._leave_for(index)

    def _unread_points(self) -> Question | None:
        """The last step marks the record finished. One who only traces isotherms leaves no grid half read."""
        state = self.run.survey
        if state is None or state.record.finished or not (state.pending and state.points_read):
            return None
        text = _("Only {read} of {total} points are read. The report would mark the work as finished.")
        return Question(
            _("Finish with points unread?"),
            text.format(read=state.points_read, total=len(state.record.points)),
            {"measure": _("Back to measuring"), "finish": _("Finish as it is")},
        )

    def _finish_or_measure(self, answer: str | None) -> None:
        index = {"finish": REPORT, "measure": MEASURE}.get(answer or "", self.INDEX)
        if index != self.INDEX:
            self._leave_for(index)

    def _leave_for(self, index: int) -> None:
        if not self._leaving:
            self._leaving = True
            self.run.interrupted.set()
            self.app.run_worker(self._go(index))

    async def _go(self, index: int) -> None:
        from tui.practical.course import STEPS  # it imports every step, and so this module

        # The bench is live only from its check to the end of measuring.
        if (self.INDEX, index) == (RIG, MEASURE):
            await self.run.call(self.run.take_stock)
        else:
            await self._let_go()
        while self.app.screen is not self:  # a message is open over the step
            await asyncio.sleep(0.1)
        self.run.measuring = False
        self.run.interrupted.clear()
        if index == HOME:
            self.app.pop_screen()
        else:
            self.app.switch_screen(STEPS[index](self.run))
