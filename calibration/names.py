"""Find a thermometer's law by its international or Russian name."""

import re
from gettext import gettext as _

from calibration.errors import CalibrationError
from calibration.resistance import COPPER_426, PLATINUM_391, Copper, Platinum, Thermistor
from calibration.thermocouples import LETTERS, Thermocouple

Thermometer = Thermocouple | Platinum | Copper | Thermistor

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХ", "ABEKMHOPCTX")
_RUSSIAN_THERMOCOUPLES = {
    "K": ("ТХА", "ХА", "THA"),
    "L": ("ТХК", "ХК", "THK"),
    "E": ("ТХКн", "ХКн", "TXKn"),
    "J": ("ТЖК", "ЖК"),
    "T": ("ТМК", "ТМКн", "МКн"),
    "N": ("ТНН", "НН"),
    "S": ("ТПП10",),
    "R": ("ТПП13",),
    "B": ("ТПР",),
}


def name_key(name: str) -> str:
    """One spelling for names that look the same on paper, whichever keyboard layout typed them."""
    return " ".join(name.upper().split()).translate(_LOOK_ALIKES)


def find_thermometer(name: str) -> Thermometer:
    word = re.sub(r"^TYPE|^TИП|[ ()_-]", "", name_key(name))
    for letter, names in _RUSSIAN_THERMOCOUPLES.items():
        russian = [name_key(each) for each in names]
        if word in (letter, *russian, *(each + letter for each in russian)):
            return Thermocouple(letter)
    if word in ("TППS", "TППR"):
        return Thermocouple(word[-1])
    if word in ("NTC", "NTC10K", "THERMISTOR", name_key("термистор"), name_key("терморезистор")):
        return Thermistor()
    if sensor := _resistance_thermometer(word):
        return sensor
    raise CalibrationError(
        _(
            "There is no sensor type “{name}”. Choose a thermocouple ({letters}, or ТХА, ТХК and the like), "
            "Pt100, Pt1000, 100P, 50M, Cu50, NTC or plate."
        ).format(name=name, letters=", ".join(LETTERS))
    )


def _resistance_thermometer(word: str) -> Platinum | Copper | None:
    ohms = "([1-9][0-9]{1,3})"
    if found := re.fullmatch(f"(?:TCП)?[PП]T{ohms}", word):
        return Platinum(f"Pt{found[1]}", float(found[1]))
    if found := re.fullmatch(f"(?:TC[PП])?{ohms}[PП]", word):
        return Platinum(f"{found[1]}P", float(found[1]), PLATINUM_391)
    if found := re.fullmatch(f"(?:TCM)?{ohms}M", word):
        return Copper(f"{found[1]}M", float(found[1]))
    if found := re.fullmatch(f"CU{ohms}", word):
        return Copper(f"Cu{found[1]}", float(found[1]), COPPER_426, (-50.0, 200.0))
    return None
