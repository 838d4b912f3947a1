"""Single values of an element file: choices in their usual spellings, and numbers in their usual slips."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from gettext import gettext as _
from typing import Any

from lab.files.toml_file import Entry, suggestion
from lab.language import current_language
from solver.norms.editions import EDITIONS, Edition
from solver.norms.element import BUILDINGS, KINDS
from solver.norms.element.tables import Row
from solver.working import Origin

THICKEST = 2
Range = tuple[float, float]
_BUILDINGS = {
    "residential": "dwelling dwellings house housing apartment apartments flats жилое жилой жилые жилой-дом",
    "medical": "hospital clinic healthcare больница лечебное медицинское",
    "preschool": "children childrens children-s child kindergarten nursery детское детский-сад дошкольное",
    "care-home": "old-people nursing-home интернат дом-интернат",
    "school": "schools educational школа",
    "hotel": "hostel dormitory гостиница общежитие",
    "public": "other-public commercial service shop общественное общественные",
    "office": "offices administrative административное офис",
    "industrial": "production factory warehouse производственное промышленное",
}
_KINDS = {
    "wall": "outer-wall external-wall exterior-wall стена наружная-стена",
    "roof": "flat-roof covering покрытие кровля крыша",
    "attic-floor": "attic ceiling attic-ceiling чердачное-перекрытие чердак",
    "passage-floor": "floor-over-passage floor-over-a-passage passage перекрытие-над-проездом",
    "cold-basement-floor": "floor-over-cold-basement",
    "basement-floor": "floor basement floor-over-basement floor-over-a-basement перекрытие-над-подвалом пол",
    "crawl-space-floor": "crawl-space floor-over-crawl-space crawlspace перекрытие-над-подпольем",
    "partition": "inner-wall internal-wall перегородка",
    "window": "glazing окно",
    "skylight": "rooflight lantern фонарь",
    "balcony-door": "балконная-дверь",
    "door": "entrance-door outer-door дверь входная-дверь",
    "gate": "gates ворота",
}


def slug(text: str) -> str:
    return re.sub(r"[\W_]+", "-", text.casefold()).strip("-")


def choice(entry: Entry, known: Collection[str], spellings: Mapping[str, str] | None = None) -> str:
    """`spellings` gives, for a choice, the other words for it, parted by spaces."""
    word = slug(str(entry.value) if type(entry.value) is int else entry.text())
    for name in known:
        if word == slug(name) or word in (spellings or {}).get(name, "").split():
            return name
    raise entry.error(
        _("“{value}” is not known here.").format(value=entry.value) + " " + suggestion(word, known)
    )


def building(keys: Mapping[str, Entry]) -> str:
    return choice(keys["building"], BUILDINGS, _BUILDINGS) if "building" in keys else "residential"


def kind(keys: Mapping[str, Entry]) -> str:
    return choice(keys["element"], KINDS, _KINDS) if "element" in keys else "wall"


def edition(entry: Entry) -> Edition:
    words = re.findall(r"\d+|[^\W\d]+", str(entry.value).casefold())
    year = next((word for word in words if word in ("2002", "2003", "2012", "2024")), "")
    if words in (["sp", "50"], ["сп", "50"], ["sp", "50", "13330"], ["сп", "50", "13330"]):
        year = "2012"
    ending = "amended" if year == "2012" and {"amended", "изм"} & {*words} else year
    # Other norms were issued in those years too.
    numbered = {"2002": {"rk", "рк"}, "2003": {"23"}}.get(year, {"50"}) & {*words} or len(words) == 1
    for name, found in EDITIONS.items():
        if ending and numbered and name.endswith(ending):
            return found
    return EDITIONS[choice(entry, EDITIONS)]


def thickness(entry: Entry, most: float = THICKEST) -> float:
    value = entry.positive()
    if value >= most:
        cause = _(
            "{value} m is too thick for this layer. "
            "Thicknesses are in metres: if that is millimetres, write {metres}."
        )
        raise entry.error(cause.format(value=entry.value, metres=f"{value / 1000:g}"))
    return entry.number(1e-6, most)


def temperature(entry: Entry, low: float = -75, high: float = 70) -> float:
    if low <= entry.number() - 273.15 <= high:
        cause = _("temperatures are in °C: if that is kelvins, write {value}.")
        raise entry.error(cause.format(value=f"{entry.number() - 273.15:g}"))
    return entry.number(low, high)


def humidity(entry: Entry) -> float:
    if 0 < entry.number() <= 1:
        cause = _("humidity is in per cent: write {value}.")
        raise entry.error(cause.format(value=f"{100 * entry.number():g}"))
    return entry.number(1, 100)


def translated(keys: Mapping[str, Entry], name: str) -> str:
    texts = {key: keys[key].text() for key in (name, f"{name}_ru") if key in keys}
    return texts.get(f"{name}_{current_language()}") or next(iter(texts.values()), "")


def numbers(keys: Mapping[str, Entry], ranges: Mapping[str, Range]) -> dict[str, Any]:
    return {name: keys[name].number(*limits) for name, limits in ranges.items() if name in keys}


@dataclass
class Gathered:
    """The fields of one of an element's values as they are gathered. The first to give a field wins."""

    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)

    def fill(self, name: str, value: object, origin: Origin | None = None) -> None:
        if value is not None and name not in self.values:
            self.values[name] = value
            if origin:
                self.origins[name] = origin

    def fill_row(self, name: str, rows: Mapping[str, Row], row: str, source: Origin) -> None:
        """A sheet thinner than the table's sample resists less in proportion; a thicker one no more."""
        found = rows[row]
        share = min(1, self.values["thickness"] / found.thickness) if found.thickness else 1
        self.fill(
            name,
            found.value * share,
            Origin(f"{source.text}: {_(found.title)}", source.recalled or found.recalled),
        )

    def read(
        self, keys: Mapping[str, Entry], name: str, limits: Range, rows: Mapping[str, Row], source: Origin
    ) -> None:
        """A number, or the name of a row of the norm's table."""
        if name not in keys:
            return
        value = keys[name].value
        if isinstance(value, str) and not re.fullmatch(r"[\d.,\s]*", value):
            self.fill_row(name, rows, choice(keys[name], rows), source)
        else:
            self.fill(name, keys[name].number(*limits))

    def fields(self) -> dict[str, Any]:
        return {**self.values, "origins": self.origins}
