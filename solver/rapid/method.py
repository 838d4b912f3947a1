"""The rapid method for one point of a wall, with its working."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from typing import NamedTuple

import numpy as np

from solver.arrays import FloatArray, IntArray
from solver.errors import InputError
from solver.notation import number
from solver.rapid.film import Surroundings, film
from solver.rapid.fit import excess, fit_resistance, root_of
from solver.rapid.wall import Slab, equivalent_capacity, method_origin
from solver.working import Calculation, Chart, Curve, Listing, Origin, Quantity, Remark, Worksheet, quantity

LONGEST = 6 * 3600
"""Seconds for which a wall passes for a semi-infinite body."""
TRIED = (1.0, 2.5)
"""The resistances for which the method is published."""
WIDEST = 3.0
"""An interval whose ends differ by more than this factor does not fix R."""
_MOST_ROWS = 400


@dataclass(frozen=True, eq=False)
class Cooling:
    """The outer surface and the air, °C, at `seconds` after the surface was at `first`. NaN is a gap.

    `film` is the surface coefficient by row, or the surroundings that give it; `wind` may vary by row.
    """

    seconds: FloatArray
    first: float
    surface: FloatArray
    air: FloatArray
    film: FloatArray | Surroundings
    wind: FloatArray | None = None


@dataclass(frozen=True)
class Doubts:
    """Half-widths at 95 %: K for a temperature; fractions for the coefficient and the heat capacity."""

    temperature: float = 0.1
    film: float = 0.2
    capacity: float = 0.1

    def widen(self, resistance: FloatArray, end: FloatArray) -> FloatArray:
        """R goes as C/α², so those errors add to an end's distance in logarithms."""
        with np.errstate(divide="ignore", invalid="ignore"):
            distance = np.log(end / resistance)
            scale = math.hypot(2 * math.log1p(self.film), math.log1p(self.capacity))
            return np.where(
                np.isnan(resistance), end, resistance * np.exp(np.sign(distance) * np.hypot(distance, scale))
            )


@dataclass(frozen=True, eq=False)
class RapidResult:
    """`interval` holds every doubt, at 95 %. `pace` and `ambient` are for the series' rows `used`."""

    resistance: float | None
    interval: tuple[float, float]
    determined: bool
    calculation: Calculation
    used: IntArray
    pace: FloatArray
    ambient: FloatArray


class _Roots(NamedTuple):
    """Each row's own R, and its range if the surface's temperature is off by its error."""

    found: FloatArray
    low: FloatArray
    high: FloatArray


def rapid_resistance(cooling: Cooling, layers: Sequence[Slab], doubts: Doubts | None = None) -> RapidResult:
    doubts = doubts or Doubts()
    sheet = Worksheet(_("Rapid method"))
    sheet.begin(_("The wall and its surface"))
    capacity = equivalent_capacity(sheet, layers)
    used = _usable_rows(cooling)
    seconds, surface = cooling.seconds[used], cooling.surface[used]
    coefficient, ambient = _films(sheet, cooling, used)
    pace = coefficient * np.sqrt(seconds / capacity.value)

    sheet.begin(_("Each row by itself"))
    _work_row(sheet, capacity, cooling.first, seconds[-1], surface[-1], ambient[-1], coefficient[-1])
    roots = _roots(pace, cooling.first, surface, ambient, doubts.temperature)
    sheet.add(_listing(seconds, surface, ambient, coefficient, roots, doubts))

    sheet.begin(_("One fit to all rows"))
    fit = fit_resistance(pace, np.array([cooling.first]), surface[None], ambient, doubts.temperature)
    found, scatter = float(fit.resistance[0]), float(fit.scatter[0])
    low, high = (float(doubts.widen(fit.resistance, end)[0]) for end in (fit.low, fit.high))
    determined = math.isfinite(found) and high <= WIDEST * low
    modelled = cooling.first + (ambient - cooling.first) * excess(pace * math.sqrt(found))
    if math.isfinite(found):
        least_squares = Origin(_("least squares of the surface temperatures"))
        unit = _("m²·K/W")
        sheet.work(_("Resistance of the wall"), "R", found, unit, least_squares, key="resistance")
        sheet.work(_("Scatter about the fit"), "s", scatter, _("K"), least_squares, key="scatter", spec=".2g")
        sheet.add(*_interval_remarks((float(fit.low[0]), float(fit.high[0])), (low, high), doubts))
    cautions = _cautions(cooling, layers, found, determined, scatter > 1.5 * doubts.temperature)
    sheet.add(*(Remark(text, warning=True) for text in cautions))
    sheet.add(*_charts(seconds / 3600, surface, ambient, modelled, roots))
    resistance = found if math.isfinite(found) else None
    return RapidResult(resistance, (low, high), determined, sheet.done(), used, pace, ambient)


