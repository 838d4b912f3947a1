"""The room and the climate of an element file. What is written wins over the city's row."""

from collections.abc import Mapping
from gettext import gettext as _

from lab.catalogue import find_city
from lab.files.toml_file import Entry, KeyedError
from lab.norms.element_values import Gathered, choice, humidity, numbers, temperature
from solver.errors import InputError
from solver.norms.editions import Edition
from solver.norms.element import Climate, Indoor
from solver.norms.element.conditions import ROOM_HUMIDITY, ZONES, living_room_temperature
from solver.working import Origin

_PRESSURE = (5, 8000)
_NUMBERS = {
    "heating_days": (1, 366),
    "wind": (0, 60),
    "frost_days": (0, 366),
    "yearly_vapour_pressure": _PRESSURE,
    "frost_vapour_pressure": _PRESSURE,
}
_TEMPERATURES = ("design_temperature", "heating_temperature", "frost_temperature")
_ZONES = {"wet": "1 humid влажная", "normal": "2 нормальная", "dry": "3 сухая"}
_FROM_CITY = ("design_temperature", "wind", "humidity_zone", "temperatures", "vapour_pressures")


def read_climate(entry: Entry, city: Entry | None, edition: Edition, threshold: int) -> Climate:
    """`threshold` is the daily mean, 8 or 10 °C, at which this building's heating starts."""
    keys = entry.table(
        ("city", "humidity_zone", "temperatures", "vapour_pressures", "seasons", *_TEMPERATURES, *_NUMBERS)
    )
    gathered = Gathered(numbers(keys, _NUMBERS))
    gathered.values |= {name: temperature(keys[name]) for name in _TEMPERATURES if name in keys}
    if "humidity_zone" in keys:
        gathered.fill("humidity_zone", choice(keys["humidity_zone"], ZONES, _ZONES))
    if "temperatures" in keys:
        gathered.fill("temperatures", tuple(map(temperature, _months(keys["temperatures"]))))
    if "vapour_pressures" in keys:
        gathered.fill(
            "vapour_pressures", tuple(each.number(*_PRESSURE) for each in _months(keys["vapour_pressures"]))
        )
    if "seasons" in keys:
        gathered.fill("seasons", _seasons(keys["seasons"]))
    if city := keys.get("city", city):
        _fill_from(gathered, city, edition, threshold)
    return Climate(**gathered.fields())


def _fill_from(gathered: Gathered, city: Entry, edition: Edition, threshold: int) -> None:
    name = city.text()
    try:
        row = find_city(name, edition.base)
    except InputError as error:
        raise city.error(f"{error} {_('With the figures written out, remove the key city.')}") from None
    gathered.fill("city", row.name)
    yearly = () if "vapour_pressures" in gathered.values else ("yearly_vapour_pressure",)
    for name in (*_FROM_CITY, *yearly):
        gathered.fill(name, getattr(row, name), row.origin(name))
    for name in ("heating_days", "heating_temperature"):
        gathered.fill(name, getattr(row, name)[threshold], row.origin(name, threshold))


def _months(entry: Entry) -> list[Entry]:
    if len(items := list(entry.items())) != 12:
        raise entry.error(_("expected twelve monthly means, from January."))
    return items


def _seasons(entry: Entry) -> tuple[tuple[float, float], ...]:
    pairs = [list(item.items()) for item in entry.items()]
    shaped = [len(pair) for pair in pairs] == [2, 2, 2]
    if not shaped or abs(sum(pair[0].number(0, 12) for pair in pairs) - 12) > 1e-6:
        raise entry.error(
            _("expected [months, °C] for winter, spring with autumn, and summer: 12 months in all.")
        )
    return tuple((months.number(), temperature(mean)) for months, mean in pairs)


def read_indoor(entry: Entry, climate: Climate, edition: Edition) -> Indoor:
    keys = entry.table(("temperature", "humidity", "room", "heat_surplus"))
    gathered = Gathered(numbers(keys, {"heat_surplus": (0, 1e4)}))
    if "temperature" in keys:
        gathered.fill("temperature", temperature(keys["temperature"], -30))
    if "humidity" in keys:
        gathered.fill("humidity", humidity(keys["humidity"]))
    if "room" in keys:
        _fill_room(gathered, keys, climate, edition)
    if "temperature" not in gathered.values:
        cause = _('this key is missing. Give it in °C, or write room = "living" for the value of the norm.')
        raise KeyedError(entry.source, (*entry.key, "temperature"), cause)
    return Indoor(**gathered.fields())


def _fill_room(gathered: Gathered, keys: Mapping[str, Entry], climate: Climate, edition: Edition) -> None:
    room = choice(keys["room"], ROOM_HUMIDITY, {"living": "dwelling living-room bedroom жилая"})
    gathered.fill("humidity", ROOM_HUMIDITY[room], edition.origin(_("design humidity of rooms")))
    if room == "living":
        origin = Origin(_("GOST 30494, lowest optimal temperature"), True)
        gathered.fill("temperature", living_room_temperature(climate.design_temperature), origin)
