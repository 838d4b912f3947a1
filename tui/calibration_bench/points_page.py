"""A procedure's points: what to connect, the wait for a steady reading, and taking a point again."""

import asyncio
from functools import partial
from gettext import gettext as _

from rich.text import Text
from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import OptionList

from calibration import CalibrationError
from firmware_iface.errors import InstrumentError, SetupError
from lab.calibration_bench.guide import Guide, Look
from lab.calibration_bench.procedure_names import procedure_title
from lab.calibration_bench.typed import parse_repeats, question
from lab.calibration_bench.wording import display_text, look_text, point_text, scan_text, settling_chart
from lab.calibrations.wording import marked
from solver.errors import InputError
from solver.progress import Cancelled
from tui.calibration_bench.outcome_page import OutcomePage
from tui.keys import keys
from tui.page import Hint, Words
from tui.plain_text import plain
from tui.rig_setup.instrument_page import InstrumentPage
from tui.widgets.chart_view import ChartView
from tui.widgets.dialogs import Question
from tui.widgets.prompt import Prompt

BETWEEN_DRAWS = 0.2


class PointsPage(InstrumentPage):
    AUTO_FOCUS = "OptionList"
    DEFAULT_CSS = """
    PointsPage #preparation { padding: 0 1; margin-bottom: 1; max-height: 5; }
    PointsPage #panes { height: 1fr; }
    PointsPage OptionList { width: 36; margin: 0 1; scrollbar-size-vertical: 1; }
    PointsPage #now { width: 1fr; padding-right: 1; }
    PointsPage #instruction { text-style: bold; }
    PointsPage #values { max-height: 3; color: $text-muted; }
    PointsPage #status { color: $text-warning; }
    """
    BINDINGS = [
        Binding("escape", "back"),
        Binding("f5", "result"),
        Binding(keys("t"), "hurry"),
        Binding(keys("a"), "take_all"),
    ]

    def __init__(self, guide: Guide) -> None:
        super().__init__()
        self.guide, self.index = guide, next(iter(guide.pending), 0)
        self.busy, self.note = False, ""
        self.look: Look | None = None
        self._drawn: Look | None = None
        self._rows: list[str] = []

    @property
    def help_text(self) -> str:
        return _(
            "Do what the instruction says and press Enter: the point is taken once the reading is steady. "
            "To repeat a point, choose it and press Enter again. A linked supply is off between points. "
            "The raw data are kept in {path}"
        ).format(path=self.guide.journal.path)

    def heading(self) -> str:
        return marked(procedure_title(self.guide.request.procedure), self.guide.simulated)

    def hints(self) -> list[Hint]:
        if self.busy:
            return [
                Hint("T", _("Take it as it is"), "screen.hurry"),
                Hint("Esc", _("Stop waiting"), "screen.back"),
            ]
        again = self.index in self.guide.journal.points
        every = self.guide.virtual_bench and self.guide.pending
        return [
            Hint("Enter", _("Take it again") if again else _("Take the point"), "screen.take"),
            *([Hint("A", _("Take all the rest"), "screen.take_all")] if every else []),
            Hint("F5", _("See the result"), "screen.result"),
            Hint("Esc", _("Back"), "screen.back"),
        ]

    def body(self) -> ComposeResult:
        self._rows, self._drawn = [], None
        yield Words(id="preparation")
        with Horizontal(id="panes"):
            yield OptionList(compact=True)
            with Vertical(id="now"):
                yield Words(id="instruction")
                yield Words(id="values")
                yield ChartView()
        yield Words(id="status")

    def on_mount(self) -> None:
        self.set_interval(BETWEEN_DRAWS, lambda: self.redraw() if self.look is not self._drawn else None)

    def fill(self) -> None:
        plan, points, look = self.guide.plan, dict(self.guide.journal.points), self.look
        rows = [
            f"√ {step.title}\n   {point_text(plan, points[place])}" if place in points else f"· {step.title}"
            for place, step in enumerate(plan.steps)
        ]
        steps = self.query_one(OptionList)
        with steps.prevent(OptionList.OptionHighlighted):
            if rows != self._rows:
                self._rows = rows
                steps.set_options(Text(plain(row)) for row in rows)
            steps.highlighted = self.index
        self.query_one("#preparation", Words).say(plan.preparation)
        self.query_one("#instruction", Words).say(plan.steps[self.index].instruction)
        self.query_one("#values", Words).say(scan_text(plan, look) if look else "")
        if look is not self._drawn:
            self._drawn = look
            self.query_one(ChartView).show(settling_chart(plan, look) if look else None)
        self.query_one("#status", Words).say(look_text(look) if self.busy and look else self.note)

    def halt(self) -> None:
        self.guide.halt()

    def emergency_stop(self) -> str:
        return self.guide.emergency_stop()

    def disconnect(self) -> None:
        self.guide.close()

    @on(OptionList.OptionHighlighted)
    def _follow(self, event: OptionList.OptionHighlighted) -> None:
        if not self.busy and event.option_index != self.index:
            self.index, self.look = event.option_index, None
        self.redraw()

    @on(OptionList.OptionSelected)
    def action_take(self) -> None:
        self._begin([self.index])

    def action_take_all(self) -> None:
        if self.guide.virtual_bench:
            self._begin(self.guide.pending)

    def action_hurry(self) -> None:
        self.guide.hurry()

    def action_back(self) -> None:
        if self.busy:
            self.guide.halt()
        else:
            self.dismiss()

    @work
    async def action_result(self) -> None:
        if self.busy:
            return
        try:
            self.app.push_screen(OutcomePage(self.guide, await asyncio.to_thread(self.guide.result)))
        except (InputError, CalibrationError) as error:
            self.note = str(error)
        self.redraw()

    def _begin(self, steps: list[int]) -> None:
        if steps and not self.busy:
            self.busy, self.note = True, ""
            self.guide.halted.clear()
            self._take(steps)

    @work
    async def _take(self, steps: list[int]) -> None:
        guide, complete = self.guide, False
        try:
            try:
                for step in steps:
                    self.index, self.look = step, None
                    self.redraw()
                    await self.in_turn(partial(guide.measure, step, self._watch))
                    await self.in_turn(partial(guide.keep, await self._typed()))
            finally:
                if not self.released:
                    await self.in_turn(guide.drop)
            self.index, complete = next(iter(guide.pending), self.index), not guide.pending
            self.note = _("The point is kept.")
        except Cancelled:
            self.note = _("Stopped. The point was not taken.")
        except (InputError, SetupError) as error:
            self.note = str(error)
        except InstrumentError as error:
            self.app.push_screen(Question(_("Instrument fault"), str(error)))
        self.busy = False
        self.redraw()
        if complete:
            self.action_result()

    def _watch(self, look: Look) -> None:
        self.look = look

    async def _typed(self) -> dict[str, str]:
        plan, typed = self.guide.plan, {}
        for source in plan.typed:
            opening, text = display_text(self.guide), ""
            while source.key not in typed:
                asked = plain(f"{opening}\n{question(source, plan)}".strip())
                answer = await self.app.push_screen_wait(Prompt(asked, text))
                text = answer or ""
                if not text or self.guide.halted.is_set():
                    raise Cancelled
                try:
                    parse_repeats(text, source, plan)
                    typed[source.key] = text
                except InputError as error:
                    opening = "" if str(error) == question(source, plan) else str(error)
        return typed
