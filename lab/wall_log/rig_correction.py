"""Correct the rig file of a log. The record holds raw readings, so new constants serve every sample."""

import time
import tomllib
from gettext import gettext as _
from typing import Any

from lab.analogy.bench.rig import Rig
from lab.calibrations.wording import unit_label
from lab.language import number
from lab.records.wall import Event, EventKind, WallRecord
from lab.rigs.file import parse_rig
from lab.rigs.sensor_values import signal_unit
from solver.errors import InputError

CORRECTED: EventKind = "rig"


def _rig_texts(record: WallRecord) -> list[str]:
    """As the log began, then after each correction. The last holds for every sample."""
    return [record.rig_text, *(str(event.detail) for event in record.events() if event.kind == CORRECTED)]


def rig_in_force(record: WallRecord) -> Rig:
    return parse_rig(_rig_texts(record)[-1], str(record.path))


def converts_alike(old: Rig, new: Rig) -> bool:
    return (old.sensors, old.dividers, old.areas) == (new.sensors, new.dividers, new.areas)


def changes(old: str, new: str) -> str:
    """The keys that differ between two rig files, of those that bear on the values."""
    before, after = _keys(old), _keys(new)
    return "; ".join(
        f"{key}: {_shown(before.get(key))} → {_shown(after.get(key))}"
        for key in before | after
        if before.get(key) != after.get(key)
    )


def _keys(text: str) -> dict[str, Any]:
    tables = tomllib.loads(text)
    keys = {
        f"{name}.{key}": value
        for name in ("dividers", "zones")
        for key, value in tables.get(name, {}).items()
    }
    for sensor in tables.get("sensors", ()):
        channel = _("channel {channel}").format(channel=sensor["channel"])
        keys |= {f"{channel}, {key}": value for key, value in sensor.items() if key != "channel"}
    return keys


def _shown(value: object) -> str:
    return number(value, ".10g") if isinstance(value, int | float | None) else str(value)


def check_wiring(record: WallRecord, rig: Rig) -> None:
    """What the meter was asked for cannot be changed afterwards."""
    old, new = (
        [
            (each.channel, each.raw_unit, signal_unit(each), each.raw_unit == "degC" and each.thermocouple)
            for each in version.sensors
        ]
        for version in (rig_in_force(record), rig)
    )
    if old != new:
        text = _(
            "The log {path} holds the channels {old}, and the rig file has {new}. Its channels, their order "
            "and what the meter reads on them cannot change. Restore the file, or choose another folder."
        )
        old_list, new_list = (
            ", ".join(f"{channel} ({letter or unit_label(unit)})" for channel, raw, unit, letter in each)
            for each in (old, new)
        )
        raise InputError(text.format(path=record.path, old=old_list, new=new_list or "—"))


def check_same_sensors(record: WallRecord, rig: Rig) -> None:
    check_wiring(record, rig)
    if not converts_alike(own := rig_in_force(record), rig):
        text = _(
            "The rig file differs from that of the log {path} in: {changes}. If the old value was a mistake, "
            "give teplolab log this file with --correct: the days already logged are converted again too. "
            "If a sensor was replaced, choose another folder. To go on as before, leave --rig out."
        )
        raise InputError(text.format(path=record.path, changes=changes(own.text, rig.text) or "[[sensors]]"))


def correct(record: WallRecord, rig: Rig) -> None:
    """The caller holds the record. The earlier text stays in it."""
    if record.plan.simulation:
        raise InputError(_("The virtual wall has no rig file to correct."))
    check_wiring(record, rig)
    if not converts_alike(rig_in_force(record), rig):
        # At the last sample, so that it shifts no schedule.
        slot, seconds, clock = record.last() or (0, 0.0, time.time())
        record.add([Event(seconds, clock, CORRECTED, rig.text)])


def correction_notes(record: WallRecord) -> list[str]:
    first, *later = _rig_texts(record)
    with record.reading():
        changed = later and changes(first, later[-1])
    text = _("The rig file was corrected after the start, for the whole log: {changes}.")
    return [text.format(changes=changed)] if changed else []
