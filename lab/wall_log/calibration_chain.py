"""The calibrations of a sensor and of its channel: found in the register, copied, and applied."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lab.analogy.bench.rig import Rig, Sensor
from lab.calibrations import Entry, Kind, Register, Subject
from lab.files.units import CELSIUS, FLUX
from lab.rigs.sensor_values import nominal_value, signal_of, signal_unit, value_unit
from solver.arrays import FloatArray

# Each unit that a calibration may be in: what it is a multiple of, and how many of it make one of those.
_MULTIPLES = {
    "mV": ("V", 1e3),
    "µV": ("V", 1e6),
    "uV": ("V", 1e6),
    "kohm": ("ohm", 1e-3),
    "degC": (CELSIUS, 1.0),
}
_KINDS = {CELSIUS: Kind.THERMOMETER, FLUX: Kind.FLUX_PLATE}
_ROWS_FOR_UNCERTAINTY = 64


def _base(unit: str) -> tuple[str, float]:
    return _MULTIPLES.get(unit, (unit, 1.0))


def subjects(sensor: Sensor, identity: str) -> dict[str, Subject]:
    found = {"channel": Subject(Kind.CHANNEL, "", identity, sensor.channel)}
    if kind := _KINDS.get(value_unit(sensor).name):
        found["sensor"] = Subject(kind, sensor.id or sensor.name, identity, sensor.channel)
    return found


def copies_in_force(rig: Rig, identity: str) -> dict[str, Any]:
    """By channel, then "channel" or "sensor": the latest entry whose units fit, as JSON."""
    register, copies = Register(), dict[str, Any]()
    for sensor in rig.sensors:
        raw, signal, value = _base(sensor.raw_unit)[0], _base(signal_unit(sensor))[0], value_unit(sensor).name
        fitting = {"channel": {(raw, raw)}, "sensor": {(value, value), (signal, value)}}
        for stage, subject in subjects(sensor, identity).items():
            units = {entry.reading_unit for entry in register.history(subject)}
            entries = [
                entry
                for unit in sorted(units)
                if (entry := register.in_force(subject, unit=unit))
                and (_base(entry.reading_unit)[0], _base(entry.unit)[0]) in fitting[stage]
            ]
            if entries:
                latest = max(entries, key=lambda entry: (entry.made, entry.entered))
                copies.setdefault(str(sensor.channel), {})[stage] = latest.to_json(raw=False)
    return copies


@dataclass(frozen=True)
class Chain:
    """From the meter's reading to the sensor's value, through the `entries` of its channel and its own.

    `set_aside` was copied for a sensor that the rig file, since corrected, no longer names.
    """

    rig: Rig
    sensor: Sensor
    subjects: Mapping[str, Subject]
    entries: Mapping[str, Entry]
    set_aside: Entry | None = None

    @classmethod
    def restored(
        cls, rig: Rig, sensor: Sensor, identity: str, copies: Mapping[str, Any], source: str
    ) -> "Chain":
        about, copied = subjects(sensor, identity), copies.get(str(sensor.channel), {})
        entries = {stage: Entry.from_json(copied[stage], source) for stage in about if stage in copied}
        set_aside = None
        if "sensor" in entries and not entries["sensor"].subject.matches(about["sensor"]):
            set_aside = entries.pop("sensor")
        if "sensor" in entries and about["sensor"].same_input(entries["sensor"].subject):
            # A sensor calibrated on this very input has the input's error in its own curve.
            del about["channel"]
            entries.pop("channel", None)
        return cls(rig, sensor, about, entries, set_aside)

    @property
    def virtual(self) -> bool:
        return any(subject.virtual for subject in self.subjects.values())

    def convert(
        self, raw: FloatArray, beside: FloatArray | float | None, moved: str = ""
    ) -> tuple[FloatArray, dict[str, FloatArray]]:
        """The values, and the readings given to each entry. The one `moved` errs by its uncertainty."""
        given: dict[str, FloatArray] = {}

        def corrected(stage: str, readings: FloatArray) -> FloatArray:
            if (entry := self.entries.get(stage)) is None:
                return readings
            given[stage] = readings * _base(entry.reading_unit)[1]
            values = entry.curve(given[stage])
            if stage == moved:  # the budget doubles it again, so few degrees of freedom still count
                values = values + entry.correct(given[stage]).systematic().expanded / 2
            return np.asarray(values / _base(entry.unit)[1])

        sensor, own, unit = self.sensor, self.entries.get("sensor"), value_unit(self.sensor)
        with np.errstate(all="ignore"):
            signal = signal_of(self.rig, sensor, corrected("channel", raw), beside)
            if own and _base(own.reading_unit)[0] != unit.name:  # its curve takes the place of the law
                values = corrected("sensor", signal + (0.0 if "channel" in self.subjects else sensor.leads))
            else:
                values = corrected("sensor", nominal_value(sensor, signal))
        return np.where(np.isfinite(values), values, np.nan), given

    def shifts(
        self, raw: FloatArray, beside: FloatArray | float | None, values: FloatArray
    ) -> dict[str, float]:
        """How far one standard uncertainty of each entry moves the sum of the values."""
        rows = np.flatnonzero(np.isfinite(values))
        if not len(rows):
            return {}
        few = rows[:: max(1, len(rows) // _ROWS_FOR_UNCERTAINTY)]
        beside = beside[few] if isinstance(beside, np.ndarray) else beside
        moves = {stage: self.convert(raw[few], beside, stage)[0] - values[few] for stage in self.entries}
        return {stage: len(rows) * float(np.abs(np.nan_to_num(move)).mean()) for stage, move in moves.items()}
