"""A form over some keys of an element file."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from textual import on
from textual.app import ComposeResult
from textual.message import Message

from lab.catalogue.finding import shown_city, shown_material
from lab.catalogue.provenance import MARK
from lab.files.toml_file import Key, KeyedError
from lab.language import current_language, number
from lab.layer_study import Variant
from lab.norms.typed_values import typed_number, value_at
from tui.layers.fields import FieldSpec
from tui.layers.panes import inputs_width, layer_name
from tui.page import Words
from tui.plain_text import plain
from tui.widgets.form import Field, Form

_ATTRIBUTES = {"norm": "edition", "element": "kind"}


class ElementForm(Form):
    """A field's key starts at the layer, if it is a layer's. An empty field shows the value that is used."""

    DEFAULT_CSS = """
    ElementForm { height: 1fr; }
    ElementForm > Field { height: 1; }
    ElementForm > Field > Words { width: 28; text-wrap: nowrap; text-overflow: ellipsis; }
    ElementForm > Field.long > Words { width: 16; }
    ElementForm > Field > Input, ElementForm > Field > Picker { width: 1fr; }
    ElementForm > #whole-name { color: $text-muted; padding-left: 2; }
    ElementForm SelectCurrent Static#label { text-wrap: nowrap; text-overflow: ellipsis; }
    ElementForm > Field.faulty > Words { background: $error; color: $text; }
    ElementForm > .group { color: $text-primary; text-style: bold; }
    """

    @dataclass
    class Edited(Message):
        """The file is to have `value` at `key`. None takes the key out."""

        key: Key
        value: object

    def __init__(self, lines: Sequence[FieldSpec | str]) -> None:
        """A text among the `lines` heads a group."""
        super().__init__()
        self._lines = lines
        self._text_keys = {line.key for line in lines if isinstance(line, FieldSpec) and line.text}
        self._prefix: Key = ()
        self._file_keys: dict[Key, Key] = {}

    def compose(self) -> ComposeResult:
        for line in self._lines:
            if isinstance(line, str):
                yield Words(line, classes="group")
            else:
                classes = "long" if line.text or line.choices else ""
                yield Field(line.key, line.label, choices=line.choices, classes=classes)
                if line.key == ("name",):
                    yield Words(id="whole-name")

    def load(self, variant: Variant, prefix: Key = ()) -> None:
        """Not called on a keystroke, so that a field never changes under the user's typing."""
        self._prefix, data = prefix, variant.data
        self.disabled = not isinstance(value_at(data, prefix), dict)
        for field in self.query(Field):
            self._file_keys[field.key] = _as_written(data, (*prefix, *field.key))
            value = value_at(data, self._file_keys[field.key])
            if field.key == ("climate", "city") and isinstance(value, str):
                value = shown_city(value)
            elif field.key == ("material",) and isinstance(value, str):
                value = shown_material(value)
            field.show(value if field.choices and isinstance(value, bool) else _typed(value))
            field.suggest("")

    def annotate(self, variant: Variant) -> None:
        at, element = getattr(variant.fault, "key", None), variant.current and variant.current.element
        for field in self.query(Field):
            key = (*self._prefix, *field.key)
            field.set_class(at in (key, self._file_keys.get(field.key, key)), "faulty")
            if element:
                used = _used(element, key, field)
                # A field shows only the words that fit whole, with no sign that there are more.
                field.suggest(
                    used if field.choices or len(used) <= self._room else f"{used[: self._room - 1]}…"
                )
        for whole in self.query("#whole-name").results(Words):
            name = layer_name(value_at(variant.data, self._prefix))
            whole.say(name)
            whole.display = len(name) > self._room

    @property
    def _room(self) -> int:
        """Characters that a field of text shows, beside its label and the scroll bar."""
        return inputs_width(self.app.size.width) - 18

    @on(Field.Edited)
    def _edit(self, event: Field.Edited) -> None:
        event.stop()
        value: object = event.typed
        if isinstance(event.typed, str):
            value = event.typed.strip() or None
            # What is no number goes into the file as a word, which may name a row of the norm's table.
            if event.key not in self._text_keys:
                with suppress(KeyedError):
                    value = typed_number(event.typed.strip())
        self.post_message(self.Edited(self._file_keys[event.key], value))


def _as_written(data: object, key: Key) -> Key:
    """A file may name a thing in each language, and its city at the top."""
    other = ("city",) if key == ("climate", "city") else (*key[:-1], f"{key[-1]}_{current_language()}")
    return other if value_at(data, other) else key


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
