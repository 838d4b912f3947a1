"""Where another reading would tell most. Positions are model metres."""

from dataclasses import dataclass
from gettext import gettext as _

import numpy as np
import shapely
from scipy.spatial import cKDTree

from lab.analogy.bench.survey import Survey
from lab.analogy.diagnosis.fitting import Fit
from lab.analogy.diagnosis.probed_sheet import ProbedSheet
from lab.analogy.diagnosis.reference import expected
from lab.analogy.faults import CONTACT
from lab.analogy.paper.design import probe_points
from lab.analogy.paper.preparation import Preparation
from lab.records.practical import Position
from solver.arrays import FloatArray
from solver.meshing.outline import solid

CANDIDATES = 400


@dataclass(frozen=True)
class Suggestion:
    at: Position
    reason: str


def most_telling(candidates: FloatArray, steepness: FloatArray, read: FloatArray) -> int:
    """The candidate where the field may have changed most since the nearest reading."""
    distance = cKDTree(read).query(candidates)[0] if len(read) else 1.0
    return int(np.argmax(distance * steepness))


def most_telling_point(preparation: Preparation, state: Survey) -> int | None:
    """Of the grid's points still to be read, for a student who has no time for them all."""
    if not state.pending:
        return None
    points, readings = np.array(state.record.points)[list(state.pending)], state.readings()
    there = expected(preparation.field, None, preparation.model.length_scale, points)
    return state.pending[
        most_telling(points, there.steepness, readings.positions[np.isfinite(readings.volts)])
    ]


def suggestions(sheet: ProbedSheet, found: Fit | None, suspects: set[str]) -> tuple[Suggestion, ...]:
    """`suspects` are the faults named, with their rivals."""
    made, comparison = [], sheet.comparison
    if found and found.strays.any():
        worst = np.abs(found.misses * found.strays).argmax()
        made.append(_at(sheet.points[worst], _("read the worst stray again")))
    if comparison.model:
        candidates = probe_points(comparison.model, CANDIDATES)
    else:
        body = solid(comparison.field.joint)
        candidates = np.random.default_rng(0).uniform(body.bounds[:2], body.bounds[2:], (4 * CANDIDATES, 2))
        candidates = candidates[shapely.contains_xy(body, *candidates.T)] / sheet.length_scale
    if not len(candidates):
        return tuple(made)
    there = expected(comparison.field, None, sheet.length_scale, candidates)
    if CONTACT in suspects:
        for index, reason in (
            (
                there.value.argmax(),
                _("read the hot electrode and the paper beside it: a step is a poor contact"),
            ),
            (there.value.argmin(), _("do the same at the cold electrode")),
        ):
            made.append(_at(candidates[index], reason))
    good = sheet.points[~found.strays] if found else sheet.points
    reason = _("the field is steep there, and no reading is near")
    return (*made, _at(candidates[most_telling(candidates, there.steepness, good)], reason))


def _at(point: FloatArray, reason: str) -> Suggestion:
    return Suggestion((float(point[0]), float(point[1])), reason)
