"""Saturation pressure (Pa), dew point (°C) and the weight of air, as terms for a worksheet.

The 2012 edition has its own law of saturation, 26 % higher at −20 °C, which applies only where it is named.
"""

from gettext import gettext as _

from solver.norms.citations import textbook
from solver.norms.editions import Edition
from solver.working import Origin, Term
from solver.working.terms import as_term, exp, ln

_OVER_WATER, _OVER_ICE = (16.57, 0.997), (18.74, 0.881)
_PRESSURE_AT_ZERO = 609.6


def saturation_range(edition: Edition | None = None) -> tuple[float, float]:
    """The temperatures between which the law holds."""
    return (-40, 45) if edition and edition.since_2012 else (-60, 83)


def saturation_origin(edition: Edition | None = None) -> Origin:
    if edition and edition.since_2012:
        return edition.origin(_("law of the saturation pressure"))
    return textbook(_("saturation pressure over water and over ice"))


def saturation_term(temperature: Term, edition: Edition | None = None) -> Term:
    if edition and edition.since_2012:
        return 1.84 * as_term(10) ** 11 * exp(as_term(-5330) / (273 + temperature))
    a, b = _OVER_ICE if temperature.evaluate() < 0 else _OVER_WATER
    return 1000 * exp((a * temperature - 115.72) / (233.77 + b * temperature))


def dew_point_term(pressure: Term, edition: Edition | None = None) -> Term:
    """The inverse of `saturation_term`; below 0 °C, the frost point."""
    if edition and edition.since_2012:
        return 5330 / ln(1.84 * as_term(10) ** 11 / pressure) - 273
    a, b = _OVER_ICE if pressure.evaluate() < _PRESSURE_AT_ZERO else _OVER_WATER
    x = ln(pressure / 1000)
    return (233.77 * x + 115.72) / (a - b * x)


def saturation_pressure(temperature: float, edition: Edition | None = None) -> float:
    return saturation_term(as_term(temperature), edition).evaluate()


def dew_point(pressure: float, edition: Edition | None = None) -> float:
    """Of air whose vapour pressure is `pressure`."""
    return dew_point_term(as_term(pressure), edition).evaluate()


def air_density(temperature: Term) -> Term:
    """kg/m³ at sea level."""
    return 353 / (273 + temperature)


def specific_weight(temperature: Term) -> Term:
    """Of air, N/m³."""
    return 3463 / (273 + temperature)
