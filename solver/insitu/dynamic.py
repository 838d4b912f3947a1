"""A chain of resistances and masses, driven by the two temperatures and fitted to the measured fluxes."""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import FloatArray, IntArray
from solver.insitu.series import DAY, HOUR
from solver.insitu.sums import Sums

SHORTEST_INTERVAL, MOST_INTERVALS, FEWEST_INTERVALS = 1800.0, 4000, 20
MOST_STRETCHES = 12
MASSES = (2, 3)
USUAL_CAPACITY, CAPACITY_SPREAD, RESISTANCE_SPREAD = 6e4, 2.0, 3.0
"""Weak priors, J/(m²·K) and natural logarithms. They keep what the data cannot fix within reason."""
START_SPREAD = 3.0
"""Kelvins by which a mass may start away from the steady profile."""
NOISE_FLOOR = 0.003
"""Of the mean flux: no chain of a few masses follows a wall more closely."""


@dataclass(frozen=True, eq=False)
class Intervals:
    """Means over equal intervals of time. `fluxes` has a row a plate; `stretches` are the gapless runs."""

    step: float
    inside: FloatArray
    outside: FloatArray
    fluxes: FloatArray
    stretches: tuple[slice, ...]

    @property
    def used(self) -> IntArray:
        return np.concatenate([np.arange(part.start, part.stop) for part in self.stretches])


@dataclass(frozen=True, eq=False)
class ChainFit:
    """`scatter` is the standard uncertainty of R, and `order` how far R moves with the number of masses.

    `outer_share` is the part of R's scale that the outer plate sets, `fluxes` the model's at `seconds`.
    """

    resistances: FloatArray
    capacities: FloatArray
    scatter: float
    misfit: FloatArray
    outer_share: float
    seconds: FloatArray
    fluxes: FloatArray
    duration: float
    order: float = 0.0

    @property
    def resistance(self) -> float:
        return float(self.resistances.sum())


def fit_chain(sums: Sums) -> ChainFit | None:
    """None where the record is under a day or has too few readings."""
    intervals = _intervals(sums)
    if intervals is None:
        return None
    fits = [_fit(intervals, masses) for masses in MASSES]
    simple, richer = fits
    # The third mass must earn its place: on real walls it mostly fits the weather's other effects.
    best = richer if np.prod(richer.misfit / simple.misfit) ** (1 / len(simple.misfit)) < 0.7 else simple
    other = simple if best is richer else richer
    order = abs(best.resistance - other.resistance) * min(1.0, float(np.max(best.misfit / other.misfit)))
    return replace(best, order=order, scatter=max(best.scatter, richer.scatter))


def _intervals(sums: Sums) -> Intervals | None:
    step = sums.step * np.ceil(max(SHORTEST_INTERVAL, sums.span / MOST_INTERVALS) / sums.step - 1e-3)
    bounds = step * np.arange(int(sums.span / step + 1e-3) + 1)
    whole = np.concatenate([[False], sums.covered(bounds) > 0.9 * step, [False]])
    runs = np.flatnonzero(np.diff(whole)).reshape(-1, 2).tolist()
    runs = [run for run in runs if (run[1] - run[0]) * step >= 6 * HOUR]
    runs = sorted(sorted(runs, key=lambda run: run[0] - run[1])[:MOST_STRETCHES])
    count = sum(stop - start for start, stop in runs)
    if count < FEWEST_INTERVALS or count * step < 0.99 * DAY:
        return None
    fluxes = np.array([sums.means(name, bounds) for name in ("flux", "outer_flux") if name in sums.integrals])
    stretches = tuple(slice(*run) for run in runs)
    return Intervals(step, sums.means("inside", bounds), sums.means("outside", bounds), fluxes, stretches)


def _responses(
    intervals: Intervals, resistances: FloatArray, capacities: FloatArray
) -> list[tuple[FloatArray, FloatArray]]:
    """For each stretch, the plates' fluxes from a steady start, and those of each mass started 1 K warmer.

    Each mode of the chain is integrated exactly for temperatures linear between the intervals' middles.
    """
    from scipy.linalg.lapack import dtbtrs

    links, root, plates = 1 / resistances, np.sqrt(capacities), len(intervals.fluxes)
    matrix = np.diag(links[:-1] + links[1:]) - np.diag(links[1:-1], 1) - np.diag(links[1:-1], -1)
    rates, modes = np.linalg.eigh(matrix / np.outer(root, root))
    rates = np.maximum(rates * intervals.step, 1e-9)
    to_modes = modes.T * root
    to_flux = np.array([-links[0] * modes[0] / root[0], links[-1] * modes[-1] / root[-1]])[:plates]
    depth = np.cumsum(resistances)[:-1] / resistances.sum()
    responses = []
    for part in intervals.stretches:
        inside, outside = intervals.inside[part], intervals.outside[part]
        steady = inside + np.outer(depth, outside - inside)
        # The state is the departure from the steady profile, which the profile's own movement drives.
        lag = -(to_modes @ np.diff(steady, prepend=steady[:, :1])) * (-np.expm1(-rates) / rates)[:, None]
        band = np.ones((2, *lag.shape))
        band[1], band[1, :, -1] = -np.exp(-rates)[:, None], 0.0
        lag = dtbtrs(band.reshape(2, -1), lag.reshape(-1, 1), uplo="L")[0].reshape(lag.shape)
        decay = np.exp(-np.minimum(np.outer(rates, np.arange(len(inside))), 50))
        starts = np.einsum("pm,mt,mn->ptn", to_flux, decay, to_modes)
        # The priors centre on the profile of the first day's means, not of the first instant.
        settled = steady[:, : max(1, round(DAY / intervals.step))].mean(axis=1) - steady[:, 0]
        responses.append(((inside - outside) / resistances.sum() + to_flux @ lag + starts @ settled, starts))
    return responses


