"""Step 3: choose the bench and the way of measuring, connect, and check the circuit."""

import asyncio
from functools import partial
from gettext import gettext as _
from itertools import pairwise

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Input, OptionList
from textual.widgets.option_list import Option

from lab.analogy.bench.rig import MODES, Mode, Rig, mode_name, role_name
from lab.analogy.bench.survey import circuit_labels
from lab.analogy.calibrated.warnings import use_lines
from lab.analogy.faults import FAULTS, fault_title
from lab.language import number
from lab.rigs.file import load_rig
from solver.errors import InputError
from tui.keys import keys
from tui.page import Hint, Words
from tui.practical.form_keys import TAB_KEYS
from tui.practical.run import Run
from tui.practical.stage_zero import confirm_zero
from tui.practical.step import RIG, NumberInput, Step
from tui.practical.typed_circuit import circuit_notes, is_slip
from tui.widgets.prompt import Prompt


class RigStep(Step):
    INDEX = RIG
    AUTO_FOCUS = "OptionList"
    BINDINGS = [
        Binding(keys("o"), "open", priority=True),
        Binding(keys("f"), "fault", priority=True),
        Binding(keys("s"), "seed", priority=True),
        Binding(keys("h"), "hidden_errors", priority=True),
        *TAB_KEYS,
    ]

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.real_rig = run.rig or Rig()
        self._typing = asyncio.Lock()

    @property
    def help_text(self) -> str:
        benches = _(
            "The virtual rig is a simulated sheet and instruments, for rehearsal. A real bench is described "
            "by a rig file (O); with only a handheld meter, choose typed values. The check switches the "
            "supply on and reads the electrodes. Type in what the rig cannot measure: the map needs both "
            "voltages, and the heat flow also needs the current and the sheet resistance."
        )
        faults = _("F gives the virtual rig a fault to find, and S another sheet of paper.")
        return " ".join([benches, faults, _("H gives its equipment errors that a calibration takes out.")])

    def hints(self) -> list[Hint]:
        return [
            Hint("O", _("Open a rig file"), "screen.open"),
            Hint("F", _("Fault"), "screen.fault"),
            Hint("S", _("Seed"), "screen.seed"),
            Hint("H", _("Hidden errors"), "screen.hidden_errors"),
            *super().hints(),
        ]

    def panels(self) -> ComposeResult:
        with Horizontal():
            with VerticalScroll(classes="side", can_focus=False):
                yield Words(_("Choose how to measure and press Enter."), classes="heading")
                yield OptionList(compact=True)
            with VerticalScroll(classes="wide", can_focus=False):
                yield Words(id="verdict", classes="heading")
                with Vertical(id="quantities"):
                    for name, label in circuit_labels().items():
                        yield Horizontal(Words(label), NumberInput(name, id=name), classes="row")
                yield Words(id="notes")
                yield Words(id="instruments")
                yield Words(id="virtual")
                yield Words(id="calibrations")

    def on_mount(self) -> None:
        self._list(self.run.rig is None, self.run.mode)

    async def rebuild(self) -> None:
        await super().rebuild()
        self._list(self.run.rig is None, self.run.mode)

    def _list(self, virtual: bool, mode: Mode) -> None:
        listing = self.query_one(OptionList)
        listing.set_options(
            [
                Option(_("Virtual rig"), disabled=True),
                *(Option(f"  {mode_name(each)}", id=f"virtual-{each}") for each in MODES),
                Option(_("Real bench"), disabled=True),
                *(Option(f"  {mode_name(each)}", id=f"real-{each}") for each in self.real_rig.modes),
                Option("  " + _("open a rig file…"), id="file"),
            ]
        )
        mode = mode if virtual or mode in self.real_rig.modes else self.real_rig.modes[0]
        listing.highlighted = listing.get_option_index(f"{'virtual' if virtual else 'real'}-{mode}")

    def fill(self) -> None:
        state, session = self.run.survey, self.run.session if self.run.checked else None
        self.query_one("#verdict", Words).say(self._verdict())
        self.query_one("#quantities").display = session is not None
        typed = {entry.quantity: entry.typed for entry in state.circuit} if state else {}
        for field in self.query(NumberInput):
            field.disabled = not typed.get(str(field.id), True)
            if field.disabled or not field.value:
                field.value = self._recorded(field)
        notes = self.query_one("#notes", Words)
        notes.say("\n".join(circuit_notes(self.run) if session else ()))
        notes.display = bool(notes.text)
        identities = session.identities if session else {}
        self.query_one("#instruments", Words).say(
            "\n".join(f"{role_name(role)}: {identity}" for role, identity in identities.items())
        )
        untouched = not (self.run.seed or self.run.faults or self.run.hidden)
        self.query_one("#virtual", Words).say(
            "" if self.run.rig and (session or untouched) else self._virtual_rig()
        )
        self.query_one("#calibrations", Words).say(
            "\n".join(use_lines(session.corrections.uses, bool(session.rig.text)) if session else ())
        )

    def _virtual_rig(self) -> str:
        fault = ", ".join(map(fault_title, self.run.faults)) or _("no fault")
        text = _("Virtual rig: seed {seed}, {fault}.").format(seed=self.run.seed, fault=fault)
        if self.run.hidden:
            text += " " + _("Its DAQ, probe and paper have hidden errors, until they are calibrated.")
        return text

    def _recorded(self, field: Input) -> str:
        value = self.run.survey.latest.get(str(field.id)) if self.run.survey else None
        return "" if value is None else number(value, ".5g")

    def _verdict(self) -> str:
        state = self.run.survey
        if state is None or (self.jobs and not self.run.checked):
            return _("Not connected.")
        if not self.run.checked:
            return _("Not connected. Points in the record: {count}. Enter connects again.").format(
                count=state.points_read
            )
        if state.electrodes is None:
            return _(
                "Switch the supply on and type the values, with Enter after each. The last two are optional."
            )
        if state.record.simulated:
            return _("The virtual rig is ready. Press N to measure.")
        return _("The rig is ready. Press N to measure.")

    @on(OptionList.OptionSelected)
    def connect(self, event: OptionList.OptionSelected) -> None:
        bench, dash, name = str(event.option.id).partition("-")
        if bench == "file":
            self.action_open()
            return
        if self.jobs:
            return
        rig, mode = None if bench == "virtual" else self.real_rig, next(m for m in MODES if m == name)
        if self.run.checked and (rig, mode) == (self.run.rig, self.run.mode):
            self.action_next()
            return
        backend = self.lab.backend

        async def job() -> None:
            await self.run.call(self.run.disconnect)
            await confirm_zero(self, rig, mode)
            await self.run.call(lambda: self.run.connect(rig, mode, backend))
            for field in self.query(NumberInput):
                field.value = ""
            self.redraw()
            if self.run.survey and self.run.survey.missing:
                self.query_one(f"#{self.run.survey.missing[0]}").focus()

        self.run.checked = False
        self.run.interrupted.clear()
        self.attempt(job)

    async def _keep_typed(self, with_focused: bool) -> bool:
        """Record every field that has been changed. At a slip, go to its field and say what is wrong."""
        session = self.run.session
        for field in self.query(NumberInput):
            finished = with_focused or field is not self.focused
            if session and finished and field.value.strip() and field.value != self._recorded(field):
                try:
                    slip = await is_slip(self, str(field.id), field.value)
                    take = partial(session.type_quantity, str(field.id), field.value, mends_slip=slip)
                    await self.run.call(take)
                except InputError as error:
                    field.focus()
                    self.say(error)
                    return False
                await self.run.call(self.run.take_stock)
                field.value = self._recorded(field)
        return True

    @on(Input.Submitted)
    def take_value(self, event: Input.Submitted) -> None:
        # The focus moves at once, or a quick typist's next digits would land in this field.
        self.focus_next()
        self.attempt(self._keep_in_turn)

    async def _keep_in_turn(self, *, going_on: bool = False) -> None:
        async with self._typing:
            if await self._keep_typed(going_on) and going_on:
                super().action_next()

    def action_next(self) -> None:
        if self.run.checked or not self.jobs:
            self.attempt(partial(self._keep_in_turn, going_on=True))

    def action_fault(self) -> None:
        """Each fault in turn, and then none."""
        turns: list[tuple[str, ...]] = [(), *((name,) for name in FAULTS)]
        following = dict(pairwise(turns))
        self._change_sheet(self.run.seed, following.get(self.run.faults, ()))

    def action_seed(self) -> None:
        def take(text: str | None) -> None:
            if text and text.isdecimal() and len(text) < 19:
                self._change_sheet(int(text), self.run.faults)
            elif text:
                self.say(_("A seed is a whole number, 0 or more."))

        self.app.push_screen(Prompt(_("The seed chooses the virtual sheet:"), str(self.run.seed)), take)

    def action_hidden_errors(self) -> None:
        if not self.jobs:
            self.run.hidden = () if self.run.hidden else ("all",)
            self._leave_record()

    def _change_sheet(self, seed: int, faults: tuple[str, ...]) -> None:
        run = self.run
        if self.jobs or (seed, faults) == (run.seed, run.faults):
            return
        run.seed, run.faults = seed, faults
        self._leave_record()

    def _leave_record(self) -> None:
        """The readings of another sheet stay in their record, and Enter begins a new one."""
        run = self.run
        if run.record and run.record.virtual:
            run.survey, run.checked = None, False
            self.attempt(partial(run.call, run.disconnect))
        self.redraw()

    def action_open(self) -> None:
        def take(rig: Rig) -> None:
            self.real_rig = rig
            self._list(False, rig.modes[0])

        self.open_file(_("Open a rig file"), load_rig, take)
