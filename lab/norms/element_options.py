"""The optional tables of an element file, each of which feeds one check."""

from gettext import gettext as _
from pathlib import Path
from typing import Any

from lab.files.toml_file import Entry
from lab.norms.element_values import Gathered, choice, humidity, numbers, temperature, translated
from solver.norms.citations import textbook
from solver.norms.editions import Edition
from solver.norms.element import Air, Bridge, Economy, Facade, Floor, Summer, Vapour, Window, Zone, tables
from solver.norms.element.air import FRAMES, WINDOW_CLASSES, window_class_origin
from solver.norms.element.floor import WORK_LIMITS

MOST_PARTS = 200
AREA = (1e-4, 1e7)
_RESISTANCE = (0.01, 100)
_FRAMES = {"wood": "wooden timber дерево", "plastic": "pvc upvc пвх", "aluminium": "aluminum алюминий"}
_CLASSES = {"A": "а", "B": "б", "V": "в", "G": "г", "D": "д"}
_BRIDGE_NUMBERS = {
    "length": (0, 1e7),
    "count": (0, 1e9),
    "psi": (-20, 20),
    "chi": (-20, 20),
    "temperature_factor": (0, 1),
}
_BRIDGE_SOURCES = ("psi", "chi", "shape_factor", "joint", "record")


def read_vapour(entry: Entry, depth: float) -> Vapour:
    ranges = {"plane": (0, depth + 1e-9), "outdoor_pressure": (5, 8000)}
    keys = entry.table(("outdoor_temperature", "outdoor_humidity", "surface_resistances", *ranges))
    values = numbers(keys, ranges)
    for name, read in (
        ("outdoor_temperature", temperature),
        ("outdoor_humidity", humidity),
        ("surface_resistances", Entry.flag),
    ):
        if name in keys:
            values[name] = read(keys[name])
    if "outdoor_humidity" in keys or "outdoor_pressure" in keys:
        entry.required("outdoor_temperature")
    return Vapour(**values)


def read_air(entry: Entry) -> Air:
    ranges = {
        "height": (1, 1000),
        "permeability": (0.001, 100),
        "flow": (-1000, 1000),
        "pressure_difference": (-5000, 5000),
        "exponent": (0.5, 1),
        "panel_joint_resistance": (0, 1e9),
    }
    return Air(**numbers(entry.table(ranges), ranges))


def read_window(entry: Entry) -> Window:
    ranges = {"resistance": _RESISTANCE, "air_resistance": (0.001, 1000), "leakage": (0.001, 1000)}
    keys = entry.table(("frame", "class", *ranges))
    gathered = Gathered(numbers(keys, ranges))
    if "frame" in keys:
        gathered.fill("frame", choice(keys["frame"], FRAMES, _FRAMES))
    if "class" in keys:
        least = WINDOW_CLASSES[choice(keys["class"], WINDOW_CLASSES, _CLASSES)][1]
        if "leakage" not in keys:
            gathered.fill("air_resistance", least, window_class_origin())
    return Window(**gathered.fields())


def read_summer(entry: Entry, edition: Edition) -> Summer:
    ranges = {
        "temperature": (-10, 45),
        "daily_range": (0, 50),
        "peak_sun": (0, 1400),
        "mean_sun": (0, 1400),
        "wind": (0, 60),
    }
    keys = entry.table(("absorptance", *ranges))
    gathered = Gathered(numbers(keys, ranges))
    gathered.read(
        keys, "absorptance", (0, 1), tables.ABSORPTANCES, edition.table(_("absorptances for sunlight"))
    )
    if gathered.values.get("mean_sun", 0) > gathered.values.get("peak_sun", 1400):
        raise keys["mean_sun"].error(_("the daily mean cannot exceed the peak."))
    return Summer(**gathered.fields())


def read_floor(entry: Entry) -> Floor:
    keys = entry.table(("work", "limit"))
    return Floor(
        choice(keys["work"], WORK_LIMITS) if "work" in keys else None, **numbers(keys, {"limit": (1, 100)})
    )


def read_economy(entry: Entry) -> Economy:
    ranges = {
        "insulation_price": (1e-6, 1e9),
        "heat_price": (1e-6, 1e9),
        "years": (0.1, 200),
        "base_cost": (0, 1e9),
    }
    return Economy(**_with_required(entry, ranges, "insulation_price", "heat_price", "years"))


def read_facade(entry: Entry) -> Facade:
    ranges = {"height": (0.1, 500), "speed": (0, 20), "losses": (0.1, 1e4), "inlet_temperature": (-75, 70)}
    return Facade(**_with_required(entry, ranges, "height"))


def _with_required(entry: Entry, ranges: dict[str, Any], *required: str) -> dict[str, Any]:
    keys = entry.table(ranges)
    for name in required:
        entry.required(name)
    return numbers(keys, ranges)


def _items(entry: Entry) -> list[Entry]:
    if len(items := list(entry.items())) > MOST_PARTS:
        raise entry.error(_("more than the limit of {limit} entries.").format(limit=MOST_PARTS))
    return items


def read_zones(entry: Entry) -> tuple[Zone, ...]:
    zones = []
    for place, item in enumerate(_items(entry), 1):
        name = translated(item.table(("name", "name_ru", "area", "resistance")), "name")
        area = item.required("area").number(*AREA)
        resistance = item.required("resistance").number(*_RESISTANCE)
        zones.append(Zone(name or _("part {place}").format(place=place), area, resistance))
    return tuple(zones)


def read_bridges(entry: Entry, folder: Path | None) -> tuple[Bridge, ...]:
    return tuple(_bridge(item, place, folder) for place, item in enumerate(_items(entry), 1))


def _bridge(entry: Entry, place: int, folder: Path | None) -> Bridge:
    keys = entry.table(("name", "name_ru", "dimensions", "shape_factor", "joint", "record", *_BRIDGE_NUMBERS))
    given = [name for name in _BRIDGE_SOURCES if name in keys]
    if len(given) != 1:
        raise entry.error(_("give exactly one of: {names}.").format(names=", ".join(_BRIDGE_SOURCES)))
    entry.required("count" if given == ["chi"] or (given == ["joint"] and "count" in keys) else "length")
    if "length" in keys and "count" in keys:
        raise keys["count"].error(_("give a length for a joint, or a count for point bridges, not both."))
    gathered = Gathered(numbers(keys, _BRIDGE_NUMBERS))
    gathered.read(keys, "shape_factor", (0, 50), tables.SHAPE_FACTORS, textbook(_("shape factor of a joint")))
    if "dimensions" in keys:
        gathered.fill(
            "dimensions",
            choice(keys["dimensions"], ("inner", "outer"), {"inner": "internal", "outer": "external"}),
        )
    name = translated(keys, "name")
    if given[0] in ("joint", "record"):
        source = keys[given[0]].text()
        if not source.strip():
            raise keys[given[0]].error(_("expected the name of a file."))
        # A bare word with no such file beside the element is a bundled example.
        beside = folder and (given == ["record"] or Path(source).suffix or (folder / source).is_file())
        gathered.values |= {
            "source": str(folder / source) if folder and beside else source,
            "measured": given == ["record"],
        }
        name = name or Path(source).stem
    return Bridge(name or _("joint {place}").format(place=place), **gathered.fields())
