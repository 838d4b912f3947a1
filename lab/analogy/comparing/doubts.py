"""What a comparison warns of: readings left out, and results that point to a slip."""

from collections.abc import Sequence
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from lab.analogy.comparing.placement import Placement
from lab.analogy.readings.probed import Readings
from lab.language import number
from solver.arrays import FloatArray

# As a share of the temperature difference. Careful work on paper stays well below it.
_SUSPICIOUS = 0.05
# No fault of the paper or of a contact changes the flow so many times.
_WRONG_UNIT = 5.0
# As a share of the temperature difference.
_MISSED_COLDEST = 0.03
# As a share of the model's width and of its height.
_CROWDED = 0.55


@dataclass(frozen=True)
class LineFit:
    """The least-squares line measured = offset + gain × computed, in °C, and the deviation that it leaves."""

    offset: float
    gain: float
    rms_kelvin: float


def line_fit(stated: FloatArray, computed: FloatArray) -> LineFit | None:
    known = np.isfinite(stated - computed)
    x, y = computed[known], stated[known]
    if len(x) < 5 or np.ptp(x) < 1e-6:
        return None
    gain = float(np.mean((x - x.mean()) * (y - y.mean())) / x.var())
    offset = float(y.mean() - gain * x.mean())
    return LineFit(offset, gain, float(np.std(y - gain * x)))


def left_out(readings: Readings, placed: Placement) -> list[str]:
    unknown = np.isnan(readings.volts)
    warnings = []
    if readings.lines and unknown.any():
        warnings.append(
            _(
                "A line of unknown voltage is set against the isotherm of its mean temperature: "
                "only its shape is tested."
            )
        )
    for mask, message in (
        (unknown & (not readings.lines), _("Points with no reading, left out: {count} ({places}).")),
        (placed.on_strips, _("Readings on the strips or their electrodes, left out: {count} ({places}).")),
    ):
        if len(found := np.flatnonzero(mask)):
            warnings.append(message.format(count=len(found), places=readings.listed(found)))
    return warnings


def deviation_doubts(share: float, deviation: float, fit: LineFit | None) -> list[str]:
    if share < _SUSPICIOUS:
        return []
    if fit is None or fit.rms_kelvin > deviation / 2:
        message = _(
            "The deviation is {share} % of the temperature difference. Check the table's rows, the origin, "
            "the axes, the unit and the length scale, and look for bad contacts on the difference map."
        )
        return [message.format(share=number(100 * share, ".0f"))]
    if fit.gain < 0:
        return [_("The readings fall where the computed temperature rises. Check the polarity.")]
    return [
        _(
            "The readings have the shape of the computed field, but another level or range. Check the "
            "electrodes' voltages and contact, and the unit of the readings."
        )
    ]


def scale_doubts(share: float, positions: FloatArray, bounds: Sequence[float]) -> list[str]:
    """Readings at a wrong length scale crowd into one corner, and can pass for a wrong voltage there."""
    covered = float((np.ptp(positions, axis=0) / np.subtract(bounds[2:], bounds[:2])).max())
    if share < _SUSPICIOUS or not 0 < covered < _CROWDED:
        return []
    message = _("The readings span only {share} % of the model. Check the length scale and the unit first.")
    return [message.format(share=number(100 * covered, ".0f"))]


def flow_doubts(measured: float | None, computed: float) -> list[str]:
    if not measured or computed <= 0 or 1 / _WRONG_UNIT < measured / computed < _WRONG_UNIT:
        return []
    message = _(
        "The model gives {measured} W/m where {computed} W/m is expected. Check that the current is in "
        "amperes, not milliamperes, and the resistance in ohms, not kilohms."
    )
    return [message.format(measured=number(measured), computed=number(computed))]


def coldest_doubts(where_read: float | None, coldest: float, span: float) -> list[str]:
    """Both are computed: the least at the inner surface's readings, and the least on all of it."""
    if where_read is None or where_read - coldest < _MISSED_COLDEST * span:
        return []
    message = _(
        "The coldest place of the inner surface has no reading: by the computation it is {kelvin} K colder "
        "than any that was read. Read it before you judge condensation."
    )
    return [message.format(kelvin=number(where_read - coldest, ".1f"))]
