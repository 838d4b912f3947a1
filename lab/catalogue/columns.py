"""The columns of the two catalogues, and a row made from its cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _
from typing import Literal

from lab.catalogue.provenance import Provenance
from lab.catalogue.rows import (
    CONDITIONS,
    PRESSURE_COLUMNS,
    TEMPERATURE_COLUMNS,
    CatalogueRow,
    CityRow,
    MaterialRow,
)
from lab.files.toml_file import KeyedError, suggestion
from lab.language import number
from lab.table_file import parse_number

Kind = Literal["materials", "cities"]
KINDS: tuple[Kind, ...] = ("materials", "cities")
ZONES = ("dry", "normal", "wet")
_RUSSIAN_ZONES = dict(zip(("сухая", "нормальная", "влажная"), ZONES, strict=True))


@dataclass(frozen=True)
class Column:
    """A column of figures. Its range is wide, and catches a wrong unit."""

    label: str
    unit: str
    low: float
    high: float


def figure_columns(kind: Kind) -> dict[str, Column]:
    return _material_columns() if kind == "materials" else _city_columns()


def text_columns(kind: Kind) -> dict[str, str]:
    columns = {
        "id": _("Id in files"),
        "name": _("Name, in any language"),
        "name_ru": _("Russian name, if it differs"),
    }
    if kind == "cities":
        columns |= {"country": _("Country"), "humidity_zone": _("Humidity zone")}
    return columns | {"edition": _("Edition"), "source": _("Source of the figures")}


def column_captions(kind: Kind) -> dict[str, str]:
    """Every column that a person may fill in, with its unit."""
    figures = {key: f"{column.label}, {column.unit}" for key, column in figure_columns(kind).items()}
    return text_columns(kind) | figures


def kind_of(row: CatalogueRow) -> Kind:
    return "materials" if isinstance(row, MaterialRow) else "cities"


def zone_name(zone: str) -> str:
    return {"dry": _("dry zone"), "normal": _("normal zone"), "wet": _("wet zone")}[zone]


def _material_columns() -> dict[str, Column]:
    conductivity, absorptivity = _("W/(m·K)"), _("W/(m²·K)")
    return {
        "density": Column(_("Density ρ"), _("kg/m³"), 0.5, 25_000),
        "heat_capacity": Column(_("Specific heat c, dry"), _("J/(kg·K)"), 100, 15_000),
        "conductivity_dry": Column(_("Conductivity λ, dry"), conductivity, 0.001, 500),
        "conductivity_A": Column(_("Conductivity λ, A"), conductivity, 0.001, 500),
        "conductivity_B": Column(_("Conductivity λ, B"), conductivity, 0.001, 500),
        "moisture_A": Column(_("Moisture w, A"), "%", 0, 300),
        "moisture_B": Column(_("Moisture w, B"), "%", 0, 300),
        "absorptivity_A": Column(_("Heat absorptivity s, A"), absorptivity, 0.01, 500),
        "absorptivity_B": Column(_("Heat absorptivity s, B"), absorptivity, 0.01, 500),
        "vapour_permeability": Column(_("Vapour permeability μ"), _("mg/(m·h·Pa)"), 0, 2),
    }


def _city_columns() -> dict[str, Column]:
    columns = {"design_temperature": Column(_("Coldest five days, 0.92"), "°C", -80, 30)}
    for limit in (8, 10):
        length = _("Heating period, ≤ {limit} °C").format(limit=limit)
        mean = _("Its mean, ≤ {limit} °C").format(limit=limit)
        columns[f"heating_days_{limit}"] = Column(length, _("days"), 1, 366)
        columns[f"heating_temperature_{limit}"] = Column(mean, "°C", -60, limit)
    columns["wind"] = Column(_("January wind"), _("m/s"), 0, 40)
    columns["yearly_vapour_pressure"] = Column(_("Yearly vapour pressure"), _("Pa"), 50, 5000)
    for month, name in enumerate(TEMPERATURE_COLUMNS, start=1):
        columns[name] = Column(_("Temperature, month {month}").format(month=month), "°C", -75, 45)
    for month, name in enumerate(PRESSURE_COLUMNS, start=1):
        columns[name] = Column(_("Vapour pressure, month {month}").format(month=month), _("Pa"), 1, 5000)
    return columns


def make_row(
    kind: Kind, cells: Mapping[str, str], provenance: Provenance, columns: Mapping[str, Column]
) -> MaterialRow | CityRow:
    """A KeyedError names the column at fault. `columns` are `figure_columns(kind)`."""
    cells = {column: cell.strip() for column, cell in cells.items() if cell.strip()}
    name = cells.get("name") or cells.get("name_ru")
    if not name:
        raise KeyedError("", ("name",), _("a row needs a name."))
    figures = {key: _figure(key, cells[key], column) for key, column in columns.items() if key in cells}
    grade = f" {figures['density']:g}" if "density" in figures else ""
    row_id = cells.get("id") or "_".join(re.findall(r"\w+", f"{name}{grade}".lower())) or name
    common = (row_id, (name, cells.get("name_ru", name)), figures, cells.get("edition", ""), provenance)
    if kind == "materials":
        if not any(f"conductivity_{condition}" in figures for condition in CONDITIONS):
            raise KeyedError("", ("conductivity_A",), _("a material needs at least one conductivity."))
        return MaterialRow(*common)
    _check_climate(figures)
    return CityRow(*common, cells.get("country", ""), _zone(cells.get("humidity_zone", "")))


def _figure(key: str, cell: str, column: Column) -> float:
    value = parse_number(cell)
    if value is None:
        raise KeyedError("", (key,), _("“{cell}” is not a number. Type it again.").format(cell=cell[:40]))
    if not column.low <= value <= column.high:
        cause = _("{value} lies outside {low} to {high} {unit}. Check the unit.").format(
            value=cell, low=number(column.low, "g"), high=number(column.high, "g"), unit=column.unit
        )
        raise KeyedError("", (key,), cause)
    return value


def _check_climate(figures: Mapping[str, float]) -> None:
    if not figures:
        raise KeyedError("", ("design_temperature",), _("a city needs at least one figure."))
    for months in (TEMPERATURE_COLUMNS, PRESSURE_COLUMNS):
        missing = [month for month in months if month not in figures]
        if 0 < len(missing) < len(months):
            raise KeyedError("", (missing[0],), _("give all twelve months, or none."))
    if max(figures.get(month, 0) for month in PRESSURE_COLUMNS) < 60 and PRESSURE_COLUMNS[0] in figures:
        raise KeyedError("", (PRESSURE_COLUMNS[0],), _("these look like hPa. Multiply them by 100."))


def _zone(cell: str) -> str | None:
    zone = _RUSSIAN_ZONES.get(cell.lower(), cell.lower())
    if zone and zone not in ZONES:
        cause = _("“{cell}” is not a humidity zone.").format(cell=cell[:40])
        raise KeyedError("", ("humidity_zone",), f"{cause} {suggestion(zone, ZONES)}")
    return zone or None
