"""One variant of an element. Its text is the only state, and may be faulty while it is being typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

from lab.catalogue import CityRow, MaterialRow, find_city
from lab.files.outputs import write_atomically
from lab.files.text_file import read_text
from lab.files.toml_file import Key, toml_values
from lab.layer_study.edits import with_layers, with_values
from lab.layer_study.joints import with_known_joints, with_solved_joints
from lab.norms.checking import check_file
from lab.norms.element_file import ElementFile, load_element, parse_element
from lab.norms.typed_values import value_at
from solver.errors import InputError
from solver.norms.element import Element, check_element
from solver.norms.element.mixed import repeating_cell
from solver.progress import Progress, silent
from solver.working import Calculation

MOST_UNDONE = 200
_STARTER = (
    ("mortar_lime_sand_1600", 0.02),
    ("brick_clay_1800", 0.38),
    ("stone_wool_100", 0.15),
    ("mortar_cement_sand_1800", 0.01),
)
_OF_A_MATERIAL = (
    *("name", "name_ru", "material", "conductivity", "density", "heat_capacity", "resistance"),
    *("absorptivity", "vapour_permeability", "vapour_resistance", "air_resistance", "air_permeability"),
    *("moisture", "moisture_gain", "insulation", "slow_drying"),
    *("pore_diameter", "mean_temperature"),
)


@dataclass(frozen=True)
class Result:
    text: str
    element: Element
    calculation: Calculation


@dataclass(eq=False)
class Variant:
    """`result` is the last good one. `folder` is where the files that the text names are looked for."""

    name: str
    text: str
    path: Path | None = None
    folder: Path | None = None
    saved_text: str = ""
    result: Result | None = None
    fault: InputError | None = None
    _earlier: list[str] = field(default_factory=list)
    _typing_at: Key | None = None

    @property
    def data(self) -> dict[str, Any] | None:
        """None while the text is not TOML."""
        try:
            return toml_values(self.text)
        except InputError:
            return None

    @property
    def layers(self) -> list[Any]:
        layers = value_at(self.data, ("layers",))
        return layers if isinstance(layers, list) else []

    @property
    def unsaved(self) -> bool:
        return self.text != self.saved_text

    @property
    def current(self) -> Result | None:
        return self.result if self.result and self.result.text == self.text and not self.fault else None

    def check(self) -> ElementFile | None:
        """Work the text out. If it needs a field that is not yet solved, return it for `solved`."""
        try:
            element = parse_element(self.text, folder=self.folder)
            self.fault = None
            if (known := with_known_joints(element)) is not None:
                whole = repeating_cell(element) is None
                # A mixed layer has the norm's estimate at once, and is current when its field is solved.
                self.result = Result(self.text if whole else "", element, check_element(known))
                if whole:
                    return None
            return ElementFile("", self.text, element)
        except InputError as error:
            self.fault = error
            return None

    def write(self, text: str, typing_at: Key | None = None) -> None:
        """Keystrokes in one field are one step to undo."""
        if text != self.text:
            if typing_at is None or typing_at != self._typing_at:
                self._earlier = [*self._earlier[-MOST_UNDONE:], self.text]
            self.text, self._typing_at = text, typing_at

    def undo(self) -> None:
        if self._earlier:
            self.text, self._typing_at = self._earlier.pop(), None

    def set(self, key: Key, value: object) -> None:
        """From the text before the first keystroke, so that a field emptied on the way keeps its comment."""
        base = self._earlier[-1] if key == self._typing_at else self.text
        values = {key: value}
        if key[-1] == "gap" and not (value and value_at(toml_values(base), key)):
            dropped = (*_OF_A_MATERIAL, "inclusion") if value else ("foil",)
            values = dict.fromkeys((*key[:-1], name) for name in dropped) | values
        self.write(with_values(base, values), key)

    def arrange(self, layers: Sequence[int | Mapping[str, object]]) -> None:
        self.write(with_layers(self.text, layers))

    def take_material(self, index: int, row: MaterialRow) -> None:
        """A figure that is written out would win over the catalogue's, so the old material's are dropped."""
        values: dict[Key, object] = {("layers", index, key): None for key in (*_OF_A_MATERIAL, "gap", "foil")}
        self.write(with_values(self.text, values | {("layers", index, "material"): row.id}))

    def take_city(self, row: CityRow) -> None:
        """By name where that gives this row, so that the edition goes on following the norm."""
        by_name = find_city(row.name, str(value_at(self.data, ("norm",)))).id == row.id
        climate = value_at(self.data, ("climate",))
        written = climate if isinstance(climate, dict) else {}
        values: dict[Key, object] = {("climate", "city"): row.name if by_name else row.id, ("city",): None}
        values |= {("climate", key): None for key in written if key != "city"}
        self.write(with_values(self.text, values))

    def copy(self, name: str) -> "Variant":
        return replace(self, name=name, path=None, _earlier=[], _typing_at=None)

    def save(self, path: Path) -> None:
        path = write_atomically(path, self.text)
        self.name, self.path, self.folder, self.saved_text = path.stem, path, path.parent, self.text


def solved(element_file: ElementFile, backend: str = "auto", progress: Progress = silent) -> Result:
    calculation = check_file(
        with_solved_joints(element_file, backend, progress), backend=backend, progress=progress
    )
    return Result(element_file.text, element_file.element, calculation)


def open_variant(name_or_path: str | Path) -> Variant:
    """A faulty file opens too, to be corrected."""
    path = Path(name_or_path).absolute()
    if path.is_file():
        text = read_text(path)
        return Variant(path.stem, text, path, path.parent, text)
    example = load_element(name_or_path)
    return Variant(example.name, example.text, saved_text=example.text)


def new_variant() -> Variant:
    settings: dict[Key, object] = {
        ("norm",): "sp-50.13330.2012",
        ("building",): "residential",
        ("element",): "wall",
        ("indoor", "temperature"): 20,
        ("indoor", "humidity"): 55,
        ("climate", "city"): find_city("moscow").name,
    }
    layers = [{"material": material, "thickness": thickness} for material, thickness in _STARTER]
    text = with_layers(with_values("", settings), layers)
    return Variant(_("new-element"), text, saved_text=text)
