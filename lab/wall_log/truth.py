"""The virtual wall's true resistance, set beside what its log has measured."""

from gettext import gettext as _

from lab.insitu import Analysis
from lab.insitu.summary import estimates
from lab.language import number
from lab.records.wall import Simulation
from lab.wall_log.virtual_wall import INNER_FILM, OUTER_FILM
from solver.insitu.conventions import resistance_unit
from solver.notation import rounded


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
