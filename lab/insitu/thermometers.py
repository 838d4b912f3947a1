"""Temperatures that a logger wrote as a thermocouple's millivolts or a resistance thermometer's ohms."""

from dataclasses import replace
from gettext import gettext as _

import numpy as np

from calibration.errors import CalibrationError
from calibration.names import find_thermometer
from calibration.thermocouples import Thermocouple
from lab.files.units import CELSIUS, MILLIVOLT, RESISTANCES, spelling
from lab.insitu.log import Channel, Log
from lab.insitu.roles import find_channel
from lab.table_file import parse_number
from solver.arrays import FloatArray
from solver.errors import InputError


class UnknownThermometer(InputError):
    """A temperature is a voltage or a resistance, and the sensor's type is not given."""


class UnknownColdJunction(InputError):
    """No default would do: ice and a logger's terminals are 20 K apart."""


def converted(
    log: Log, channel: Channel, name: str | None, junction: str | None, notes: list[str]
) -> Channel:
    """`name` is the sensor's type. `junction` is a number of °C, or the column that holds it."""
    from lab.rigs.sensor_values import celsius_of, junction_volts

    place = {"source": log.source, "name": channel.name, "unit": channel.unit}
    if name is None:
        text = _("{source}: “{name}” is in {unit}. Give the sensor's type with --thermometer.")
        raise UnknownThermometer(text.format(**place))
    try:
        law = find_thermometer(name)
    except CalibrationError as error:
        raise InputError(str(error)) from error
    if channel.unit and isinstance(law, Thermocouple) != (channel.unit == MILLIVOLT):
        text = _("{source}: “{name}” is in {unit}, which is not what {sensor} gives. Check --thermometer.")
        raise InputError(text.format(**place, sensor=law.title))
    if isinstance(law, Thermocouple):
        signal = channel.values / 1000 + junction_volts(law, _cold_junction(log, junction))
    else:
        signal = channel.values * RESISTANCES.get(spelling(channel.unit), 1.0)
    values = celsius_of(law, signal)
    if np.isfinite(values).sum() < np.isfinite(channel.values).sum() / 2:
        text = _("{source}: “{name}” is outside the range of {sensor}. Check the type and the column's unit.")
        raise InputError(text.format(**place, sensor=law.title))
    text = _("“{name}” is converted by the standard table of {sensor}, with no calibration.")
    notes.append(text.format(name=channel.name, sensor=law.title))
    return replace(channel, unit=CELSIUS, values=values)


def _cold_junction(log: Log, junction: str | None) -> FloatArray:
    if junction is None:
        raise UnknownColdJunction(
            _("Give the thermocouples' --cold-junction: its temperature in °C (0 in ice), or its column.")
        )
    if (celsius := parse_number(junction)) is not None:
        return np.array(celsius)
    channel = find_channel(log, junction)
    if channel.unit not in ("", CELSIUS) or not channel.sound:
        text = _("{source}: the column “{name}” holds no sound temperatures.")
        raise InputError(text.format(source=log.source, name=channel.name))
    return channel.values
