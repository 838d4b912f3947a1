"""Weigh explanations of the readings by how probable each makes them.

Whatever is unknown is integrated out: the sizes of the faults, the ripples of the paper, the scatter of the
meter and of the probe's position. So an explanation pays for each size that it is free to choose, and a
smooth pattern that uneven paper could have made counts for little.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.special import log_ndtr, logsumexp

from lab.analogy.diagnosis.effects import Effect
from lab.analogy.faults import ANISOTROPY, MISALIGNED
from solver.arrays import FloatArray, IntArray

LEAST_SCATTER = 3e-4
"""Of the supply: the twin is itself no better."""
RIPPLE_OVER_SCATTER = np.geomspace(0.5, 300, 10)
POSITION_OVER_SCATTER = (0.0, 0.05, 0.3)
"""Metres of the probe's error for a scatter of one supply."""
ROUGHEST_PAPER = 0.15
CURRENT_ERROR, CURRENT_SLIP, SLIP_SHARE = 0.015, 0.3, 0.05
"""A test strip gives the sheet resistance that well, unless it was cut or typed wrongly."""


@dataclass(frozen=True, eq=False)
class Problem:
    """`straight` is measured minus expected; `askew` is what the columns of a misalignment have to explain.

    `nuisance` and `ripples` are columns with standard normal weights. `excess_current` is the logarithm of
    the measured current over the twin's.
    """

    straight: FloatArray
    askew: FloatArray
    effects: Sequence[Effect]
    nuisance: FloatArray
    ripples: FloatArray
    steepness: FloatArray
    doubt: FloatArray
    least_scatter: float
    excess_current: float | None

    def target(self, effects: Sequence[Effect]) -> FloatArray:
        return self.askew if any(effect.fault == MISALIGNED for effect in effects) else self.straight

    def spread(self, position: float) -> FloatArray:
        """Each reading's own variance, over the square of the scatter."""
        return np.asarray(1 + (position * self.steepness) ** 2 + (self.doubt / self.least_scatter) ** 2)


@dataclass(frozen=True, eq=False)
class Explanation:
    """`score` is the logarithm of its probability, up to a constant. `errors` are standard, of `sizes`."""

    effects: tuple[Effect, ...]
    score: float
    sizes: tuple[FloatArray, ...]
    errors: tuple[FloatArray, ...]
    scatter: float
    ripple: float
    position: float

    def of(self, fault: str) -> int | None:
        return next((index for index, effect in enumerate(self.effects) if effect.fault == fault), None)


