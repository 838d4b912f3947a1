"""Thermocouples: the eight ITS-90 letters and GOST R 8.585-2001 type L. Millivolts and °C."""

from dataclasses import dataclass
from gettext import gettext as _

import thermocouple_its90

from calibration.errors import CalibrationError, shown
from calibration.ranges import Span, invert, within

LETTERS = ("B", "E", "J", "K", "L", "N", "R", "S", "T")
# Below this, type B's voltage is flat and then two-valued.
COLDEST_TYPE_B = 250.0
_TABLE_ROUNDING = 0.0005

# Chromel-copel, lowest power first. DIN 43710 gives the same letter to iron-constantan.
_L_SPAN = (-200.0, 800.0)
_L_BELOW_ZERO = (
    *(-5.8952244e-5, 6.3391502e-2, 6.7592964e-5, 2.0672566e-7, 5.5720884e-9),
    *(5.7133860e-11, 3.2995593e-13, 9.9232420e-16, 1.2079584e-18),
)
_L_ABOVE_ZERO = (
    *(-1.8656953e-5, 6.3310975e-2, 6.0153091e-5, -8.0073134e-8, 9.6946071e-11),
    *(-3.6047289e-14, -2.4694775e-16, 4.2880341e-19, -2.0725297e-22),
)
# Public copies of type L's inverse polynomials disagree.
_INVERTED_HERE = {"L": _L_SPAN, "B": (COLDEST_TYPE_B, 1820.0)}


def _type_l(temperature: float) -> float:
    emf = 0.0
    for coefficient in reversed(_L_BELOW_ZERO if temperature < 0 else _L_ABOVE_ZERO):
        emf = emf * temperature + coefficient
    return emf


@dataclass(frozen=True)
class Thermocouple:
    letter: str

    @property
    def name(self) -> str:
        return self.letter

    @property
    def title(self) -> str:
        return _("thermocouple {letter}").format(letter=self.letter)

    @property
    def span(self) -> Span:
        return _L_SPAN if self.letter == "L" else thermocouple_its90.get(self.letter).range

    def emf(self, temperature: float, cold_junction: float = 0.0) -> float:
        """What a meter reads with its terminals at `cold_junction`."""
        return self._table(within(temperature, self.span, "°C", self.title)) - self._junction(cold_junction)

    def temperature(self, emf: float, cold_junction: float = 0.0) -> float:
        """The cold junction is added as a voltage: the law is not linear, so temperatures do not add."""
        junction = self._junction(cold_junction)
        low, high = map(self._table, _INVERTED_HERE.get(self.letter) or self.span)
        total = (
            within(emf, (low - junction, high - junction), _("mV"), self.title, _TABLE_ROUNDING) + junction
        )
        if span := _INVERTED_HERE.get(self.letter):
            return invert(self._table, total, span)
        return thermocouple_its90.get(self.letter).temperature(min(max(total, low), high))

    def _table(self, temperature: float) -> float:
        if self.letter == "L":
            return _type_l(temperature)
        return thermocouple_its90.get(self.letter).emf(temperature)

    def _junction(self, temperature: float) -> float:
        low, high = self.span
        if not low <= temperature <= high:
            raise CalibrationError(
                _(
                    "A cold junction at {value} °C is outside the range of {sensor}, {low} to {high} °C."
                ).format(value=shown(temperature), sensor=self.title, low=shown(low), high=shown(high))
            )
        return self._table(temperature)
