"""Change a rig file and keep its comments and layout. Every result has passed `parse_rig`."""

import re
from collections.abc import Mapping
from gettext import gettext as _
from typing import Any

import tomlkit

from firmware_iface.connect import METERS, STAGES, SUPPLIES
from firmware_iface.transport.port import SerialSettings
from lab.analogy.bench.registration import Registration
from lab.analogy.bench.rig import Rig
from lab.files.toml_file import parse_toml
from lab.records.practical import Position
from lab.rigs.file import parse_rig
from solver.errors import InputError

# Low enough for any model and any meter's input, until the technician sets others.
FIRST_VOLTS, FIRST_AMPS = 5, 0.05
# Left over from the instrument that was there before, these would keep a new one from answering.
_OF_ONE_INSTRUMENT = ("serial", "baud", "unit", "identity", "name")
_SPELLINGS = re.compile(
    r"""(?P<text>"[^"]*"|'[^']*')|(?P<numbers>\[[-+\d\s.,;]*\]|=\s*[-+]?\d+,\d+(?=\s*(;|$)))|;"""
)


def role_of(model: str) -> str:
    return "supply" if model in SUPPLIES else "stage" if model in STAGES else "meter"


def with_instrument(
    rig: Rig, model: str, address: str, travel: Position | None = None, serial: SerialSettings | None = None
) -> Rig:
    """Put the instrument in its role. `travel` is needed for a rig's first stage.

    `serial` is for one that does not answer with its model's usual settings.
    """
    role = role_of(model)
    keys: dict[str, object] = {"model": model, "address": address, **dict.fromkeys(_OF_ONE_INSTRUMENT)}
    changes: dict[str, object] = {role: keys}
    if serial:
        keys["serial"] = str(serial)
    if role == "supply" and rig.supply is None:
        keys.update(volts=min(FIRST_VOLTS, rig.limits.volts), current_limit=FIRST_AMPS)
    if role == "stage" and travel:
        keys.update(origin=list(rig.origin), travel=list(travel))
    if role == "meter" and rig.meter is None:
        changes["channels"] = {"probe": METERS[model].first_channel}
    return _changed(rig, changes)


def with_registration(rig: Rig, found: Registration) -> Rig:
    origin = [round(value, 6) + 0.0 for value in found.origin]
    rotation = round(found.rotation, 4) + 0.0
    return _changed(rig, {"stage": {"origin": origin, "rotation": rotation, "mirrored": found.mirrored}})


def with_settings(rig: Rig, line: str) -> Rig:
    """`line` is TOML such as `channels.hot = 102`; a semicolon parts several, and a comma can be decimal."""
    if "=" not in line:
        raise InputError(_("Write it as table.key = value, such as channels.hot = 102."))
    entries = parse_toml(_SPELLINGS.sub(_as_toml, line)).table()
    return _changed(rig, {name: entry.value for name, entry in entries.items()})


def _as_toml(found: re.Match[str]) -> str:
    if not (numbers := found["numbers"]):
        return found["text"] or "\n"
    # In [1,2] the comma is all that parts the two.
    if numbers.startswith("[") and not re.search(r";|,\s", numbers):
        return numbers
    return re.sub(r"(?<=\d),(?=\d)", ".", numbers).replace(";", ",")


def _changed(rig: Rig, changes: Mapping[str, object]) -> Rig:
    """Within a table, None takes the key out."""
    document: Any = tomlkit.parse(rig.text)
    for name, value in changes.items():
        if not isinstance(value, dict):
            document[name] = value
            continue
        if not isinstance(document.get(name), dict):
            document[name] = {}
        for key, item in value.items():
            if item is not None:
                document[name][key] = item
            elif key in document[name]:
                del document[name][key]
    return parse_rig(tomlkit.dumps(document))
