"""Uncertainty budgets. The interval is twice the parts' standard uncertainties, summed in quadrature."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _

from solver.insitu.average import Average
from solver.insitu.conventions import recalled_iso, resistance_unit
from solver.insitu.dynamic import ChainFit
from solver.insitu.series import Sensors, Series
from solver.working import Listing, Origin, Quantity, Worksheet, quantity
from solver.working.terms import sqrt, total

COVERAGE = 2
PLATE, CONTACT, DISTORTION, RADIANT, VARIATION = 0.025, 0.025, 0.015, 0.025, 0.05
"""Half of the usual 5, 5, 3, 5 and 10 %, which are taken to be 95 % limits."""
THERMOMETER = 0.1
HEAVIEST, USUAL_SWING = 5e5, 3.0
"""J/(m²·K) and K: with no fit, the heat that a wall of unknown build may have taken up unseen."""
CHAIN, EXTRAPOLATION = 0.01, 0.25
"""A chain of masses is no wall: it errs by a share of R, and by a share of its distance from the average."""
UNSEEN_KELVINS = 0.25
"""With one plate, a slow drift of the masses by this much passes for a change of R."""


@dataclass(frozen=True)
class BudgetPart:
    """One line of a budget: a standard uncertainty of R. With no `origin` it comes from this test."""

    name: str
    label: str
    standard: float
    origin: Origin | None = None


@dataclass(frozen=True)
class Estimate:
    """`uncertainty` is expanded: the value ± it is the 95 % interval."""

    value: float
    uncertainty: float
    budget: tuple[BudgetPart, ...]

    @property
    def interval(self) -> tuple[float, float]:
        return max(0.0, self.value - self.uncertainty), self.value + self.uncertainty


def sensor_parts(
    resistance: float, means: Mapping[str, float], series: Series, sensors: Sensors, outer_share: float = 0.0
) -> list[BudgetPart]:
    """Two plates err independently, each in the share of R's scale that it sets."""
    plates = resistance * math.hypot(1 - outer_share, outer_share)

    def part(name: str, label: str, given: float | None, usual: float) -> BudgetPart:
        return BudgetPart(
            name,
            label,
            plates * (usual if given is None else given),
            recalled_iso() if given is None else None,
        )

    kelvins = math.hypot(
        *(THERMOMETER if given is None else given for given in (sensors.inside, sensors.outside))
    )
    assumed = assumed_thermometers() if None in (sensors.inside, sensors.outside) else None
    parts = [
        part("plate", _("Calibration of the plate"), sensors.plate, PLATE),
        part("contact", _("Contact of the plate"), sensors.contact, CONTACT),
        part("distortion", _("Isotherms bent by the plate"), sensors.distortion, DISTORTION),
        BudgetPart(
            "thermometers",
            _("Thermometers"),
            resistance * kelvins / abs(means["inside"] - means["outside"]),
            assumed,
        ),
    ]
    if series.inside_is_air or series.outside_is_air:
        parts.append(radiant_part(resistance))
    return parts


def assumed_thermometers() -> Origin:
    return Origin(_("assumed: 0.1 K for each thermometer"))


def radiant_part(resistance: float) -> BudgetPart:
    return BudgetPart("radiant", _("Air against radiant temperature"), RADIANT * resistance, recalled_iso())


def fit_parts(fit: ChainFit, average: Average) -> list[BudgetPart]:
    """The model's part holds the change with the number of masses, and the three allowances above."""
    outwards = 1 - fit.resistances.cumsum()[:-1] / fit.resistance
    heat = abs(average.means["flux"]) * fit.duration
    unseen = UNSEEN_KELVINS * float(fit.capacities @ outwards) / heat if len(fit.fluxes) == 1 else 0.0
    shift = EXTRAPOLATION * (fit.resistance - average.resistance.value)
    model = math.hypot(fit.order, CHAIN * fit.resistance, shift, unseen * fit.resistance)
    return [
        BudgetPart("fit", _("Scatter of the fit"), fit.scatter),
        BudgetPart("model", _("Form of the model"), model),
    ]


def fit_uncertainty(fit: ChainFit, average: Average) -> float:
    """Standard, and without the sensors' parts, which the average shares."""
    return math.hypot(*(part.standard for part in fit_parts(fit, average)))


def storage_parts(
    resistance: float, average: Average, fit: ChainFit | None, capacity: float | None
) -> list[BudgetPart]:
    """An average leaves stored heat in R. The fit says how much, as far as the fit can be trusted."""
    label = _("Stored heat and changing weather")
    if fit is not None:
        # The shift is a known error left uncorrected, so the interval is widened by all of it, once.
        return [
            BudgetPart(
                "storage", label, abs(resistance - fit.resistance) / COVERAGE + fit_uncertainty(fit, average)
            )
        ]
    heat = abs(average.means["flux"]) * average.means["seconds"]
    unseen = (HEAVIEST if capacity is None else capacity) * USUAL_SWING / 3 / heat
    return [BudgetPart("storage", label, resistance * math.hypot(VARIATION, unseen), recalled_iso())]


def combine(sheet: Worksheet, key: str, value: Quantity, parts: list[BudgetPart]) -> Estimate:
    """Write the budget down as a table, and the expanded uncertainty as a formula."""
    rows = tuple(
        (f"u_{index}", part.label, part.standard, 100 * part.standard / value.value, _basis(part))
        for index, part in enumerate(parts, start=1)
    )
    header = ("u", _("Source of uncertainty"), resistance_unit(), "%", _("Basis"))
    caption = _("Budget of {symbol}: standard uncertainties.").format(symbol=value.text())
    sheet.add(
        Listing(key, caption, ("symbol", "source", "standard", "percent", "basis"), header, rows, ".2g")
    )
    squares = [quantity(f"u_{index}", part.standard, ".2g") ** 2 for index, part in enumerate(parts, start=1)]
    label = _("Uncertainty of {symbol}, 95 %").format(symbol=value.text())
    origin = next((part.origin for part in parts if part.origin and part.origin.recalled), None)
    expanded = sheet.work(label, "U", COVERAGE * sqrt(total(squares)), resistance_unit(), origin, spec=".2g")
    return Estimate(value.value, expanded.value, tuple(parts))


def _basis(part: BudgetPart) -> str:
    if part.origin is None:
        return _("this test")
    return _("usual value, recalled") if part.origin.recalled else _("assumed")
