"""A student's readings, set against the twin of the model on which they were taken."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from gettext import gettext as _

import numpy as np
import shapely
from scipy.spatial import KDTree

from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.comparing.doubts import flow_doubts
from lab.analogy.comparing.file_comparison import USUAL_VOLTS
from lab.analogy.paper.design import PaperModel, design_model, probe_points
from lab.analogy.paper.preparation import Preparation, practical_points, prepare
from lab.analogy.paper.twin import PROBE_TIP, Twin, solve_twin
from lab.analogy.practical import compare_record, reopen
from lab.analogy.readings.circuit_columns import StatedCircuit, stated_circuit
from lab.analogy.readings.file import Layout, readings_from_table
from lab.analogy.readings.probed import FloatArray, Readings
from lab.classroom.class_file import MOST_STUDENTS, Student
from lab.classroom.matching import variant_of
from lab.classroom.questions import circuit
from lab.classroom.submissions import Submission
from lab.classroom.typed_answers import typed_value
from lab.joints.file import parse_joint
from lab.language import number
from lab.records.practical import Position
from solver.joint import Box

SAME_POINT = 3e-4
"""Metres: coordinates copied from a template are rounded to less."""
MOST_POINTS = 0.9
MISFIT = 0.02
"""Of the temperature difference, rms. Readings that fit their variant so well are not tried on others."""


@dataclass(frozen=True, eq=False)
class Measurement:
    """`variant` is the label of the student to whom the joint was issued, or None. `values` are by question.

    `fractions` are the readings as shares of the supply; `twin` and `field` are what was to be expected.
    `step` is the last digit of the readings, as such a share.
    """

    modified: float
    variant: str | None
    virtual: bool
    positions: FloatArray
    fractions: FloatArray
    twin: FloatArray
    field: FloatArray
    step: float
    planned: int
    values: Mapping[str, float]
    notes: tuple[str, ...]

    @property
    def points(self) -> int:
        """Places, so that one point read many times counts once."""
        return len(np.unique(self.positions[np.isfinite(self.fractions)].round(4), axis=0))

    @property
    def deviation(self) -> float:
        return _rms(self.fractions - self.twin)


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
    readings = _readings(submission, model, practical_points(model))
    read = np.isfinite(readings.volts)
    on_paper = shapely.dwithin(model.paper, shapely.points(readings.positions[read]), PROBE_TIP)
    if on_paper.sum() < max(3, MOST_POINTS * read.sum()):
        return np.inf
    return scatter((twin or solve_twin(model, coarse=True)).fraction(readings.positions), readings.volts)


def measure(
    submission: Submission, author: Student, answers: Mapping[str, str], models: Models
) -> Measurement:
    """`answers` may give the circuit of typed readings. Raises InputError if they cannot be compared."""
    variant: Student | None
    if submission.record is not None:
        variant = variant_of(submission, models.students)
        preparation, record = reopen(submission.record.path, backend=models.backend)
        comparison = compare_record(preparation, record)
        return _measurement(submission, variant, comparison, len(record.points), ())
    variant = models.variant_measured(submission, author)
    preparation = models.of(variant)
    readings = _readings(submission, preparation.model, preparation.points)
    stated = stated_circuit(submission.table, len(readings)) if submission.table else StatedCircuit()
    hot, cold, milliamps, ohms = (typed_value(answers.get(each.key, ""), each) for each in circuit())
    notes = readings.notes if submission.typed is not None else ()
    volts = stated.volts or (None if hot is None else (hot, cold or 0.0))
    if volts is None:
        notes += (_("The electrodes' voltages are not given, and are taken as 10 V and 0 V."),)
    scales = preparation.scales(*(volts or USUAL_VOLTS), stated.sheet_resistance or ohms)
    current = stated.current or (milliamps / 1000 if milliamps else None)
    model, twin = preparation.model, preparation.twin
    comparison = compare(preparation.field, readings, scales, model=model, twin=twin, current=current)
    return _measurement(submission, variant, comparison, len(preparation.points), notes)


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
    bounds = model.body.bounds
    return readings_from_table(submission.table, Layout(), Box(tuple(bounds[:2]), tuple(bounds[2:])))


def _readings(submission: Submission, model: PaperModel, points: Sequence[Position]) -> Readings:
    if submission.table is not None:
        return _tabled(submission, model)
    assert submission.typed is not None
    positions, volts = submission.typed.positions.copy(), submission.typed.volts
    planned = np.array(points)[: len(volts)]
    unplaced = np.isnan(positions[: len(planned), 0])
    positions[: len(planned)][unplaced] = planned[unplaced]
    placed = np.isfinite(positions[:, 0])
    return replace(submission.typed, positions=positions[placed], volts=volts[placed])


def _rms(values: FloatArray) -> float:
    known = values[np.isfinite(values)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else np.inf


def _measurement(
    submission: Submission,
    variant: Student | None,
    comparison: Comparison,
    planned: int,
    notes: tuple[str, ...],
) -> Measurement:
    scales, readings, (hot, cold) = comparison.scales, comparison.readings, comparison.terminals

    def shares(celsius: FloatArray) -> FloatArray:
        return (scales.volts(celsius) - cold) / (hot - cold)

    known = readings.volts[np.isfinite(readings.volts)]
    step = next((s for s in (0.1, 0.05, 0.01) if np.allclose(known / s, (known / s).round(), 0, 1e-6)), 0.0)
    values = {
        "temperature_scale": abs(scales.temperature),
        "coldest_surface": comparison.coldest_measured,
        "heat_flow": comparison.measured_flow,
    }
    if flow_doubts(comparison.measured_flow, comparison.computed_flow):
        del values["heat_flow"]
        text = _(
            "The current and the paper's resistance give {flow} W/m, which no model of this joint can. "
            "One of them is in a wrong unit, so the heat flow is judged against a faultless model."
        )
        notes += (text.format(flow=number(comparison.measured_flow or 0.0, ".3g")),)
    return Measurement(
        submission.modified,
        variant.label if variant else None,
        readings.virtual,
        readings.positions,
        np.where(np.isfinite(comparison.measured), (readings.volts - cold) / (hot - cold), np.nan),
        shares(comparison.computed if comparison.twin_values is None else comparison.twin_values),
        shares(comparison.computed),
        step / abs(hot - cold),
        planned,
        {key: value for key, value in values.items() if value is not None},
        notes,
    )
