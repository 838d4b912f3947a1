"""From a log's channels to one zone's series, in W/m² and °C."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from gettext import gettext as _

import numpy as np

from lab.files.units import CELSIUS, FLUX, MILLIVOLT, TEMPERATURES
from lab.insitu import thermometers
from lab.insitu.log import Channel, Log, Role
from lab.insitu.roles import Zone, find_channel, flag_of
from lab.insitu.screening import flag_labels, screened
from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.insitu import Sensors, Series
from solver.insitu.series import HOUR

HOTTEST_ROOM = 45.0


@dataclass(frozen=True)
class Units:
    """`sensitivities` are in µV per W/m², by column; the one under "" serves any plate.

    `temperature`, C, F or K, is the unit of the temperatures as written, whatever their headings say.
    `thermometer` is the type of those written in millivolts or ohms, or with no unit. `cold_junction` is its
    °C, or the column that holds them.
    """

    sensitivities: Mapping[str, float] = field(default_factory=dict)
    temperature: str | None = None
    thermometer: str | None = None
    cold_junction: str | None = None


class UnknownSensitivity(InputError):
    def __init__(self, source: str, column: str) -> None:
        text = _(
            "{source}: “{name}” is a voltage. "
            "Give the plate's --sensitivity in µV per W/m², or its --plate-factor in W/(m²·mV)."
        )
        super().__init__(text.format(source=source, name=column))
        self.column = column


class UnknownTemperatureUnit(InputError):
    """The file does not say, and °C is not believable."""


def sensitivity_of(factor: float) -> float:
    """GOST 25380 gives a plate's W/(m²·mV); this is the µV per W/m² of Western certificates."""
    return 1000 / factor


def select(
    log: Log, zone: Zone, units: Units | None = None, notes: list[str] | None = None
) -> tuple[Series, Sensors]:
    """What is worth saying about the channels is added to `notes`."""
    units, notes = units or Units(), [] if notes is None else notes
    if zone.missing:
        raise InputError(
            _("Choose the columns first: {flags}.").format(flags=", ".join(map(flag_of, zone.missing)))
        )
    found = {role: find_channel(log, name) for role, name in zone.columns.items()}
    if len({channel.name for channel in found.values()}) < len(found):
        raise InputError(_("One column is given for two quantities. Choose another for one of them."))
    channels: dict[Role, Channel] = {}
    for role, channel in found.items():
        convert = _flux if role.endswith("flux") else _temperature
        converted = convert(log, channel, units, notes)
        channels[role] = channel = converted if converted is channel else screened(converted, log.seconds)
        faults = ", ".join(flag_labels()[flag] for flag in channel.flags)
        if (
            not channel.sound
            and not replace(zone, columns={r: n for r, n in zone.columns.items() if r != role}).missing
            and role not in ("inside", "outside")
        ):
            notes.append(_("“{name}” is left out: {faults}.").format(name=channel.name, faults=faults))
            del channels[role]
        elif not channel.sound:
            text = _("{source}: “{name}” cannot be used: {faults}. Choose another column.")
            raise InputError(text.format(source=log.source, name=channel.name, faults=faults))
        elif faults:
            notes.append(_("Check the channel “{name}”: {faults}.").format(name=channel.name, faults=faults))
    seconds, channels = _on_one_clock(log.seconds, channels, notes)
    inside_is_air, outside_is_air = "inside" not in channels, "outside" not in channels
    inside = channels.pop("inside_air" if inside_is_air else "inside")
    outside = channels.pop("outside_air" if outside_is_air else "outside")
    values = {role: channel.values for role, channel in channels.items()}
    start = log.start
    series = Series(
        seconds,
        values["flux"],
        inside.values,
        outside.values,
        values.get("outer_flux"),
        values.get("inside_air"),
        values.get("outside_air"),
        inside_is_air,
        outside_is_air,
        None if start is None else HOUR * start.hour + 60 * start.minute + start.second,
    )
    return series, Sensors(channels["flux"].uncertainty, inside.uncertainty, outside.uncertainty)


