"""An entry's errors as found and as left, and what its tolerance says of them."""

from dataclasses import dataclass

import numpy as np

from calibration import Decision
from lab.calibrations.entry import Entry
from solver.arrays import FloatArray


@dataclass(frozen=True, eq=False)
class Errors:
    """Indication less reference at each point, with the half-width of its 95 % interval."""

    errors: FloatArray
    expanded: FloatArray
    decisions: tuple[Decision, ...]

    @property
    def largest(self) -> float:
        return float(np.abs(self.errors).max())

    @property
    def decision(self) -> Decision | None:
        """That of the worst point; None without a tolerance."""
        return max(self.decisions, key=list(Decision).index, default=None)


def as_found(entry: Entry) -> Errors | None:
    """None where nothing gave the readings a meaning before, as with a new plate's millivolts."""
    return _at_points(entry, np.array(entry.indicated)) if entry.indicated else None


def as_left(entry: Entry) -> Errors:
    """For paper, the one error is the anisotropy's distance from 1."""
    if entry.paper is None:
        return _at_points(entry, entry.correct(entry.readings).value)
    ratio = entry.paper.anisotropy
    return _judged(entry, np.array([float(ratio) - 1]), np.array([float(ratio.expanded)]), (1.0,))


def _at_points(entry: Entry, indicated: FloatArray) -> Errors:
    expanded = entry.correct(entry.readings).expanded
    return _judged(entry, indicated - np.array(entry.references), expanded, entry.references)


def _judged(entry: Entry, errors: FloatArray, expanded: FloatArray, values: tuple[float, ...]) -> Errors:
    decisions = tuple(map(entry.tolerance.decide, errors, expanded, values)) if entry.tolerance else ()
    return Errors(errors, expanded, decisions)
