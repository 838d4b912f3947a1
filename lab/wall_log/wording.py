"""A log under way, in words."""

import math
from gettext import gettext as _

from lab.calibrations.wording import unit_label
from lab.insitu.spans import span_text
from lab.insitu.summary import gost_reminder
from lab.language import number
from lab.wall_log.logger import Logger
from lab.wall_log.watch import Snapshot
from solver.insitu import Running, condition_labels
from solver.insitu.air_to_air import LEAST_DAYS
from solver.insitu.conventions import resistance_unit
from solver.insitu.series import DAY


def wall_labels() -> dict[str, str]:
    return {"heavy": _("heavy: solid brick"), "light": _("light: sandwich panel")}


def progress_line(snapshot: Snapshot) -> str:
    elapsed = span_text(snapshot.seconds) + (
        f" / {span_text(snapshot.duration)}" if snapshot.duration else ""
    )
    text = _("{elapsed}, samples: {samples}, gaps: {gaps}")
    return text.format(elapsed=elapsed, samples=snapshot.samples, gaps=snapshot.gaps)


def trouble_lines(logger: Logger) -> list[str]:
    texts = (
        (_("No link to the meter; trying again. {cause}"), logger.lost),
        (_("The samples wait in memory and are NOT SAVED. {cause}"), logger.unsaved),
    )
    return [text.format(cause=cause) for text, cause in texts if cause]


def resistance_line(zone: str, result: Running) -> str:
    value = "—" if result.resistance is None else f"{number(result.resistance, '#.4g')} {resistance_unit()}"
    return f"{zone}: R = {value}" if zone else f"R = {value}"


def condition_lines(result: Running) -> list[tuple[bool | None, str]]:
    marks = {True: "[+]", False: "[-]", None: "[?]"}
    return [(met, f"{marks[met]} {condition_labels()[name]}") for name, met in result.conditions.items()]


def verdict(snapshot: Snapshot) -> str:
    if snapshot.converged:
        text = _("The conditions of ISO 9869-1 for stopping are met.")
        return f"{text} {gost_reminder()}" if snapshot.seconds < LEAST_DAYS * DAY else text
    met = [each.conditions and False not in each.conditions.values() for zone, each in snapshot.zones]
    if met and all(met):
        return _("NOT converged: no condition fails, but the dynamic estimate contradicts the average.")
    return _("Not converged yet.")


def latest_lines(snapshot: Snapshot) -> list[str]:
    return [
        f"{name}: {_('no valid reading')}"
        if math.isnan(value)
        else f"{name}: {number(value, '#.4g')} {unit_label(unit)}"
        for name, value, unit in snapshot.latest
    ]
