"""Find the surface, the air, the coefficient and the wind among a series' columns."""

import re
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from lab.insitu.log import Channel, Log
from lab.insitu.roles import find_channel
from lab.rapid.request import RapidRequest
from solver.errors import InputError
from solver.rapid import Cooling, Surroundings
from solver.rapid.fit import Array

_INDOOR = r"\b(in|int|inside|inner|indoor|room|вн|внутр\w*)\b"
_HEADINGS = {
    "h": r"^(h|α|alpha|альфа)\b|coefficient|теплоотдач|(w|вт)/\(?[mм]\^?[2²?].?°?[kкcс]\b",
    "wind": r"^v\b|wind|вет(ер|ра)",
    "air": r"air|ambient|outdoor|возд|∞|^t ?(a|e|н)\b",
    "surface": r"surf|wall|пов|стен|^[tτ] ?(s|se|п|нп)\b",
}


@dataclass(frozen=True)
class Columns:
    air: Channel
    surface: Channel | None
    h: Channel | None
    wind: Channel | None

    def names(self) -> dict[str, str]:
        return {role: channel.name for role, channel in vars(self).items() if channel}


def choose_columns(log: Log, request: RapidRequest) -> Columns:
    named = {"air": request.air, "surface": request.surface}
    found = {role: find_channel(log, name) for role, name in named.items() if name}
    for role, pattern in _HEADINGS.items():
        free = [channel for channel in log.channels if channel not in found.values()]
        fitting = [channel for channel in free if _fits(channel, role, pattern)]
        if role not in found and len(fitting) == 1:
            found[role] = fitting[0]
    needed = ["air"] if request.frames else ["surface", "air"]
    if missing := [f"--{role}" for role in needed if role not in found]:
        text = _("{source}: it is not clear which column is which. Give {flags}. The columns are: {names}.")
        names = "; ".join(channel.name for channel in log.channels[:30])
        raise InputError(text.format(source=log.source, flags=", ".join(missing), names=names))
    for role in needed:
        if not found[role].sound:
            text = _("{source}: the column “{name}” holds no sound temperatures.")
            raise InputError(text.format(source=log.source, name=found[role].name))
    return Columns(
        found["air"], None if request.frames else found["surface"], found.get("h"), found.get("wind")
    )


def _fits(channel: Channel, role: str, pattern: str) -> bool:
    if channel.role:
        return channel.role == {"surface": "outside", "air": "outside_air"}.get(role)
    words = channel.name.casefold().replace("_", " ")
    return bool(re.search(pattern, words)) and not re.search(_INDOOR, words)


def cooling_of(log: Log, columns: Columns, surface: Array, request: RapidRequest) -> Cooling:
    """Time 0 is the first row, unless `initial` gives a state from which the series' own clock counts."""
    seconds, first = log.seconds, float(surface[0])
    if request.initial is not None:
        seconds, first = seconds + log.elapsed, request.initial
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
