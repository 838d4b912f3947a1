"""Least-squares fits of a calibration curve, and the refusal of points that cannot fix one."""

from dataclasses import replace
from gettext import gettext as _

import numpy as np
from numpy.typing import ArrayLike

from calibration.curve import Curve, Model, basis
from calibration.errors import CalibrationError
from calibration.resistance import PLATINUM_385, ZERO_CELSIUS
from calibration.uncertain import FloatArray

HIGHEST_DEGREE = 10
# Above this temperature the C term is under 0.004 K, so points there cannot fix it.
COLD_ENOUGH_FOR_C = -30.0
_WORST_CONDITION = 1e10
_LARGEST = 1e30


def fit_curve(
    readings: ArrayLike,
    references: ArrayLike,
    model: Model = Model.POLYNOMIAL,
    degree: int = 1,
    *,
    may_interpolate: bool = False,
) -> Curve:
    """`degree` is a polynomial's. The two thermometer models take ohms and °C.

    `may_interpolate` accepts just as many points as coefficients; the scatter and covariance are then NaN.
    """
    x, y = np.asarray(readings, dtype=float), np.asarray(references, dtype=float)
    if x.ndim != 1 or x.shape != y.shape or not np.all(np.abs([x, y]) < _LARGEST):
        raise CalibrationError(
            _("Each point needs a reading and a reference, both finite. Take out any overload.")
        )
    size = _size(model, degree, y)
    _check_count(len(x), size, may_interpolate)
    _check_points(model, size, x, y)
    low, high = float(x.min()), float(x.max())
    centre, scale, weights = 0.0, 1.0, np.ones(len(x))
    if model is Model.POLYNOMIAL:
        centre, scale = (low + high) / 2, (high - low) / 2 or 1.0
    given, target = (x - centre) / scale, y
    if model is Model.OFFSET:
        target = y - x
    elif model is Model.PROPORTIONAL:
        low, high = min(low, 0.0), max(high, 0.0)
    elif model is Model.STEINHART_HART:
        # These weights turn a residual of 1/T into one in kelvins.
        target, weights = 1 / (y + ZERO_CELSIUS), (y + ZERO_CELSIUS) ** 2
    elif model is Model.CALLENDAR_VAN_DUSEN:
        given, target = y, x
    parameters, root, scatter = _least_squares(basis(model, size, given) * weights[:, None], target * weights)
    rows = tuple(map(tuple, root.tolist()))
    curve = Curve(model, tuple(parameters.tolist()), rows, scatter, len(x) - size, (low, high), centre, scale)
    _check_thermometer(curve, x)
    if model is Model.CALLENDAR_VAN_DUSEN and curve.dof:
        return replace(curve, residual_sd=float(np.sqrt(np.sum((y - curve(x)) ** 2) / curve.dof)))
    return curve


def _size(model: Model, degree: int, references: FloatArray) -> int:
    if model is Model.POLYNOMIAL:
        if not 0 <= degree <= HIGHEST_DEGREE:
            raise CalibrationError(_("The degree must be from 0 to {most}.").format(most=HIGHEST_DEGREE))
        return degree + 1
    if model is Model.CALLENDAR_VAN_DUSEN:
        enough = len(references) > 4 and len(np.unique(references)) >= 4
        return 4 if enough and references.min() <= COLD_ENOUGH_FOR_C else 3
    return 3 if model is Model.STEINHART_HART else 1


def _check_count(count: int, size: int, may_interpolate: bool) -> None:
    if may_interpolate and count < size:
        raise CalibrationError(
            _(
                "Too few points: {count}. This model needs {least} to fix the curve, and more to give its "
                "uncertainty. Add points, or choose a simpler model."
            ).format(count=count, least=size)
        )
    if not may_interpolate and count <= size:
        raise CalibrationError(
            _(
                "Too few points: {count}. This model needs at least {least}, one more than it has "
                "coefficients, or the scatter is unknown. Add points, or choose a simpler model."
            ).format(count=count, least=size + 1)
        )


def _check_points(model: Model, size: int, x: FloatArray, y: FloatArray) -> None:
    # A parabola may return to a value, but no curve is fixed by a reference that never moved.
    references_needed = min(size, 2) if model is Model.POLYNOMIAL else size
    if len(np.unique(x)) < size or len(np.unique(y)) < references_needed:
        raise CalibrationError(
            _(
                "The points cannot fix this model: it needs {least} different levels of both the reading "
                "and the reference. Measure at more levels, or choose a simpler model."
            ).format(least=size)
        )
    thermometer = model in (Model.CALLENDAR_VAN_DUSEN, Model.STEINHART_HART)
    if thermometer and (x.min() <= 0 or y.min() <= -ZERO_CELSIUS):
        raise CalibrationError(
            _("This model takes readings in ohms, above zero, and references in °C. Check the columns.")
        )


def _least_squares(design: FloatArray, target: FloatArray) -> tuple[FloatArray, FloatArray, float]:
    """By singular values of the equilibrated matrix; the normal equations would square its condition."""
    lengths = np.linalg.norm(design, axis=0)
    left, singular, right = np.linalg.svd(design / np.where(lengths > 0, lengths, 1), full_matrices=False)
    if singular[-1] * _WORST_CONDITION <= singular[0]:
        raise CalibrationError(
            _(
                "The points cannot fix this model: they lie too close together. "
                "Spread them over the range, or choose a simpler model."
            )
        )
    inverse = right.T / singular / lengths[:, None]
    parameters = inverse @ (left.T @ target)
    # One step of refinement recovers the digits of a small intercept under large values.
    parameters += inverse @ (left.T @ (target - design @ parameters))
    spare = len(target) - len(parameters)
    scatter = float(np.linalg.norm(target - design @ parameters) / np.sqrt(spare)) if spare else np.nan
    return parameters, inverse * scatter, scatter


def _check_thermometer(curve: Curve, readings: FloatArray) -> None:
    if curve.model is Model.CALLENDAR_VAN_DUSEN:
        nominal, slope = curve.parameters[:2]
        sound = nominal > 0 and 0.5 < slope / nominal / PLATINUM_385[0] < 2
        if not sound or not np.all(curve.slope(readings) > 0):
            raise CalibrationError(
                _("These points do not follow a platinum thermometer. Check the columns and their units.")
            )
    elif curve.model is Model.STEINHART_HART and not np.all(curve.slope(readings) < 0):
        raise CalibrationError(
            _("These points do not follow an NTC thermistor. Check the columns and their units.")
        )
