"""The rig screen: find the instruments, watch them, register the sheet and save the rig file."""

import asyncio
import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from gettext import gettext as _
from pathlib import Path

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from firmware_iface import ports
from firmware_iface.errors import InstrumentError, SetupError
from firmware_iface.roles import is_virtual
from lab.analogy.measuring import parse_number
from lab.analogy.rig import Rig
from lab.analogy.rig_trial import RigTrial, Value
from lab.language import number
from lab.output_files import write_atomically
from lab.record import Position
from lab.rig_edits import role_of, with_instrument, with_settings
from lab.rig_file import load_rig, rig_names
from solver.errors import InputError
from solver.progress import Cancelled
from tui.cli.printing import plain
from tui.dialogs import Question
from tui.keys import keys
from tui.page import Hint, Page, Words
from tui.prompt import Prompt
from tui.rig_setup import panels

STEPS = (0.01, 0.001, 0.0001, 0.05)
BETWEEN_LOOKS = 0.15
ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, 1), "down": (0, -1)}
LETTERS = {
    **{"a": "address", "r": "list_ports", "o": "open", "e": "edit", "s": "save", "l": "live", "p": "power"},
    **{"j": "jogging", "d": "step", "m": "mark", "c": "clear_marks"},
}


class RigSetup(Page):
    """The application's emergency stop calls `halt`, and then `emergency_stop` in a thread."""

    AUTO_FOCUS = "OptionList"
    DEFAULT_CSS = """
    RigSetup .side { width: 38%; min-width: 28; }
    RigSetup #stage { margin-bottom: 1; }
    RigSetup #status { color: $text-warning; }
    """
    BINDINGS = [
        Binding("escape", "leave"),
        *(Binding(keys(letter), action) for letter, action in LETTERS.items()),
        *(Binding(key, f"jog({x}, {y})", priority=True) for key, (x, y) in ARROWS.items()),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.trial = RigTrial(Rig())
        self.path: Path | None = None
        self.live = self.jogging = False
        self.jobs = 0
        self.note = ""
        self._saved = ""
        self._step = 0
        self._ports: list[ports.LocalPort] = []
        self._values: dict[int, Value] = {}
        self._looks: Iterator[tuple[int, Value]] = iter(())
        self._looking = self._released = False
        # One thread, so that calls reach the instruments one at a time and in the order asked.
        self._lane = ThreadPoolExecutor(1, "rig")

    @property
    def help_text(self) -> str:
        return _(
            "Enter asks what is on the chosen port and puts it in the rig; A does so for a typed address. "
            "The network is never searched. To register the sheet, press J, bring the probe onto a corner "
            "of the model with the arrows, press M and type that corner's coordinates. Two marks give the "
            "shift and the turn; a third also finds a mirrored axis."
        )

    def heading(self) -> str:
        return _("Set up a rig")

    def hints(self) -> list[Hint]:
        rig = self.trial.rig
        labels = {"a": _("Address"), "r": _("Ports"), "o": _("Open"), "e": _("Setting"), "s": _("Save")}
        if self.jogging:
            labels = {"d": _("Step"), "m": _("Mark"), "c": _("Clear marks"), "s": _("Save")}
        labels["l"] = _("Disconnect") if self.live else _("Live values")
        if rig.supply:
            labels["p"] = _("Supply")
        if rig.stage:
            labels["j"] = _("End jogging") if self.jogging else _("Jog")
        hints = [Hint(key.upper(), label, f"screen.{LETTERS[key]}") for key, label in labels.items()]
        return [*hints, Hint("Esc", _("Back"), "screen.leave")]

    def body(self) -> ComposeResult:
        with Horizontal():
            with VerticalScroll(classes="side", can_focus=False):
                yield Words(_("Ports: Enter identifies"), classes="heading")
                yield OptionList(*self._options(), compact=True)
            with VerticalScroll(classes="wide"):
                yield Words(id="file", classes="heading")
                yield Words(id="instruments")
                yield Words(id="stage")
                yield Words(id="state", classes="heading")
                yield Words(id="values")
        yield Words(id="status")

    def fill(self) -> None:
        trial, unsaved = self.trial, " *" if self.trial.rig.text != self._saved else ""
        for name, text in {
            "file": (self.path.name if self.path else _("New rig file")) + unsaved,
            "instruments": panels.instruments(trial.rig),
            "stage": panels.stage(trial, STEPS[self._step]),
            "state": panels.live_heading(trial),
            "values": panels.values(list(self._values.values()) if self.live and trial.bench else ()),
            "status": self.note,
        }.items():
            self.query_one(f"#{name}", Words).say(text)
        listing = self.query_one(OptionList)
        listing.highlighted = listing.highlighted or 0

    def on_mount(self) -> None:
        self.set_interval(BETWEEN_LOOKS, self._tick)
        self.action_list_ports()

    def on_unmount(self) -> None:
        try:
            self.close()
        except InstrumentError as error:
            self.app.exit(return_code=3, message=str(error))

    def halt(self) -> None:
        self.trial.halt()
        self.live = self.jogging = False

    def emergency_stop(self) -> str:
        return self.trial.emergency_stop()

    def close(self) -> None:
        self.halt()
        self._released = True
        self._lane.shutdown(cancel_futures=True)
        self.trial.disconnect()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.jogging or action != "jog"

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
            if done and then:
                then()
            self.redraw()

        self.run_worker(work())

    async def _attempt(self, job: Callable[[], str | None]) -> bool:
        if self._released:
            return False
        try:
            note = await asyncio.wrap_future(self._lane.submit(job))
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

    def _tick(self) -> None:
        async def work() -> None:
            await self._attempt(self._look)
            self._looking = False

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

    def _options(self) -> list[Option]:
        listed = [Option(Content(plain(f"{port.address} {port.description}"))) for port in self._ports]
        return [*listed, Option(_("type an address…"))]

    def action_list_ports(self) -> None:
        found: list[ports.LocalPort] = []

        def job() -> str:
            found.extend(ports.local_ports())
            return "" if found else _("No serial port is found. Plug the instrument in and press R.")

        def show() -> None:
            self._ports = found
            for listing in self.query(OptionList):
                listing.set_options(self._options())

        self._do(job, show)

    @on(OptionList.OptionSelected)
    def pick(self, event: OptionList.OptionSelected) -> None:
        if event.option_index < len(self._ports):
            self._identify(self._ports[event.option_index].address)
        else:
            self.action_address()

    def action_address(self) -> None:
        self._ask(_("A serial port or a VISA resource:"), "", self._identify)

    def _identify(self, address: str) -> None:
        answer: list[str] = []

        def job() -> str:
            self._change(self.trial.rig)  # the port may be one that the trial holds
            found = ports.identify(address)
            if found is None:
                raise InputError(
                    _(
                        "Nothing known answers at {address}. Check its power, cable and serial settings."
                    ).format(address=address)
                )
            answer.append(found[0])
            return (
                _("{identity} (virtual rig)").format(identity=found[1]) if is_virtual(found[1]) else found[1]
            )

        def add(travel: str = "") -> None:
            def adding() -> None:
                reach = _millimetres(travel) if travel else None
                self._change(with_instrument(self.trial.rig, answer[0], address, reach))

            if role_of(answer[0]) == "stage" and not (travel or self.trial.rig.stage):
                self._ask(_("How far can the stage travel from its zero? Type x and y in mm."), "", add)
            else:
                self._do(adding)

        self.note = _("Asking {address}…").format(address=address)
        self._do(job, add)

    def action_open(self) -> None:
        def load(name: str) -> str:
            path = _path(name)
            self._change(load_rig(path))
            self.path, self._saved = path.absolute() if path.is_file() else None, self.trial.rig.text
            return ""

        question = _("A rig file, or one of: {names}.").format(names=", ".join(rig_names()))
        self._unless_unsaved(lambda: self._ask(question, "", lambda name: self._do(lambda: load(name))))

    def action_edit(self) -> None:
        def change(line: str) -> str:
            # The prompt takes a closing quote for one around a pasted path.
            return self._change(with_settings(self.trial.rig, line + '"' * (line.count('"') % 2)))

        question = _("Write it as table.key = value, such as channels.hot = 102.")
        self._ask(question, "", lambda line: self._do(lambda: change(line)))

    def action_save(self) -> None:
        def write(path: Path) -> str:
            self.path, self._saved = write_atomically(path, self.trial.rig.text), self.trial.rig.text
            return _("Saved to {path}.").format(path=self.path)

        def save(name: str) -> None:
            path = _path(name).absolute()
            if os.path.exists(path) and path != self.path:
                text = _("{path} exists. Replace it?").format(path=path)
                self._confirm(text, _("Replace"), lambda: self._do(lambda: write(path)))
            else:
                self._do(lambda: write(path))

        self._ask(_("Save the rig file as:"), str(self.path or "rig.toml"), save)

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

    def action_jogging(self) -> None:
        self.jogging = not self.jogging and self.trial.rig.stage is not None
        self.note = _("The arrows move the stage.") if self.jogging else ""
        if self.jogging:
            self._do(lambda: None if self.trial.connect() else None)

    def action_jog(self, right: int, up: int) -> None:
        step = STEPS[self._step]

        def job() -> str:
            self.trial.jog(right * step, up * step)
            return ""

        # A held key must not store up moves that go on after it is let go.
        if not self.jobs:
            self._do(job)

    def action_step(self) -> None:
        self._step = (self._step + 1) % len(STEPS)

    def action_mark(self) -> None:
        def mark(text: str) -> str:
            found = self.trial.mark(_millimetres(text))
            if found is None:
                return _("Now bring the probe onto a second mark, far from the first.")
            misfit = number(found.misfit(self.trial.marks) * 1000, ".2f")
            return _("The sheet is registered to {misfit} mm. S saves it.").format(misfit=misfit)

        question = _("Which point of the model is the probe on? Type x and y in mm.")
        self._ask(question, "", lambda text: self._do(lambda: mark(text)))

    def action_clear_marks(self) -> None:
        self.trial.marks = ()

    def action_leave(self) -> None:
        self._unless_unsaved(lambda: self._do(lambda: self._change(self.trial.rig), self._pop))

    def _pop(self) -> None:
        if self.app.screen is self:
            self.app.pop_screen()

    def _unless_unsaved(self, go_on: Callable[[], object]) -> None:
        if self.trial.rig.text == self._saved:
            go_on()
        else:
            self._confirm(_("The changes to the rig file are not saved."), _("Discard"), go_on)

    def _confirm(self, text: str, label: str, go_on: Callable[[], object]) -> None:
        def take(answer: str | None) -> None:
            if answer == "yes":
                go_on()

        self.app.push_screen(Question(self.heading(), text, {"no": _("Cancel"), "yes": label}), take)


def _path(typed: str) -> Path:
    return Path(os.path.expanduser(typed))


def _millimetres(text: str) -> Position:
    words = text.replace(";", " ").replace(", ", " ").split()
    if len(words) != 2:
        raise InputError(_("Type x and y in millimetres, with a space between."))
    return parse_number(words[0]) / 1000, parse_number(words[1]) / 1000
