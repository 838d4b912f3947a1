"""Read what GRBL prints: status reports, settings, errors and alarms."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from gettext import gettext as _

from firmware_iface.transport.faults import garbled

Millimetres = tuple[float, float]

_STATE = re.compile(r"<([A-Za-z]+(?::\d)?)[|,].*>")
_COORDINATES = re.compile(r"(MPos|WPos|WCO):(-?\d+\.\d+),(-?\d+\.\d+)")
_SETTING = re.compile(r"\$(\d{1,9})=(-?\d{1,12}(?:\.\d+)?)(?: .*)?")
_LIMITS, _HOMING_FAILURES = ("1", "2"), ("6", "7", "8", "9")


@dataclass(frozen=True)
class Report:
    state: str
    position: Millimetres  # in work coordinates, as moves are
    offset: Millimetres

    @property
    def at_machine_zero(self) -> bool:
        return all(abs(work + offset) < 1e-6 for work, offset in zip(self.position, self.offset, strict=True))


def parse_report(line: str, last_offset: Millimetres, millimetres_per_unit: float) -> Report:
    """The work offset comes only now and then, so the caller hands back the last one."""
    state = _STATE.fullmatch(line)
    pairs = {
        name: (float(x) * millimetres_per_unit, float(y) * millimetres_per_unit)
        for name, x, y in _COORDINATES.findall(line)
    }
    offset = pairs.get("WCO", last_offset)
    if state and "WPos" in pairs:
        return Report(state[1], pairs["WPos"], offset)
    if state and "MPos" in pairs:
        return Report(state[1], (pairs["MPos"][0] - offset[0], pairs["MPos"][1] - offset[1]), offset)
    raise garbled(line)


def parse_settings(lines: Iterable[str]) -> dict[int, float]:
    return {int(match[1]): float(match[2]) for match in map(_SETTING.fullmatch, lines) if match}


def is_obstacle(alarm: str) -> bool:
    """A limit or a failed homing, which a repeated move would meet again."""
    return _code(alarm) in _LIMITS + _HOMING_FAILURES


def _code(alarm: str) -> str:
    return alarm.partition(":")[2].strip()


def explain_alarm(line: str) -> str:
    code = _code(line)
    if code in _LIMITS:
        cause = _("The carriage met the end of its travel. Check where the sheet lies on the stage.")
    elif code in _HOMING_FAILURES:
        cause = _("Homing failed. Check the limit switches and their wiring.")
    else:
        cause = _("The controller is locked and its position is unknown. Home it ($H) or unlock it ($X).")
    return f"{line}. {cause}"
