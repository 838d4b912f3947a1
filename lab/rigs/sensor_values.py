"""Read a rig's sensors, and turn what the meter said into temperatures and fluxes, a column at a time."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from calibration.flux_plate import FluxPlate
from calibration.names import Thermometer
from calibration.thermocouples import COLDEST_TYPE_B, Thermocouple
from firmware_iface.roles import Meter, Reading
from lab.analogy.bench.rig import Rig, Sensor
from lab.files.units import CELSIUS, FLUX, Unit, parse_unit
from solver.arrays import FloatArray

# Between nodes this close, a straight line is within a millikelvin of any of the laws.
TABLE_KELVINS = 0.25


def scan(meter: Meter, sensors: Sequence[Sensor]) -> list[Reading]:
    """One sweep for each thing that the meter must be set to."""
    groups: dict[tuple[str, str], list[int]] = {}
    for sensor in sensors:
        letter = sensor.thermocouple if sensor.raw_unit == "degC" else ""
        groups.setdefault((sensor.raw_unit, letter), []).append(sensor.channel)
    readings: dict[int, Reading] = {}
    for (unit, letter), channels in groups.items():
        if unit == "degC":
            swept = meter.read_celsius(channels, letter)
        else:
            swept = meter.read_volts(channels) if unit == "V" else meter.read_ohms(channels)
        readings.update(zip(channels, swept, strict=True))
    return [readings[sensor.channel] for sensor in sensors]


def signal_of(rig: Rig, sensor: Sensor, raw: FloatArray, beside: FloatArray | float | None) -> FloatArray:
    """What the sensor's law takes, in `signal_unit`.

    A thermocouple's volts are as if its cold junction were at 0 °C, and a plate's as if it were at the
    temperature of its calibration. `beside` is the companion's temperature.
    """
    signal = raw * rig.divider(sensor.channel) if sensor.raw_unit == "V" else raw
    if sensor.series:
        ohms, volts = sensor.series
        signal = ohms * signal / np.where(signal < volts, volts - signal, np.nan)
    if sensor.companion is None:
        return signal - sensor.leads
    celsius = np.asarray(math.nan if beside is None else beside)
    if isinstance(sensor.law, FluxPlate):
        growth = 1 + sensor.law.drift * (celsius - sensor.law.calibrated_at)
        return np.asarray(signal / np.where(growth > 0, growth, np.nan))
    return signal + junction_volts(Thermocouple(sensor.thermocouple), celsius)


def junction_volts(law: Thermocouple, celsius: FloatArray) -> FloatArray:
    """What a cold junction at this temperature takes off the thermocouple's voltage."""
    return np.asarray(np.interp(celsius, *_table(law), np.nan, np.nan))


def celsius_of(law: Thermometer, signal: FloatArray) -> FloatArray:
    """From ohms, or from volts against 0 °C. NaN outside the range of the law."""
    celsius, signals = _table(law)
    kept = celsius >= (COLDEST_TYPE_B if law.name == "B" else -math.inf)
    rising = slice(None, None, 1 if signals[-1] > signals[0] else -1)
    return np.asarray(np.interp(signal, signals[kept][rising], celsius[kept][rising], np.nan, np.nan))


def signal_unit(sensor: Sensor) -> str:
    return "ohm" if sensor.series else sensor.raw_unit


def value_unit(sensor: Sensor) -> Unit:
    """Temperatures and fluxes are logged and calibrated in °C and W/m², however the rig file shows them."""
    unit = parse_unit(sensor.unit)
    return unit if unit and unit.name in (CELSIUS, FLUX) else Unit(sensor.unit)


def nominal_value(sensor: Sensor, signal: FloatArray) -> FloatArray:
    """By the rig file's own law and factors, in `value_unit`."""
    unit = value_unit(sensor)
    return _in_shown_unit(sensor, signal) * unit.scale + unit.shift


def _in_shown_unit(sensor: Sensor, signal: FloatArray) -> FloatArray:
    """NaN outside the range of the law, which is never extrapolated."""
    law = Thermocouple(sensor.thermocouple) if sensor.thermocouple and sensor.raw_unit == "V" else sensor.law
    if isinstance(law, FluxPlate):
        signal = law.flux(1000.0) * signal
    elif law is not None:
        signal = celsius_of(law, signal)
    return signal * sensor.scale + sensor.offset


def shown_value(rig: Rig, sensor: Sensor, raw: float, beside: float | None) -> float | None:
    """One reading, with no calibration."""
    value = float(_in_shown_unit(sensor, signal_of(rig, sensor, np.array([raw]), beside))[0])
    return value if math.isfinite(value) else None


@cache
def _table(law: Thermometer) -> tuple[FloatArray, FloatArray]:
    """°C, and volts or ohms. Inverting the law for each of a million readings would take minutes."""
    low, high = law.span
    celsius = np.linspace(low, high, math.ceil((high - low) / TABLE_KELVINS) + 1)
    if isinstance(law, Thermocouple):
        return celsius, np.array([law.emf(each) for each in celsius.tolist()]) / 1000
    return celsius, np.array([law.resistance(each) for each in celsius.tolist()])
