"""The rig screen: find the instruments, watch them, register the sheet and save the rig file."""

import os
from collections.abc import Callable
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
from firmware_iface.roles import is_virtual
from lab.files.outputs import write_atomically
from lab.rigs.bundled import rig_to_edit
from lab.rigs.edits import role_of, with_instrument, with_settings
from lab.rigs.file import rig_names
from solver.errors import InputError
from tui.keys import keys
from tui.page import Hint, Words
from tui.plain_text import plain
from tui.rig_setup import panels
from tui.rig_setup.jogging import JoggingPage, millimetres

LETTERS = {
    **{"a": "address", "r": "list_ports", "o": "open", "e": "edit", "s": "save", "l": "live", "p": "power"},
    **{"j": "jogging", "d": "step", "z": "probe", "m": "mark", "c": "clear_marks"},
}


class RigSetup(JoggingPage):
    AUTO_FOCUS = "OptionList"
    DEFAULT_CSS = """
    RigSetup .side { width: 38%; min-width: 28; }
    RigSetup #stage { margin-bottom: 1; }
    RigSetup #status { color: $text-warning; }
    """
    BINDINGS = [
        Binding("escape", "leave"),
        *(Binding(keys(letter), action) for letter, action in LETTERS.items()),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.path: Path | None = None
        self._saved = ""
        self._ports: list[ports.LocalPort] = []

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
            probe = _("Lift the probe") if self.trial.lowered else _("Lower the probe")
            labels = {"z": probe, "d": _("Step"), "m": _("Mark"), "c": _("Clear marks"), "s": _("Save")}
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
            "stage": panels.stage(trial, self.step),
            "state": panels.live_heading(trial),
            "values": panels.values(list(self._values.values()) if self.live and trial.bench else ()),
            "status": self.note,
        }.items():
            self.query_one(f"#{name}", Words).say(text)
        listing = self.query_one(OptionList)
        listing.highlighted = listing.highlighted or 0

    def on_mount(self) -> None:
        self.action_list_ports()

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
        question = _("A serial port, such as COM3, or a VISA resource, such as TCPIP0::HOST::5025::SOCKET:")
        self._ask(question, "", self._identify)

    def _identify(self, address: str) -> None:
        answer: list[ports.Identified] = []

        def job() -> str:
            self._change(self.trial.rig)  # the port may be one that the trial holds
            found = ports.identify(address)
            if found is None:
                raise InputError(
                    _(
                        "Nothing known answers at {address}. Check its power, cable and serial settings."
                    ).format(address=address)
                )
            answer.append(found)
            marked = _("{identity} (virtual rig)").format(identity=found.identity)
            return marked if is_virtual(found.identity) else found.identity

        def add(travel: str = "") -> None:
            (found,) = answer

            def adding() -> None:
                reach = millimetres(travel) if travel else None
                self._change(with_instrument(self.trial.rig, found.model, address, reach, found.serial))

            if role_of(found.model) == "stage" and not (travel or self.trial.rig.stage):
                self._ask(_("How far can the stage travel from its zero? Type x and y in mm."), "", add)
            else:
                self._do(adding)

        self.note = _("Asking {address}…").format(address=address)
        self._do(job, add)

    def action_open(self) -> None:
        def load(name: str) -> str:
            path = _path(name)
            self._change(rig_to_edit(path))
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


def _path(typed: str) -> Path:
    return Path(os.path.expanduser(typed))
