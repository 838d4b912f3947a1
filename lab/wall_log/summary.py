"""What a record comes to, as lines of text and as JSON values."""

from lab.insitu.summary import analysis_lines, analysis_values, log_lines, log_values
from lab.wall_log.outcome import Outcome
from lab.wall_log.truth import true_line, truth_lines
from lab.working.text import warnings

_NO_ANALYSIS = {
    **dict.fromkeys(("resistance", "uncertainty", "dynamic_resistance", "conditions")),
    "samples": 0,
    "converged": False,
}


def outcome_warnings(outcome: Outcome) -> list[str]:
    if outcome.analysis:
        return list(warnings(outcome.analysis.calculation))
    return [*outcome.readout.notes(), outcome.reason]


def outcome_lines(outcome: Outcome) -> list[str]:
    log, analysis, truth = outcome.log, outcome.analysis, outcome.truth
    if analysis:
        return [*analysis_lines(analysis), *(["", *truth_lines(truth, analysis)] if truth else [])]
    return [*(log_lines(log) if log else []), *(["", true_line(truth)] if truth else [])]


def outcome_values(outcome: Outcome) -> dict[str, object]:
    readout, record = outcome.readout, outcome.readout.record
    return {
        **(analysis_values(outcome.analysis) if outcome.analysis else _NO_ANALYSIS),
        "log": outcome.log and log_values(outcome.log),
        "rows": readout.count,
        "interval_seconds": record.plan.interval,
        "gaps": [gap._asdict() | {"start": gap.start.isoformat()} for gap in readout.all_gaps()],
        "finished": record.finished,
        "virtual": record.virtual,
        "true_resistance": outcome.truth and outcome.truth.resistance,
        "meters": outcome.meters(),
        "calibrations": [
            dict(zip(("sensor", "of", "id", "day"), row, strict=True)) for row in outcome.calibrations()
        ],
    }