def _on_one_clock(
    seconds: FloatArray, channels: dict[Role, Channel], notes: list[str]
) -> tuple[FloatArray, dict[Role, Channel]]:
    """Some loggers give each reading a row and a time of its own, with the other cells empty."""
    known = {role: np.isfinite(channel.values) for role, channel in channels.items()}
    times, aligned = seconds[known["flux"]], {}
    apart = [
        role
        for role, rows in known.items()
        if (rows & known["flux"]).sum() < 0.1 * min(rows.sum(), len(times))
    ]
    if not apart or not all(rows.any() for rows in known.values()):
        return seconds, channels
    for role, channel in channels.items():
        own = seconds[known[role]]
        after = np.searchsorted(own, times)
        nearest = np.abs(own[np.clip([after - 1, after], 0, len(own) - 1)] - times).min(axis=0)
        values = np.interp(times, own, channel.values[known[role]])
        aligned[role] = replace(channel, values=np.where(nearest <= HOUR / 2, values, np.nan))
    text = _("These are not in the flux's rows, and are interpolated to its times: {names}.")
    notes.append(text.format(names="; ".join(channels[role].name for role in apart)))
    return times, aligned


def _assumed_unit(channel: Channel, unit: str) -> str:
    return _("“{name}” names no unit, and is read as {unit}.").format(name=channel.name, unit=unit)


def _wrong_unit(log: Log, channel: Channel, text: str) -> str:
    return text.format(source=log.source, name=channel.name, unit=channel.unit)


def _flux(log: Log, channel: Channel, units: Units, notes: list[str]) -> Channel:
    named = {find_channel(log, name).name: value for name, value in units.sensitivities.items() if name}
    sensitivity = named.get(channel.name, units.sensitivities.get(""))
    if channel.unit == FLUX:
        if sensitivity is not None:
            notes.append(
                _("“{name}” is already in W/m², so no sensitivity is applied.").format(name=channel.name)
            )
        return channel
    if channel.unit not in ("", MILLIVOLT):
        raise InputError(
            _wrong_unit(log, channel, _("{source}: “{name}” is in {unit}, which is not a heat flux."))
        )
    if sensitivity is None:
        if channel.unit:
            raise UnknownSensitivity(log.source, channel.name)
        notes.append(_assumed_unit(channel, _("W/m²")))
        return replace(channel, unit=FLUX)
    if not channel.unit:
        notes.append(_assumed_unit(channel, _("mV")))
    return replace(channel, unit=FLUX, values=channel.values * 1000 / sensitivity)


def _temperature(log: Log, channel: Channel, units: Units, notes: list[str]) -> Channel:
    raw = channel.is_signal or (not channel.unit and units.thermometer)
    if raw and channel.sound and (units.thermometer or units.temperature is None):
        return thermometers.converted(log, channel, units.thermometer, units.cold_junction, notes)
    if units.temperature is not None:
        if channel.is_signal:
            text = _(
                "“{name}” is headed {unit}, but is read as degrees. For a raw signal, give --thermometer."
            )
            notes.append(text.format(name=channel.name, unit=channel.unit))
        unit, (scale, shift) = TEMPERATURES[units.temperature], channel.written
        flags = tuple(flag for flag in channel.flags if flag != "implausible")
        values = (channel.values - shift) / scale * unit.scale + unit.shift
        return replace(channel, unit=CELSIUS, values=values, flags=flags)
    if channel.unit == CELSIUS or not channel.sound:
        return channel
    if channel.unit.casefold() not in ("", "deg"):
        text = _(
            "{source}: “{name}” is in {unit}, which is not a temperature. "
            "If its heading is wrong, give --temperature-unit."
        )
        raise UnknownTemperatureUnit(_wrong_unit(log, channel, text))
    middle = float(np.nanmedian(channel.values))
    if HOTTEST_ROOM < middle < 200:
        text = _(
            "{source}: “{name}” names no unit and reads about {value}. Give --temperature-unit C, F or K."
        )
        raise UnknownTemperatureUnit(
            text.format(source=log.source, name=channel.name, value=number(middle, ".0f"))
        )
    letter = "K" if middle >= 200 else "C"
    notes.append(_assumed_unit(channel, "K" if letter == "K" else CELSIUS))
    return replace(channel, unit=CELSIUS, values=channel.values + TEMPERATURES[letter].shift)
