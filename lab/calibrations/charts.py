"""The residuals and the drift as charts, which a terminal can draw too."""

import math
from gettext import gettext as _

import numpy as np

from lab.calibrations.entry import Entry
from lab.calibrations.history import Drift
from lab.calibrations.wording import heading
from solver.working import Chart, Curve


def residual_chart(entry: Entry) -> Chart:
    """Each residual is a stem and a gap, since a terminal's lone dot is hard to see. Then the 95 % band."""
    order = np.argsort(entry.readings)
    readings = np.array(entry.readings)[order]
    residuals = np.array(entry.references)[order] - entry.curve(readings)
    x = tuple(np.repeat(readings, 3).tolist())
    y = tuple(np.outer(residuals, [0, 1, math.nan]).ravel().tolist())
    spare = 0.02 * np.ptp(readings)
    along = np.linspace(readings[0] - spare, readings[-1] + spare, 60)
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
