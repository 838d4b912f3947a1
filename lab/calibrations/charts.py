"""The residuals and the drift as charts, which a terminal can draw too."""

import math
from gettext import gettext as _

import numpy as np

from lab.calibrations.entry import Entry
from lab.calibrations.history import Drift
from lab.calibrations.wording import heading
from solver.working import Chart, Curve


def residual_chart(entry: Entry) -> Chart:
    """The first curve is the points, kept apart by gaps. The second is the two edges of the 95 % band."""
    order = np.argsort(entry.readings)
    readings = np.array(entry.readings)[order]
    residuals = np.array(entry.references)[order] - entry.curve(readings)
    x, y = (
        tuple(np.column_stack([each, each * math.nan]).ravel().tolist()) for each in (readings, residuals)
    )
    along = np.linspace(readings[0], readings[-1], 60)
    band = entry.correct(along).only("curve", "scatter").expanded
    edges = tuple(np.r_[along, math.nan, along].tolist()), tuple(np.r_[band, math.nan, -band].tolist())
    return Chart(
        "residuals",
        _("Residuals: the reference less the curve. A bend or a trend means that the model does not suit."),
        heading(_("Reading of the item"), entry.reading_unit),
        heading(_("Residual of the fit"), entry.unit),
        (Curve(_("points of the fit"), x, y), Curve(_("95 % band for a point"), *edges)),
    )


def drift_chart(drift: Drift) -> Chart:
    return Chart(
        "drift",
        _("Drift since the first calibration, with each calibration's 95 % interval."),
        _("Days since {day}").format(day=drift.entries[0].day),
        drift.label,
        tuple(Curve(trace.label, drift.days, trace.changes) for trace in drift.traces),
    )
