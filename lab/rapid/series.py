"""Read a series, and find the surface, the air, the coefficient and the wind among its columns."""

import re
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from lab.files.units import SPANS
from lab.insitu.log import Channel, Log
from lab.insitu.log_file import Reading, read_log
from lab.insitu.roles import find_channel, unclear_columns
from lab.insitu.time_columns import UnknownTimeUnit
from lab.rapid.request import RapidRequest
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.progress import Progress
from solver.rapid import Cooling, Surroundings

_INDOOR = r"\b(in|int|inside|inner|indoor|room|вн|внутр\w*)\b"
_HEADINGS = {
    "h": r"^(h|α|alpha|альфа)\b|coefficient|теплоотдач|(w|вт)/\(?[mм]\^?[2²?].?°?[kкcс]\b",
    "wind": r"^v\b|wind|вет(ер|ра)",
    "initial": r"initial|начальн|^[tτт][^\d]*[0₀]\)?$",
    "air": r"air|ambient|outdoor|возд|∞|^[tт] ?(a|e|н|нв|нар|ext|out)\b",
    "surface": r"surf|wall|пов|стен|^[tτт] ?(s|se|п|нп|пн|ст)\b|^τ ?н\b",
}
_AIR_OR_ROOM = r"^[tт] ?в\b"
"""«tв» is the air («воздух») in some books, and the room («внутренний») in others."""
NEAR_KELVINS = 10.0
MOST_MINUTES = 1440


@dataclass(frozen=True)
class Columns:
    air: Channel
    surface: Channel | None
    h: Channel | None
    wind: Channel | None
    initial: Channel | None

    def names(self) -> dict[str, str]:
        return {role: channel.name for role, channel in vars(self).items() if channel}


def read_series(request: RapidRequest, progress: Progress) -> Log:
    unit = SPANS[request.time_unit.casefold()] if request.time_unit else None
    try:
        return read_log(request.series, Reading(request.dates, time_unit=unit), progress=progress)
    except UnknownTimeUnit as doubt:
        log = read_log(request.series, Reading(request.dates, time_unit=1.0), progress=progress)
        # In any larger unit, a series of a few hours would not count this far.
        if log.elapsed + log.seconds[-1] <= MOST_MINUTES:
            text = _(
                "{source}: the time has no unit. Put it in the heading, or give --time-unit s, min or h."
            )
            raise InputError(text.format(source=log.source)) from doubt
        return log.noted([_("The time names no unit, and is read as seconds.")])


def choose_columns(log: Log, request: RapidRequest) -> Columns:
    named = {"air": request.air, "surface": request.surface}
    found = {role: find_channel(log, name) for role, name in named.items() if name}
    for role, pattern in _HEADINGS.items():
        free = [channel for channel in log.channels if channel not in found.values()]
        fitting = [channel for channel in free if _fits(channel, role, pattern)]
        if role not in found and len(fitting) == 1:
            found[role] = fitting[0]
    if "air" not in found and "surface" in found and (air := _air_beside(found["surface"], log)):
        found["air"] = air
    needed = ["air"] if request.frames else ["surface", "air"]
    if missing := [f"--{role}" for role in needed if role not in found]:
        raise unclear_columns(log, missing)
    for role in needed:
        if not found[role].sound:
            text = _("{source}: the column “{name}” holds no sound temperatures.")
            raise InputError(text.format(source=log.source, name=found[role].name))
    surface, initial = (None, None) if request.frames else (found["surface"], found.get("initial"))
    return Columns(found["air"], surface, found.get("h"), found.get("wind"), initial)


def _air_beside(surface: Channel, log: Log) -> Channel | None:
    """A column that could be the room's is the outdoor air only if it stays near the outer surface."""
    for channel in log.channels:
        near = not (np.abs(channel.values - surface.values) > NEAR_KELVINS).any()
        if near and channel is not surface and _fits(channel, "air", _AIR_OR_ROOM):
            return channel
    return None


def _fits(channel: Channel, role: str, pattern: str) -> bool:
    if channel.role:
        return channel.role == {"surface": "outside", "air": "outside_air"}.get(role)
    words = channel.name.casefold().replace("_", " ")
    if role == "initial" and len(set(channel.values[np.isfinite(channel.values)])) != 1:
        return False  # a thermometer numbered 0, and not one value written down the column
    return bool(re.search(pattern, words)) and not re.search(_INDOOR, words)


def cooling_of(log: Log, columns: Columns, surface: FloatArray, request: RapidRequest) -> Cooling:
    """Time 0 is the first row, unless an initial temperature is given: then the series' own clock counts."""
    seconds, first, initial = log.seconds, float(surface[0]), request.initial
    if initial is None and columns.initial:
        initial = float(np.nanmax(columns.initial.values))
    if initial is not None:
        seconds, first = seconds + log.elapsed, initial
    # A series that opens one long step after zero is a table of later readings, not a logger's run.
    elif np.isnan(first) or (log.step >= 600 and 0 < log.elapsed <= log.step):
        raise InputError(
            _(
                "{source}: there is no surface temperature at time 0. "
                "Add that row, or give it with --initial."
            ).format(source=log.source)
        )
    air = columns.air.values
    if request.h is not None:
        return Cooling(seconds, first, surface, air, np.full(len(air), request.h))
    if columns.h and request.wind is None:
        return Cooling(seconds, first, surface, air, columns.h.values)
    if request.wind is None and columns.wind is None:
        raise InputError(
            _("The surface coefficient is missing. Give --h or --wind, or add a column named h or wind.")
        )
    around = Surroundings(
        request.wind or 0, request.sky, request.ground, request.sky_view, request.emissivity, request.length
    )
    wind = columns.wind.values if columns.wind and request.wind is None else None
    return Cooling(seconds, first, surface, air, around, wind)
