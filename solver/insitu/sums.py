"""Time integrals of a series, so that uneven steps and gaps weigh what they should."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray, IntArray
from solver.errors import InputError
from solver.insitu.series import DAY, HOUR, Series, local_steps, usual_step
from solver.notation import number

BRIDGED = HOUR
"""A reading stands for the time until the next one, if that comes this soon."""
LONGEST_GAP = 7 * DAY
LEAST_SHARE = 0.9
"""A further channel is used if it has readings for this share of the time."""


@dataclass(frozen=True, eq=False)
class Sums:
    """Running integrals of each channel and of the time covered, at `edges` counted from the first sound row.

    Both fluxes are signed so that heat runs from warm to cold.
    """

    edges: FloatArray
    time: FloatArray
    integrals: Mapping[str, FloatArray]
    origin: float
    step: float
    notes: tuple[str, ...]

    @property
    def span(self) -> float:
        return float(self.edges[-1])

    @property
    def days(self) -> int:
        """Half a step of slack, since loggers' stamps jitter."""
        return int((self.span + min(self.step, HOUR) / 2) // DAY)

    def covered(self, bounds: FloatArray) -> FloatArray:
        """The seconds with readings between each two neighbouring bounds."""
        return np.diff(np.interp(bounds, self.edges, self.time))

    def means(self, name: str, bounds: FloatArray) -> FloatArray:
        covered = self.covered(bounds)
        sums = np.diff(np.interp(bounds, self.edges, self.integrals[name]))
        return np.asarray(sums / np.where(covered > 1e-6, covered, np.nan))

    def over(self, spans: FloatArray) -> dict[str, float]:
        """The mean of each channel, and the `seconds` covered, over rows of (start, end)."""

        def total(running: FloatArray) -> float:
            return float(np.diff(np.interp(spans, self.edges, running)).sum())

        seconds = total(self.time)
        means = {name: total(part) / seconds if seconds else np.nan for name, part in self.integrals.items()}
        return means | {"seconds": seconds}

    def between(self, start: float, end: float) -> dict[str, float]:
        return self.over(np.array([[start, end]]))


def resistance_of(means: Mapping[str, float]) -> float:
    """Of the means that `Sums.over` gives."""
    return (means["inside"] - means["outside"]) / means["flux"] if means["flux"] else np.nan


def sound_rows(series: Series) -> IntArray:
    """Rows with the flux and both temperatures. Of parts over a week apart, the longest."""
    rows = np.flatnonzero(np.isfinite(series.flux + series.inside + series.outside))
    return max(np.split(rows, np.flatnonzero(np.diff(series.seconds[rows]) > LONGEST_GAP) + 1), key=len)


def integrate(series: Series) -> Sums:
    rows = sound_rows(series)
    if len(rows) < 2:
        raise InputError(_("Fewer than two rows hold the flux and both temperatures. Check the columns."))
    seconds = series.seconds[rows] - series.seconds[rows[0]]
    steps, usual = np.diff(seconds), local_steps(seconds)
    weights = np.append(np.where(steps <= np.maximum(BRIDGED, 1.75 * usual), steps, usual), usual[-1])
    # A gap is a further edge, up to which nothing is added.
    gaps = np.flatnonzero(weights[:-1] < steps) + 1
    edges = np.insert(np.append(seconds, seconds[-1] + weights[-1]), gaps, (seconds + weights)[gaps - 1])

    def running(values: FloatArray | float) -> FloatArray:
        return np.append(0.0, np.cumsum(np.insert(values * weights, gaps, 0.0)))

    notes, integrals = [], {}
    if len(rows) < np.isfinite(series.flux + series.inside + series.outside).sum():
        notes.append(_("The log has parts more than a week apart. Only the longest is used."))
    for name, label in channel_labels().items():
        if (values := getattr(series, name)) is None:
            continue
        values = values[rows]
        known = np.isfinite(values)
        if weights[known].sum() < LEAST_SHARE * weights.sum():
            notes.append(
                _("{channel}: too many readings are missing, so it is not used.").format(channel=label)
            )
        else:
            integrals[name] = running(
                values if known.all() else np.interp(seconds, seconds[known], values[known])
            )
    difference = integrals["inside"][-1] - integrals["outside"][-1]
    for name in ("flux", "outer_flux"):
        if name in integrals and integrals[name][-1] * difference < 0:
            integrals[name] = -integrals[name]
            text = _("{channel}: it runs from cold to warm, so the plate is taken to be turned over.")
            notes.append(text.format(channel=channel_labels()[name]))
    if len(gaps):
        text = _("Gaps of over an hour are left out of the sums: {count}, {hours} h in all.")
        notes.append(text.format(count=len(gaps), hours=number((edges[-1] - weights.sum()) / HOUR, ".1f")))
    origin = float(series.seconds[rows[0]])
    return Sums(edges, running(1.0), integrals, origin, usual_step(seconds), tuple(notes))


def channel_labels() -> dict[str, str]:
    return {
        "flux": _("Inner flux"),
        "outer_flux": _("Outer flux"),
        "inside": _("Inner surface"),
        "outside": _("Outer surface"),
        "inside_air": _("Indoor air"),
        "outside_air": _("Outdoor air"),
    }
