"""Turn what a logger writes for a fault into gaps, and flag the channels that cannot be trusted."""

from dataclasses import replace
from gettext import gettext as _

import numpy as np

from lab.files.units import CELSIUS, FLUX
from lab.insitu.log import Channel, Flag
from solver.arrays import BoolArray, FloatArray, IntArray
from solver.insitu.series import HOUR, usual_step

OVERLOAD = 1e30
SENTINELS = (
    99999,
    9999.99,
    9999.9,
    9999,
    7999,
    6999,
    999.99,
    999.9,
    999,
    888.88,
    888.9,
    32767,
    32768,
    3276.7,
    3276.8,
    327.67,
    65535,
    999999,
)
NEGATIVE_SENTINELS = (-127, -99.99, -99.9, -99, -273.15)
PLAUSIBLE = {CELSIUS: (-90.0, 150.0), FLUX: (-5000.0, 5000.0)}
ERRATIC_KELVINS, SPIKE_KELVINS = 3.0, 20.0
SPIKE_ROWS = 10
STUCK_SECONDS, STUCK_ROWS = 6 * HOUR, 12


def flag_labels() -> dict[Flag, str]:
    return {
        "open": _("open circuit"),
        "stuck": _("stuck at one value"),
        "implausible": _("not a wall's values"),
        "empty": _("no readings"),
        "spikes": _("spikes cut out"),
    }


def mark_sentinels(values: FloatArray) -> None:
    """Make them infinite. A number such as 999 is one only if the other readings lie far from it."""
    values[np.abs(values) >= OVERLOAD] = np.inf
    suspect = np.isin(np.abs(values), SENTINELS) | np.isin(values, NEGATIVE_SENTINELS)
    if suspect.any():
        others = values[~suspect & np.isfinite(values)]
        if len(others):
            low, high = np.percentile(others, [0.5, 99.5])
            margin = 0.2 * (high - low)
            suspect &= (values < low - margin) | (values > high + margin)
        values[suspect] = np.inf


def screened(channel: Channel, seconds: FloatArray) -> Channel:
    """Infinite values, which stand for sentinels, become gaps, and so does the junk among them."""
    from scipy.ndimage import maximum_filter1d, median_filter

    overloaded, values = np.isinf(channel.values), channel.values.copy()
    values[overloaded] = np.nan
    flags, rows = list(channel.flags), np.flatnonzero(np.isfinite(values))
    logged = len(rows) + overloaded.sum()

    def cut(bad: BoolArray, flag: Flag | None) -> IntArray:
        values[rows[bad]] = np.nan
        flags.extend([flag] if flag and bad.any() else [])
        return rows[~bad]

    low, high = PLAUSIBLE.get(channel.unit, (-np.inf, np.inf))
    if overloaded.any() and len(rows) > 1:
        # An open input floats: between overloads it gives numbers that leap about.
        leaps = median_filter(np.abs(np.diff(values[rows], append=values[rows[-2]])), 7, mode="mirror")
        limit = ERRATIC_KELVINS if channel.unit == CELSIUS else 0.5 * np.median(np.abs(values[rows]))
        near = maximum_filter1d(overloaded, 21 if channel.unit == CELSIUS else 5)[rows]
        rows = cut((leaps > limit) & near, None)
    if overloaded.any() and (
        len(rows) < 0.1 * logged or (len(rows) < 0.5 * logged and _erratic(values[rows], channel.unit))
    ):
        values[:] = np.nan
        flags.append("open")
    elif not len(rows):
        flags.append("empty")
    elif not low <= np.median(values[rows]) <= high:
        flags.append("implausible")
    elif (
        channel.unit == CELSIUS
        and len(rows) > STUCK_ROWS
        and _erratic(values[rows], channel.unit, SPIKE_KELVINS)
    ):
        flags.append("open")
    else:
        rows = cut((values[rows] < low) | (values[rows] > high), "spikes")
        if channel.unit in PLAUSIBLE and len(rows) > STUCK_ROWS:
            usual = np.ptp(np.percentile(values[rows], [2, 98]))
            limit = SPIKE_KELVINS if channel.unit == CELSIUS else 100 + 10 * usual
            # A bad contact or a sensor's reset lasts a few rows, so the neighbours are an hour's each way.
            reach = int(np.clip(HOUR / usual_step(seconds[rows]), 2, SPIKE_ROWS))
            around = median_filter(values[rows], 2 * reach + 1, mode="mirror")
            rows = cut(np.abs(values[rows] - around) > limit, "spikes")
        if len(rows) >= STUCK_ROWS and np.ptp(values[rows]) == 0:
            flags.append("stuck")  # the values stay, since a thermostat can be this steady
        elif len(rows):
            cut(_frozen(values[rows], seconds[rows]), "stuck")
    overloads = channel.overloads + int(overloaded.sum())
    return replace(channel, values=values, flags=tuple(dict.fromkeys(flags)), overloads=overloads)


def _erratic(values: FloatArray, unit: str, kelvins: float = ERRATIC_KELVINS) -> bool:
    limit = kelvins if unit == CELSIUS else 0.5 * np.median(np.abs(values))
    return len(values) < 2 or bool(np.median(np.abs(np.diff(values))) > limit)


def _frozen(values: FloatArray, seconds: FloatArray) -> BoolArray:
    """Runs of one value, hours long, in a channel whose other runs are far shorter."""
    starts = np.flatnonzero(np.append(True, np.diff(values) != 0))
    lengths = np.diff(np.append(starts, len(values)))
    long = seconds[starts + lengths - 1] - seconds[starts] >= STUCK_SECONDS
    rare = lengths >= max(STUCK_ROWS, 8 * np.sort(lengths)[-6:][0])
    return np.repeat(long & rare & (len(starts) > 30), lengths)
