"""The resistance to heat transfer by GOST: air to air, reduced over zones, and beside the design."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from gettext import gettext as _
from typing import NamedTuple

import numpy as np

from solver.insitu.average import Average
from solver.insitu.budget import (
    THERMOMETER,
    BudgetPart,
    Estimate,
    assumed_thermometers,
    combine,
    radiant_part,
)
from solver.insitu.conventions import SURFACE_COEFFICIENTS, mean_flux, resistance_unit
from solver.insitu.series import DAY, Series, Wall
from solver.insitu.sums import Sums
from solver.notation import number
from solver.working import NotMade, Origin, Quantity, Remark, Term, Verdict, Worksheet, quantity
from solver.working.terms import total

LEAST_DAYS, LARGEST_ERROR, STEADY_KELVINS, LARGEST_DEPARTURE = 15, 15, 1.5, 20
COEFFICIENT_SPREAD = 0.25
"""The standard uncertainty, as a share, of a design surface resistance that stands in for a measured one."""


@dataclass(frozen=True)
class Design:
    """Air-to-air resistances from an element's check: of the plain wall, reduced, and required."""

    name: str
    plain: float | None
    reduced: float | None
    required: float | None


def _gost() -> Origin:
    return Origin(_("GOST 26254-84"), recalled=True)


class _Whole(NamedTuple):
    """R0, the part of it that was not measured, and how many air thermometers it takes beside those of R."""

    term: Term
    assumed: float
    thermometers: int


def _whole(means: Mapping[str, float], series: Series) -> _Whole:
    flux = mean_flux(means)
    inside = quantity("t_i" if series.inside_is_air else "τ_i", means["inside"], ".2f")
    outside = quantity("t_e" if series.outside_is_air else "τ_e", means["outside"], ".2f")
    measured: dict[str, Term] = {}
    if "inside_air" in means:
        measured["i"] = (quantity("t_i", means["inside_air"], ".2f") - inside) / flux
    if "outside_air" in means:
        measured["e"] = (outside - quantity("t_e", means["outside_air"], ".2f")) / flux
    origin = Origin(_("SP 50.13330, design value for walls"), recalled=True)
    design = {
        side: 1 / quantity(f"α_{side}", coefficient, origin=origin)
        for side, coefficient in zip("ie", SURFACE_COEFFICIENTS, strict=True)
    }
    # A thermometer that is in the air has its side's film in R already.
    sides = [
        side for side, in_air in (("i", series.inside_is_air), ("e", series.outside_is_air)) if not in_air
    ]
    terms = {side: measured.get(side, design[side]) for side in sides} | {"wall": (inside - outside) / flux}
    return _Whole(
        total([terms[place] for place in ("i", "wall", "e") if place in terms]),
        sum(design[side].evaluate() for side in sides if side not in measured),
        sum(side in measured for side in sides),
    )


def air_to_air(
    sheet: Worksheet, sums: Sums, series: Series, wall: Wall, average: Average, own: Estimate
) -> Estimate:
    term, assumed, added = _whole(average.means, series)
    whole = sheet.work(_("Resistance from air to air"), "R_0", term, resistance_unit(), _gost())
    scale = abs(whole.value - assumed) / own.value
    parts = [
        part if part.name == "thermometers" else replace(part, standard=part.standard * scale)
        for part in own.budget
    ]
    if added:
        standard = THERMOMETER * added**0.5 / abs(average.means["flux"])
        parts.append(BudgetPart("air", _("Air thermometers"), standard, assumed_thermometers()))
        if not (series.inside_is_air or series.outside_is_air):
            parts.append(radiant_part(abs(whole.value)))
    if assumed:
        sheet.add(
            Remark(_("Where the air's temperature was not logged, the design surface coefficient is used."))
        )
        origin = Origin(_("assumed: a quarter of the design surface resistances"))
        parts.append(BudgetPart("films", _("Surface coefficients"), COEFFICIENT_SPREAD * assumed, origin))
    estimate = combine(sheet, "air_to_air_budget", whole, parts)
    _gost_verdicts(sheet, average, estimate)
    _steady_spell(sheet, sums, series, 1 if wall.is_light else 3)
    return estimate


