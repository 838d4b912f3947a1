"""A log under way, and the virtual wall's secret, in words."""

import math
from gettext import gettext as _

from lab.calibrations.wording import rounded, unit_label
from lab.insitu import Analysis
from lab.insitu.spans import span_text
from lab.insitu.summary import estimates, gost_reminder
from lab.language import number
from lab.records.wall import Simulation
from lab.wall_log.logger import Logger
from lab.wall_log.virtual_wall import INNER_FILM, OUTER_FILM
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


def true_line(simulation: Simulation) -> str:
    return _("The virtual wall's true R: {value} {unit}").format(
        value=number(simulation.resistance, "#.4g"), unit=resistance_unit()
    )


def truth_rows(simulation: Simulation, analysis: Analysis) -> list[tuple[str, ...]]:
    """Each estimate's name and value, the truth, the error, and whether the interval holds the truth."""
    result, rows = analysis.results[0], list[tuple[str, ...]]()
    for label, estimate in estimates(result):
        truth = simulation.resistance + (INNER_FILM + OUTER_FILM if estimate is result.air_to_air else 0.0)
        low, high = estimate.interval
        held = (
            _("the interval holds the truth") if low <= truth <= high else _("the interval MISSES the truth")
        )
        error = number(100 * (estimate.value / truth - 1), "+.1f")
        values = (rounded(each, estimate.uncertainty) for each in (estimate.value, truth))
        rows.append((label, *values, f"{error} %", held))
    return rows


def truth_lines(simulation: Simulation, analysis: Analysis) -> list[str]:
    rows = truth_rows(simulation, analysis)
    return [true_line(simulation), *(f"  {label}: {error}, {held}" for label, *values, error, held in rows)]