class Evidence:
    """The readings `used` of a problem, ready to judge any set of its effects."""

    def __init__(self, problem: Problem, used: IntArray) -> None:
        self.problem, self._count = problem, len(used)
        blocks = [problem.nuisance, *(effect.columns * effect.usual for effect in problem.effects)]
        ends = np.cumsum([block.shape[1] for block in blocks])
        self._nuisance = np.arange(ends[0])
        self._own = {e: np.arange(ends[k], ends[k + 1]) for k, e in enumerate(problem.effects)}
        columns = np.column_stack([*blocks, problem.straight, problem.askew])[used]
        paper = problem.ripples[used] @ problem.ripples[used].T
        self._shapes = [(p, float(r)) for p in POSITION_OVER_SCATTER for r in RIPPLE_OVER_SCATTER]
        grams, volumes = [], []
        for position, ripple in self._shapes:
            covariance = np.diag(problem.spread(position)[used]) + ripple**2 * paper
            root = cholesky(covariance, lower=True, check_finite=False)
            white = solve_triangular(root, columns, lower=True, check_finite=False)
            grams.append(white.T @ white)
            volumes.append(np.log(np.diag(root)).sum())
        self._grams, self._volumes = np.array(grams), np.array(volumes)
        self._scatters = np.geomspace(problem.least_scatter, 0.5, 90)
        roughness = np.outer([ripple for position, ripple in self._shapes], self._scatters)
        self._prior = -0.5 * (roughness / ROUGHEST_PAPER) ** 2
        self._weighed: dict[frozenset[Effect], Explanation] = {}

    def weigh(self, effects: Sequence[Effect]) -> Explanation:
        if (key := frozenset(effects)) not in self._weighed:
            self._weighed[key] = self._weigh(tuple(e for e in self.problem.effects if e in key))
        return self._weighed[key]

    def best(self) -> Explanation:
        """Add, drop or exchange one fault at a time, for as long as that helps."""
        found = self.weigh(())
        while True:
            trials = [self.weigh(rest) for rest in less_one(found.effects)]
            for rest in (found.effects, *less_one(found.effects)):
                trials += self.extensions(rest)
            better = max(trials, key=lambda trial: trial.score)
            if better.score <= found.score:
                return found
            found = better

    def extensions(self, effects: Sequence[Effect]) -> list[Explanation]:
        present = {effect.fault for effect in effects}
        return [self.weigh((*effects, more)) for more in self.problem.effects if more.fault not in present]

    def _weigh(self, effects: tuple[Effect, ...]) -> Explanation:
        index = np.concatenate([self._nuisance, *(self._own[effect] for effect in effects)])
        target = -1 if any(effect.fault == MISALIGNED for effect in effects) else -2
        strengths, axes = np.linalg.eigh(self._grams[:, index[:, None], index])
        strengths = np.maximum(strengths, 0)
        pulls = np.einsum("sij,si->sj", axes, self._grams[:, index, target])
        variances = self._scatters**2
        totals = strengths[:, None] + variances[:, None]  # [shape, scatter, axis]
        left = self._grams[:, target, target, None] - (pulls[:, None] ** 2 / totals).sum(axis=2)
        freedom = np.log(totals / variances[:, None]).sum(axis=2)
        scores = self._prior - self._volumes[:, None] - self._count * np.log(self._scatters)
        scores = scores - (left / variances + freedom) / 2
        shape, level = np.unravel_index(scores.argmax(), scores.shape)
        means = axes[shape] @ (pulls[shape] / totals[shape, level])
        deviations = np.sqrt(axes[shape] ** 2 @ (variances[level] / totals[shape, level]))
        cuts = np.cumsum([len(self._nuisance), *(len(effect.usual) for effect in effects)])
        sizes, errors = (
            tuple(values[cuts[k] : cuts[k + 1]] * effect.usual for k, effect in enumerate(effects))
            for values in (means, deviations)
        )
        score = float(logsumexp(scores)) + self._by_current(effects, sizes, errors)
        for effect, size, error in zip(effects, sizes, errors, strict=True):
            score += effect.odds + float((log_ndtr(size / error) + math.log(2))[: effect.positive].sum())
        position, ripple = self._shapes[shape]
        return Explanation(effects, score, sizes, errors, float(self._scatters[level]), ripple, position)

    def _by_current(
        self, effects: Sequence[Effect], sizes: Sequence[FloatArray], errors: Sequence[FloatArray]
    ) -> float:
        if (excess := self.problem.excess_current) is None:
            return 0.0
        variance = CURRENT_ERROR**2
        for effect, error in zip(effects, errors, strict=True):
            variance += float(np.sum((error * (effect.current or 0.0)) ** 2))
            variance += float(error[0] / 2) ** 2 * (effect.fault == ANISOTROPY)
        misses = excess - np.array(current_changes(effects, sizes))
        close = np.exp(-(misses**2) / (2 * variance)).mean() / math.sqrt(variance)
        slipped = 1 / (1 + (excess / CURRENT_SLIP) ** 2) / CURRENT_SLIP
        return math.log((1 - SLIP_SHARE) * close + SLIP_SHARE * slipped)


def current_changes(effects: Sequence[Effect], sizes: Sequence[FloatArray]) -> list[float]:
    """The logarithms by which the current may be off. A test strip was cut along x or y, or both were."""
    change, strips = 0.0, [0.0]
    for effect, size in zip(effects, sizes, strict=True):
        change += float(np.sum(size * (effect.current or 0.0)))
        if effect.fault == ANISOTROPY:
            strips = [float(size[0]) / 2, -float(size[0]) / 2, 0.0]
    return [math.log(max(1 + change, 0.01)) + strip for strip in strips]


def surprises(problem: Problem, explanation: Explanation, used: IntArray) -> tuple[FloatArray, FloatArray]:
    """How far each reading is from what the others foretell, and the standard uncertainty of that."""
    ripples = explanation.scatter * explanation.ripple * problem.ripples
    columns = np.column_stack(
        [problem.nuisance, *(e.columns * e.usual for e in explanation.effects), ripples]
    )
    variance = explanation.scatter**2 * problem.spread(explanation.position)
    target, weighted = problem.target(explanation.effects), columns[used].T / variance[used]
    root = cholesky(np.eye(columns.shape[1]) + weighted @ columns[used], lower=True)
    white = solve_triangular(root, columns.T, lower=True)
    misses = target - solve_triangular(root, weighted @ target[used], lower=True) @ white
    unknown = (white**2).sum(axis=0)
    total, unshared = variance + unknown, np.maximum(1 - unknown[used] / variance[used], 1e-9)
    misses[used], total[used] = misses[used] / unshared, variance[used] / unshared
    return misses, np.sqrt(total)


def less_one(effects: tuple[Effect, ...]) -> list[tuple[Effect, ...]]:
    return [effects[:index] + effects[index + 1 :] for index in range(len(effects))]
