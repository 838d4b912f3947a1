"""A calculation file: load it, change a key, work it out, and write its report."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from gettext import gettext as _
from pathlib import Path
from typing import Any

import tomlkit

from lab.catalogue import find_city
from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_path
from lab.files.outputs import write_atomically
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, Key, KeyedError, parse_toml, suggestion
from lab.norms.calculation_inputs import read_inputs
from lab.norms.calculation_wording import input_rows
from lab.norms.calculations import CALCULATORS, EXAMPLES, Calculator
from lab.norms.typed_values import typed_number, value_at
from lab.table_file import parse_number
from solver.errors import InputError
from solver.norms.inputs import BadInput, Description, Inputs
from solver.notation import N_
from solver.working import Calculation, Listing, Part

FORMAT = 1
TITLE = Description("text", N_("Title for the report"), default="")
CITY = Description("text", N_("City, for the climate"), default="")


@dataclass(frozen=True)
class CalculationFile:
    """The text is the state, so that a saved file keeps its comments. `path` is None for an example."""

    name: str
    text: str
    path: Path | None = None

    @cached_property
    def entry(self) -> Entry:
        return parse_toml(self.text, str(self.path or self.name))

    @cached_property
    def kind(self) -> str:
        self.entry.check_format(FORMAT)
        entries = self.entry.table()
        if "calculation" not in entries:
            cause = _(
                "this key is missing; teplolab calc lists its values. For an element, use teplolab check."
            )
            raise KeyedError(self.entry.source, ("calculation",), cause)
        kind = entries["calculation"].text()
        if kind not in CALCULATORS:
            cause = _("There is no calculation “{name}”.").format(name=kind)
            raise entries["calculation"].error(f"{cause} {suggestion(kind, CALCULATORS)}")
        return kind

    @property
    def calculator(self) -> Calculator:
        return CALCULATORS[self.kind]

    @property
    def described(self) -> dict[str, Description]:
        city = {"city": CITY} if self.calculator.takes_city else {}
        return city | self.calculator.inputs.described() | {"title": TITLE}

    @property
    def title(self) -> str:
        entry = self.entry.table().get("title")
        return entry.text() if entry else ""

    def value(self, key: Key) -> Any:
        """What the file has at `key`, or None."""
        return value_at(self.entry.value, key)

    def inputs(self) -> Inputs:
        calculator = self.calculator
        also = ("calculation", "format", "title", *(["city"] if calculator.takes_city else []))
        return read_inputs(
            calculator.inputs, self.entry, also, self.entry.table().get("city"), calculator.norm
        )

    def work(self) -> Calculation:
        """The calculation, with what was given as its first part."""
        inputs = self.inputs()
        try:
            calculation = self.calculator.work(inputs)
        except BadInput as error:
            raise KeyedError(self.entry.source, error.key, error.cause) from None
        header = (_("Input quantity"), _("Its symbol"), _("Its value"))
        caption = self.title or _("The inputs as used")
        named = self.value(("city",))
        city = [(_(CITY.label), "", find_city(named, self.calculator.norm).name)] if named else []
        table = Listing("inputs", caption, ("label", "symbol", "value"), header, (*city, *input_rows(inputs)))
        return replace(calculation, parts=(Part(_("Given"), (table,)), *calculation.parts))

    def description(self, key: Key) -> Description:
        """Refuses a key that this calculation does not have."""
        found = self._named(self.described, key, 0)
        if len(key) == 1 and not found.row:
            return found
        if not found.row or len(key) != 3 or not isinstance(key[1], int):
            form = f"{key[0]}.1.{next(reversed(found.row.described()))}" if found.row else key[0]
            raise KeyedError("", key, _("write the key like this: {key}.").format(key=form))
        if not 0 <= key[1] <= len(self.rows(key[0])):
            cause = _("the entries are numbered from 1, and the next new one is {number}.")
            raise KeyedError("", key, cause.format(number=len(self.rows(key[0])) + 1))
        return self._named(found.row.described(), key, 2)

    def with_typed(self, key: Key, typed: str) -> "CalculationFile":
        """Set a key from what a person typed. Nothing typed takes the key out."""
        description, typed = self.description(key), typed.strip()
        document = tomlkit.parse(self.text)
        table: Any = document
        if len(key) == 3:
            if key[1] == len(self.rows(key[0])):
                return self.with_row(str(key[0]), {}).with_typed(key, typed)
            table = table[key[0]][key[1]]
        if typed:
            table[key[-1]] = _parsed(description, key, typed)
        else:
            table.pop(key[-1], None)
        return replace(self, text=tomlkit.dumps(document))

    def with_setting(self, setting: str) -> "CalculationFile":
        """`key=value`, where a list's entry is `list.2.key` or `list[2].key`."""
        name, sign, typed = setting.partition("=")
        parts = re.findall(r"[^.\[\]\s]+", name)
        if not sign or not parts:
            raise InputError(_("Write “{setting}” as key=value.").format(setting=setting))
        return self.with_typed(tuple(int(part) - 1 if part.isdecimal() else part for part in parts), typed)

    def with_row(self, key: str, row: dict[str, Any]) -> "CalculationFile":
        document: Any = tomlkit.parse(self.text)
        if not self.rows(key):
            document.pop(key, None)
            document[key] = tomlkit.aot()
        document[key].append(row)
        return replace(self, text=tomlkit.dumps(document))

    def without_row(self, key: str, index: int) -> "CalculationFile":
        document: Any = tomlkit.parse(self.text)
        del document[key][index]
        return replace(self, text=tomlkit.dumps(document))

    def rows(self, key: str | int) -> list[dict[str, Entry]]:
        entry = self.entry.table().get(str(key))
        return [row.table() for row in entry.items()] if entry else []

    @staticmethod
    def _named(described: dict[str, Description], key: Key, place: int) -> Description:
        name = str(key[place])
        if name not in described:
            raise KeyedError("", key, _("unknown key.") + " " + suggestion(name, described))
        return described[name]


def _parsed(description: Description, key: Key, typed: str) -> object:
    if description.kind == "numbers":
        words = re.split(r"\s*;\s*|,?\s+", typed.strip("[]; "))
        # Commas with no spaces part the numbers only where they cannot be decimal marks.
        if len(words) == 1 and parse_number(words[0]) is None:
            words = words[0].split(",")
        return [typed_number(word, key) for word in words]
    return typed_number(typed, key) if description.kind in ("number", "whole") else typed.strip('"')


def load_calculation(name_or_path: str | Path) -> CalculationFile:
    refuse_other_kind(name_or_path, EXAMPLES)
    bundled = bundled_path(name_or_path, EXAMPLES, _("There is no calculation “{name}”."))
    path = bundled or Path(name_or_path).absolute()
    file = CalculationFile(path.stem, read_text(path), None if bundled else path)
    # A form can show a wrong value, but not an unknown calculation or a list that is not one.
    for key, description in file.described.items():
        if description.row:
            file.rows(key)
    return file


def write_calculation_report(file: CalculationFile, folder: Path, formats: Sequence[str] = ("html",)) -> Path:
    """The inputs go beside the report, so that it can be made again."""
    from lab.document.writing import write_document
    from lab.working.reading import keyless_calculation
    from lab.working.report import calculation_document

    report = write_document(
        calculation_document(keyless_calculation(file.work()), file.title), folder, formats
    )
    if (copy := folder / "report-inputs.toml").absolute() != file.path:
        write_atomically(copy, file.text)
    return report
