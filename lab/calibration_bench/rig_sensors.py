"""A rig file's sensors as inputs, read just as the wall logger reads them before any calibration."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from lab.analogy.bench.rig import Rig, Sensor
from lab.calibration_bench.plan import Input
from lab.rigs.sensor_values import nominal_value, signal_of, value_unit


def sensors_of(rig: Rig, unit: str) -> list[Sensor]:
    return [sensor for sensor in rig.sensors if value_unit(sensor).name == unit]


def as_in_rig(item: Input, rig: Rig, sensor: Sensor) -> Input:
    """The item's `unit` says what is wanted: the signal in "mV", or else the value."""
    beside = None
    if isinstance(sensor.companion, str):
        other = rig.sensor_named(sensor.companion)
        beside = as_in_rig(Input(f"beside {other.channel}", other.name, "degC", other.channel), rig, other)
    convert = partial(_converted, rig, sensor, item.unit == "mV")
    return replace(
        item, reads=sensor.raw_unit, thermocouple=sensor.thermocouple, convert=convert, beside=beside
    )


def _converted(rig: Rig, sensor: Sensor, millivolts: bool, raw: float, beside: float = math.nan) -> float:
    companion = beside if isinstance(sensor.companion, str) else sensor.companion
    with np.errstate(all="ignore"):
        signal = signal_of(rig, sensor, np.array([raw]), companion)
    return float((1000 * signal if millivolts else nominal_value(sensor, signal))[0])
