"""From a procedure's points to a fitted entry."""

import math
from dataclasses import replace
from gettext import gettext as _
from typing import Any

import numpy as np

from calibration import Budget, Model
from lab.calibration_bench.plan import Input, Point, Taken
from lab.calibrations import Entry, Subject, fitted_entry
from solver.arrays import FloatArray
from solver.errors import InputError


def item_budget(taken: Taken, item: Input) -> Budget:
    """A typed item's resolution is its last digit, unless one is given."""
    budget = taken.request.standard.budget()
    digits = [point.digits[item.key] for point in taken.points if item.key in point.digits]
    return replace(budget, resolution=budget.resolution or min(digits, default=0.0))


def with_rounding(budget: Budget, noise: float, slope: float = 1.0) -> Budget:
    """Repeats that do not flicker share one rounding error, which their scatter cannot show."""
    if noise >= budget.resolution / 2:
        return budget
    return replace(
        budget, others=(*budget.others, ("rounding", abs(slope) * budget.resolution / math.sqrt(12)))
    )


def pairs(point: Point, item: Input, reference: Input) -> FloatArray:
    """Rows of reading and reference. Two that were not scanned together meet at the reference's mean."""
    readings = point.of(item)
    together = item.channel is not None and reference.channel is not None
    references = point.of(reference) if together else np.full(len(readings), point.mean(reference))
    table = np.column_stack([readings, references])
    return table[np.isfinite(table).all(axis=1)]


def curve_entry(
    subject: Subject, levels: list[FloatArray], model: Model, degree: int, budget: Budget, **fields: Any
) -> Entry:
    """Each level's mean is a point. With no level to spare, as in a two-point line, each repeat is one."""
    size = degree + 1 if model is Model.POLYNOMIAL else 1
    levels = [level for level in levels if len(level)]
    if len(levels) < size:
        raise InputError(_("Take at least {count} points first.").format(count=size))
    means, rows = np.array([level.mean(axis=0) for level in levels]), np.concatenate(levels)
    spread = np.sqrt(np.mean([np.var(level[:, 0]) for level in levels]))
    if size > 1 and np.ptp(means[:, 0]) <= 10 * max(spread, budget.resolution):
        raise InputError(
            _("{name} does not follow the reference. Check its leads, and repeat the points.").format(
                name=subject.label
            )
        )
    if len(levels) > size:
        entry = fitted_entry(subject, means[:, 0], means[:, 1], model, degree, budget, **fields)
        squares = sum(len(level) * np.var(level[:, 1] - entry.curve(level[:, 0])) for level in levels)
        budget = replace(budget, repeatability=math.sqrt(squares / max(len(rows) - len(levels), 1)))
        return fitted_entry(subject, means[:, 0], means[:, 1], model, degree, budget, **fields)
    still = not any(np.ptp(level[:, 0]) for level in levels)
    if len(rows) == size or (still and not budget.resolution):
        raise InputError(
            _(
                "With so few points the uncertainty must come from the repeats. Take one more point, or "
                "several readings at each; if they never differ, give the resolution."
            )
        )
    slope = float(fitted_entry(subject, rows[:, 0], rows[:, 1], model, degree).curve.slope(rows[0, 0]))
    budget = with_rounding(budget, spread, slope)
    return fitted_entry(subject, rows[:, 0], rows[:, 1], model, degree, budget, **fields)


def coefficient(entry: Entry, power: int) -> tuple[float, float]:
    """A line's offset (0) or gain (1) with its 95 % half-width, the reference's uncertainty included."""
    if power == 0:
        result = entry.correct(0.0).systematic()
    else:
        low, high = entry.curve.span
        result = entry.correct([low, high]).systematic().weighted_sum(np.array([-1, 1]) / (high - low))
    return float(result), float(result.expanded)