def _gost_verdicts(sheet: Worksheet, average: Average, estimate: Estimate) -> None:
    days = quantity(
        "n", len(average.spans) if average.by_night else int(average.means["seconds"] / DAY + 0.02)
    )
    error = 100 * estimate.uncertainty / estimate.value
    sheet.add(
        Verdict(
            "gost_duration", _("GOST: days of the test"), days, "≥", Quantity(None, LEAST_DAYS), "", _gost()
        ),
        Verdict(
            "gost_error",
            _("GOST: error of R0"),
            quantity("δ", error, ".1f"),
            "≤",
            Quantity(None, LARGEST_ERROR),
            "%",
            _gost(),
        ),
    )


def _steady_spell(sheet: Worksheet, sums: Sums, series: Series, shortest: int) -> None:
    bounds = DAY * np.arange(sums.days + 1.0)
    daily = sums.means("outside_air" if "outside_air" in sums.integrals else "outside", bounds)
    daily[sums.covered(bounds) < 0.9 * DAY] = np.nan
    first, length = 0, 0
    for start in range(len(daily)):
        rest = daily[start:]
        mean = np.cumsum(rest) / np.arange(1, len(rest) + 1)
        swing = np.maximum(np.maximum.accumulate(rest) - mean, mean - np.minimum.accumulate(rest))
        steady = np.flatnonzero(swing <= STEADY_KELVINS)
        if len(steady) and steady[-1] + 1 > length:
            first, length = start, int(steady[-1]) + 1
    label, means = _("R0 over the steadiest days"), sums.between(first * DAY, (first + length) * DAY)
    if length < shortest or not means["flux"]:
        reason = _("the daily outdoor mean never stays within ±1.5 K for long enough (days needed: {days}).")
        sheet.add(NotMade("steady_spell", label, reason.format(days=shortest)))
        return
    label += f" ({first + 1}–{first + length})"
    sheet.work(
        label, "R_0s", _whole(means, series).term, resistance_unit(), _gost(), key="steady_spell_resistance"
    )


def reduced_resistance(sheet: Worksheet, zones: Sequence[tuple[float, Estimate]]) -> Estimate:
    """The zones share the weather and the way of mounting, so each source of error is summed over them."""
    areas = [quantity(f"F_{index}", area) for index, (area, zone) in enumerate(zones, start=1)]
    flows = [
        area / quantity(f"R_0{index}", zone[1].value)
        for index, (area, zone) in enumerate(zip(areas, zones, strict=True), start=1)
    ]
    reduced = sheet.work(
        _("Reduced resistance over the zones"), "R_r", total(areas) / total(flows), resistance_unit(), _gost()
    )
    parts: dict[str, BudgetPart] = {}
    for area, zone in zones:
        slope = area / total(areas).evaluate() * (reduced.value / zone.value) ** 2
        for part in zone.budget:
            before = parts[part.name].standard if part.name in parts else 0.0
            parts[part.name] = replace(part, standard=before + slope * part.standard)
    return combine(sheet, "reduced_budget", reduced, list(parts.values()))


def beside_design(sheet: Worksheet, measured: Estimate, is_reduced: bool, design: Design) -> None:
    value = quantity("R_r" if is_reduced else "R_0", measured.value)
    designed = (design.reduced if is_reduced else None) or design.plain
    if designed:
        drawn = sheet.work(
            _("Designed resistance"), "R_d", quantity("R_d", designed), resistance_unit(), key="designed"
        )
        departure = sheet.work(
            _("Measured against designed"),
            "δ",
            (value - drawn) / drawn * 100,
            "%",
            key="departure",
            spec="+.1f",
        )
        if abs(departure.value) > LARGEST_DEPARTURE:
            text = _(
                "The measured resistance is {percent} % off the designed one. "
                "Over 20 % needs explaining (recalled rule)."
            )
            sheet.add(Remark(text.format(percent=number(departure.value, "+.0f")), warning=True))
    label = _("Measured against required")
    if design.required is None:
        sheet.add(NotMade("required", label, _("the element's file gives no required resistance.")))
        return
    sheet.add(Verdict("required", label, value, "≥", quantity("R_req", design.required), resistance_unit()))
    if abs(measured.value - design.required) < measured.uncertainty:
        sheet.add(
            Remark(
                _("The required resistance lies within the interval, so the verdict is not certain."), True
            )
        )
    if not is_reduced:
        sheet.add(
            Remark(
                _("The requirement is on the reduced resistance. One zone leaves out the thermal bridges.")
            )
        )