def _misfits(intervals: Intervals, logs: FloatArray, noise: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Model minus measured for each plate, and the starting temperatures, which are fitted linearly."""
    masses = len(logs) // 2
    misfits, offsets = [], []
    responses = _responses(intervals, np.exp(logs[: masses + 1]), np.exp(logs[masses + 1 :]))
    for part, (fluxes, starts) in zip(intervals.stretches, responses, strict=True):
        misfit = fluxes - intervals.fluxes[:, part]
        design = (starts / noise[:, None, None]).reshape(-1, masses)
        normal = design.T @ design + np.eye(masses) / START_SPREAD**2
        offset = -np.linalg.solve(normal, design.T @ (misfit / noise[:, None]).ravel())
        misfits.append(misfit + starts @ offset)
        offsets.append(offset / START_SPREAD)
    return np.hstack(misfits), np.concatenate(offsets)


def _fit(intervals: Intervals, masses: int) -> ChainFit:
    from scipy.optimize import least_squares

    used = intervals.used
    measured = intervals.fluxes[:, used]
    size = max(float(np.abs(measured[0]).mean()), 1e-6)
    guess = max(float(np.abs(intervals.inside - intervals.outside)[used].mean()) / size, 1e-3)
    prior = np.log([guess / (masses + 1)] * (masses + 1) + [USUAL_CAPACITY] * masses)
    spread = np.array([RESISTANCE_SPREAD] * (masses + 1) + [CAPACITY_SPREAD] * masses)

    def residuals(logs: FloatArray, noise: FloatArray, data: Intervals = intervals) -> FloatArray:
        misfits, offsets = _misfits(data, np.clip(logs, prior - 12, prior + 8), noise)
        return np.concatenate([(misfits / noise[:, None]).ravel(), offsets, (logs - prior) / spread])

    def descend(logs: FloatArray, noise: FloatArray) -> tuple[float, FloatArray, FloatArray]:
        found = least_squares(
            residuals, logs, args=(noise,), method="lm", x_scale=1.0, ftol=1e-4, max_nfev=200
        )
        return found.cost, np.clip(found.x, prior - 12, prior + 8), found.jac

    noise = np.full(len(measured), 0.1 * size)
    starts = [
        np.log([0.03 * guess, *[0.94 * guess / (masses - 1)] * (masses - 1), 0.03 * guess, *[mass] * masses])
        for mass in (5e3, 1.5e5)
    ]
    logs = min((descend(start, noise) for start in starts), key=lambda found: found[0])[1]
    # The noise that weighs each plate is known only from the misfit, so the two are found in turn.
    for _round in range(2):
        noise = np.array([_noise(row, size) for row in _misfits(intervals, logs, noise)[0]])
        logs, jacobian = descend(logs, noise)[1:]
    resistances, misfits = np.exp(logs[: masses + 1]), _misfits(intervals, logs, noise)[0]
    # R is the sum of the links, so its variance and its answer to a change of the data follow linearly.
    gradient = np.append(resistances, np.zeros(masses))
    weights = np.linalg.lstsq(jacobian.T @ jacobian, gradient, rcond=None)[0]
    # How far R moves when the outer plate reads 1 % more gives that plate's share in its scale.
    scaled = replace(intervals, fluxes=intervals.fluxes * np.array([[1.0], [1.01]])[: len(measured)])
    shift = weights @ jacobian.T @ (residuals(logs, noise, scaled) - residuals(logs, noise))
    fluxes = np.full_like(intervals.fluxes, np.nan)
    fluxes[:, used] = measured + misfits
    return ChainFit(
        resistances,
        np.exp(logs[masses + 1 :]),
        scatter=float(np.sqrt(abs(gradient @ weights))),
        misfit=np.sqrt(np.mean(misfits**2, axis=1)) + 1e-12,
        outer_share=float(shift / 0.01 / resistances.sum()),
        seconds=intervals.step * (np.arange(fluxes.shape[1]) + 0.5),
        fluxes=fluxes,
        duration=intervals.step * len(used),
    )


def _noise(misfit: FloatArray, size: float) -> float:
    """The white noise that would tell as little as these correlated misfits do."""
    power = float(misfit @ misfit) + 1e-30
    correlation = np.correlate(misfit, misfit, "full")[len(misfit) :] / power
    positive = correlation[: int(np.argmax(correlation <= 0))]
    return float(np.hypot(np.sqrt(power / len(misfit) * (1 + 2 * positive.sum())), NOISE_FLOOR * size))
