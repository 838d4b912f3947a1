"""The size of the differences between two fields. NaN is a point that one of them lacks."""

import math

import numpy as np

from solver.arrays import FloatArray

POOR_FLOW, POOR_RMS, POOR_COLDEST = 0.05, 0.03, 0.05
"""Of the flow and of the temperature difference. A careful bench adds less than these."""


def rms(differences: FloatArray) -> float:
    """NaN if there are none."""
    known = differences[np.isfinite(differences)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else math.nan


def largest(differences: FloatArray) -> float:
    return float(np.nanmax(np.abs(differences)))


def is_poor(flow_error: float, rms_kelvin: float, coldest_kelvin: float, span: float) -> bool:
    """Whether a model's twin is so far from the thermal field that the model would mislead."""
    return (
        abs(flow_error) > POOR_FLOW
        or rms_kelvin > POOR_RMS * span
        or abs(coldest_kelvin) > POOR_COLDEST * span
    )
