"""Units as people spell them, in either language, and the unit that a column's heading names."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

CELSIUS, FLUX, MILLIVOLT = "°C", "W/m²", "mV"
DEGREE = math.pi / 180
MILLIMETRES = 1000.0
"""In a metre."""


def _sizes(spellings: dict[float, str]) -> dict[str, float]:
    return {word: size for size, words in spellings.items() for word in words.split()}


# Lower-case spellings, with their sizes in metres, volts, radians, ohms and seconds.
LENGTHS = _sizes({1e-3: "mm мм", 1e-2: "cm см", 0.1: "dm дм", 1.0: "m м", 0.0254: "in inch"})
VOLTAGES = _sizes(
    {1.0: "v vdc volt volts в вольт", 1e-3: "mv mvdc millivolts мв", 1e-6: "uv μv microvolts мкв"}
)
ANGLES = _sizes({DEGREE: "° deg degrees град градусы", 1.0: "rad рад"})
RESISTANCES = _sizes({1.0: "ohm ohms ω ом", 1e3: "kohm kohms kω ком"})
SPANS = _sizes(
    {
        1e-3: "ms msec мс",
        1.0: "s sec secs second seconds с c сек секунд секунды",
        60.0: "min mins minute minutes мин минут минуты",
        3600.0: "h hr hrs hour hours ч час часа часы часов",
        86400.0: "d day days сут сутки суток дни дней дня день",
    }
)


@dataclass(frozen=True)
class Unit:
    """A reading times `scale`, plus `shift`, is in the unit `name`."""

    name: str
    scale: float = 1.0
    shift: float = 0.0


TEMPERATURES = {"C": Unit(CELSIUS), "F": Unit(CELSIUS, 5 / 9, -160 / 9), "K": Unit(CELSIUS, 1.0, -273.15)}
_SPELLINGS = {
    TEMPERATURES["C"]: "c °c degc degreec degreesc oc 0c celsius degcelsius degreescelsius "
    "с °с ос 0с градс град градусы градц",
    TEMPERATURES["F"]: "f °f degf degreef degreesf fahrenheit degreesfahrenheit",
    TEMPERATURES["K"]: "k °k degk kelvin к °к",
    Unit(FLUX): "w/m2 wm2 wm-2 w/sqm w/m watt/m2 watts/m2 watts/meter2 вт/м2 вт/квм втм-2 вт/м",
    Unit(FLUX, 1e3): "kw/m2 квт/м2",
    Unit(FLUX, 1e-3): "mw/m2 мвт/м2",
    Unit(FLUX, 10): "mw/cm2 мвт/см2",
    Unit(FLUX, 1e4): "w/cm2 вт/см2",
    Unit(FLUX, 3.154591): "btu/hft2 btu/hrft2 btu/h/ft2 btu/hr/ft2 btu/ft2h "
    "btu/ft2hr btu/ft2/h btu/hr-ft2 btu/h-ft2",
    Unit(FLUX, 1.163): "kcal/m2h kcal/hm2 ккал/м2ч ккал/чм2",
}
_KNOWN = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_KNOWN |= {word: Unit(MILLIVOLT, round(1e3 * size, 9)) for word, size in VOLTAGES.items()}
_DROPPED = re.compile(r"[\s_^·*⋅.()\[\]]")
_ALIKE = str.maketrans(
    {
        "²": "2",
        "³": "3",
        "⁻": "-",
        "−": "-",
        "º": "°",
        "˚": "°",
        "?": None,
        "\ufffd": None,
        "℃": "°c",
        "℉": "°f",
    }
)


def spelling(unit: str) -> str:
    """The unit without what varies from one typist to the next: case, spaces, brackets and raised digits."""
    return _DROPPED.sub("", unit).casefold().translate(_ALIKE)


def parse_unit(text: str) -> Unit | None:
    return _KNOWN.get(spelling(text))


def with_units(headings: Sequence[str], below: Sequence[str]) -> tuple[str, ...] | None:
    """The headings with the units from the row below them, or None if that is not a row of units."""
    units = [cell if re.search(r"[^\W\d]|[°%]", cell) else "" for cell in below]
    known = (_KNOWN, LENGTHS, ANGLES, RESISTANCES, SPANS)
    named = any("/" in unit or any(spelling(unit) in words for words in known) for unit in units)
    if not named or any(re.match(r"[-+−]?[\d.,]+$", cell) for cell in below):
        return None
    units += [""] * (len(headings) - len(units))
    return tuple(
        heading
        if spelling(heading).endswith(f",{spelling(unit)}") or f"({unit})" in heading or not unit
        else f"{heading}, {unit}"
        for heading, unit in zip(headings, units, strict=False)
    )


def split_heading(heading: str) -> tuple[str, Unit | None]:
    """The heading without its unit, and the unit. One that is not known is kept as written."""
    for found in re.finditer(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]", heading):
        if unit := parse_unit(found[1]):
            return (heading[: found.start()] + heading[found.end() :]).strip(" ,"), unit
    # HOBOware puts serial numbers in brackets after the unit, and Campbell a suffix such as _Avg.
    for text in dict.fromkeys([heading, re.sub(r"\s+\(.*\)$|_avg$", "", heading, flags=re.IGNORECASE)]):
        for cut in re.finditer(r"[,;/_ ]+|(?=[°℃℉])", text):
            name, tail = text[: cut.start()], text[cut.end() :]
            # A lone letter after a space may name a sensor, and after an underscore a side, as in T_в.
            lone = len(tail) == 1 and tail.isalpha() and not cut[0].startswith((",", ";"))
            if re.search(r"(?<![^\W\d])(W|Вт) ?/", name):  # the degrees that end a coefficient's unit
                continue
            if (unit := parse_unit(tail)) and (not lone or (cut[0] == "_" and tail in "CFKcfV")):
                return (name + heading[len(text) :]).strip(" ,"), unit
    other = re.search(
        r"(?:, *|[(\[])(%|%?RH|h?Pa|kPa|mbar|m/s|m?A|k?Ω|k?Ohms?|к?Ом|Па|м/с|мА|lux)(?!\w)",
        heading,
        re.IGNORECASE,
    )
    return heading, Unit(other[1]) if other else None


def span_of(heading: str) -> float | None:
    """The seconds in the unit of an elapsed-time column."""
    found = [SPANS[word] for word in re.findall(r"[^\W\d_]+", heading.casefold()) if word in SPANS]
    return found[-1] if found else None
