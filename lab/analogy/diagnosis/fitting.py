"""Fit the twin to the readings: the strays, and the faults that bend the whole field."""

import math
from dataclasses import dataclass

import numpy as np

from lab.analogy.deviation import rms
from lab.analogy.diagnosis.evidence import Evidence, Explanation, Problem, surprises
from lab.analogy.diagnosis.probed_sheet import MOST_FITTED, ProbedSheet
from lab.analogy.faults import MISALIGNED
from solver.arrays import BoolArray, FloatArray, IntArray

FEWEST = 6
STRAY_SIGMAS, LEAST_STRAY, PROBE_SLIP = 5.0, 0.02, 7e-4
"""A stray is beyond all three: its uncertainty, a share of the supply, and a slip of so many metres."""
SETTLED = 1e-4


@dataclass(frozen=True, eq=False)
class Fit:
    """`misses` are the readings less what the others foretell, and `strays` marks those too far out."""

    evidence: Evidence
    best: Explanation
    strays: BoolArray
    misses: FloatArray

    def change(self, explanation: Explanation, index: int) -> FloatArray:
        """What one effect of the explanation adds to each reading."""
        effect, problem = explanation.effects[index], self.evidence.problem
        linear = effect.columns @ explanation.sizes[index]
        return np.asarray(linear + problem.straight - problem.target([effect]))

    def changes(self, explanation: Explanation) -> FloatArray:
        each = (self.change(explanation, index) for index in range(len(explanation.effects)))
        return sum(each, np.zeros(len(self.strays)))

    def left(self, explanation: Explanation) -> float:
        """The rms of what it does not explain, strays apart."""
        return rms((self.evidence.problem.straight - self.changes(explanation))[~self.strays])


def fit(sheet: ProbedSheet) -> Fit:
    pose = np.zeros(3)
    problem = sheet.problem(pose)
    strays = _suspects(problem)
    for attempt in range(8):
        used = _thinned(np.flatnonzero(~strays))
        evidence = Evidence(problem, used)
        best = evidence.best()
        misses, deviations = surprises(problem, best, used)
        limits = np.maximum(
            STRAY_SIGMAS * deviations, np.maximum(LEAST_STRAY, PROBE_SLIP * problem.steepness)
        )
        found = Fit(evidence, best, _worst(np.abs(misses) / limits, strays), misses)
        moved = pose if (index := best.of(MISALIGNED)) is None else best.sizes[index]
        step = math.hypot(*(moved - pose)[:2]) + abs((moved - pose)[2]) * sheet.size / 2
        if step < SETTLED * (1 + attempt) and (found.strays == strays).all():
            break
        pose, strays = moved, found.strays
        problem = sheet.problem(pose)
    return found


def _suspects(problem: Problem) -> BoolArray:
    """A first guess at the strays, by least absolute deviations, so that they do not hide one another."""
    columns = np.column_stack([problem.nuisance, *(e.columns * e.usual for e in problem.effects)])
    misses = problem.straight
    for scale in np.geomspace(0.1, 0.005, 20):
        weighted = columns.T / (0.01 * np.maximum(np.abs(misses), scale))
        sizes = np.linalg.solve(np.eye(columns.shape[1]) + weighted @ columns, weighted @ problem.straight)
        misses = problem.straight - columns @ sizes
    limit = max(LEAST_STRAY, 6 * float(np.median(np.abs(misses))))
    return _worst(np.abs(misses) / limit, np.ones(len(misses), dtype=bool))


def _worst(excess: FloatArray, before: BoolArray) -> BoolArray:
    """Those above 1, but never a third of all. A new stray drags its neighbours out too, so they wait."""
    new = excess[~before].max(initial=0.0)
    beyond = (excess > 1) & (before | (excess > new / 2))
    beyond[np.argsort(-excess)[len(excess) // 3 :]] = False
    return np.asarray(beyond)


def _thinned(index: IntArray) -> IntArray:
    """More readings than this tell no more of the faults, because the paper's ripples do not average out."""
    if len(index) <= MOST_FITTED:
        return index
    return np.sort(np.random.default_rng(0).choice(index, MOST_FITTED, replace=False))
