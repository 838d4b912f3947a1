"""Element files, and the bundled examples."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_names, bundled_path
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, KeyedError, parse_toml
from lab.norms import element_options as options
from lab.norms import element_values as read
from lab.norms.element_climate import read_climate, read_indoor
from lab.norms.element_faults import reworded
from lab.norms.element_layers import read_layers
from solver.norms.element import BUILDINGS, KINDS, Element, kind_titles
from solver.norms.element.conditions import operating_conditions
from solver.norms.element.tables import UNIFORMITIES

ELEMENTS = Path(__file__).parents[1] / "examples" / "elements"
FORMAT = 1
_NUMBERS = {
    "inner_h": (0.5, 1000),
    "outer_h": (0.5, 1000),
    "position_factor": (0.001, 1),
    "allowed_drop": (0.1, 50),
    "rib_ratio": (0, 10),
    "regional_factor": (0.5, 5),
    "area": options.AREA,
    "hours": (0.001, 1e6),
    "period": (0.1, 9000),
    "thickness_step": (0.001, 0.5),
}
_FLAGS = ("seasonal", "listed", "heat_demand_met")
_KEYS = (
    *("format", "title", "title_ru", "name", "name_ru"),
    *("norm", "building", "element", "city", "uniformity", "conditions"),
    *("adjacent_temperature", "indoor", "climate", "layers", "joints", "parts"),
    *("vapour", "air", "window", "summer", "floor", "economy", "facade"),
    *_NUMBERS,
    *_FLAGS,
)


@dataclass(frozen=True)
class ElementFile:
    """An element with the text that it was read from. A bundled example has no `path`."""

    name: str
    text: str
    element: Element
    path: Path | None = None


def element_names() -> tuple[str, ...]:
    return bundled_names(ELEMENTS)


def element_titles() -> dict[str, str]:
    """Of the bundled examples, by name."""
    return {name: parse_element(read_text(ELEMENTS / f"{name}.toml"), name).title for name in element_names()}


def load_element(name_or_path: str | Path) -> ElementFile:
    refuse_other_kind(name_or_path, ELEMENTS)
    path, name = Path(name_or_path), str(name_or_path)
    if example := bundled_path(
        name_or_path, ELEMENTS, _("“{name}” is neither a file nor a bundled example.")
    ):
        text = read_text(example)
        return ElementFile(name, text, parse_element(text, name))
    text = read_text(path)
    return ElementFile(path.stem, text, parse_element(text, name, path.absolute().parent), path.absolute())


def parse_element(text: str, source: str = "", folder: Path | None = None) -> Element:
    """`folder` is where the joints and records that the text names are looked for."""
    root = parse_toml(text, source)
    try:
        return _read_element(root, folder)
    except KeyedError as error:
        raise reworded(error, root, _KEYS) from None


def _read_element(root: Entry, folder: Path | None) -> Element:
    source = root.source
    _check_kind_of_file(root)
    keys = root.table(_KEYS)
    edition = read.edition(root.required("norm"))
    building, kind = read.building(keys), read.kind(keys)

    def table(name: str) -> Entry:
        return keys.get(name, Entry({}, source, (name,)))

    climate = read_climate(table("climate"), keys.get("city"), edition, BUILDINGS[building].threshold)
    indoor = read_indoor(table("indoor"), climate, edition)
    gathered = read.Gathered(
        read.numbers(keys, _NUMBERS) | {name: keys[name].flag() for name in _FLAGS if name in keys}
    )
    gathered.read(keys, "uniformity", (0.01, 1), UNIFORMITIES, edition.table(_("uniformity factors")))
    if "conditions" in keys:
        gathered.fill("conditions", read.choice(keys["conditions"], ("A", "B"), {"A": "а", "B": "б"}))
    if "adjacent_temperature" in keys:
        gathered.fill("adjacent_temperature", read.temperature(keys["adjacent_temperature"]))
    conditions = (
        gathered.values.get("conditions") or operating_conditions(indoor, climate.humidity_zone) or "B"
    )
    layers = read_layers(keys["layers"], edition, conditions) if "layers" in keys else ()
    element = Element(
        read.translated(keys, "title") or read.translated(keys, "name") or kind_titles()[kind].capitalize(),
        layers,
        indoor,
        climate,
        edition,
        building,
        kind,
        bridges=options.read_bridges(keys["joints"], folder) if "joints" in keys else (),
        zones=options.read_zones(keys["parts"]) if "parts" in keys else (),
        vapour=options.read_vapour(table("vapour"), sum(layer.thickness for layer in layers)),
        air=options.read_air(table("air")),
        window=options.read_window(table("window")),
        summer=options.read_summer(keys["summer"], edition) if "summer" in keys else None,
        floor=options.read_floor(keys["floor"]) if "floor" in keys else None,
        economy=options.read_economy(keys["economy"]) if "economy" in keys else None,
        facade=options.read_facade(keys["facade"]) if "facade" in keys else None,
        **gathered.fields(),
    )
    _check_whole(element, keys, source)
    return element


def _check_kind_of_file(root: Entry) -> None:
    if "regions" in root.table():
        raise root.error(
            _("this is a joint, not an element. Use “teplolab solve”, or list it under [[joints]].")
        )
    root.check_format(FORMAT)


def _check_whole(element: Element, keys: Mapping[str, Entry], source: str) -> None:
    opening, inside = KINDS[element.kind].opening, element.indoor.temperature
    if not element.layers and not opening:
        raise KeyedError(
            source, ("layers",), _("there are no layers. Add [[layers]], from inside to outside.")
        )
    if "window" in keys and keys["window"].value and not opening:
        raise keys["window"].error(
            _("this table is for a window, a skylight or a door. Change the key element.")
        )
    for name in ("summer", "floor", "economy", "facade"):
        if opening and name in keys and keys[name].value:
            raise keys[name].error(_("this check is not made for windows and doors."))
    whole = element.layers or element.window.resistance
    if element.area is None and ((element.zones and whole) or (element.bridges and not element.zones)):
        cause = _("joints and parts need the element's area in m². For lengths per m², write area = 1.")
        raise KeyedError(source, ("area",), cause)
    if element.facade and not element.ventilated:
        raise keys["facade"].error(_('there is no ventilated gap. Add a layer with gap = "ventilated".'))
    colder = {
        ("climate", "design_temperature"): element.climate.design_temperature,
        ("adjacent_temperature",): element.adjacent_temperature,
    }
    for key, value in colder.items():
        if value is not None and value >= inside:
            raise KeyedError(source, key, _("must be below the indoor temperature. Is a minus sign missing?"))
    design, mean = element.climate.design_temperature, element.climate.heating_temperature
    if design is not None and mean is not None and design > mean + 10:
        cause = _(
            "the coldest five days are far warmer than the heating period's mean. Is a minus sign missing?"
        )
        raise KeyedError(source, ("climate", "design_temperature"), cause)
