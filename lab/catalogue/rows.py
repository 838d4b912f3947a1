"""A material and a city, as a catalogue holds them. A figure that is not known is None."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from gettext import gettext as _
from typing import ClassVar

from lab.catalogue.provenance import OWN, Provenance, edition_name
from lab.language import current_language, number
from solver.working import Origin

CONDITIONS = ("dry", "A", "B")
TEMPERATURE_COLUMNS = tuple(f"t_{month:02}" for month in range(1, 13))
PRESSURE_COLUMNS = tuple(f"e_{month:02}" for month in range(1, 13))


@dataclass(frozen=True)
class CatalogueRow:
    """`names` are the English and the Russian one. `figures` are by column, and leave out the unknown."""

    id: str
    names: tuple[str, str]
    figures: Mapping[str, float] = field(hash=False)
    edition: str
    provenance: Provenance

    GROUPS: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    @property
    def name(self) -> str:
        return self.names[current_language() == "ru"]

    @property
    def label(self) -> str:
        return self.name

    @property
    def own(self) -> bool:
        return self.provenance.usual == OWN

    @property
    def known(self) -> tuple[str, ...]:
        return tuple(self.figures)

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        return tuple(filter(self.provenance.unconfirmed, self.known))

    def origin(self, field_name: str, which: str | int | None = None) -> Origin:
        """Of a column or an attribute: ("conductivity", "A") is "conductivity_A".

        An attribute that spans columns is unconfirmed if one is; "conductivity" alone spans A and B.
        """
        name = field_name if which is None else f"{field_name}_{which}"
        columns = self.GROUPS.get(name, (name,))
        column = max(columns, key=self.provenance.unconfirmed)
        heading = ", ".join(filter(None, [self.label, edition_name(self.edition)]))
        words = "; ".join(filter(None, [self.provenance.words(column, marked=True), self._caveat()]))
        return Origin(f"{heading} ({words})" if words else heading, self.provenance.unconfirmed(column))

    def _caveat(self) -> str:
        return ""


@dataclass(frozen=True)
class MaterialRow(CatalogueRow):
    GROUPS: ClassVar[Mapping[str, tuple[str, ...]]] = {
        name: (f"{name}_A", f"{name}_B") for name in ("conductivity", "moisture", "absorptivity")
    }

    @property
    def label(self) -> str:
        """The name with the density, which tells the grades of one material apart."""
        if self.density is None:
            return self.name
        return _("{name}, {density} kg/m³").format(name=self.name, density=number(self.density, "g"))

    @property
    def density(self) -> float | None:
        return self.figures.get("density")

    @property
    def heat_capacity(self) -> float | None:
        """Of the dry material, J/(kg·K)."""
        return self.figures.get("heat_capacity")

    @property
    def conductivity(self) -> dict[str, float | None]:
        return {condition: self.figures.get(f"conductivity_{condition}") for condition in CONDITIONS}

    @property
    def moisture(self) -> dict[str, float | None]:
        """Per cent by mass."""
        return {condition: self.figures.get(f"moisture_{condition}") for condition in "AB"}

    @property
    def absorptivity(self) -> dict[str, float | None]:
        """For a period of 24 h, W/(m²·K)."""
        return {condition: self.figures.get(f"absorptivity_{condition}") for condition in "AB"}

    @property
    def vapour_permeability(self) -> float | None:
        """mg/(m·h·Pa). Zero is vapour-tight."""
        return self.figures.get("vapour_permeability")


@dataclass(frozen=True)
class CityRow(CatalogueRow):
    """`wanted_edition` is set when the norm goes with another edition than this row's."""

    country: str = ""
    humidity_zone: str | None = None
    wanted_edition: str = ""

    GROUPS: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "heating_days": ("heating_days_8", "heating_days_10"),
        "heating_temperature": ("heating_temperature_8", "heating_temperature_10"),
        "temperatures": TEMPERATURE_COLUMNS,
        "vapour_pressures": PRESSURE_COLUMNS,
    }

    @property
    def known(self) -> tuple[str, ...]:
        return (*self.figures, *(["humidity_zone"] if self.humidity_zone else []))

    @property
    def design_temperature(self) -> float | None:
        """Of the coldest five days, with a provision of 0.92."""
        return self.figures.get("design_temperature")

    @property
    def heating_days(self) -> dict[int, float | None]:
        """By the daily mean, 8 or 10 °C, at which heating starts."""
        return {limit: self.figures.get(f"heating_days_{limit}") for limit in (8, 10)}

    @property
    def heating_temperature(self) -> dict[int, float | None]:
        return {limit: self.figures.get(f"heating_temperature_{limit}") for limit in (8, 10)}

    @property
    def wind(self) -> float | None:
        return self.figures.get("wind")

    @property
    def temperatures(self) -> tuple[float, ...] | None:
        return self._months(TEMPERATURE_COLUMNS)

    @property
    def vapour_pressures(self) -> tuple[float, ...] | None:
        return self._months(PRESSURE_COLUMNS)

    @property
    def yearly_vapour_pressure(self) -> float | None:
        return self.figures.get("yearly_vapour_pressure")

    def _months(self, columns: tuple[str, ...]) -> tuple[float, ...] | None:
        return tuple(self.figures[column] for column in columns) if columns[0] in self.figures else None

    def _caveat(self) -> str:
        if not self.wanted_edition:
            return ""
        return _("used in place of {edition}, which goes with the norm").format(
            edition=edition_name(self.wanted_edition)
        )
