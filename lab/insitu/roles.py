"""Propose which channel is which, from the headings, the units and the readings."""

import difflib
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from typing import Literal

import numpy as np

from lab.files.units import CELSIUS, FLUX, MILLIVOLT
from lab.insitu.log import ROLES, Channel, Log, Role
from solver.errors import InputError
from solver.insitu.sums import channel_labels

Between = Literal["surfaces", "air"]

_AIR_OF: dict[Role, Role] = {"inside": "inside_air", "outside": "outside_air"}
"""For each surface, the air beside it."""
_FLUX = re.compile(r"q[a-zа-я]{0,5}|s?hf[a-z]{0,4}|(heat)?flux|plate|(тепло)?поток.*|теплом[её]р|дтп|птп")
_TEMPERATURE = re.compile(r"[tτθт]|t[a-zа-я]{1,3}|temp.*|темп.*|термопара|т[внп]{1,3}")
_OTHER = re.compile(
    r"solar|sun|rad.*|irr.*|sw|lw|солн.*|bat.*|p?temp?panel|panel|logger|cjc?|junction|спа[йя]|rh|humid.*|влаж.*|dew|росы|delta|diff|d|δ.*|разн.*|min|max|std"
)
_INSIDE = re.compile(
    r"[tτθqт]?[sa]?(i|in|int|is|ia)|inside|inner|indoors?|interior|internal|room|warm|hot|[tτθqт]?(в|вн|вп|пв|вв)|[tq]?внутр.*|помещ.*|комн.*"
)
_OUTSIDE = re.compile(
    r"[tτθqт]?[sa]?(e|o|ex|ext|out|es|ea|os)|outside|outer|outdoors?|exterior|external|ambient|amb|cold|[tτθqт]?(н|нп|пн|нв)|[tq]?нар|.{0,2}наруж.*|внеш.*|улиц.*|уличн.*"
)
_AIR = re.compile(
    r"t?air|ta[ieo]?|t[ie]a|ta(in|int|out|ext)|room|indoors?|outdoors?|ambient|amb|[tт]?возд.*|помещ.*|комн.*|улиц.*|уличн.*|[tт](вв|нв)"
)
# In the Russian norms tв and tн are the air, and the surfaces are τв and τн.
_NORM_AIR = re.compile(r"[tт][ _]?[вн]")
_SURFACE = re.compile(
    r"t?surf.*|wall|face|τ.*|t?s[ieo]?|t[ie]s|ts(in|int|out|ext)|[tт]?пов.*|стен.*|[tт](вп|нп|пв|пн)"
)


@dataclass(frozen=True)
class Zone:
    """`columns` names the channel of each role. `area` is in m²."""

    columns: Mapping[Role, str] = field(default_factory=dict)
    name: str = ""
    area: float | None = None

    @property
    def missing(self) -> tuple[Role, ...]:
        """An air temperature can stand in for the surface's."""
        needs: dict[Role, set[Role]] = {
            "flux": {"flux"},
            "inside": {"inside", "inside_air"},
            "outside": {"outside", "outside_air"},
        }
        return tuple(role for role, either in needs.items() if not either & self.columns.keys())


@dataclass(frozen=True)
class Proposal:
    """`guessed` roles were not named by the user or the log. `doubtful` ones fit several channels as well.

    `assumed` names the thermometers that could as well be in the air as on the surface.
    """

    zones: tuple[Zone, ...]
    guessed: tuple[Role, ...] = ()
    doubtful: tuple[Role, ...] = ()
    notes: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()

    @property
    def unsettled(self) -> tuple[Role, ...]:
        return tuple(dict.fromkeys([*self.doubtful, *(role for zone in self.zones for role in zone.missing)]))


def role_labels() -> dict[Role, str]:
    return {role: channel_labels()[role] for role in ROLES}


def flag_of(role: Role) -> str:
    return "--" + role.replace("_", "-")


