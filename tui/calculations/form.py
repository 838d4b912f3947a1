"""The form of a calculation, built from the description of its inputs."""

from dataclasses import dataclass
from gettext import gettext as _

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import HorizontalGroup, VerticalGroup, VerticalScroll
from textual.content import Content
from textual.message import Message
from textual.widgets import Button, Input, Select

from lab.files.toml_file import Key
from lab.norms.calculation_draft import Draft
from lab.norms.calculation_inputs import named_choice
from lab.norms.calculation_wording import explained
from tui.page import Words


class Picker(Select[str], inherit_bindings=False):
    """Enter opens the list. The arrows go on to the next field, as they do everywhere in the form."""

    BINDINGS = [Binding("enter,space", "show_overlay")]


class Field(HorizontalGroup):
    @dataclass
    class Edited(Message):
        key: Key
        typed: str

    def __init__(self, draft: Draft, key: Key) -> None:
        self.key, self.description = key, draft.file.description(key)
        super().__init__(classes=self.description.kind)
        written = draft.file.value(key)
        self.typed = str(written or "") if self.description.choices else draft.text_at(key)
        if self.description.choices:
            self.typed = named_choice(self.description, self.typed)

    @property
    def help_text(self) -> str:
        return f"{self.key[-1]}: {explained(self.description)}"

    def compose(self) -> ComposeResult:
        description = self.description
        yield Words(description.caption)
        if not description.choices:
            yield Input(self.typed, compact=True)
            return
        options = [(Content(_(label)), name) for name, label in description.choices.items()]
        has_default = description.default in description.choices
        self.typed = self.typed or (str(description.default) if has_default else "")
        value = self.typed or Select.NULL
        yield Picker(options, prompt="—", allow_blank=not has_default, value=value, compact=True)

    @on(Input.Changed)
    @on(Select.Changed)
    def _report(self, event: Input.Changed | Select.Changed) -> None:
        event.stop()
        typed = event.value if isinstance(event.value, str) else ""
        if typed != self.typed:
            self.typed = typed
            self.post_message(self.Edited(self.key, typed))


class AddButton(Button):
    def __init__(self, name: str) -> None:
        super().__init__(_("+ Add an entry"), compact=True, action=f"screen.add('{name}')")
        self.key: Key = (name,)


class EntryList(VerticalGroup):
    def __init__(self, draft: Draft, name: str) -> None:
        super().__init__(id=f"list-{name}")
        self.draft, self.key, self.description = draft, name, draft.file.described[name]

    def compose(self) -> ComposeResult:
        return self._from(0)

    async def renew(self, index: int) -> None:
        """Widgets are slow to make, so the entries before `index` keep theirs."""
        async with self.batch():
            await self.remove_children(self.children[index:])
            await self.mount_all(list(self._from(index)))

    def _from(self, first: int) -> ComposeResult:
        label, count = _(self.description.label), len(self.draft.file.rows(self.key))
        keys = self.description.row.described() if self.description.row else {}
        for index in range(first, count):
            fields = (Field(self.draft, (self.key, index, key)) for key in keys)
            yield VerticalGroup(Words(f"{label}, {index + 1}", classes="heading"), *fields)
        if not count:
            yield Words(label, classes="heading")
        if count < self.description.count[1]:
            yield AddButton(self.key)


class CalculationForm(VerticalScroll, can_focus=False):
    DEFAULT_CSS = """
    CalculationForm { width: 50%; max-width: 70; padding: 0 1; scrollbar-size-vertical: 1; }
    CalculationForm Field > Words { width: 1fr; padding-right: 1; }
    CalculationForm Field > Input { width: 10; }
    CalculationForm Field.text > Input { width: 50%; }
    CalculationForm Field.choice > Picker { width: 60%; }
    CalculationForm Field.numbers { layout: vertical; }
    CalculationForm Field.numbers > Input { width: 100%; }
    CalculationForm Field:focus-within > Words { text-style: bold; color: $text-accent; }
    CalculationForm Field.faulty > Words { color: $text-error; text-style: bold; }
    CalculationForm .heading { margin-top: 1; }
    """
    BINDINGS = [Binding("up", "app.focus_previous"), Binding("down", "app.focus_next")]

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft

    def compose(self) -> ComposeResult:
        described = self.draft.file.described
        yield from (Field(self.draft, (name,)) for name, each in described.items() if not each.row)
        yield from (EntryList(self.draft, name) for name, each in described.items() if each.row)

    def annotate(self) -> None:
        for field in self.query(Field):
            field.set_class(field.key == self.draft.faulty_key[: len(field.key)], "faulty")
            for box in field.query(Input):
                box.placeholder = self.draft.stand_in(field.key)

    @property
    def focused_key(self) -> Key:
        nodes = self.screen.focused.ancestors_with_self if self.screen.focused else []
        return next((node.key for node in nodes if isinstance(node, Field | AddButton)), ())

    def go_to(self, key: Key) -> None:
        fields = list(self.query(Field))
        field = next((field for field in fields if field.key[: len(key)] == key), fields[0])
        field.query("Input, Picker").first().focus()

    @on(Input.Submitted)
    def _go_on(self) -> None:
        self.screen.focus_next()
