"""Fit a file of points: what `teplolab calibrate` and the register's screen both call."""

import math
from dataclasses import dataclass, replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

import numpy as np

from calibration import CalibrationError, Model
from lab.calibrations.drafting import fitted_entry, usual_units
from lab.calibrations.entry import Entry
from lab.calibrations.filing import Filing
from lab.calibrations.point_units import unit_code
from lab.calibrations.points_file import Points, read_points
from lab.calibrations.slips import curve_slips
from lab.calibrations.standard import Standard
from lab.calibrations.subject import Kind, Subject
from lab.language import number
from solver.errors import InputError

# The chance of calling any point of a sound set an outlier.
FALSE_ALARM = 0.01


@dataclass(frozen=True)
class Fitting:
    """The fields bear the names of the command's options. `at` are readings to predict the value of."""

    reading: str = ""
    reference: str = ""
    correction: str = ""
    model: str = Model.POLYNOMIAL
    degree: int | None = None
    reading_unit: str = ""
    unit: str = ""
    at: tuple[float, ...] = ()
    about: float = 0.0


@dataclass(frozen=True)
class FileFit:
    """The entry is not in the register until it is added. `doubts` are the warnings against that."""

    entry: Entry
    fitting: Fitting
    warnings: tuple[str, ...]
    doubts: tuple[str, ...] = ()


def fit_file(path: Path, fitting: Fitting, standard: Standard, filing: Filing) -> FileFit:
    model = Model(fitting.model)
    if model is not Model.POLYNOMIAL and (fitting.degree is not None or fitting.about):
        raise InputError(_("A degree, and a point to expand about, belong to the polynomial model only."))
    columns = fitting.reading, fitting.reference, fitting.correction
    points = read_points(path, *columns, units=(fitting.reading_unit, fitting.unit))
    named = filing.kind or filing.sensor or filing.instrument
    subject = filing.subject() if named else Subject(Kind.CHANNEL, path.name, virtual=filing.virtual)
    usual = usual_units(subject.kind if named else None, model)
    degree, budget = 1 if fitting.degree is None else fitting.degree, standard.budget()
    reading_unit = unit_code(fitting.reading_unit) or points.reading_unit
    unit = unit_code(fitting.unit) or points.unit
    if usual == ("V", "V"):  # a channel may be calibrated in ohms, and then both columns are
        usual = (reading_unit or unit or "V",) * 2
    fields: dict[str, Any] = {
        "reading_unit": reading_unit or usual[0],
        "unit": unit or usual[1],
        "raw": {"file": path.name, "lines": points.lines},
        "may_interpolate": True,
        **filing.entry_fields(),
    }
    try:
        entry = fitted_entry(subject, points.readings, points.references, model, degree, budget, **fields)
    except CalibrationError as error:
        raise InputError(f"{path}: {error}") from error
    if (entry.reading_unit, entry.unit) != usual and usual == ("ohm", "degC"):
        raise InputError(
            _("This model takes readings in ohms, above zero, and references in °C. Check the columns.")
        )
    if entry.reading_unit == entry.unit != "":
        entry = replace(entry, indicated=entry.readings)
    doubts = (*_outlier(entry, points), *(curve_slips(entry) if named else ()))
    warnings = [*points.notes, *doubts, *_extrapolations(entry, fitting.at)]
    if named and subject.kind is Kind.CHANNEL and entry.reading_unit == entry.unit == "mV":
        warnings.append(
            _("Only the logger applies a channel's curve in millivolts. For the practical, give it in volts.")
        )
    if entry.interpolates:
        entry = replace(entry, tolerance=None)
        warnings.append(
            _(
                "With only {count} points the curve passes through each, so its uncertainty is unknown and "
                "no tolerance is judged. Take each reading two or three times, or add a point."
            ).format(count=len(entry.readings))
        )
    elif _is_exact(entry) and not budget.resolution:
        warnings.append(
            _("The points show no scatter, so the uncertainty is too small. Give the resolution.")
        )
    return FileFit(entry, fitting, tuple(warnings), doubts)


def _is_exact(entry: Entry) -> bool:
    return entry.curve.residual_sd <= 1e-9 * max(map(abs, entry.references))


def _extrapolations(entry: Entry, readings: tuple[float, ...]) -> list[str]:
    with np.errstate(all="ignore"):
        for reading in readings:
            result = entry.correct(reading)
            if not math.isfinite(result.value if entry.interpolates else result.uncertainty):
                raise InputError(
                    _("The curve has no value at {reading}.").format(reading=number(reading, "g"))
                )
    text = _("{reading} is outside the range of the points: its interval holds only if the model does.")
    return [text.format(reading=number(reading, "g")) for reading in readings if entry.outside(reading)]


def _outlier(entry: Entry, points: Points) -> list[str]:
    """The largest externally studentised residual, against a Bonferroni limit."""
    from scipy.special import stdtrit

    fitted, curve = entry.correct(points.readings), entry.curve
    if curve.dof < 3 or _is_exact(entry):
        return []
    free = curve.residual_sd**2 - fitted.budget["curve"] ** 2
    ratios = (np.array(points.references) - fitted.value) ** 2 / np.maximum(free, 1e-6 * curve.residual_sd**2)
    limit = stdtrit(curve.dof - 1, FALSE_ALARM / 2 / len(ratios)) ** 2
    if ratios.max() <= curve.dof * limit / (curve.dof - 1 + limit):
        return []
    text = _("The point on line {line} lies far from the curve of the others. It is kept: check it.")
    return [text.format(line=points.lines[int(ratios.argmax())])]