def find_channel(log: Log, name: str) -> Channel:
    """By its name or whole heading, by a part of only one heading, or by the column's number."""
    wanted = " ".join(name.split()).casefold()
    for matches in (
        lambda channel: name == channel.name,
        lambda channel: wanted in (channel.name.casefold(), channel.heading.casefold()),
        lambda channel: wanted == str(channel.column),
        lambda channel: re.search(rf"(?<![^\W_]){re.escape(wanted)}(?![^\W_])", channel.heading.casefold()),
    ):
        if len(found := list(filter(matches, log.channels))) == 1:
            return found[0]
        if found:
            break
    names = [channel.name for channel in found or log.channels]
    close = difflib.get_close_matches(name, names, 3, 0.5) if len(names) > 12 else []
    text = _("{source}: “{name}” is not the name of one column. Choose from: {names}. --list shows them all.")
    raise InputError(text.format(source=log.source, name=name, names="; ".join(close or names[:12])))


def _says(channel: Channel, pattern: re.Pattern[str]) -> bool:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(LGR|SEN) S/N", " ", channel.name).casefold()
    words = re.findall(r"[^\W\d_]+", text)
    # «в» before a word is a preposition.
    return any(
        pattern.fullmatch(word) for word in words if word != "в" or words[-1] == word or "воздух" in text
    )


def _is_flux(channel: Channel) -> bool:
    return channel.unit == FLUX or (channel.unit in ("", MILLIVOLT) and _says(channel, _FLUX))


def _is_temperature(channel: Channel) -> bool:
    named = any(_says(channel, words) for words in (_TEMPERATURE, _INSIDE, _OUTSIDE))
    return channel.unit == CELSIUS or (channel.unit in ("", "Deg", "deg") and named and not _is_flux(channel))


def _is_raw_temperature(channel: Channel) -> bool:
    """Its side must be named too: a signal's size says little before its law is known."""
    return (
        channel.is_signal and not _is_flux(channel) and _says(channel, _TEMPERATURE) and bool(_side(channel))
    )


def _is_air(channel: Channel) -> bool:
    named = _says(channel, _AIR) or bool(_NORM_AIR.fullmatch(channel.name.casefold()))
    return named and not _says(channel, _SURFACE)


def _mean(channel: Channel) -> float:
    return float(np.nanmean(channel.values))


def _side(channel: Channel) -> str:
    inside, outside = _says(channel, _INSIDE), _says(channel, _OUTSIDE)
    return "" if inside == outside else "inside" if inside else "outside"


def propose(log: Log, given: Mapping[Role, str] | None = None, between: Between | None = None) -> Proposal:
    """Complete the roles given. If they are enough for a result, nothing is added to them.

    `between` says where a side's only thermometer is, unless it is given as the air's.
    """
    named = {role: find_channel(log, name) for role, name in (given or {}).items()}
    if not named and any(channel.role for channel in log.channels):
        return Proposal(_stated_zones(log))
    proposal = _completed(log, dict(named))
    columns, assumed = dict(proposal.zones[0].columns), []
    for surface, air in _AIR_OF.items():
        if (surface in columns) == (air in columns) or air in named:
            continue
        role = surface if surface in columns else air
        channel = find_channel(log, columns[role])
        if between:
            columns[air if between == "air" else surface] = columns.pop(role)
        elif not (role in named or channel.role or _says(channel, _AIR) or _says(channel, _SURFACE)):
            assumed.append(channel.name)
    zone = Zone({role: columns[role] for role in ROLES if role in columns})
    return replace(proposal, zones=(zone,), assumed=tuple(assumed))


def assumption_notes(zones: Iterable[Zone], assumed: Collection[str]) -> list[str]:
    taken = {
        f"{name} → {role_labels()[role]}": None
        for zone in zones
        for role, name in zone.columns.items()
        if name in assumed
    }
    text = _(
        "The headings do not say whether these temperatures are of the air or of a surface, so this is a "
        "GUESS: {columns}. If it is wrong, R0 is off by up to 0.16 m²·K/W."
    )
    return [text.format(columns="; ".join(taken))] if taken else []