def _usable_rows(cooling: Cooling) -> IntArray:
    usable = (cooling.seconds > 0) & (cooling.seconds <= LONGEST) & np.isfinite(cooling.surface + cooling.air)
    if not isinstance(cooling.film, Surroundings):
        usable &= cooling.film > 0
    elif cooling.wind is not None:
        usable &= cooling.wind >= 0
    rows = np.flatnonzero(usable)
    if not len(rows) or not math.isfinite(cooling.first):
        raise InputError(
            _(
                "The rapid method needs the surface's temperature at the start, and at least one row of the "
                "next six hours with the surface, the air and the surface coefficient."
            )
        )
    # More rows than this add nothing: the errors that they share are what limits the result.
    return np.take(rows, np.unique(np.linspace(0, len(rows) - 1, _MOST_ROWS).round().astype(int)))


def _films(sheet: Worksheet, cooling: Cooling, used: IntArray) -> tuple[FloatArray, FloatArray]:
    if not isinstance(cooling.film, Surroundings):
        return cooling.film[used], cooling.air[used]
    sheet.add(Remark(_("The coefficient is worked out for each row. This is the last one's.")))
    found = []
    for row in used:
        around = (
            cooling.film if cooling.wind is None else replace(cooling.film, wind=float(cooling.wind[row]))
        )
        page = sheet if row == used[-1] else Worksheet("")
        found.append([part.value for part in film(page, around, cooling.surface[row], cooling.air[row])])
    coefficient, ambient = np.array(found).T
    return coefficient, ambient


def _roots(pace: FloatArray, first: float, surface: FloatArray, ambient: FloatArray, error: float) -> _Roots:
    with np.errstate(divide="ignore", invalid="ignore"):
        found, colder, warmer = (
            (root_of((surface + shift - first) / (ambient - first)) / pace) ** 2
            for shift in (0, -error, error)
        )
    return _Roots(found, np.minimum(colder, warmer), np.maximum(colder, warmer))


def _work_row(
    sheet: Worksheet,
    capacity: Quantity,
    first: float,
    seconds: float,
    surface: float,
    air: float,
    alpha: float,
) -> None:
    if air == first or not 0 < (surface - first) / (air - first) < 1:
        return
    start = quantity("t_0", first)
    share = (quantity("t_s", surface) - start) / (quantity("t_a", air) - start)
    theta = sheet.work(_("Excess temperature, last row"), "θ", share, "", method_origin())
    root = float(root_of(np.array(theta.value)))
    beta = sheet.work(_("Root of 1 − exp(β²)·erfc β = θ"), "β", root, "", Origin(_("bisection")))
    term = beta**2 * capacity / (quantity("α", alpha) ** 2 * quantity("τ", seconds))
    sheet.work(_("Resistance by the last row"), "R", term, _("m²·K/W"), method_origin())


