"""A curve with its uncertainty budget: raw value in, corrected value with its uncertainty out."""

import hashlib
import math
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np
from numpy.typing import ArrayLike, NDArray

from calibration.curve import Curve
from calibration.errors import CalibrationError
from calibration.uncertain import FloatArray, Influence, Uncertain

# Noise carries a reading at the end of the range just past it, and that deserves no warning.
RANGE_MARGIN = 0.02


@dataclass(frozen=True)
class Budget:
    """What the points themselves cannot show. Uncertainties are standard ones, in the reference's unit.

    `reference_relative` is a fraction of the value. `resolution` is one step of the reading, in its unit.
    `repeatability` is the noise of a single reading, where each point is a mean of many.
    `others` are named systematic terms, such as the bath's non-uniformity. Calibrations with the same
    `reference_id` share their reference's error, which then cancels in a difference.
    """

    reference: float = 0.0
    reference_relative: float = 0.0
    resolution: float = 0.0
    repeatability: float = 0.0
    others: tuple[tuple[str, float], ...] = ()
    reference_id: str = ""

    def __post_init__(self) -> None:
        terms = (self.reference, self.reference_relative, self.resolution, self.repeatability)
        if not all(0 <= term < math.inf for term in (*terms, *(size for name, size in self.others))):
            raise CalibrationError(_("An uncertainty or a resolution cannot be negative."))


@dataclass(frozen=True)
class Correction:
    curve: Curve
    budget: Budget = Budget()

    def correct(self, raw: ArrayLike) -> Uncertain:
        """The influences are "curve", "reference", "resolution", "scatter", "repeatability" and the others.

        Resolution and scatter are both counted, which errs wide. Both are taken to average out, which errs
        narrow for a mean of readings that never change, or under a model that misfits.
        """
        curve, budget = self.curve, self.budget
        value, derivatives = curve.evaluate(raw)
        own = hashlib.sha256(repr(curve).encode()).hexdigest()[:16]
        dof = curve.dof or math.nan

        def each(size: float | FloatArray) -> FloatArray:
            return np.asarray(size + 0 * value)[..., None]

        reference = np.concatenate([each(budget.reference), each(budget.reference_relative * value)], axis=-1)
        rounding = np.abs(curve.slope(raw)) * budget.resolution / math.sqrt(12)
        influences = [
            Influence("curve", own, derivatives @ np.array(curve.root), dof=dof),
            Influence("reference", budget.reference_id or own, reference),
            Influence("resolution", own, each(rounding), shared=False),
            Influence("scatter", own, each(curve.residual_sd), shared=False, dof=dof),
        ]
        if budget.repeatability:
            influences.append(Influence("repeatability", own, each(budget.repeatability), shared=False))
        for place, (name, size) in enumerate(budget.others):
            influences.append(Influence(name, f"{own}/{place}", each(size)))
        return Uncertain(value, tuple(influences))

    def outside(self, raw: ArrayLike) -> NDArray[np.bool_]:
        """Which readings the points did not cover. A gap is not outside."""
        (low, high), readings = self.curve.span, np.asarray(raw, dtype=float)
        margin = RANGE_MARGIN * (high - low)
        return np.asarray((readings < low - margin) | (readings > high + margin))
