"""A calculation being edited: its file, what is half typed, and its last good result."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lab.catalogue.finding import shown_city
from lab.catalogue.provenance import MARK
from lab.files.outputs import write_atomically
from lab.files.toml_file import Key, KeyedError
from lab.norms.calculation_file import CalculationFile
from lab.norms.calculation_wording import shown
from solver.errors import InputError
from solver.norms.inputs import Inputs
from solver.working import Calculation


@dataclass
class Draft:
    """`unreadable` holds typed text that is not a number yet, and so cannot go into the file."""

    file: CalculationFile
    result: Calculation | None = None
    inputs: Inputs | None = None
    fault: InputError | None = None
    unreadable: dict[Key, str] = field(default_factory=dict)
    saved_text: str = field(init=False)

    def __post_init__(self) -> None:
        self.saved_text = self.file.text

    @property
    def name(self) -> str:
        return self.file.name

    @property
    def path(self) -> Path | None:
        return self.file.path

    @property
    def folder(self) -> Path | None:
        return self.path and self.path.parent

    @property
    def unsaved(self) -> bool:
        return self.file.text != self.saved_text

    @property
    def faulty_key(self) -> Key:
        return self.fault.key if isinstance(self.fault, KeyedError) else ()

    def text_at(self, key: Key) -> str:
        text = self.unreadable.get(key) or shown(self.file.description(key), self.file.value(key))
        return shown_city(text) if key == ("city",) else text

    def stand_in(self, key: Key) -> str:
        """What an empty field stands for: the city's figure, or the default."""
        description = self.file.description(key)
        if description.city and self.inputs and key[0] in self.inputs.origins:
            name = str(key[0])
            return shown(description, getattr(self.inputs, name)) + MARK * self.inputs.origins[name].recalled
        return shown(description, description.default)

    def type_in(self, key: Key, typed: str) -> None:
        self.unreadable.pop(key, None)
        try:
            self.file = self.file.with_typed(key, typed)
        except InputError:
            self.unreadable[key] = typed

    def add_row(self, name: str, like: int | None) -> int:
        """A copy of the entry `like`, or of the last, so that there is little to type. Returns its index."""
        count = len(self.file.rows(name))
        model: dict[str, Any] = self.file.value((name, count - 1 if like is None else like)) or {}
        self.file = self.file.with_row(name, {key: value for key, value in model.items() if key != "name"})
        return count

    def remove_row(self, name: str, index: int) -> None:
        self.file = self.file.without_row(name, index)
        self.unreadable = {key: typed for key, typed in self.unreadable.items() if key[0] != name}

    def work(self) -> None:
        file = self.file
        try:
            for key, typed in list(self.unreadable.items()):
                file.with_typed(key, typed)
            self.inputs, self.result, self.fault = file.inputs(), file.work(), None
        except InputError as error:
            self.fault = error

    def save(self, path: Path) -> None:
        path = write_atomically(path, self.file.text)
        self.file, self.saved_text = replace(self.file, name=path.stem, path=path), self.file.text
