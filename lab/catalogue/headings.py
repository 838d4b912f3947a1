"""Find the headings of a lab's own table: our column names, or the words and symbols of the norms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from gettext import gettext as _

from lab.catalogue.columns import Kind
from lab.files.toml_file import suggestion
from lab.files.units import spelling, with_units
from lab.table_file import Row, Table, is_counter, parse_number

TITLE_ROWS = 30
_MONTHS = "jan|янв feb|фев mar|мар apr|апр may|май jun|июн jul|июл aug|авг sep|сен oct|окт nov|ноя dec|дек"
_WORDS = {
    "id": "код|шифр",
    "name": "materials?|city|(наименование|название)( материала| города| пункта)?|материал|город|пункт",
    "name_ru": "русское название",
    "country": "страна",
    "humidity_zone": "зона влажности",
    "edition": "редакция",
    "source": "источник( данных)?",
    "density": "density|плотность|ρ|γ",
    "heat_capacity": "specific heat|heat capacity|(удельная )?теплоемкость|[cс]",
    "conductivity": "(thermal )?conductivity|(коэффициент )?теплопроводност[ьи]|λ|lambda",
    "moisture": "moisture|влажность|w",
    "absorptivity": "(heat )?absorptivity|(коэффициент )?теплоусвоени[ея]|s",
    "vapour_permeability": "vapou?r permeability|(коэффициент )?паропроницаемост[ьи]|μ",
    "design_temperature": "(температура )?(наиболее )?холодн(ая|ой) пятидневк[аи]( 0 92)?",
    "wind": "(скорость ветра|ветер)( в январе)?",
    **{f"t_{month:02}": rf"({names})[^\W\d]*" for month, names in enumerate(_MONTHS.split(), start=1)},
}
_CONDITIONS = {"A": "[aа]", "B": "[bб]", "dry": "0|dry|сух[а-я]*( состоянии| виде)?"}
# Each unit's factor to ours, and the columns that it can belong to.
_UNITS = (
    ("kg/m3|кг/м3|кг/кубм", 1, "density"),
    ("g/cm3|t/m3|г/см3|т/м3", 1e3, "density"),
    ("j/kgK|дж/кгK", 1, "heat_capacity"),
    ("kj/kgK|кдж/кгK", 1e3, "heat_capacity"),
    ("w/mK|вт/мK", 1, "conductivity"),
    ("w/m2K|вт/м2K", 1, "absorptivity"),
    ("mg/mhpa|мг/мчпа", 1, "vapour_permeability"),
    ("%", 1, "moisture"),
    ("m/s|м/с", 1, "wind"),
    ("°[cс]", 1, "design_temperature|heating_temperature|t_"),
    ("pa|па", 1, "yearly_vapour_pressure|e_"),
    ("hpa|гпа", 100, "yearly_vapour_pressure|e_"),
    ("days|сут", 1, "heating_days"),
)
_REMARKS = re.compile(r"(remark|comment|note)s?|примечани[ея]|комментари[йи]|", re.IGNORECASE)


@dataclass(frozen=True)
class Headings:
    """`columns` are our names, empty for one that is not read. `last` is the headings' last line."""

    kind: Kind
    row: Row
    last: int
    columns: tuple[str, ...]
    factors: tuple[float, ...]

    def records(self, table: Table) -> list[tuple[Row, dict[str, str]]]:
        """The rows by column. A line of words alone is a section's title or a signature, unless it is all."""
        rows = [row for row in table.rows[self.last :] if row.cells and row.cells != self.row.cells]
        rows = [row for row in rows if sum(map(bool, row.cells)) > 1 or row.numbers] or rows
        return [(row, self._cells(row)) for row in rows]

    def _cells(self, row: Row) -> dict[str, str]:
        cells = {}
        for column, factor, cell in zip(self.columns, self.factors, row.cells, strict=False):
            value = parse_number(cell) if factor != 1 else None
            if column and cell not in ("-", "–", "—"):
                cells[column] = cell if value is None else f"{value * factor:.12g}"
        return cells


def find_headings(table: Table, known: Mapping[Kind, Sequence[str]]) -> Headings:
    filled = [row for row in table.rows if row.cells]
    if not filled:
        raise table.error(None, _("there are no rows under the headings."))

    def understood(place: int, kind: Kind) -> int:
        return sum(_column(cell, known[kind]) is not None for cell in filled[place].cells[:100])

    places = [place for place, row in enumerate(filled[:TITLE_ROWS]) if not row.numbers] or [0]
    place, kind = max(((at, kind) for at in places for kind in known), key=lambda pair: understood(*pair))
    row, below = filled[place], filled[min(place + 1, len(filled) - 1)]
    joined = with_units(row.cells, below.cells) if below is not row else None
    columns, factors = [], []
    for heading in joined or row.cells:
        column, factor = _column(heading, known[kind]) or ("", 1)
        if (column and column in columns) or not (
            column or is_counter(heading) or _REMARKS.fullmatch(heading)
        ):
            cause = _("the heading “{heading}” is unknown or repeated.").format(heading=heading[:40])
            raise table.error(row, f"{cause} {suggestion(heading, known[kind])}")
        columns.append(column)
        factors.append(factor)
    return Headings(kind, row, (below if joined else row).line, tuple(columns), tuple(factors))


def _column(heading: str, known: Sequence[str]) -> tuple[str, float] | None:
    """None unless the whole heading is understood: what is left over may be another unit."""
    name, factor, fitting = heading[:200], 1.0, ""
    for cut in re.finditer(r"[,(\[ ]", name):
        written = spelling(name[cut.end() :])
        found = [unit for unit in _UNITS if re.fullmatch(unit[0].replace("K", "[°oо]?[kкcс]"), written)]
        if found:
            name, (factor, fitting) = name[: cut.start()], found[0][1:]
            break
    words = " ".join(re.findall(r"[^\W_]+|\?", name.casefold().replace("ё", "е")))
    column = _named(words, known, fitting)
    return (column, factor) if column and re.match(fitting, column) else None


def _named(words: str, known: Sequence[str], fitting: str) -> str | None:
    for column in known:
        stem, condition = column.rpartition("_")[::2]
        if condition not in _CONDITIONS:
            stem, condition = column, ""
        # A file in cp1251 has a question mark for each Greek letter, and then the unit tells which it was.
        names = [column.lower().replace("_", " "), *([r"\?"] if fitting == stem else [])]
        if stem in _WORDS:
            names.append(_WORDS[stem])
        either = "(?:" + "|".join(names) + ")"
        ending = f" ?(?:(?:при )?(?:условиях?|в) )?(?:{_CONDITIONS[condition]})" if condition else " ?0?"
        if words == names[0] or re.fullmatch(rf"{either}(?: {either}| \?)?{ending}", words):
            return column
    return None
