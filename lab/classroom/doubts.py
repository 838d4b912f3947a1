"""Readings that the instructor should look at. Nothing here changes a mark."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from gettext import gettext as _
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from lab.classroom.class_file import Student
from lab.classroom.measurement import Measurement
from lab.classroom.models import SAME_POINT, scatter
from lab.language import number
from solver.arrays import FloatArray

# Shares of the supply, rms.
PERFECT = 0.0007
"""Paper whose conductance varies by 3 % leaves 0.001 to 0.004, even with the probe placed by a stage."""
SMOOTHEST = 0.0005
"""The part of that which neighbouring points share."""
NEIGHBOURS, SIGMAS = 4, 2
IDENTICAL, FARTHEST_COPY = 1e-5, 0.03
COPY_SHARE = 0.7
"""Of the difference that two sheets would show if their errors were their own."""
FEWEST, FEWEST_FOR_STATISTICS = 5, 20
FEWEST_FOR_SMOOTHNESS = 100
"""Fewer points, as pins are, stand too far apart to share much on any paper."""


@dataclass(frozen=True)
class Doubt:
    """`kind` is "virtual", "perfect", "duplicate" or "variant"."""

    kind: str
    text: str


def doubts(measurements: Mapping[Student, Measurement]) -> dict[Student, list[Doubt]]:
    found = {student: list(_own_doubts(student, each)) for student, each in measurements.items()}
    for pair in combinations(measurements, 2):
        difference = copy_difference(measurements[pair[0]], measurements[pair[1]])
        if difference is None:
            continue
        text = _(
            "The readings repeat those of {student}: scale aside, they differ by {share} % of the supply."
        )
        for student, other in (pair, pair[::-1]):
            found[student].append(
                Doubt("duplicate", text.format(student=other.label, share=_percent(difference)))
            )
    return found


def copy_difference(first: Measurement, second: Measurement) -> float | None:
    """How far apart two sets of readings are, if they are nearer than two sheets of paper can be.

    A copy may keep the places of the readings, or only their order.
    """
    distances, nearest = KDTree(second.positions).query(first.positions)
    shared, in_order = (
        np.flatnonzero(distances < SAME_POINT),
        np.arange(min(len(first.twin), len(second.twin))),
    )
    found = []
    for ours, theirs in ((shared, nearest[shared]), (in_order, in_order)):
        both = np.isfinite(first.fractions[ours] + second.fractions[theirs])
        ours, theirs = ours[both], theirs[both]
        if len(ours) < FEWEST:
            continue
        apart = scatter(first.fractions[ours], second.fractions[theirs])
        honest = math.hypot(
            scatter(first.twin[ours], first.fractions[ours]),
            scatter(second.twin[theirs], second.fractions[theirs]),
        )
        # Between two planes of a plain wall any readings are in proportion, so a few points prove little.
        limit = min(FARTHEST_COPY, COPY_SHARE * honest) if len(ours) >= FEWEST_FOR_STATISTICS else 0
        if apart < max(IDENTICAL, limit):
            found.append(apart)
    return min(found, default=None)


def _own_doubts(student: Student, measurement: Measurement) -> Iterator[Doubt]:
    if measurement.virtual:
        yield Doubt("virtual", _("The readings are from the virtual rig."))
    if measurement.variant is None:
        yield Doubt("variant", _("The record is of a joint that is no variant of this class."))
    elif measurement.variant != student.label:
        text = _("The readings are of the variant of {student}.")
        yield Doubt("variant", text.format(student=measurement.variant))
    if reason := too_perfect(measurement):
        yield Doubt("perfect", reason)


def too_perfect(measurement: Measurement) -> str | None:
    """Why these readings look computed, with or without noise added, if they do."""
    if measurement.points < FEWEST_FOR_STATISTICS:
        return None
    both = (measurement.twin, measurement.field)
    if (closest := min(_unrounded(measurement, expected) for expected in both)) < PERFECT:
        text = _(
            "The readings are implausibly perfect: rounding aside, they follow the computed field within "
            "{share} % of the supply."
        )
        return text.format(share=_percent(closest))
    if (smooth := min(_smooth_part(measurement, expected) for expected in both)) < SMOOTHEST:
        text = _(
            "The readings look computed, with noise added. Uneven paper shifts neighbouring points alike, "
            "but here they share under {share} % of the supply."
        )
        return text.format(share=_percent(max(smooth, 1e-4)))
    return None


def _smooth_part(measurement: Measurement, expected: FloatArray) -> float:
    """An upper bound on the rms error that neighbours share. Noise widens it, so noise accuses nobody."""
    known = np.isfinite(expected + measurement.fractions)
    places, first = np.unique(measurement.positions[known].round(4), axis=0, return_index=True)
    x, y = expected[known][first], measurement.fractions[known][first]
    if len(x) < FEWEST_FOR_SMOOTHNESS or np.ptp(x) == 0 or np.ptp(y) == 0:
        return np.inf
    gain = np.cov(x, y, bias=True)[0, 1] / x.var()
    if abs(gain) < 0.1:  # these do not follow the field at all
        return np.inf
    errors = (y - y.mean()) / gain - (x - x.mean())
    near = KDTree(places).query(places, NEIGHBOURS + 1)[1]
    pairs = np.unique(np.sort([np.repeat(near[:, 0], NEIGHBOURS), near[:, 1:].ravel()], axis=0), axis=1)
    shared = np.mean(errors[pairs[0]] * errors[pairs[1]])
    return math.sqrt(max(0.0, shared + SIGMAS * errors.var() / math.sqrt(pairs.shape[1])))


def _unrounded(measurement: Measurement, expected: FloatArray) -> float:
    return math.sqrt(max(0.0, scatter(expected, measurement.fractions) ** 2 - measurement.step**2 / 12))


def _percent(share: float) -> str:
    return number(100 * share, ".2f")
