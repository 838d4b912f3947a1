"""Make entries from points, from a matching and from strips. `Register.add` then stores them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from calibration import Budget, Correction, Matched, Model, Paper, fit_curve
from lab.calibrations.entry import Entry
from lab.calibrations.subject import Kind, Subject

USUAL_UNITS: Mapping[Kind, tuple[str, str]] = {
    Kind.CHANNEL: ("V", "V"),
    Kind.THERMOMETER: ("degC", "degC"),
    Kind.FLUX_PLATE: ("mV", "W/m²"),
    Kind.PROBE: ("V", "V"),
}


def usual_units(kind: Kind | None, model: Model) -> tuple[str, str]:
    """Of the reading and of the reference."""
    if model in (Model.CALLENDAR_VAN_DUSEN, Model.STEINHART_HART):
        return "ohm", "degC"
    return USUAL_UNITS.get(kind, ("", "")) if kind else ("", "")


def fitted_entry(
    subject: Subject,
    readings: ArrayLike,
    references: ArrayLike,
    model: Model = Model.POLYNOMIAL,
    degree: int = 1,
    budget: Budget | None = None,
    *,
    may_interpolate: bool = False,
    **fields: Any,
) -> Entry:
    """`fields` are any other of `Entry`: units, tolerance, due, particulars, raw, made, indicated."""
    curve = fit_curve(readings, references, model, degree, may_interpolate=may_interpolate)
    x, y = (tuple(np.asarray(column, dtype=float).tolist()) for column in (readings, references))
    return matched_entry(subject, Matched(x, y, Correction(curve, budget or Budget())), **fields)


def matched_entry(subject: Subject, matched: Matched, **fields: Any) -> Entry:
    units = usual_units(subject.kind, matched.correction.curve.model)
    return replace(Entry(subject, matched.correction, matched.readings, matched.references, *units), **fields)


def paper_entry(subject: Subject, paper: Paper, **fields: Any) -> Entry:
    return Entry(subject, paper=paper, **fields)
