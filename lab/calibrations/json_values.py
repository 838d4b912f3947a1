"""Entries as the values that `--json` prints."""

from collections.abc import Sequence

import numpy as np

from calibration import Paper, Uncertain
from lab.calibrations.conformity import Errors, as_found, as_left
from lab.calibrations.entry import Entry
from lab.calibrations.history import Standing
from lab.calibrations.results import budget_readings, expanded_about
from lab.calibrations.stored import stored


def fit_values(entry: Entry, at: Sequence[float] = (), about: float = 0.0) -> dict[str, object]:
    curve = expanded_about(entry.curve, about)
    residuals = np.array(entry.references) - entry.curve(entry.readings)
    spread = float(np.var(entry.references))
    return {
        "coefficients": curve.coefficients.tolist(),
        "uncertainties": curve.uncertainties.tolist(),
        "residual_sd": curve.residual_sd,
        "model": curve.model.value,
        "names": curve.names,
        "about": about,
        "covariance": curve.covariance.tolist(),
        "correlation": curve.correlation.tolist(),
        "degrees_of_freedom": curve.dof,
        "r_squared": 1 - float(np.mean(residuals**2)) / spread if spread else None,
        "points": len(residuals),
        "range": curve.span,
        "residuals": residuals.tolist(),
        "predictions": [_prediction(entry, reading) for reading in at],
        "budget": [_prediction(entry, reading) for reading in budget_readings(entry)],
    }


def _prediction(entry: Entry, reading: float) -> dict[str, object]:
    result = entry.correct(reading)
    return {
        "reading": reading,
        "value": float(result),
        "correction": float(result) - reading if entry.reading_unit == entry.unit else None,
        "fit_uncertainty": float(result.budget["curve"]),
        "uncertainty": float(result.uncertainty),
        "expanded": float(result.expanded),
        "coverage_factor": float(result.coverage_factor),
        "degrees_of_freedom": float(result.dof),
        "budget": {name: float(size) for name, size in result.budget.items()},
        "extrapolated": bool(entry.outside(reading)),
    }


def paper_results(paper: Paper) -> dict[str, Uncertain]:
    return {name: getattr(paper, name) for name in ("along", "across", "sheet_resistance", "anisotropy")}


def entry_values(entry: Entry) -> dict[str, object]:
    def state(errors: Errors | None) -> dict[str, object] | None:
        return {"largest_error": errors.largest, "decision": stored(errors.decision)} if errors else None

    values = {
        "id": entry.id,
        **stored(entry.subject),
        **{key: stored(getattr(entry, key)) for key in ("made", "due", "reading_unit", "unit", "tolerance")},
        "as_found": state(as_found(entry)),
        "as_left": state(as_left(entry)),
    }
    if entry.paper:
        for name, result in paper_results(entry.paper).items():
            values[name] = {"value": float(result), "uncertainty": float(result.uncertainty)}
    return values


def standing_values(standing: Standing) -> dict[str, object]:
    reason = standing.withdrawal.reason if standing.withdrawal else None
    return {**entry_values(standing.entry), "status": standing.status, "withdrawn_because": reason}
