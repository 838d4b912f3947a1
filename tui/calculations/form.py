"""The form of a calculation, built from the description of its inputs."""

from gettext import gettext as _

from textual.app import ComposeResult
from textual.containers import VerticalGroup
from textual.widgets import Button

from lab.files.toml_file import Key
from lab.norms.calculation_draft import Draft
from lab.norms.calculation_inputs import named_choice
from lab.norms.calculation_wording import explained
from tui.page import Words
from tui.widgets.form import Field, Form


def _field(draft: Draft, key: Key) -> Field:
    description = draft.file.description(key)
    has_default = description.default in description.choices
    typed = draft.text_at(key)
    if description.choices:
        written = named_choice(description, str(draft.file.value(key) or ""))
        typed = written or (str(description.default) if has_default else "")
    return Field(
        key,
        description.caption,
        typed,
        choices={name: _(label) for name, label in description.choices.items()},
        may_be_empty=not has_default,
        help_text=f"{key[-1]}: {explained(description)}",
        classes=description.kind,
    )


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
            fields = (_field(self.draft, (self.key, index, key)) for key in keys)
            yield VerticalGroup(Words(f"{label}, {index + 1}", classes="heading"), *fields)
        if not count:
            yield Words(label, classes="heading")
        if count < self.description.count[1]:
            yield AddButton(self.key)


class CalculationForm(Form):
    DEFAULT_CSS = """
    CalculationForm { width: 50%; max-width: 70; padding: 0 1; }
    CalculationForm Field > Words { padding-right: 1; }
    CalculationForm Field.text > Input { width: 50%; }
    CalculationForm Field.numbers { layout: vertical; }
    CalculationForm Field.numbers > Input { width: 100%; }
    CalculationForm .heading { margin-top: 1; }
    """

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.draft = draft

    def compose(self) -> ComposeResult:
        described = self.draft.file.described
        yield from (_field(self.draft, (name,)) for name, each in described.items() if not each.row)
        yield from (EntryList(self.draft, name) for name, each in described.items() if each.row)

    def annotate(self) -> None:
        self.mark_fault(self.draft.faulty_key)
        for field in self.query(Field):
            if not field.choices:
                field.suggest(self.draft.stand_in(field.key))

    @property
    def focused_key(self) -> Key:
        nodes = self.screen.focused.ancestors_with_self if self.screen.focused else []
        return next((node.key for node in nodes if isinstance(node, Field | AddButton)), ())
