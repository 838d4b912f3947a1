"""Rig files: which instruments stand on the bench and how they are wired. Metres, volts and amperes."""

from collections.abc import Mapping
from dataclasses import replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

from firmware_iface.connect import METERS, STAGES, SUPPLIES, LinkOptions, Model
from firmware_iface.drivers.grbl import StageSettings
from lab.analogy.rig import Channels, Device, Pin, Rig
from lab.record import Position
from lab.text_file import read_text
from lab.toml_file import Entry, parse_toml, suggestion

# Students touch the electrodes, so a slip in the file must not put a dangerous voltage on them.
MOST_VOLTS, MOST_AMPS = 30.0, 1.0
_LINK = ("model", "address", "baud", "timeout")
_KEYS = {
    "meter": (*_LINK, "identity"),
    "supply": (*_LINK, "identity", "volts", "current_limit"),
    "stage": (*_LINK, "origin", "travel", "home", "up", "down", "feed", "dwell"),
    "channels": ("probe", "hot", "cold", "shunt", "strip", "shunt_ohms", "strip_squares"),
    "sheet": ("length_scale", "resistance"),
}


def load_rig(path: Path) -> Rig:
    return parse_rig(read_text(path), str(path))


def parse_rig(text: str, source: str = "") -> Rig:
    root = parse_toml(text, source)
    tables = root.table((*_KEYS, "pins"))
    keys = {name: tables[name].table(known) if name in tables else {} for name, known in _KEYS.items()}
    rig = Rig(
        meter=_device(tables.get("meter"), METERS),
        supply=_device(tables.get("supply"), SUPPLIES),
        stage=_device(tables.get("stage"), STAGES),
        sheet_resistance=_positive(keys["sheet"].get("resistance")),
        length_scale=_positive(keys["sheet"].get("length_scale")),
        text=text,
    )
    if rig.supply:
        rig = replace(
            rig,
            volts=tables["supply"].required("volts").number(0.1, MOST_VOLTS),
            current_limit=tables["supply"].required("current_limit").number(0.001, MOST_AMPS),
        )
    if rig.stage:
        root.required("channels").required("probe")
        origin, travel = (_position(tables["stage"].required(name)) for name in ("origin", "travel"))
        if min(travel) <= 0:
            raise keys["stage"]["travel"].error(_("both lengths must be greater than zero."))
        rig = replace(rig, origin=origin, travel=travel, stage_settings=_stage_settings(keys["stage"]))
    if tables.keys() & {"channels", "pins"}:
        root.required("meter")
    for pair in (("shunt", "shunt_ohms"), ("strip", "strip_squares")):
        if keys["channels"].keys() & pair:
            for name in pair:
                tables["channels"].required(name)
    wiring = dict(keys["channels"])
    shunt_ohms, squares = (_positive(wiring.pop(name, None)) for name in ("shunt_ohms", "strip_squares"))
    pins = list(tables["pins"].items()) if "pins" in tables else []
    for pin in pins:
        pin.table(("channel", "at"))
    _check_distinct([*wiring.values(), *(pin.required("channel") for pin in pins)])
    return replace(
        rig,
        channels=Channels(**{name: _channel(entry) for name, entry in wiring.items()}),
        pins=tuple(Pin(_channel(pin.required("channel")), _position(pin.required("at"))) for pin in pins),
        shunt_ohms=shunt_ohms,
        strip_squares=squares,
    )


def _device(entry: Entry | None, models: Mapping[str, Model[Any]]) -> Device | None:
    if entry is None:
        return None
    model, address = entry.required("model"), entry.required("address")
    if model.text() not in models:
        cause = _("“{name}” is not a model that can play this part.").format(name=model.text())
        raise model.error(f"{cause} {suggestion(model.text(), models)}")
    if not address.text().strip():
        raise address.error(_("give a VISA resource or a serial port."))
    keys, link = entry.table(), LinkOptions()
    if "baud" in keys:
        link = replace(
            link, serial=replace(models[model.text()].serial, baud=int(keys["baud"].number(50, 4e6)))
        )
    if "timeout" in keys:
        link = replace(link, timeout=keys["timeout"].number(0.05, 120))
    if "identity" in keys:
        link = replace(link, identity=keys["identity"].text())
    return Device(model.text(), address.text().strip(), link)


def _stage_settings(keys: Mapping[str, Entry]) -> StageSettings:
    given: dict[str, Any] = {}
    for name, entry in keys.items():
        if name in ("up", "down"):
            given[name] = entry.text().strip()
            if not (given[name] and given[name].isascii() and given[name].isprintable()):
                raise entry.error(_("expected one line of G-code, in Latin letters."))
        elif name == "home":
            if not isinstance(entry.value, bool):
                raise entry.error(_("expected true or false."))
            given[name] = entry.value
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
