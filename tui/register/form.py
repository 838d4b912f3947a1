"""A page of labelled fields, whose answers outlive its widgets."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from gettext import gettext as _
from typing import Any, Literal

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import Input, Select

from lab.table_file import parse_number
from solver.errors import InputError
from tui.page import Page, Words

_STEPS = [Binding("up", "app.focus_previous"), Binding("down", "app.focus_next")]


@dataclass(frozen=True)
class Field:
    """`hint` is shown faintly while the field is empty. The first of `choices` is the default."""

    key: str
    label: str
    holds: Literal["text", "number", "whole", "numbers"] = "text"
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)

    def value(self, typed: str) -> Any:
        if self.holds == "text":
            return typed
        words = typed.replace(";", " ").replace(", ", " ").split() if self.holds == "numbers" else [typed]
        figures = [figure for figure in map(parse_number, words) if figure is not None]
        if len(figures) < len(words) or (self.holds == "whole" and not figures[0].is_integer()):
            cause = _("{field}: “{typed}” is not a suitable number.")
            raise InputError(cause.format(field=self.label, typed=typed))
        if self.holds == "numbers":
            return tuple(figures)
        return int(figures[0]) if self.holds == "whole" else figures[0]


class _Entry(Input):
    BINDINGS = [*_STEPS, Binding("enter", "app.focus_next")]


class _Choice(Select[str]):
    BINDINGS = [*_STEPS]


class FormPage(Page):
    AUTO_FOCUS = "Input"
    DEFAULT_CSS = """
    FormPage #fields { padding: 0 1; max-width: 110; scrollbar-size-vertical: 1; }
    FormPage #fields .field { height: 1; }
    FormPage #fields .field > Words { width: 42; text-wrap: nowrap; text-overflow: ellipsis; }
    FormPage #fields .field > Input, FormPage #fields .field > Select { width: 1fr; }
    FormPage #fields .field:focus-within > Words { text-style: bold; color: $text-accent; }
    FormPage #fields > .heading { margin-top: 1; color: $text-primary; }
    FormPage #status.fault { color: $text-error; }
    """
    BINDINGS = [Binding("escape", "dismiss")]

    def __init__(self, typed: dict[str, str]) -> None:
        super().__init__()
        self.typed = typed

    def rows(self, lines: Iterable[Field | str]) -> ComposeResult:
        """A text among the fields is the title of a group."""
        for line in lines:
            if isinstance(line, str):
                yield Words(line, classes="heading")
                continue
            control: _Entry | _Choice
            if line.choices:
                options = [(Content(label), key) for key, label in line.choices.items()]
                value = self.typed.setdefault(line.key, options[0][1])
                control = _Choice(options, value=value, allow_blank=False, compact=True, name=line.key)
            else:
                control = _Entry(self.typed.get(line.key, ""), line.hint, compact=True, name=line.key)
            yield Horizontal(Words(line.label), control, classes="field", id=line.key)

    def answers(self, lines: Sequence[Field | str]) -> dict[str, Any]:
        """Of the fields that are not empty."""
        fields = [line for line in lines if isinstance(line, Field)]
        return {f.key: f.value(typed) for f in fields if (typed := self.typed.get(f.key, "").strip())}

    def changed(self, key: str) -> None:
        """A field has a new text."""

    def report(self, text: str, fault: bool = False) -> None:
        self.query_one("#status", Words).set_class(fault, "fault").say(text)

    @on(Input.Changed)
    @on(Select.Changed)
    def _keep(self, event: Input.Changed | Select.Changed) -> None:
        key = str(event.control.name)
        if self.typed.get(key, "") != event.value:
            self.typed[key] = str(event.value)
            self.changed(key)
