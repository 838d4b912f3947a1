"""The paper models of a class, and which of them a set of typed readings was taken on."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import KDTree

from lab.analogy.paper.design import PaperModel, design_model, probe_points
from lab.analogy.paper.preparation import Preparation, practical_points, prepare
from lab.analogy.paper.twin import PROBE_TIP, Twin, solve_twin
from lab.analogy.readings.file import Layout, extent_of, readings_from_table
from lab.analogy.readings.probed import Readings
from lab.classroom.class_file import MOST_STUDENTS, Student
from lab.classroom.matching import variant_of
from lab.classroom.submissions import Submission
from lab.joints.file import parse_joint
from lab.records.practical import Position
from solver.arrays import FloatArray

SAME_POINT = 3e-4
"""Metres: coordinates copied from a template are rounded to less."""
MOST_POINTS = 0.9
MISFIT = 0.02
"""Of the temperature difference, rms. Readings that fit their variant so well are not tried on others."""


class Models:
    """The models of a class, each solved when it is first needed."""

    def __init__(self, students: Sequence[Student], backend: str) -> None:
        self.students, self.backend = students, backend
        self._prepared: dict[Student, Preparation] = {}

    def of(self, student: Student) -> Preparation:
        if student not in self._prepared:
            self._prepared[student] = prepare(student.joint_file, backend=self.backend)
        return self._prepared[student]

    def by_points(self, submission: Submission) -> Student | None:
        """The one student whose numbered points these readings were taken at."""
        found = [each for each in self.students if self.follows_plan(submission, each)]
        return found[0] if len(found) == 1 else None

    def model(self, student: Student) -> PaperModel:
        """Far quicker than a preparation, and enough to tell whose points these are."""
        if student in self._prepared:
            return self._prepared[student].model
        return _designed(student.joint_file.text)

    def follows_plan(self, submission: Submission, student: Student) -> bool:
        model = self.model(student)
        positions = submission.typed.positions if submission.typed else _tabled(submission, model).positions
        placed = positions[np.isfinite(positions[:, 0])]
        near = KDTree(probe_points(model)).query(placed)[0] < SAME_POINT
        return bool(near.sum() >= max(1, MOST_POINTS * len(placed)))

    def variant_measured(self, submission: Submission, author: Student) -> Student:
        """The author's own, unless the readings plainly belong to another."""
        if submission.typed is not None and np.isnan(submission.typed.positions).all():
            return author
        self.of(author)  # nearly always needed, and it brings the model with it
        for likely in (author, variant_of(submission, self.students)):
            if likely and self.follows_plan(submission, likely):
                return likely
        if planned := self.by_points(submission):
            return planned
        if (own := _misfit(submission, self.of(author).model, self.of(author).twin)) < MISFIT:
            return author
        misfits = {each: _misfit(submission, self.model(each)) for each in self.students}
        best = min(misfits, key=misfits.__getitem__)
        return best if misfits[best] < min(MISFIT, own / 3) else author


@lru_cache(maxsize=MOST_STUDENTS)
def _designed(joint_text: str) -> PaperModel:
    """Kept by the process, since each student's work is a job of its own."""
    return design_model(parse_joint(joint_text))


def _misfit(submission: Submission, model: PaperModel, twin: Twin | None = None) -> float:
    """With no twin given, a coarse one does: it is off by a tenth of MISFIT at most."""
    readings = placed_readings(submission, model, practical_points(model))
    read = np.isfinite(readings.volts)
    on_paper = shapely.dwithin(model.paper, shapely.points(readings.positions[read]), PROBE_TIP)
    if on_paper.sum() < max(3, MOST_POINTS * read.sum()):
        return np.inf
    return scatter((twin or solve_twin(model, coarse=True)).fraction(readings.positions), readings.volts)


def scatter(expected: FloatArray, read: FloatArray) -> float:
    """The rms of `read` about its best straight line in `expected`, in the units of `expected`.

    No change of the supply, of the zero or of the unit alters it.
    """
    known = np.isfinite(expected) & np.isfinite(read)
    x, y = expected[known], read[known]
    if len(x) < 3 or np.ptp(x) == 0 or np.ptp(y) == 0:
        return np.inf
    return float(x.std() * np.sqrt(max(0.0, 1 - np.corrcoef(x, y)[0, 1] ** 2)))


def _tabled(submission: Submission, model: PaperModel) -> Readings:
    assert submission.table is not None
    return readings_from_table(submission.table, Layout(), extent_of(model.body))


def placed_readings(submission: Submission, model: PaperModel, points: Sequence[Position]) -> Readings:
    """On the model. A reading that has only a number is put on that one of `points`."""
    if submission.table is not None:
        return _tabled(submission, model)
    assert submission.typed is not None
    positions, volts = submission.typed.positions.copy(), submission.typed.volts
    planned = np.array(points)[: len(volts)]
    unplaced = np.isnan(positions[: len(planned), 0])
    positions[: len(planned)][unplaced] = planned[unplaced]
    placed = np.isfinite(positions[:, 0])
    return replace(submission.typed, positions=positions[placed], volts=volts[placed])