def _completed(log: Log, chosen: dict[Role, Channel]) -> Proposal:
    for surface, air in _AIR_OF.items():
        if (
            surface in chosen
            and air not in chosen
            and (chosen[surface].role == air or _is_air(chosen[surface]))
        ):
            chosen[air] = chosen.pop(surface)
    zone = Zone({role: channel.name for role, channel in chosen.items()})
    free = [
        each
        for each in log.channels
        if each.sound and each not in chosen.values() and not _says(each, _OTHER)
    ]
    plates = [channel for channel in free if _is_flux(channel)]
    if not zone.missing:
        spare = [plate for plate in plates if _side(plate) == "outside" and "outer_flux" not in chosen]
        text = _("“{name}” looks like the outer flux. Give it with --outer-flux to check the stored heat.")
        return Proposal((zone,), notes=tuple(text.format(name=plate.name) for plate in spare[:1]))
    thermometers = [each for each in free if _is_temperature(each)]
    if len(thermometers) < 2:
        thermometers += [each for each in free if _is_raw_temperature(each)]
    if not plates and "flux" not in chosen:
        plates = [each for each in free if each.unit == MILLIVOLT and each not in thermometers]
    fitting = _plates(plates) | _thermometers(thermometers, zone)
    fitting = {role: found for role, found in fitting.items() if found and role not in chosen}
    columns = dict(zone.columns) | {role: found[0].name for role, found in fitting.items()}
    doubtful = tuple(role for role, found in fitting.items() if len(found) > 1)
    return Proposal(
        (Zone({role: columns[role] for role in ROLES if role in columns}),), tuple(fitting), doubtful
    )


def _stated_zones(log: Log) -> tuple[Zone, ...]:
    names = list(dict.fromkeys(channel.zone for channel in log.channels if channel.role == "flux")) or [""]
    ordered = sorted(log.channels, key=lambda channel: bool(channel.zone))  # a zone's own channel wins
    return tuple(
        Zone(
            {each.role: each.name for each in ordered if each.role and each.zone in ("", name)},
            name,
            log.areas.get(name),
        )
        for name in names
    )


def _plates(plates: list[Channel]) -> dict[Role, list[Channel]]:
    inner, outer, plain = (
        [plate for plate in plates if _side(plate) == side] for side in ("inside", "outside", "")
    )
    return {"flux": inner or plain, "outer_flux": outer}


def _thermometers(channels: list[Channel], zone: Zone) -> dict[Role, list[Channel]]:
    fitting: dict[Role, list[Channel]] = {}
    for surface, air in _AIR_OF.items():
        on_side = [channel for channel in channels if _side(channel) == surface and surface in zone.missing]
        # Beside a channel that says "surface", one that says neither is the air.
        surfaces = [each for each in on_side if _says(each, _SURFACE)] or [
            each for each in on_side if not _is_air(each)
        ]
        fitting |= {surface: surfaces, air: [channel for channel in on_side if channel not in surfaces]}
    unnamed = sorted((channel for channel in channels if not _side(channel)), key=_mean, reverse=True)
    open_sides = [
        side for side in _AIR_OF if side in zone.missing and not fitting[side] + fitting[_AIR_OF[side]]
    ]
    for side in open_sides if len(unnamed) >= len(open_sides) else ():
        # In the heating season the warmer one is inside.
        ranked = unnamed if side == "inside" else unnamed[::-1]
        fitting[_AIR_OF[side] if _is_air(ranked[0]) else side] = ranked[: len(unnamed) - len(open_sides) + 1]
    return fitting


def refuse_unsettled(log: Log, proposal: Proposal) -> None:
    if proposal.unsettled:
        raise unclear_columns(log, map(flag_of, proposal.unsettled))


def unclear_columns(log: Log, flags: Iterable[str]) -> InputError:
    text = _("{source}: it is not clear which column is which. Give {flags}. The columns are: {names}.")
    names = "; ".join(channel.name for channel in log.channels[:30])
    return InputError(text.format(source=log.source, flags=", ".join(flags), names=names))
