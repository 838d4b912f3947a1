"""Step 4: take the readings, and watch the map fill in."""

from collections.abc import Callable
from gettext import gettext as _

import numpy as np
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Input

from lab.analogy.bench.survey import PROBE
from lab.language import number
from lab.records.practical import Position
from lab.table_file import typed_number
from solver.errors import InputError
from tui.keys import ARROWS, keys
from tui.page import Hint, Words
from tui.practical import guidance
from tui.practical.probing import Probing
from tui.practical.run import Run
from tui.practical.stage_zero import confirm_zero
from tui.practical.step import MEASURE, NumberInput, Step
from tui.widgets.field_view import FieldView
from tui.widgets.prompt import Prompt

# The share of the picture within which the virtual probe lands on its target: about one character cell.
REACH = 0.045
LETTERS = {
    "p": "pause",
    "s": "stop",
    "r": "again",
    "u": "undo",
    "t": "trace",
    "g": "to_target",
    "v": "layer",
    "b": "to_best",
    "j": "to_number",
}


class MeasureStep(Step):
    INDEX = MEASURE
    AUTO_FOCUS = "#entry, FieldView"
    # With priority, so that the map answers while the entry field has the focus.
    BINDINGS = [
        *(Binding(keys(letter), action, priority=True) for letter, action in LETTERS.items()),
        *(Binding(key, f"move({x}, {y})", priority=True) for key, (x, y) in ARROWS.items()),
        *(
            Binding(f"shift+{key}", f"move({x / 5}, {y / 5})", priority=True)
            for key, (x, y) in ARROWS.items()
        ),
    ]

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        assert run.preparation is not None
        self.preparation = run.preparation
        self.probing = Probing(run, run.preparation)
        self._drawn: tuple[object, ...] = ()

    @property
    def help_text(self) -> str:
        view = self.query_one(FieldView)
        return guidance.help_text(self.probing) + ("" if view.has_focus else f"\n\n{view.help_text}")

    def way_on(self) -> str:
        return _("The readings so far are in the record. Put the fault right, then press P to go on.")

    def hints(self) -> list[Hint]:
        probing = self.probing
        hints = [
            Hint("P", _("Pause") if probing.active else _("Resume"), "screen.pause"),
            Hint("S", _("Stop"), "screen.stop"),
            Hint("R", _("Measure again"), "screen.again"),
            Hint("U", _("Undo"), "screen.undo"),
            Hint("J", _("To №"), "screen.to_number"),
        ]
        if probing.automatic and probing.target is None:
            hints = hints[2:]
        if not probing.automatic:
            hints.append(Hint("T", _("Isotherm") if probing.isotherm is None else _("Grid"), "screen.trace"))
            if probing.isotherm is None:
                hints.append(Hint("G", _("To the point"), "screen.to_target"))
        return hints + super().hints()

    def panels(self) -> ComposeResult:
        with Horizontal():
            with VerticalScroll(classes="side", can_focus=False):
                yield Words(id="count")
                yield Words(id="task", classes="heading")
                yield Words(id="advice", classes="tight")
                yield Words(id="live")
                yield NumberInput(PROBE, id="entry")
                yield Words(id="last")
                yield Words(id="near")
                yield Words(id="telling")
            yield FieldView()

    def on_mount(self) -> None:
        self.set_interval(0.15, self.redraw)
        if self.run.checked and (self.probing.target is not None or not self.probing.automatic):
            self.action_pause()

    async def rebuild(self) -> None:
        old, typed = self.query_one(FieldView), self.query_one(NumberInput).value
        await super().rebuild()
        view = self.query_one(FieldView)
        view.layer_shown, view.cursor, self.query_one(NumberInput).value = old.layer_shown, old.cursor, typed

    def status(self) -> str:
        return self.note if self.run.checked else super().status()

    def fill(self) -> None:
        probing, view, entry = self.probing, self.query_one(FieldView), self.query_one(NumberInput)
        self.run.measuring = probing.under_way
        for name, text in guidance.panel(probing).items():
            self.query_one(f"#{name}", Words).say(text)
        typing = probing.isotherm is not None or self.run.mode == "typed"
        if entry.display != typing:
            entry.display, entry.disabled = typing, not typing
            (entry if typing else view).focus()
        drawn = (view, probing.survey, probing.target if probing.isotherm is None else None)
        if drawn != self._drawn:
            self._drawn = drawn
            view.show(self.run.picture(drawn[2]))
            self.query_one("#telling", Words).say(guidance.telling_line(probing))
        self.query_one("#near", Words).say(guidance.near_line(probing, self._cursor))

    @property
    def _cursor(self) -> Position:
        x, y = self.query_one(FieldView).cursor
        return x / self.preparation.model.length_scale, y / self.preparation.model.length_scale

    @on(FieldView.CursorMoved)
    def move_probe(self) -> None:
        left, bottom, right, top = self.preparation.model.body.bounds
        size = max(right - left, top - bottom) / self.query_one(FieldView).magnification
        self.probing.move_hand(self._cursor, REACH * size)
        self.query_one(NumberInput).focus()

    def action_move(self, right: float, up: float) -> None:
        self.query_one(FieldView).action_move(right, up)

    def action_layer(self) -> None:
        self.query_one(FieldView).action_next_layer()

    def action_to_target(self) -> None:
        if self.probing.target is not None:
            self._put_cursor(self.probing.target)

    def _put_cursor(self, point: int) -> None:
        at = self.probing.survey.record.points[point]
        self.query_one(FieldView).cursor = tuple(np.multiply(at, self.preparation.model.length_scale))
        self.move_probe()

    def action_to_number(self) -> None:
        total = len(self.probing.survey.record.points)
        question = _("Which point? Give its number, from 1 to {total}.").format(total=total)

        def take(text: str | None) -> None:
            if text is None:
                return
            digits = text.lstrip("№# ")
            if digits.isdecimal() and len(digits) < 10 and 1 <= int(digits) <= total:
                self._put_cursor(int(digits) - 1)
                self.say(_("The cursor is on point {index}. R measures it again.").format(index=int(digits)))
            else:
                self.say(question)

        self.app.push_screen(Prompt(question, ""), take)

    def action_to_best(self) -> None:
        if (point := self.probing.most_telling()) is not None:
            self._aim_at(point)

    def _aim_at(self, point: int) -> None:
        self.probing.target, self.probing.isotherm = point, None
        self.action_to_target()

    def action_pause(self) -> None:
        if self.probing.active:
            self.run.interrupted.set()
        else:
            self.run.interrupted.clear()
            self.probing.active = True
            self.attempt(lambda: self.probing.work(self._confirm_zero))

    async def _confirm_zero(self) -> None:
        await confirm_zero(self, self.run.rig, self.run.mode)

    def action_stop(self) -> None:
        self.run.interrupted.set()
        self.attempt(lambda: self.run.call(self.run.disconnect))

    def action_again(self) -> None:
        point = self.probing.nearest(self._cursor)

        async def read() -> None:
            await self._confirm_zero()
            await self.run.call(lambda: self.probing.read_again(point))

        if not self.probing.automatic:
            self._aim_at(point)
        elif self.probing.active:
            self.say(_("Pause the scan first, with P."))
        else:
            self.run.interrupted.clear()
            self.attempt(read)

    def action_undo(self) -> None:
        async def job() -> None:
            undone = await self.run.call(self.probing.undo)
            self.say(_("The last reading is struck out.") if undone else _("There are no readings yet."))

        if self.probing.automatic and self.probing.active:
            self.say(_("Pause the scan first, with P."))
        else:
            self.attempt(job)

    def action_trace(self) -> None:
        joint = self.preparation.joint_file.joint
        low, high = (joint.environments[name].temperature for name in (joint.coldest, joint.warmest))
        question = _("Which isotherm? Give a temperature between {low} and {high} °C.").format(
            low=number(low, "g"), high=number(high, "g")
        )

        def take(text: str | None) -> None:
            try:
                temperature = typed_number(text) if text else None
            except InputError as error:
                self.say(error)
                return
            fits = temperature is None or low < temperature < high
            self.probing.isotherm = temperature if fits else None
            self.say("" if fits else question)

        if self.probing.isotherm is not None:
            take(None)
        elif not self.probing.automatic:
            self.app.push_screen(Prompt(question, number((low + high) / 2, ".0f")), take)

    @on(Input.Submitted)
    def take_entry(self, event: Input.Submitted) -> None:
        text, cursor = event.value, self._cursor
        if not self.probing.active:
            self.say(_("Measuring is paused. Press P to go on."))
            return
        event.input.clear()
        if self.probing.isotherm is None:
            self._enter(lambda: self.probing.type_volts(text))
        else:
            self._enter(lambda: self.probing.trace(cursor, text))

    def _enter(self, entry: Callable[[], None]) -> None:
        """A slip is told in the status line, where it does not interrupt the typing."""

        async def job() -> None:
            try:
                await self.run.call(entry)
            except InputError as error:
                self.app.bell()
                self.say(error)

        self.attempt(job)
