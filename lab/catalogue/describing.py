"""Rows as tables and cards for people, and as values for scripts."""

from collections.abc import Sequence
from gettext import gettext as _

from lab.catalogue.columns import Kind, figure_columns, kind_of, zone_name
from lab.catalogue.doubts import row_doubts
from lab.catalogue.provenance import MARK, edition_name
from lab.catalogue.rows import PRESSURE_COLUMNS, TEMPERATURE_COLUMNS, CatalogueRow, CityRow
from lab.language import number

_LISTED: dict[Kind, dict[str, str]] = {
    "materials": {
        "density": "ρ",
        "conductivity_A": "λ A",
        "conductivity_B": "λ B",
        "vapour_permeability": "μ",
    },
    "cities": {"design_temperature": "t5", "heating_days_8": "z", "heating_temperature_8": "t", "wind": "v"},
}
_ATTRIBUTES = {
    "materials": "density heat_capacity conductivity moisture absorptivity vapour_permeability",
    "cities": "country design_temperature heating_days heating_temperature wind temperatures "
    "vapour_pressures yearly_vapour_pressure humidity_zone",
}


def kind_title(kind: Kind) -> str:
    return _("Materials") if kind == "materials" else _("Cities")


def legend(kind: Kind) -> str:
    if kind == "materials":
        return _("ρ kg/m³; λ W/(m·K); μ mg/(m·h·Pa); ? unconfirmed")
    return _("t5 coldest five days, °C; z, t heating period, days and °C; v m/s; ? unconfirmed")


def nothing_matches(words: str) -> str:
    return _("Nothing matches “{words}”. Try fewer or shorter words.").format(words=words)


def list_header(kind: Kind) -> tuple[str, ...]:
    return (_("Material") if kind == "materials" else _("City"), *_LISTED[kind].values(), _("Edition"), "id")


def list_cells(row: CatalogueRow) -> tuple[str, ...]:
    name = _("(own) {name}").format(name=row.name) if row.own else row.name
    return (
        name,
        *(_marked(row, column) for column in _LISTED[kind_of(row)]),
        edition_name(row.edition),
        row.id,
    )


def card_lines(row: CatalogueRow) -> list[str]:
    """Every figure, under the source that it comes from."""
    columns, months = figure_columns(kind_of(row)), (*TEMPERATURE_COLUMNS, *PRESSURE_COLUMNS)
    by_source: dict[str, list[str]] = {}

    def put(column: str, label: str, value: str) -> None:
        by_source.setdefault(row.provenance.words(column), []).append(f"  {label}: {value}".rstrip())

    for key, column in columns.items():
        if key in row.figures and key not in months:
            put(key, column.label, f"{_marked(row, key)} {column.unit}")
        elif key not in row.figures and row.provenance.sources(key)[0] != row.provenance.usual:
            put(key, column.label, number(None))
    for label, series in ((_("By month, °C"), TEMPERATURE_COLUMNS), (_("By month, Pa"), PRESSURE_COLUMNS)):
        if series[0] in row.figures:
            put(series[0], label, " ".join(_marked(row, month) for month in series))
    if isinstance(row, CityRow) and row.humidity_zone:
        mark = MARK * row.provenance.unconfirmed("humidity_zone")
        put("humidity_zone", _("Humidity zone"), zone_name(row.humidity_zone) + mark)
    lines = [row.label, ", ".join(filter(None, [row.id, edition_name(row.edition)]))]
    lines += row_doubts(row)
    for source, figures in by_source.items():
        lines += [f"{source[0].upper()}{source[1:]}:", *figures]
    return lines


def table_lines(kind: Kind, rows: Sequence[CatalogueRow]) -> list[str]:
    """The id comes first and the name last, where its length upsets no column."""
    table = [list_header(kind), *map(list_cells, rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = []
    for name, *figures, edition, row_id in table:
        cells = [
            row_id.ljust(widths[-1]),
            *map(str.ljust, figures, widths[1:]),
            edition.ljust(widths[-2]),
            name,
        ]
        lines.append("  ".join(cells))
    return [*lines, legend(kind)]


def row_values(row: CatalogueRow) -> dict[str, object]:
    return {
        "id": row.id,
        "name": row.name,
        "name_en": row.names[0],
        "name_ru": row.names[1],
        **{key: getattr(row, key) for key in _ATTRIBUTES[kind_of(row)].split()},
        "edition": row.edition or None,
        "own": row.own,
        "provenance": {column: row.provenance.words(column) for column in row.known},
        "unconfirmed": row.unconfirmed,
        "doubts": row_doubts(row),
    }


def _marked(row: CatalogueRow, column: str) -> str:
    known = column in row.figures
    return number(row.figures.get(column), "g") + MARK * (known and row.provenance.unconfirmed(column))
