"""Resistance thermometers (IEC 60751, GOST 6651-2009) and thermistors. Ohms and °C."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from gettext import gettext as _

from calibration.errors import CalibrationError
from calibration.ranges import Span, invert, within

ZERO_CELSIUS = 273.15
PLATINUM_385 = (3.9083e-3, -5.775e-7, -4.183e-12)
PLATINUM_391 = (3.9690e-3, -5.841e-7, -4.330e-12)
COPPER_428 = (4.28e-3, -6.2032e-7, 8.5154e-10)
COPPER_426 = (4.26e-3, 0.0, 0.0)
THERMISTOR_10K = (1.129241e-3, 2.341077e-4, 8.775468e-8)
THERMISTOR_SPAN = (-50.0, 150.0)
# Tables give a 100 ohm element to 0.01 ohm.
_TABLE_ROUNDING = 5e-5


class ResistiveSensor(ABC):
    """`leads` is the resistance of both wires together, which a two-wire meter adds to the element's."""

    name: str
    span: Span

    @abstractmethod
    def _element(self, temperature: float) -> float: ...

    @property
    def title(self) -> str:
        return self.name

    def resistance(self, temperature: float, leads: float = 0.0) -> float:
        return self._element(within(temperature, self.span, "°C", self.title)) + _checked(leads)

    def temperature(self, ohms: float, leads: float = 0.0) -> float:
        low, high = sorted(self.resistance(end, leads) for end in self.span)
        slack = _TABLE_ROUNDING * min(self._element(0.0), high)
        return self._inverse(within(ohms, (low, high), _("Ω"), self.title, slack) - leads)

    def _inverse(self, ohms: float) -> float:
        return invert(self._element, ohms, self.span)


def _checked(leads: float) -> float:
    if leads < 0:
        raise CalibrationError(_("The resistance of the leads cannot be negative."))
    return leads


def _check_metal(nominal: float, slope: float, law: Callable[[float], float], span: Span) -> None:
    ohms = [law(span[0] + (span[1] - span[0]) * step / 20) for step in range(21)]
    if nominal <= 0 or not 0.001 < slope < 0.01 or ohms != sorted(ohms):
        raise CalibrationError(
            _("These are not the constants of a resistance thermometer. Check their order and powers of ten.")
        )


@dataclass(frozen=True)
class Platinum(ResistiveSensor):
    """The Callendar-Van Dusen equation."""

    name: str
    nominal: float
    coefficients: tuple[float, float, float] = PLATINUM_385
    span: Span = (-200.0, 850.0)

    def __post_init__(self) -> None:
        _check_metal(self.nominal, self.coefficients[0], self._element, self.span)

    def _element(self, temperature: float) -> float:
        (a, b, c), t = self.coefficients, temperature
        return self.nominal * (1 + a * t + b * t**2 + (c * (t - 100) * t**3 if t < 0 else 0.0))


@dataclass(frozen=True)
class Copper(ResistiveSensor):
    name: str
    nominal: float
    coefficients: tuple[float, float, float] = COPPER_428
    span: Span = (-180.0, 200.0)

    def __post_init__(self) -> None:
        _check_metal(self.nominal, self.coefficients[0], self._element, self.span)

    def _element(self, temperature: float) -> float:
        (a, b, c), t = self.coefficients, temperature
        return self.nominal * (1 + a * t + (b * t * (t + 6.7) + c * t**3 if t < 0 else 0.0))


@dataclass(frozen=True)
class Thermistor(ResistiveSensor):
    """The Steinhart-Hart equation, 1/T = A + B·ln R + C·(ln R)³."""

    name: str = "NTC10k"
    coefficients: tuple[float, float, float] = THERMISTOR_10K
    span: Span = THERMISTOR_SPAN

    def __post_init__(self) -> None:
        if not 500 < self._beta() < 20_000:
            raise CalibrationError(
                _("These are not the constants of an NTC thermistor. Check their order and powers of ten.")
            )

    def _beta(self) -> float:
        """The B constant over the whole span, in kelvins; zero if the law does not cover the span."""
        least, most = map(self._kelvin_inverse, self._logarithms)
        cold, hot = (1 / (end + ZERO_CELSIUS) for end in self.span)
        if not (self.coefficients[1] > 0 and least < hot < cold < most):
            return 0.0
        return math.log(self._element(self.span[0]) / self._element(self.span[1])) / (cold - hot)

    @classmethod
    def from_beta(cls, ohms_at_25: float, beta: float) -> "Thermistor":
        if min(ohms_at_25, beta) <= 0:
            raise CalibrationError(_("A thermistor's B constant and resistance at 25 °C must be above zero."))
        return cls("NTC", (1 / (25 + ZERO_CELSIUS) - math.log(ohms_at_25) / beta, 1 / beta, 0.0))

    @property
    def _logarithms(self) -> Span:
        """From a milliohm to a teraohm, or as far as a negative C leaves the law single-valued."""
        b, c = self.coefficients[1:]
        turn = math.sqrt(-b / (3 * c)) if b > 0 > c else math.inf
        return max(-7.0, -turn), min(28.0, turn)

    def _kelvin_inverse(self, logarithm: float) -> float:
        a, b, c = self.coefficients
        return a + b * logarithm + c * logarithm**3

    def _element(self, temperature: float) -> float:
        return math.exp(invert(self._kelvin_inverse, 1 / (temperature + ZERO_CELSIUS), self._logarithms))

    def _inverse(self, ohms: float) -> float:
        return 1 / self._kelvin_inverse(math.log(ohms)) - ZERO_CELSIUS
