"""The result so far, cheap enough to work out after every sample."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.average import average_method
from solver.insitu.conditions import CONDITIONS
from solver.insitu.dynamic import fit_chain
from solver.insitu.series import HOUR, Series, Wall
from solver.insitu.sums import Sums, integrate, resistance_of
from solver.insitu.zone import contradicted
from solver.working import Worksheet


@dataclass(frozen=True, eq=False)
class Running:
    """`resistance` is the average method's, over whole days once there is one; `latest` takes every sample.

    A condition is None while it cannot be checked. `curve` is R so far against the hours of the log.
    """

    resistance: float | None
    latest: float | None
    hours: float
    conditions: Mapping[str, bool | None]
    converged: bool
    curve: tuple[FloatArray, FloatArray]


def running(series: Series, wall: Wall | None = None) -> Running:
    """Never raises: a log that gives no R yet has None for it."""
    try:
        sums = integrate(series)
        average = average_method(Worksheet(""), sums, series, wall or Wall())
    except InputError:
        conditions = dict.fromkeys(CONDITIONS) | {"duration": False}
        return Running(None, None, 0.0, conditions, False, (np.empty(0), np.empty(0)))
    latest, hours = resistance_of(sums.between(0, sums.span)), float(sums.time[-1]) / HOUR
    return Running(
        average.resistance.value, latest, hours, average.conditions, average.converged, convergence(sums)
    )


def fit_disagrees(series: Series, wall: Wall) -> bool:
    """What `running` leaves out of the full analysis's verdict, since a fit takes about a second."""
    sums = integrate(series)
    return contradicted(average_method(Worksheet(""), sums, series, wall), fit_chain(sums))


def convergence(sums: Sums, flux: str = "flux", points: int = 400) -> tuple[FloatArray, FloatArray]:
    """Hours, and R up to each. The first hours' wild values are left out, or they would flatten the rest."""
    ends = np.linspace(0, sums.span, points + 1)[1:]
    inside, outside, heat = (
        np.interp(ends, sums.edges, sums.integrals[name]) for name in ("inside", "outside", flux)
    )
    values = (inside - outside) / np.where(heat == 0, np.nan, heat)
    return (ends + sums.origin) / HOUR, np.where((values > 0) & (values < 3 * values[-1]), values, np.nan)
