"""A sensor's law holds over a range, and is inverted inside it only."""

from collections.abc import Callable
from gettext import gettext as _

from calibration.errors import CalibrationError, shown

Span = tuple[float, float]


def within(value: float, span: Span, unit: str, sensor: str, slack: float = 0.0) -> float:
    """`slack` admits the end of a printed table, which is rounded and may lie just outside."""
    low, high = span
    if not low - slack <= value <= high + slack:
        raise CalibrationError(
            _(
                "{value} {unit} is outside the range of {sensor}, {low} to {high} {unit}. "
                "Check the sensor's type, the unit and the wiring."
            ).format(value=shown(value), unit=unit, sensor=sensor, low=shown(low), high=shown(high))
        )
    return min(max(value, low), high)


def invert(law: Callable[[float], float], signal: float, span: Span) -> float:
    """Bisection: it is indifferent to the small step where the two pieces of a law meet."""
    low, high = span
    rising = law(high) > law(low)
    while high - low > 1e-10:
        middle = (low + high) / 2
        low, high = (middle, high) if (law(middle) < signal) == rising else (low, middle)
    return round((low + high) / 2, 9) + 0.0
