"""A student's readings, set against the twin of the model on which they were taken."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from lab.analogy.comparing.comparison import Comparison, compare
from lab.analogy.comparing.doubts import flow_doubts
from lab.analogy.deviation import rms
from lab.analogy.practical import compare_record, reopen
from lab.analogy.readings.circuit_columns import StatedCircuit, stated_circuit
from lab.analogy.readings.electrode_volts import USUAL_VOLTS
from lab.classroom.class_file import Student
from lab.classroom.matching import variant_of
from lab.classroom.models import Models, placed_readings
from lab.classroom.questions import circuit_questions
from lab.classroom.submissions import Submission
from lab.classroom.typed_answers import typed_value
from lab.language import number
from solver.arrays import FloatArray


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
        misses = self.fractions - self.twin
        return rms(misses) if np.isfinite(misses).any() else np.inf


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
    readings = placed_readings(submission, preparation.model, preparation.points)
    stated = stated_circuit(submission.table, len(readings)) if submission.table else StatedCircuit()
    hot, cold, milliamps, ohms = (
        typed_value(answers.get(each.key, ""), each) for each in circuit_questions()
    )
    notes = readings.notes if submission.typed is not None else ()
    volts = stated.volts or (None if hot is None else (hot, cold or 0.0))
    if volts is None:
        notes += (_("The electrodes' voltages are not given, and are taken as 10 V and 0 V."),)
    scales = preparation.scales(*(volts or USUAL_VOLTS), stated.sheet_resistance or ohms)
    current = stated.current or (milliamps / 1000 if milliamps else None)
    model, twin = preparation.model, preparation.twin
    comparison = compare(preparation.field, readings, scales, model=model, twin=twin, current=current)
    return _measurement(submission, variant, comparison, len(preparation.points), notes)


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
