"""Rig files: which instruments stand on the bench and how they are wired. Metres, volts and amperes."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import Any, TypeVar

from firmware_iface.connect import METERS, STAGES, SUPPLIES, LinkOptions, Model
from firmware_iface.drivers.grbl import StageSettings
from firmware_iface.errors import SetupError
from firmware_iface.transport.address import parse_address, parse_serial_settings
from lab.analogy.bench.rig import Channels, Device, Limits, Pin, Rig
from lab.example_kinds import refuse_other_kind
from lab.files.bundled import bundled_names, bundled_path
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, parse_toml, suggestion
from lab.records.practical import Position
from lab.rigs.sensors import read_areas, read_sensors

T = TypeVar("T")

# Students touch the electrodes, so a slip in the file must not put a dangerous voltage on them.
MOST_VOLTS, MOST_AMPS = 30.0, 1.0
EXAMPLES = Path(__file__).parents[1] / "examples" / "rigs"
MANUAL = "manual"
_LINK = ("model", "address", "baud", "serial", "timeout")
_KEYS = {
    "meter": (*_LINK, "identity", "unit", "settle", "reference", "name"),
    "supply": (*_LINK, "identity", "volts", "current_limit"),
    "stage": (*_LINK, "origin", "rotation", "mirrored", "travel", "home", "up", "down", "feed", "dwell"),
    "channels": ("probe", "hot", "cold", "shunt", "strip", "shunt_ohms", "strip_squares"),
    "sheet": ("length_scale", "resistance", "roll", "roll_direction"),
    "limits": ("volts", "watts", "reconnect_seconds"),
}


def rig_names() -> tuple[str, ...]:
    return bundled_names(EXAMPLES)


def load_rig(name_or_path: str | Path) -> Rig:
    refuse_other_kind(name_or_path, EXAMPLES)
    refusal = _("“{name}” is neither a file nor a bundled example.")
    path, name = bundled_path(name_or_path, EXAMPLES, refusal) or Path(name_or_path), str(name_or_path)
    return parse_rig(read_text(path), name)


def parse_rig(text: str, source: str = "") -> Rig:
    root = parse_toml(text, source)
    tables = root.table((*_KEYS, "pins", "sensors", "zones", "dividers"))
    keys = {name: tables[name].table(known) if name in tables else {} for name, known in _KEYS.items()}
    rig = Rig(
        meter=_device(tables.get("meter"), METERS, MANUAL),
        supply=_device(tables.get("supply"), SUPPLIES, MANUAL),
        stage=_device(tables.get("stage"), STAGES),
        sheet_resistance=_positive(keys["sheet"].get("resistance")),
        length_scale=_positive(keys["sheet"].get("length_scale")),
        limits=_limits(keys["limits"]),
        text=text,
    )
    rig = _with_names(rig, tables)
    rig = replace(rig, volts=min(rig.volts, rig.limits.volts))
    if "supply" in tables:
        rig = _with_supply(rig, tables["supply"])
    if "stage" in tables:
        rig = _with_stage(rig, tables["stage"])
    return _with_wiring(rig, root)


def _with_wiring(rig: Rig, root: Entry) -> Rig:
    """What each channel of the meter leads to."""
    tables = root.table()
    wiring = dict(tables["channels"].table()) if "channels" in tables else {}
    if rig.stage and rig.meter:
        root.required("channels").required("probe")
    if tables.keys() & {"channels", "pins", "sensors", "dividers"} and rig.meter is None:
        raise root.required("meter").error(_("a meter with no link has no channels."))
    for pair in (("shunt", "shunt_ohms"), ("strip", "strip_squares")):
        if wiring.keys() & pair:
            for name in pair:
                tables["channels"].required(name)
    shunt_ohms, squares = (_positive(wiring.pop(name, None)) for name in ("shunt_ohms", "strip_squares"))
    pins, sensors = (list(tables[name].items()) if name in tables else [] for name in ("pins", "sensors"))
    for pin in pins:
        pin.table(("channel", "at"))
    wired = [*wiring.values(), *(each.required("channel") for each in (*pins, *sensors))]
    _check_distinct(wired)
    areas = read_areas(tables.get("zones"))
    return replace(
        rig,
        areas=tuple(areas.items()),
        channels=Channels(**{name: _channel(entry) for name, entry in wiring.items()}),
        pins=tuple(Pin(_channel(pin.required("channel")), _position(pin.required("at"))) for pin in pins),
        sensors=read_sensors(sensors, areas, rig.meter.model if rig.meter else ""),
        dividers=_dividers(tables["dividers"], set(map(_channel, wired))) if "dividers" in tables else (),
        shunt_ohms=shunt_ohms,
        strip_squares=squares,
    )


def _device(entry: Entry | None, models: Mapping[str, Model[Any]], *unlinked: str) -> Device | None:
    if entry is None:
        return None
    model, keys = entry.required("model"), entry.table()
    if model.text() in unlinked:
        entry.table(("model", "name") if models is METERS else ("model", "volts", "current_limit"))
        return None
    if model.text() not in models:
        cause = _("“{name}” is not a model that can play this part.").format(name=model.text())
        raise model.error(f"{cause} {suggestion(model.text(), [*models, *unlinked])}")
    address, link = entry.required("address"), LinkOptions()
    if not address.text().strip():
        raise address.error(_("give a VISA resource or a serial port."))
    _parsed(address, parse_address)
    if "serial" in keys:
        link = replace(link, serial=_parsed(keys["serial"], parse_serial_settings))
    if "baud" in keys:
        usual = link.serial or models[model.text()].serial
        link = replace(link, serial=replace(usual, baud=int(keys["baud"].number(50, 4e6))))
    if "timeout" in keys:
        link = replace(link, timeout=keys["timeout"].number(0.05, 120))
    if "identity" in keys:
        link = replace(link, identity=keys["identity"].text())
    if "unit" in keys:
        link = replace(link, unit=_bus_address(keys["unit"]))
    if "settle" in keys:
        link = replace(link, settle=keys["settle"].number(0, 120))
    if "reference" in keys:
        link = replace(link, reference=keys["reference"].number(0.5, 5.5))
    return Device(model.text(), address.text().strip(), link)


def _with_names(rig: Rig, tables: Mapping[str, Entry]) -> Rig:
    meter, sheet = (tables[name].table() if name in tables else {} for name in ("meter", "sheet"))
    if "name" in meter and rig.meter:
        raise meter["name"].error(_("only a meter with no link needs a name: a linked one gives its own."))
    if "name" in meter:
        rig = replace(rig, meter_name=meter["name"].text().strip())
    if sheet.keys() & {"roll", "roll_direction"}:
        roll, direction = (tables["sheet"].required(name) for name in ("roll", "roll_direction"))
        rig = replace(rig, roll=roll.text().strip(), roll_direction=direction.choice(("x", "y")))
    return rig


def _parsed(entry: Entry, parse: Callable[[str], T]) -> T:
    try:
        return parse(entry.text())
    except SetupError as error:
        raise entry.error(str(error)) from error


def _bus_address(entry: Entry) -> int:
    if not entry.number(0, 255).is_integer():
        raise entry.error(_("a module's address is a whole number."))
    return int(entry.number())


def _limits(keys: Mapping[str, Entry]) -> Limits:
    ranges = {"volts": (0.1, MOST_VOLTS), "watts": (1e-3, MOST_VOLTS * MOST_AMPS)}
    return Limits(**{name: entry.number(*ranges.get(name, (0, 3600))) for name, entry in keys.items()})


def _with_supply(rig: Rig, supply: Entry) -> Rig:
    rig = replace(rig, volts=supply.required("volts").number(0.1, MOST_VOLTS))
    if rig.supply or "current_limit" in supply.table():
        rig = replace(rig, current_limit=supply.required("current_limit").number(0.001, MOST_AMPS))
    if refusal := rig.refusal():
        raise supply.required("volts").error(refusal)
    return rig


def _with_stage(rig: Rig, stage: Entry) -> Rig:
    keys = stage.table()
    origin, travel = (_position(stage.required(name)) for name in ("origin", "travel"))
    if 0 in travel:
        raise keys["travel"].error(_("neither length can be zero."))
    return replace(
        rig,
        origin=origin,
        travel=travel,
        rotation=keys["rotation"].number(-360, 360) if "rotation" in keys else 0.0,
        mirrored="mirrored" in keys and keys["mirrored"].flag(),
        stage_settings=_stage_settings(keys),
    )


def _dividers(table: Entry, wired: set[int]) -> tuple[tuple[int, float], ...]:
    for name, entry in table.table().items():
        if name not in map(str, wired):
            raise entry.error(_("nothing is wired to this channel."))
    return tuple((int(name), entry.number(1e-3, 1e4)) for name, entry in table.table().items())


def _stage_settings(keys: Mapping[str, Entry]) -> StageSettings:
    given: dict[str, Any] = {}
    for name, entry in keys.items():
        if name in ("up", "down"):
            given[name] = entry.text().strip()
            if not (given[name] and given[name].isascii() and given[name].isprintable()):
                raise entry.error(_("expected one line of G-code, in Latin letters."))
        elif name == "home":
            given[name] = entry.flag()
        elif name in ("feed", "dwell"):
            given[name] = entry.number(1, 60000) if name == "feed" else entry.number(0, 30)
    return StageSettings(**given)


def _positive(entry: Entry | None) -> float | None:
    return None if entry is None else entry.positive()


def _position(entry: Entry) -> Position:
    items = list(entry.items())
    if len(items) != 2 or any(abs(item.number()) > 5 for item in items):
        raise entry.error(_("expected [x, y] in metres, not millimetres."))
    return items[0].number(), items[1].number()


def _channel(entry: Entry) -> int:
    if not entry.number(0, 9999).is_integer():
        raise entry.error(_("a channel is a whole number, as on the meter."))
    return int(entry.number())


def _check_distinct(entries: list[Entry]) -> None:
    seen: dict[int, Entry] = {}
    for entry in entries:
        first = seen.setdefault(_channel(entry), entry)
        # The top of the shunt is the cold electrode, so those two may share a channel.
        if first is not entry and {first.key[-1], entry.key[-1]} != {"cold", "shunt"}:
            raise entry.error(_("channel {channel} is already in use.").format(channel=_channel(entry)))
