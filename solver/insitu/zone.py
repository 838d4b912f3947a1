"""Every method on one zone of a wall, with the working."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _

from solver.insitu.air_to_air import air_to_air
from solver.insitu.average import Average, average_method
from solver.insitu.budget import (
    BudgetPart,
    Estimate,
    combine,
    fit_parts,
    fit_uncertainty,
    sensor_parts,
    storage_parts,
)
from solver.insitu.conventions import resistance_unit
from solver.insitu.dynamic import ChainFit, fit_chain
from solver.insitu.series import DAY, HOUR, Sensors, Series, Wall
from solver.insitu.storage import storage_correction
from solver.insitu.sums import Sums, integrate, sound_rows
from solver.notation import number
from solver.working import Calculation, Listing, NotMade, Origin, Remark, Worksheet, quantity
from solver.working.terms import total

ADVISED_DIFFERENCE, LONGEST_STEP = 10.0, HOUR / 2


@dataclass(frozen=True, eq=False)
class ZoneResult:
    """`samples` counts the rows that hold the flux and both temperatures; `hours` is the time averaged."""

    series: Series
    sums: Sums
    samples: int
    hours: float
    average: Estimate
    conditions: Mapping[str, bool | None]
    converged: bool
    corrected: Estimate | None
    dynamic: Estimate | None
    fit: ChainFit | None
    air_to_air: Estimate
    calculation: Calculation


def analyse_series(series: Series, wall: Wall | None = None, sensors: Sensors | None = None) -> ZoneResult:
    wall, sensors = wall or Wall(), sensors or Sensors()
    sums, sheet = integrate(series), Worksheet(_("A wall's resistance, measured on site"))
    sheet.begin(_("Average method"))
    sheet.add(*(Remark(note, warning=True) for note in sums.notes))
    average, fit = average_method(sheet, sums, series, wall), fit_chain(sums)
    sheet.add(*(Remark(text, warning=True) for text in _cautions(sums, average, fit)))

    def parts(value: float) -> list[BudgetPart]:
        return [
            *sensor_parts(value, average.means, series, sensors),
            *storage_parts(value, average, fit, wall.capacity),
        ]

    mean = combine(sheet, "budget", average.resistance, parts(average.resistance.value))
    sheet.begin(_("Storage correction"))
    corrected = None
    if value := storage_correction(sheet, sums, series, wall, average.means, average.by_night):
        corrected = combine(sheet, "corrected_budget", value, parts(value.value))
    sheet.begin(_("Dynamic estimate"))
    dynamic = _dynamic(sheet, fit, average, series, sensors)
    sheet.begin(_("Air to air, by GOST"))
    whole = air_to_air(sheet, sums, series, wall, average, mean)
    samples, hours = len(sound_rows(series)), average.means["seconds"] / HOUR
    return ZoneResult(
        series,
        sums,
        samples,
        hours,
        mean,
        average.conditions,
        average.converged and not contradicted(average, fit),
        corrected,
        dynamic,
        fit,
        whole,
        sheet.done(),
    )


def _dynamic(
    sheet: Worksheet, fit: ChainFit | None, average: Average, series: Series, sensors: Sensors
) -> Estimate | None:
    label = _("Resistance by the dynamic method")
    if fit is None:
        sheet.add(NotMade("dynamic", label, _("it needs a day of readings, about an hour apart or closer.")))
        return None
    text = _("A chain of resistances and masses is fitted to the flux. Misfit, rms: {misfit} W/m².")
    sheet.add(Remark(text.format(misfit="; ".join(number(rms, ".2g") for rms in fit.misfit))))
    masses = [*(float(capacity) / 1000 for capacity in fit.capacities), None]
    rows = tuple(zip(range(1, len(masses) + 1), fit.resistances.tolist(), masses, strict=True))
    header = ("k", f"R, {resistance_unit()}", _("C after it, kJ/(m²·K)"))
    sheet.add(
        Listing(
            "chain",
            _("The fitted chain, from inside to outside."),
            ("link", "resistance", "capacity"),
            header,
            rows,
        )
    )
    origin = Origin(
        _("least squares on both fluxes") if len(fit.misfit) > 1 else _("least squares on the inner flux")
    )
    links = total(quantity(f"R_{index}", link) for index, link, mass in rows)
    value = sheet.work(label, "R_dyn", links, resistance_unit(), origin)
    parts = sensor_parts(value.value, average.means, series, sensors, fit.outer_share)
    return combine(sheet, "dynamic_budget", value, parts + fit_parts(fit, average))


def storage_unchecked(conditions: Mapping[str, bool | None]) -> bool:
    return "nights" not in conditions and conditions["stored_heat"] is None


def contradicted(average: Average, fit: ChainFit | None) -> bool:
    """Where stored heat cannot be checked, the other conditions can all pass on a wall that is warming."""
    if fit is None or not storage_unchecked(average.conditions):
        return False
    doubt = fit_uncertainty(fit, average)
    return abs(average.resistance.value - fit.resistance) > max(0.05 * fit.resistance, 2 * doubt)


def _cautions(sums: Sums, average: Average, fit: ChainFit | None) -> list[str]:
    cautions, difference = [], average.means["inside"] - average.means["outside"]
    if difference < 0:
        cautions.append(_("Inside is colder than outside. Check that the two columns are not swapped."))
    if abs(difference) < ADVISED_DIFFERENCE:
        text = _(
            "The mean temperature difference is only {kelvins} K; 10 K or more is advised (recalled rule)."
        )
        cautions.append(text.format(kelvins=number(abs(difference), ".1f")))
    if sums.step > LONGEST_STEP:
        cautions.append(_("The readings are more than 30 minutes apart, which is too seldom."))
    if not 0.02 < average.resistance.value < 20:
        cautions.append(_("No wall has such a resistance. Check the units and the plate's sensitivity."))
    if fit is not None and sums.span >= 2 * DAY and abs(average.resistance.value / fit.resistance - 1) > 0.05:
        text = _(
            "The average is {percent} % off the dynamic estimate: stored heat affects it. Log for longer."
        )
        cautions.append(
            text.format(percent=number(100 * (average.resistance.value / fit.resistance - 1), "+.0f"))
        )
    return cautions
