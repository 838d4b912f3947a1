"""The electrodes' voltages that go with a file of readings, and whether the readings can lie between them."""

from gettext import gettext as _

import numpy as np

from lab.analogy.readings.probed import Readings
from lab.language import number
from solver.errors import InputError

USUAL_VOLTS = (10.0, 0.0)
# As a share of the supply: what noise and drift can add to a reading beside an electrode.
_OVERSHOOT = 0.05


def usual_volts_note() -> str:
    hot, cold = (number(volts, "g") for volts in USUAL_VOLTS)
    note = _("The electrodes are taken at {hot} V and {cold} V. To change them, use --volts.")
    return note.format(hot=hot, cold=cold)


def beyond_electrodes(readings: Readings, hot: float, cold: float) -> list[str]:
    """One slipped decimal point can outweigh all the other readings, so its line is named."""
    found = np.flatnonzero(np.abs(readings.volts - (hot + cold) / 2) > (0.5 + _OVERSHOOT) * abs(hot - cold))
    if not len(found):
        return []
    message = _("Readings beyond the electrodes' voltages: {count} ({places}). Check them and --volts.")
    return [message.format(count=len(found), places=readings.listed(found))]


def check_volts(readings: Readings, hot: float, cold: float) -> None:
    """A passive sheet stays between its electrodes, so readings far beyond them are in another unit."""
    known = readings.volts[np.isfinite(readings.volts)]
    typical = float(np.median(known)) if len(known) else cold
    if abs(typical - (hot + cold) / 2) > 3 * abs(hot - cold):
        message = _(
            "{source}: a typical reading is {typical} V, far outside the electrodes' {cold}…{hot} V. "
            "Check --volts, or head a column of millivolts U (mV)."
        )
        raise InputError(
            message.format(
                source=readings.source,
                typical=number(typical, ".4g"),
                cold=number(cold, "g"),
                hot=number(hot, "g"),
            )
        )
