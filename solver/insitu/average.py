"""The average method of ISO 9869-1: the mean difference over the mean flux, for whole days or nights."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu.conditions import CONDITIONS, day_conditions, night_conditions, stored_heat_condition
from solver.insitu.conventions import mean_flux, mean_temperatures, recalled_iso, resistance_unit
from solver.insitu.series import DAY, HOUR, Series, Wall
from solver.insitu.sums import Sums, resistance_of
from solver.working import Quantity, Remark, Worksheet


@dataclass(frozen=True, eq=False)
class Average:
    """`means` are those of `Sums.over` for the `spans` of time that were used."""

    resistance: Quantity
    spans: FloatArray
    means: Mapping[str, float]
    conditions: Mapping[str, bool | None]

    @property
    def by_night(self) -> bool:
        return "nights" in self.conditions

    @property
    def converged(self) -> bool:
        return False not in self.conditions.values()


def average_method(sheet: Worksheet, sums: Sums, series: Series, wall: Wall) -> Average:
    spans = _nights(sums, series.clock, wall.night) if wall.is_light else np.empty((0, 2))
    by_night = bool(len(spans))
    if by_night:
        text = _("A light element: only the nights are used, from {start}:00 to {end}:00.")
        sheet.add(Remark(text.format(start=f"{wall.night[0]:g}", end=f"{wall.night[1]:g}")))
    else:
        spans = np.array([[0.0, min(sums.days * DAY or sums.span, sums.span)]])
        if wall.is_light:
            text = _(
                "A light element is judged by its nights, but the log has no clock time or no whole night."
            )
            sheet.add(Remark(text, warning=True))
    means = sums.over(spans)
    if not 1e-4 < resistance_of(means) < 1e4:
        raise InputError(_("The mean flux or the mean temperature difference is zero. Check the columns."))
    inside, outside = mean_temperatures(means)
    resistance = sheet.work(
        _("Resistance by the average method"),
        "R",
        (inside - outside) / mean_flux(means),
        resistance_unit(),
        recalled_iso(),
    )
    conditions: dict[str, bool | None] = dict.fromkeys(CONDITIONS)
    if by_night:
        conditions |= night_conditions(sheet, sums, spans, resistance)
    else:
        conditions |= day_conditions(sheet, sums, means, resistance)
        conditions["stored_heat"] = stored_heat_condition(sheet, sums, means, wall, series)
    return Average(resistance, spans, means, conditions)


def _nights(sums: Sums, clock: float | None, night: tuple[float, float]) -> FloatArray:
    """The nights that have readings nearly throughout."""
    if clock is None:
        return np.empty((0, 2))
    length = (night[1] - night[0]) % 24 * HOUR
    starts = (night[0] * HOUR - clock - sums.origin) % DAY + DAY * np.arange(-1, sums.days + 1)
    spans = np.column_stack([starts, starts + length])
    return spans[sums.covered(spans.ravel())[::2] > 0.9 * length]
