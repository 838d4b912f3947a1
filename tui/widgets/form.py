"""A form of labelled fields. The calculations, the layers, the catalogues and the rapid method share it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import HorizontalGroup, VerticalScroll
from textual.content import Content
from textual.message import Message
from textual.widgets import Input, Select

from lab.files.toml_file import Key
from tui.page import Words

Typed = str | bool
"""What a field holds: its text, or the value of its choice. Empty text is no choice."""


class Picker(Select[Typed], inherit_bindings=False):
    """Enter opens the list. The arrows go on to the next field, as they do everywhere in the form."""

    BINDINGS = [Binding("enter,space", "show_overlay")]


class Field(HorizontalGroup):
    """A label beside a line to type in or, with `choices`, a list. Its id is the key: "air-height"."""

    @dataclass
    class Edited(Message):
        """The user changed the field."""

        key: Key
        typed: Typed

    def __init__(
        self,
        key: Key,
        label: str,
        typed: Typed = "",
        *,
        choices: Mapping[Typed, str] | None = None,
        may_be_empty: bool = True,
        placeholder: str = "",
        help_text: str = "",
        classes: str = "",
    ) -> None:
        super().__init__(classes=classes)
        self.key, self.label, self.typed, self.help_text = key, label, typed, help_text
        self.choices = choices or {}
        name = "-".join(map(str, key))
        self.control: Input | Picker
        if self.choices:
            options = [(Content(title), value) for value, title in self.choices.items()]
            value = typed if typed in self.choices else Select.NULL
            self.control = Picker(
                options, prompt="—", allow_blank=may_be_empty, value=value, compact=True, id=name
            )
        else:
            self.control = Input(str(typed), placeholder, compact=True, id=name)

    def compose(self) -> ComposeResult:
        yield Words(self.label)
        yield self.control

    def show(self, typed: Typed) -> None:
        """Change what the field holds, without reporting an edit."""
        if isinstance(self.control, Picker):
            self.typed = typed if typed in self.choices else ""
            self.control.value = typed if typed in self.choices else Select.NULL
        elif self.control.value != typed:
            self.typed = self.control.value = str(typed)
            self.control.cursor_position = 0

    def suggest(self, used: str) -> None:
        """Show faintly what an empty field stands for."""
        if isinstance(self.control, Picker):
            self.control.prompt = f"({used})" if used else "—"
        else:
            self.control.placeholder = used.replace(" ", "\u00a0")  # or it is cut at a word

    @on(Input.Changed)
    @on(Select.Changed)
    def _report(self, event: Input.Changed | Select.Changed) -> None:
        event.stop()
        # A control reports its first value, and those of `show`, too. Neither is an edit.
        typed = self.control.value if isinstance(self.control.value, str | bool) else ""
        if typed != self.typed:
            self.typed = typed
            self.post_message(self.Edited(self.key, typed))


class Form(VerticalScroll, can_focus=False):
    """Holds fields, at any depth. The screen keeps what is typed, from `Field.Edited`."""

    DEFAULT_CSS = """
    Form { scrollbar-size-vertical: 1; }
    Form Field > Words { width: 1fr; padding-right: 1; }
    Form Field > Input { width: 10; }
    Form Field > Picker { width: 60%; }
    Form Field:focus-within > Words { text-style: bold; color: $text-accent; }
    Form Field.faulty > Words { color: $text-error; text-style: bold; }
    """
    BINDINGS = [Binding("up", "step(-1)"), Binding("down", "step(1)")]
    STOPS: ClassVar[str] = "*"
    """The selector of the screen's widgets that the arrows go between."""
    ENTER_GOES_ON: ClassVar[bool] = True

    def mark_fault(self, key: Key) -> None:
        """Turn the field at `key` red, and no other."""
        for field in self.query(Field):
            field.set_class(field.key == key[: len(field.key)], "faulty")

    def go_to(self, key: Key) -> None:
        """The first field whose key begins so, or else the first of all."""
        fields = list(self.query(Field))
        next((field for field in fields if field.key[: len(key)] == key), fields[0]).control.focus()

    def action_step(self, step: int) -> None:
        (self.screen.focus_next if step > 0 else self.screen.focus_previous)(self.STOPS)

    @on(Input.Submitted)
    def _go_on(self) -> None:
        if self.ENTER_GOES_ON:
            self.action_step(1)
