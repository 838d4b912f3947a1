"""Match thermometers that lay together in a bath, and reject those that are not sound."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _

import numpy as np
from numpy.typing import ArrayLike

from calibration.correction import Budget, Correction
from calibration.curve import Model
from calibration.errors import CalibrationError, shown
from calibration.fitting import fit_curve
from calibration.uncertain import FloatArray

# Twice the class 2 tolerance of a thermocouple, K.
FARTHEST = 5.0
MOST_GAPS = 0.1
NOISIEST, QUIET = 10.0, 0.02
DISTURBED = 5.0
# Baths closer than this, in kelvins, cannot fix a gain.
LEAST_SPAN = 5.0
# Successive scans are not independent, so a run gives a few means and not a point a scan.
BLOCKS = 5


@dataclass(frozen=True)
class Matched:
    """One thermometer's points, each the mean of a part of a run, and the correction fitted to them."""

    readings: tuple[float, ...]
    references: tuple[float, ...]
    correction: Correction


@dataclass(frozen=True)
class Matching:
    """`rejected` gives the reason for each. `levels` are the temperatures of the runs, and `scans` the
    numbers of their scans that were used.
    """

    matched: Mapping[str, Matched]
    rejected: Mapping[str, str]
    levels: tuple[float, ...]
    scans: tuple[int, ...]


def match_thermometers(
    runs: Sequence[Mapping[str, ArrayLike]],
    reference: str | None = None,
    budget: Budget | None = None,
    farthest: float = FARTHEST,
) -> Matching:
    """A run is each thermometer's scans in °C, with NaN for a gap.

    Without a `reference`, the mean of the sound thermometers stands for the truth: their differences
    are then corrected, and their common error is not.
    """
    baths = [{name: np.asarray(scans, dtype=float) for name, scans in run.items()} for run in runs]
    names = list(dict.fromkeys(name for bath in baths for name in bath))
    rejected: dict[str, str] = {}
    for place, bath in enumerate(baths, start=1):
        for name, cause in _faults(bath, names, reference, farthest).items():
            rejected.setdefault(name, _("run {run}: {cause}").format(run=place, cause=cause))
    sound = [name for name in names if name not in rejected]
    _check_group(sound, rejected, reference)
    tables = [_undisturbed(_whole_scans(bath, sound)) for bath in baths]
    truths = [
        table.mean(axis=1) if reference is None else table[:, sound.index(reference)] for table in tables
    ]
    levels = tuple(float(truth.mean()) for truth in truths)
    model = Model.POLYNOMIAL if np.ptp(levels) >= LEAST_SPAN else Model.OFFSET
    budget = budget or Budget()
    shared = budget.reference_id or hashlib.sha256(np.concatenate(truths).tobytes()).hexdigest()[:16]
    matched = {
        name: _fitted(
            [table[:, column] for table in tables], truths, model, replace(budget, reference_id=shared)
        )
        for column, name in enumerate(sound)
        if name != reference
    }
    rejected = {name: rejected[name] for name in names if name in rejected}
    return Matching(matched, rejected, levels, tuple(map(len, tables)))


def _faults(
    bath: Mapping[str, FloatArray], names: Sequence[str], reference: str | None, farthest: float
) -> dict[str, str]:
    faults = {}
    for name in names:
        gaps = ~np.isfinite(bath.get(name, np.empty(0)))
        if not gaps.size:
            faults[name] = _("it was not recorded")
        elif gaps.mean() > MOST_GAPS:
            faults[name] = _("no sound reading in {gaps} of {scans} scans; the input may be open").format(
                gaps=gaps.sum(), scans=gaps.size
            )
    present = [name for name in names if name not in faults]
    if not present:
        return faults
    table = _whole_scans(bath, present)
    # A median is not pulled by the faulty thermometers that it is there to expose.
    middle = table[:, present.index(reference)] if reference in present else np.median(table, axis=1)
    deviations = table - middle[:, None]
    offsets, noises = _centre_and_spread(deviations)
    others = [noise for name, noise in zip(present, noises, strict=True) if name != reference]
    usual = max(float(np.median(others or [0.0])), QUIET)
    for name, offset, noise in zip(present, offsets, noises, strict=True):
        if abs(offset) > farthest:
            faults[name] = _("it reads {offset} K away from the others").format(
                offset=shown(round(offset, 1))
            )
        elif noise > NOISIEST * usual:
            faults[name] = _("it scatters by {noise} K, far more than the others").format(
                noise=shown(round(noise, 2))
            )
    return faults


def _centre_and_spread(deviations: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Of each column. The spread is a standard deviation, estimated so that outliers do not swell it."""
    centre = np.median(deviations, axis=0)
    return centre, 1.4826 * np.median(np.abs(deviations - centre), axis=0)


def _undisturbed(table: FloatArray) -> FloatArray:
    """Without the scans in which a thermometer strays, as when it is warmed by hand to find its channel."""
    deviations = table - np.median(table, axis=1, keepdims=True)
    kept = np.ones(len(table), dtype=bool)
    for _round in range(10):
        centre, spread = _centre_and_spread(deviations[kept])
        # One step of a coarse display is no disturbance.
        steps = np.diff(np.unique(table))
        least = max(float(np.median(spread)), QUIET, float(steps.min()) / 2 if len(steps) else 0.0)
        calm = (np.abs(deviations - centre) <= DISTURBED * np.maximum(spread, least)).all(axis=1)
        if calm.sum() < 2 * BLOCKS:
            break
        kept[:] = calm
    return table[kept]


def _whole_scans(bath: Mapping[str, FloatArray], names: Sequence[str]) -> FloatArray:
    """A scan with a gap is dropped: a mean over a changing group would jump."""
    if len({bath[name].shape for name in names}) > 1:
        raise CalibrationError(_("All thermometers of a run need the same number of scans."))
    table = np.column_stack([bath[name] for name in names])
    table = table[np.isfinite(table).all(axis=1)]
    if len(table) < 2:
        raise CalibrationError(_("A run needs at least two scans in which every thermometer has a reading."))
    return table


def _check_group(sound: Sequence[str], rejected: Mapping[str, str], reference: str | None) -> None:
    reasons = "".join(f"\n{name}: {cause}" for name, cause in rejected.items())
    if reference is not None and reference not in sound:
        cause = _("The reference “{name}” is absent or not sound.").format(name=reference)
        raise CalibrationError(cause + reasons)
    if len(sound) < 2:
        raise CalibrationError(_("Matching needs at least two sound thermometers in one bath.") + reasons)


def _fitted(
    scans: Sequence[FloatArray], truths: Sequence[FloatArray], model: Model, budget: Budget
) -> Matched:
    blocks = [
        block
        for pair in zip(scans, truths, strict=True)
        for block in np.array_split(np.column_stack(pair), min(BLOCKS, len(pair[0])))
    ]
    readings, references = np.array([block.mean(axis=0) for block in blocks]).T
    squares = sum(len(block) * np.var(block[:, 0] - block[:, 1]) for block in blocks)
    noise = float(np.sqrt(squares / max(sum(len(block) - 1 for block in blocks), 1)))
    correction = Correction(fit_curve(readings, references, model), replace(budget, repeatability=noise))
    return Matched(tuple(readings.tolist()), tuple(references.tolist()), correction)