def _listing(
    seconds: FloatArray,
    surface: FloatArray,
    ambient: FloatArray,
    coefficient: FloatArray,
    roots: _Roots,
    doubts: Doubts,
) -> Listing:
    found = np.where(roots.found > 0, roots.found, np.nan)
    table = np.stack([seconds, surface, ambient, coefficient, found, roots.low, roots.high])
    return Listing(
        "rows",
        _(
            "Each row's R, m²·K/W, and its range if the surface is off by {error} K. A dash is no root."
        ).format(error=number(doubts.temperature, "g")),
        ("seconds", "surface", "air", "h", "resistance", "low", "high"),
        (_("τ, s"), _("Surface, °C"), _("Air, °C"), _("α, W/(m²·K)"), "R", _("R at least"), _("R at most")),
        tuple(tuple(float(cell) if np.isfinite(cell) else None for cell in row) for row in table.T),
    )


def interval_text(low: float, high: float) -> str:
    return f"{number(low, '.3g')} … {number(high, '.3g') if math.isfinite(high) else '∞'}"


def _interval_remarks(
    own: tuple[float, float], whole: tuple[float, float], doubts: Doubts
) -> Iterator[Remark]:
    yield Remark(
        _("With temperatures good to {error} K, the 95 % interval is {interval} m²·K/W.").format(
            error=number(doubts.temperature, "g"), interval=interval_text(*own)
        )
    )
    yield Remark(
        _(
            "R goes as C/α². With α known to {film} % and C to {capacity} %, "
            "the interval is {interval} m²·K/W."
        ).format(
            film=number(100 * doubts.film, "g"),
            capacity=number(100 * doubts.capacity, "g"),
            interval=interval_text(*whole),
        )
    )


def _cautions(
    cooling: Cooling, layers: Sequence[Slab], found: float, determined: bool, scattered: bool
) -> Iterator[str]:
    if math.isnan(found):
        yield _(
            "No resistance fits these data: the surface must go part of the way from its first temperature "
            "towards the air's. Measure after a sharp change in the weather, with no sun on the wall."
        )
    elif not determined:
        yield _(
            "These data cannot fix R: the ends of its interval differ more than threefold. It takes a larger "
            "change in the air's temperature, finer thermometers or a measured surface coefficient."
        )
    if found < TRIED[0] or found > TRIED[1]:
        yield _("The method is published for R from 1 to 2.5 m²·K/W, and this result lies outside.")
    if scattered and not math.isnan(found):
        yield _("The readings stray from the fitted curve by more than their error: the model does not fit.")
    if len(layers) > 1:
        yield _(
            "In six hours the surface feels only the outer few centimetres. For a layered wall the result "
            "describes the outer layer, and may be off by any factor: the interval does not cover that."
        )
    yield _(
        "The method takes the wall to start at one temperature throughout, and the air to change at once. "
        "On a heated building, or in slowly changing air, R comes out several times too low, and the "
        "interval does not cover that. Confirm it with a heat-flux plate."
    )
    if (cooling.seconds > LONGEST).any():
        yield _("Rows later than six hours are left out: the wall is then no longer semi-infinite.")


def _charts(
    hours: FloatArray, surface: FloatArray, ambient: FloatArray, modelled: FloatArray, roots: _Roots
) -> Iterator[Chart]:
    def curves(*named: tuple[str, FloatArray]) -> tuple[Curve, ...]:
        return tuple(
            Curve(name, tuple(hours), tuple(np.where(np.isfinite(values), values, np.nan)))
            for name, values in named
            if np.isfinite(values).any()
        )

    lines = curves((_("Outer surface"), surface), (_("Fitted curve"), modelled), (_("Surroundings"), ambient))
    yield Chart("temperatures", _("The surface follows the air."), _("Time, h"), "°C", lines)
    # A root near θ = 1 is enormous, and would flatten the rest.
    shown = [np.where((root > 0) & (root < 20), root, np.nan) for root in roots]
    if lines := curves(("R", shown[0]), (_("R at least"), shown[1]), (_("R at most"), shown[2])):
        yield Chart("roots", _("Each row's resistance, with its range."), _("Time, h"), _("m²·K/W"), lines)
