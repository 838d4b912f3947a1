"""A screen that holds a rig on trial: the user's jobs, and live values between them."""

from collections.abc import Callable, Iterator
from gettext import gettext as _

from firmware_iface.errors import InstrumentError, SetupError
from lab.analogy.bench.rig import Rig
from lab.analogy.bench.rig_trial import RigTrial, Value
from solver.errors import InputError
from solver.progress import Cancelled
from tui.rig_setup.instrument_page import InstrumentPage
from tui.widgets.dialogs import Question
from tui.widgets.prompt import Prompt

BETWEEN_LOOKS = 0.15


class TrialPage(InstrumentPage):
    def __init__(self) -> None:
        super().__init__()
        self.trial = RigTrial(Rig())
        self.live = self.jogging = False
        self.jobs = 0
        self.note = ""
        self._values: dict[int, Value] = {}
        self._looks: Iterator[tuple[int, Value]] = iter(())
        self._looking = False

    def on_mount(self) -> None:
        self.set_interval(BETWEEN_LOOKS, self._tick)

    def halt(self) -> None:
        self.trial.halt()
        self.live = self.jogging = False

    def emergency_stop(self) -> str:
        return self.trial.emergency_stop()

    def disconnect(self) -> None:
        self.trial.disconnect()

    def action_live(self) -> None:
        if self.live:
            self.live = False
            self._do(lambda: self._change(self.trial.rig))
        else:
            self._go_live(self.trial.connect)

    def action_power(self) -> None:
        self._go_live(self.trial.switch)

    def _go_live(self, first: Callable[[], object]) -> None:
        """A supply that is on is always watched, so that a short is seen."""

        def job() -> str:
            first()
            self._values, self._looks = {}, iter(())
            self.live = not self.trial.halted.is_set()
            return ""

        self._do(job)

    def _do(self, job: Callable[[], str | None], then: Callable[[], object] | None = None) -> None:
        """Run what the user asked for on the instruments' thread. The job returns the status line."""
        # Not while earlier jobs wait their turn: a stop must hold for those.
        if not self.jobs:
            self.trial.halted.clear()
        self.jobs += 1

        async def work() -> None:
            try:
                done = await self._attempt(job)
            finally:
                self.jobs -= 1
            await self._warn_if_astray()
            if done and then:
                then()
            self.redraw()

        self.run_worker(work())

    async def _attempt(self, job: Callable[[], str | None]) -> bool:
        if self.released:
            return False
        try:
            note = await self.in_turn(job)
        except Cancelled:
            self.live = False
        except (InputError, SetupError) as error:
            self.note, self.live = str(error), self.live and self.trial.bench is not None
        except InstrumentError as error:
            self.note, self.live, self.jogging = "", False, False
            self.app.push_screen(Question(_("Instrument fault"), str(error)))
        else:
            self.note = self.note if note is None else note
            return True
        return False

    async def _warn_if_astray(self) -> None:
        """A window, which goes when it has been read: a timed notice would lie over the next forms."""
        if self.trial.left_astray and not self.released:
            self.trial.left_astray = False
            text = _(
                "The carriage has not gone back to its zero. Raise the probe and bring it there by hand "
                "before you connect again, or the sheet's registration will be wrong."
            )
            await self.app.push_screen_wait(Question(self.heading(), text))

    def _tick(self) -> None:
        async def work() -> None:
            await self._attempt(self._look)
            self._looking = False
            await self._warn_if_astray()

        if self.live and not (self._looking or self.jobs):
            self._looking = True
            self.run_worker(work())
        self.redraw()

    def _look(self) -> None:
        for _value in range(4):
            if not self.live or self.jobs:
                return
            if looked := next(self._looks, None):
                self._values.update([looked])
            else:
                self._looks = enumerate(self.trial.look())

    def _ask(self, question: str, proposal: str, take: Callable[[str], object]) -> None:
        def answered(text: str | None) -> None:
            if text:
                take(text)

        self.app.push_screen(Prompt(question, proposal), answered)

    def _change(self, rig: Rig) -> str:
        self.live = self.jogging = False
        self.trial.change(rig)
        self._values, self._looks = {}, iter(())
        return ""

    def _confirm(self, text: str, label: str, go_on: Callable[[], object]) -> None:
        def take(answer: str | None) -> None:
            if answer == "yes":
                go_on()

        self.app.push_screen(Question(self.heading(), text, {"no": _("Cancel"), "yes": label}), take)
