"""What the heading of a column of readings says: which quantity, and in which unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

from lab.files.units import ANGLES, LENGTHS, VOLTAGES

_UNITS = {"x": LENGTHS, "y": LENGTHS, "r": LENGTHS, "volts": VOLTAGES, "angle": ANGLES, "line": {}}
_NAMES = {
    "x": "x абсцисса",
    "y": "y ордината",
    "r": "r ρ rho radius радиус",
    "volts": "u v volt volts voltage potential reading φ phi напряжение потенциал показание показания",
    "angle": "angle theta θ α угол",
    "line": "line isoline curve линия линии изолиния изолинии эквипотенциаль",
}
_FILLERS = "coordinate coord position pos axis model sheet on the of in probe measured electric no "
_FILLERS += "meas measurement value mean avg average dc среднее ср значение "
_FILLERS += "координата координаты ось по на в модель модели листе зонда щупа измеренное изм номер вольтметра"
# Either alphabet gets typed for a letter that looks the same in both.
_LOOK_ALIKES = str.maketrans("хусмвф", "xycmbφ")


def _fold(word: str) -> str:
    return word.casefold().translate(_LOOK_ALIKES)


_QUANTITY = {_fold(word): quantity for quantity, words in _NAMES.items() for word in words.split()}
_FOLDED_UNITS = {name: {_fold(word): size for word, size in units.items()} for name, units in _UNITS.items()}
_FOLDED_FILLERS = set(_fold(_FILLERS).split())


@dataclass(frozen=True)
class Heading:
    """`unit` is in metres, volts or radians, and None where the heading names none."""

    quantity: str
    unit: float | None = None


def form_headings() -> list[str]:
    """Of the tables that the program hands out, and has to read back."""
    return [_("No."), *(_("{axis}, mm").format(axis=axis) for axis in "xy"), _("U, V")]


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+|[°%]", _fold(text))


def unit_of(quantity: str, word: str) -> float | None:
    return _FOLDED_UNITS[quantity].get(_fold(word))


def is_unit(text: str) -> bool:
    found = words(text)
    return len(found) == 1 and any(found[0] in units for units in _FOLDED_UNITS.values())


def parse_heading(text: str) -> Heading | None:
    """None unless every word is understood: an unknown word may be a unit, or another quantity."""
    found = words(text)
    if len(found) == 1 and found[0] not in _QUANTITY:
        if unit := unit_of("volts", found[0]):
            return Heading("volts", unit)
        found = [found[0][:1], found[0][1:]]  # Xmm, UmV
        if not is_unit(found[1]):
            return None
    named = [word for word in found if word in _QUANTITY]
    if not named:
        return None
    quantity = _QUANTITY[named[0]]
    if {"φ", "phi"} & set(named) and (unit_of("angle", found[-1]) or quantity == "angle"):
        quantity = "angle"
    unit = unit_of(quantity, found[-1]) if len(found) > 1 else None
    synonyms = ("φ", "phi") if quantity == "angle" else ()
    rest = found[:-1] if unit else found
    if all(_QUANTITY.get(word) == quantity or word in _FOLDED_FILLERS or word in synonyms for word in rest):
        return Heading(quantity, unit)
    return None


def parse_headings(cells: Sequence[str]) -> list[Heading | None]:
    headings = [parse_heading(cell) for cell in cells]
    if Heading("r") in [Heading(h.quantity) for h in headings if h]:
        # Beside a radius a bare φ is the angle, unless another column is.
        bare = [i for i, cell in enumerate(cells) if words(cell) in (["φ"], ["phi"])]
        if bare and not any(h and h.quantity == "angle" for h in headings):
            headings[bare[0]] = Heading("angle")
    return headings


def rejoin(cells: Sequence[str]) -> list[str]:
    """Headings that a space or comma separator has cut apart, as in `x, mm`, made whole again."""
    joined: list[str] = []
    for cell in cells:
        before = parse_heading(joined[-1]) if joined else None
        whole = parse_heading(f"{joined[-1]} {cell}") if joined else None
        if whole and words(cell) and not (before and before.unit) and (before or _is_filler(joined[-1])):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _is_filler(text: str) -> bool:
    return bool(words(text)) and set(words(text)) <= _FOLDED_FILLERS - {"no", _fold("номер")}


def stated_unit(quantity: str, text: str) -> float | None:
    """The one unit of this quantity that a title names, as in `U, mV` or `coordinates in cm`."""
    found = words(text)
    # After a number a unit belongs to that number ("supply 9 V"), and "in" and "в" are mostly prepositions.
    units = {
        unit_of(quantity, word)
        for before, word in zip(["", *found], found, strict=False)
        if not before.isdigit() and word not in ("in", "b", "m", "v")
    } - {None}
    return units.pop() if len(units) == 1 else None
