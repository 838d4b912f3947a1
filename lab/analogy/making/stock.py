"""What the lab has to make a model from. The file gives lengths in millimetres; these are metres."""

from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path

import tomlkit

from lab.analogy.making.resistor_values import SERIES
from lab.analogy.making.scissors import NARROWEST
from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_names, bundled_path
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, parse_toml, suggestion
from lab.language import current_language
from lab.shown_names import shown

STOCKS = Path(__file__).parents[2] / "examples" / "stocks"
FORMAT = 1
# Apart from the other shown names, since a point or a material may be called “high” too.
RUSSIAN_GRADES = {"low": "низкоомный", "medium": "средний", "high": "высокоомный"}
_KEYS = ("format", "grades", "sheet_mm", "most_layers", "narrowest_mm", "punches_mm", "foil", "resistors")


@dataclass(frozen=True)
class Grade:
    name: str
    ohms: float
    """Of a square."""

    @property
    def title(self) -> str:
        """As it is shown. In files and JSON the name is a key, and stays."""
        russian = RUSSIAN_GRADES.get(self.name) if current_language() == "ru" else None
        return russian or shown(self.name)


@dataclass(frozen=True)
class Stock:
    """With no `sheet`, a scale is chosen for A3, and a given scale may take up to A1."""

    grades: tuple[Grade, ...] = (Grade("paper", 5000.0),)
    sheet: tuple[float, float] | None = None
    most_layers: int = 6
    narrowest: float = NARROWEST
    punches: tuple[float, ...] = (0.006,)
    foil: bool = True
    resistors: str = "E24"

    def file_text(self) -> str:
        """In full, so that a record does not depend on the defaults of a later version."""
        keys = {
            "format": FORMAT,
            **({"sheet_mm": [round(1000 * side, 9) for side in self.sheet]} if self.sheet else {}),
            "most_layers": self.most_layers,
            "narrowest_mm": round(1000 * self.narrowest, 9),
            "punches_mm": [round(1000 * punch, 9) for punch in self.punches],
            "foil": self.foil,
            "resistors": self.resistors,
            "grades": {grade.name: grade.ohms for grade in self.grades},
        }
        return tomlkit.dumps(keys)


def stock_names() -> tuple[str, ...]:
    return bundled_names(STOCKS)


def load_stock(name_or_path: str | Path) -> Stock:
    refuse_other_kind(name_or_path, STOCKS)
    bundled = bundled_path(name_or_path, STOCKS, _("There is no stock file or bundled stock “{name}”."))
    return parse_stock(read_text(bundled or Path(name_or_path)), str(name_or_path))


def parse_stock(text: str, source: str = "") -> Stock:
    """A key that is left out keeps its default."""
    root = parse_toml(text, source)
    root.check_format(FORMAT)
    entries, stock = root.table(_KEYS), Stock()
    if entry := entries.get("grades"):
        stock = replace(stock, grades=_grades(entry))
    if entry := entries.get("sheet_mm"):
        sides = [side.number(60, 9999) / 1000 for side in entry.items()]
        if len(sides) != 2:
            raise entry.error(_("expected the two sides of the sheet, such as [420, 297]."))
        stock = replace(stock, sheet=(sides[0], sides[1]))
    if entry := entries.get("most_layers"):
        if not entry.number(1, 20).is_integer():
            raise entry.error(_("expected a whole number of sheets."))
        stock = replace(stock, most_layers=int(entry.number()))
    if entry := entries.get("narrowest_mm"):
        stock = replace(stock, narrowest=entry.number(1, 20) / 1000)
    if entry := entries.get("punches_mm"):
        stock = replace(stock, punches=tuple(sorted({size.number(2, 50) / 1000 for size in entry.items()})))
    if entry := entries.get("foil"):
        if not isinstance(entry.value, bool):
            raise entry.error(_("expected true or false."))
        stock = replace(stock, foil=entry.value)
    if entry := entries.get("resistors"):
        # On a Russian keyboard the E is typed as the Cyrillic letter.
        series = entry.text().upper().replace("Е", "E")
        if series not in SERIES:
            raise entry.error(_("unknown series of resistors.") + " " + suggestion(series, SERIES))
        stock = replace(stock, resistors=series)
    return stock


def _grades(table: Entry) -> tuple[Grade, ...]:
    grades = []
    for name, entry in table.table().items():
        if not name or name != name.strip() or "+" in name:
            raise entry.error(_("give the grade a name with no “+” in it and no space at its ends."))
        grades.append(Grade(name, entry.number(1, 1e7)))
    if not grades:
        raise table.error(_("name at least one grade of paper with its ohms per square: paper = 5000."))
    return tuple(grades)
