"""A form over some keys of an element file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, VerticalScroll
from textual.message import Message
from textual.widgets import Input, Select

from lab.catalogue.provenance import MARK
from lab.files.toml_file import Key
from lab.language import current_language, number
from lab.layer_study import Variant
from lab.norms.typed_values import value_at
from lab.table_file import parse_number
from tui.cli.printing import plain
from tui.layers.fields import Field
from tui.page import Words

_STEPS = [Binding("up", "app.focus_previous"), Binding("down", "app.focus_next")]
_ATTRIBUTES = {"norm": "edition", "element": "kind"}


class _Entry(Input):
    BINDINGS = [*_STEPS, Binding("enter", "app.focus_next")]


class _Choice(Select[str | bool]):
    """The arrows go on to the next field, as in the rest of the form. Enter opens the list."""

    BINDINGS = [*_STEPS]


class ElementForm(VerticalScroll, can_focus=False):
    """`prefix` leads the key of each field. An empty field shows, faintly, the value that is used."""

    DEFAULT_CSS = """
    ElementForm { height: 1fr; scrollbar-size-vertical: 1; }
    ElementForm > .field { height: 1; }
    ElementForm > .field > Words { width: 27; text-wrap: nowrap; text-overflow: ellipsis; }
    ElementForm > .long > Words { width: 16; }
    ElementForm > .field > Input, ElementForm > .field > Select { width: 1fr; }
    ElementForm SelectCurrent Static#label { text-wrap: nowrap; text-overflow: ellipsis; }
    ElementForm > .field:focus-within > Words { text-style: bold; color: $text-accent; }
    ElementForm > .field.fault > Words, ElementForm > .field.fault:focus-within > Words {
        background: $error; color: $text;
    }
    ElementForm > .group { color: $text-primary; text-style: bold; }
    """

    @dataclass
    class Edited(Message):
        key: Key
        value: object

    def __init__(self, lines: Sequence[Field | str]) -> None:
        super().__init__()
        self.prefix: Key = ()
        self._lines = lines
        self._rows: list[tuple[Field, Horizontal, _Entry | _Choice]] = []
        self._keys: dict[Key, Key] = {}
        self._shown: dict[Key, object] = {}

    def compose(self) -> ComposeResult:
        for line in self._lines:
            if isinstance(line, str):
                yield Words(line, classes="group")
                continue
            name = "-".join(map(str, line.key))
            control: _Entry | _Choice = _Entry(compact=True, id=name)
            if line.choices:
                options = [(title, value) for value, title in line.choices.items()]
                control = _Choice(options, prompt="—", compact=True, id=name)
            kind = "field long" if line.text or line.choices else "field"
            self._rows.append((line, Horizontal(Words(line.label), control, classes=kind), control))
            yield self._rows[-1][1]

    def load(self, variant: Variant, prefix: Key = ()) -> None:
        """Not called on a keystroke, so that a field never changes under the user's typing."""
        self.prefix, data = prefix, variant.data
        self.disabled = not isinstance(value_at(data, prefix), dict)
        for field, control in self._controls():
            key = self._keys[field.key] = _as_written(data, (*prefix, *field.key))
            value = value_at(data, key)
            with control.prevent(Input.Changed, Select.Changed):
                if isinstance(control, _Choice):
                    control.value = (
                        value if isinstance(value, str | bool) and value in field.choices else Select.NULL
                    )
                elif control.value != (typed := _typed(value)):
                    control.value = typed
                    control.cursor_position = 0
            self._shown[field.key] = control.value
            _suggest(control, "")

    def annotate(self, variant: Variant) -> None:
        at, element = getattr(variant.fault, "key", None), variant.current and variant.current.element
        for field, row, control in self._rows:
            key = (*self.prefix, *field.key)
            row.set_class(at in (key, self._keys.get(field.key, key)), "fault")
            if element:
                _suggest(control, _used(element, key, field))

    @on(Input.Changed)
    @on(Select.Changed)
    def _edit(self, event: Input.Changed | Select.Changed) -> None:
        event.stop()
        field, control = next(pair for pair in self._controls() if pair[1] is event.control)
        # A list reports its empty start too, which must not erase a choice that the file spells otherwise.
        if self._shown.get(field.key, control.value) == control.value:
            return
        self._shown[field.key] = control.value
        value: object = control.selection if isinstance(control, _Choice) else control.value.strip() or None
        if isinstance(value, str) and not field.text and (figure := parse_number(value)) is not None:
            value = int(figure) if figure.is_integer() and abs(figure) < 1e15 else figure
        self.post_message(self.Edited(self._keys[field.key], value))

    def _controls(self) -> Iterator[tuple[Field, _Entry | _Choice]]:
        return ((field, control) for field, row, control in self._rows)


def _as_written(data: object, key: Key) -> Key:
    """A file may name a thing in each language, and its city at the top."""
    other = ("city",) if key == ("climate", "city") else (*key[:-1], f"{key[-1]}_{current_language()}")
    return other if value_at(data, other) else key


def _suggest(control: _Entry | _Choice, used: str) -> None:
    if isinstance(control, _Choice):
        control.prompt = f"({used})" if used else "—"
    else:
        control.placeholder = used.replace(" ", "\u00a0")  # or it is cut at a word


def _typed(value: object) -> str:
    return number(value, ".12g") if isinstance(value, float) else "" if value is None else plain(str(value))


def _used(element: object, key: Key, field: Field) -> str:
    """What the element holds for a key, from the file, a catalogue or a default."""
    holder = value = element
    for part in key:
        holder = value
        if isinstance(part, int):
            value = value[part] if isinstance(value, tuple) and part < len(value) else None
        else:
            value = getattr(value, _ATTRIBUTES.get(part, part), None)
    origin = getattr(holder, "origins", {}).get(key[-1])
    value = getattr(value, "id", value)
    if field.choices:
        text = field.choices.get(value, "") if isinstance(value, str | bool) else ""
    else:
        text = number(value, ".6g") if isinstance(value, float) else _typed(value)
    return text + MARK * bool(text and origin and origin.recalled)
