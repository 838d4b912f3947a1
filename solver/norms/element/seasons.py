"""The seasons and the frost period of the vapour checks: as written, or from the monthly means."""

from dataclasses import dataclass
from gettext import gettext as _

from solver.norms.element.attempt import either
from solver.norms.element.model import Climate, Element
from solver.norms.measures import MONTH_DAYS
from solver.working import Origin, Quantity, Term, Worksheet, quantity
from solver.working.terms import as_term, total


@dataclass(frozen=True)
class Frost:
    """The months below 0 °C. None is unknown, and 0 days is a climate with no such month."""

    days: Quantity | None
    temperature: Quantity | None
    pressure: Quantity | None

    @property
    def absent(self) -> bool:
        return self.days is not None and self.days.value == 0

    def inputs(self) -> dict[str, object]:
        return {either("climate.frost_days", "climate.temperatures"): self.days, **self.state_inputs()}

    def state_inputs(self) -> dict[str, object]:
        return {
            either("climate.frost_temperature", "climate.temperatures"): self.temperature,
            either("climate.frost_vapour_pressure", "climate.vapour_pressures"): self.pressure,
        }


def season_titles() -> tuple[str, str, str]:
    return _("in winter"), _("in spring and autumn"), _("in summer")


def _mean(values: list[float]) -> Term:
    return total(map(as_term, values)) / len(values)


def _origin(element: Element, column: str) -> Origin:
    return element.climate.origins.get(column) or element.edition.origin(_("periods by the monthly means"))


def write_seasons(sheet: Worksheet, element: Element) -> list[tuple[int, Quantity, Quantity]] | None:
    """(number, months, mean temperature) of each season that the climate has."""
    climate, found = element.climate, []
    if climate.seasons:
        seasons = enumerate(climate.seasons, 1)
        return [(k, quantity(f"z_{k}", z), quantity(f"t_e{k}", t)) for k, (z, t) in seasons if z]
    if climate.temperatures is None:
        return None
    for k, title in enumerate(season_titles(), 1):
        if months := [t for t in climate.temperatures if 1 + (t >= -5) + (t > 5) == k]:
            label = _("Mean outdoor temperature {season}").format(season=title)
            mean = sheet.work(label, f"t_e{k}", _mean(months), "°C", _origin(element, "temperatures"))
            found.append((k, quantity(f"z_{k}", len(months)), mean))
    return found


def write_frost(sheet: Worksheet, element: Element) -> Frost:
    climate = element.climate
    months = [k for k, temperature in enumerate(climate.temperatures or ()) if temperature < 0]

    def found(key: str, name: str, label: str, unit: str, column: str) -> Quantity | None:
        if getattr(climate, key) is not None:
            return climate.given(key, name)
        values = getattr(climate, column)
        if key == "frost_days" and values:
            term = total(as_term(MONTH_DAYS[k]) for k in months)
        elif values and months:
            term = _mean([values[k] for k in months])
        else:
            return None
        return sheet.work(label, name, term, unit, _origin(element, column), key=key)

    return Frost(
        found("frost_days", "z_0", _("Length of the frost period"), _("days"), "temperatures"),
        found("frost_temperature", "t_0", _("Mean temperature of the frost period"), "°C", "temperatures"),
        found(
            "frost_vapour_pressure",
            "e_0",
            _("Vapour pressure of the frost period"),
            _("Pa"),
            "vapour_pressures",
        ),
    )


def write_yearly_pressure(sheet: Worksheet, element: Element) -> Quantity | None:
    climate = element.climate
    if climate.yearly_vapour_pressure is not None:
        return climate.given("yearly_vapour_pressure", "e_year")
    if climate.vapour_pressures is None:
        return None
    label, term = _("Yearly mean vapour pressure outdoors"), _mean(list(climate.vapour_pressures))
    return sheet.work(label, "e_year", term, _("Pa"), _origin(element, "vapour_pressures"))


def coldest_month(climate: Climate) -> tuple[Quantity, Quantity] | None:
    """Its temperature and vapour pressure."""
    if climate.temperatures is None or climate.vapour_pressures is None:
        return None
    k = climate.temperatures.index(min(climate.temperatures))
    return (
        quantity("t_e,m", climate.temperatures[k], origin=climate.origins.get("temperatures")),
        quantity("e_e", climate.vapour_pressures[k], origin=climate.origins.get("vapour_pressures")),
    )
