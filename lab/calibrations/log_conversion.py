"""Whole columns of a logger's file through a sensor's law, each row with its own cold junction."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from gettext import gettext as _
from pathlib import Path

import numpy as np

from calibration import CalibrationError, Thermocouple, find_thermometer
from lab.calibrations.conversion import Setup, value_for
from lab.calibrations.log_columns import named_column
from lab.calibrations.wording import virtual_stamp, with_unit
from lab.files.outputs import write_csv
from lab.files.units import CELSIUS, FLUX, RESISTANCES, VOLTAGES
from lab.insitu.dates import DateOrder
from lab.insitu.log import Channel, Log
from lab.insitu.log_file import Reading, read_log
from lab.language import number
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.progress import Progress, silent

_SCALES = {
    "emf": {word: 1e3 * volts for word, volts in VOLTAGES.items()},
    "ohms": RESISTANCES,
}


@dataclass(frozen=True)
class Wiring:
    """`divider` is the supply's volts and the series resistor's ohms; the column is across the sensor."""

    log: Path
    columns: tuple[str, ...] = ()
    unit: str = ""
    junction_column: str = ""
    junction_sensor: str = ""
    divider: tuple[float, float] | None = None
    dates: DateOrder | None = None


@dataclass(frozen=True, eq=False)
class Converted:
    """The cold junction, where a column gave it, is the first channel of `log`."""

    log: Log
    warnings: tuple[str, ...]

    def write(self, folder: Path) -> Path:
        log = self.log
        label = " (virtual)" if log.virtual else ""
        header = ["time" if log.start else "time (s)", *(f"{c.name}{label} ({c.unit})" for c in log.channels)]
        times = [str(log.clock(at)) if log.start else at for at in log.seconds.tolist()]
        path = folder / f"{Path(log.source).stem}-converted.csv"
        return write_csv(path, header, zip(times, *(c.values.tolist() for c in log.channels), strict=True))

    @property
    def values(self) -> dict[str, object]:
        return {
            "rows": len(self.log.seconds),
            "virtual": self.log.virtual,
            "columns": {each.name: each.values.tolist() for each in self.log.channels},
            "warnings": self.warnings,
        }

    def lines(self, path: Path) -> list[str]:
        lines = [*filter(None, [virtual_stamp(self.log.virtual)])]
        for each in self.log.channels:
            known = each.values[np.isfinite(each.values)]
            low, high = (number(float(end), ".3f") for end in (known.min(), known.max()))
            lines.append(f"{each.name}: {low} … {with_unit(high, each.unit)}")
        return [*lines, _("The converted log: {path}").format(path=path)]


def convert_log(setup: Setup, wiring: Wiring, progress: Progress = silent) -> Converted:
    """With no columns named, all of the sensor's unit are taken. A reading out of range becomes a gap."""
    law, (signal, quantity) = setup.law(), setup.quantities
    _check(setup, wiring)
    log = read_log(wiring.log, Reading(dates=wiring.dates), progress=progress)
    warnings, results = list(log.notes), []
    junction = np.full(len(log.seconds), setup.cold_junction or 0.0)
    source = named_column(log, wiring.junction_column) if wiring.junction_column else None
    if source is not None:
        junction = _junction(source, wiring, warnings)
        results.append(Channel(source.name, CELSIUS, junction))
    elif isinstance(law, Thermocouple) and setup.cold_junction is None:
        warnings.append(_("No cold junction is given, so it is taken to be at 0 °C."))
    usual = [
        c for c in log.channels if (c.unit or wiring.unit).lower() in _SCALES[signal] and c is not source
    ]
    chosen = [named_column(log, name) for name in wiring.columns] or [c for c in usual if c.sound]
    if not chosen:
        raise InputError(
            _("{source} has no column in this sensor's unit. Give --column and --unit.").format(
                source=log.source
            )
        )

    def value(reading: float, cold: float) -> float:
        if isinstance(law, Thermocouple):
            return law.temperature(reading, cold)
        return value_for(law, setup, reading)

    for done, channel in enumerate(chosen):
        progress(_("Converting the columns"), done, len(chosen))
        values = _applied(value, channel.name, warnings, _signal(channel, signal, wiring.unit), junction)
        results.append(Channel(channel.name, FLUX if quantity == "flux" else CELSIUS, values))
    return Converted(replace(log, channels=tuple(results)), tuple(warnings))


def _check(setup: Setup, wiring: Wiring) -> None:
    if wiring.junction_column and ("cold_junction" not in setup.settings or setup.cold_junction is not None):
        raise InputError(_("A cold-junction column is for a thermocouple, in place of --cold-junction."))
    if (wiring.junction_sensor and not wiring.junction_column) or (
        wiring.divider and not wiring.junction_sensor
    ):
        raise InputError(_("--divider needs --junction-sensor, and that needs --junction-column."))
    if wiring.divider and min(wiring.divider) <= 0:
        raise InputError(_("The divider's supply and resistor must be above zero."))


def _signal(channel: Channel, signal: str, unit: str) -> FloatArray:
    scale = _SCALES[signal].get((channel.unit or unit).lower())
    if scale is None:
        cause = _("Column “{name}” is in “{unit}”, which does not suit its sensor. See --unit and --divider.")
        raise InputError(cause.format(name=channel.name, unit=channel.unit or unit or "?"))
    return channel.values * scale


def _junction(channel: Channel, wiring: Wiring, warnings: list[str]) -> FloatArray:
    if not wiring.junction_sensor:
        if channel.unit not in (CELSIUS, ""):
            cause = _(
                "The cold junction's column “{name}” is not in °C. Name its sensor with --junction-sensor."
            )
            raise InputError(cause.format(name=channel.name))
        return _applied(float, channel.name, warnings, channel.values)
    sensor = find_thermometer(wiring.junction_sensor)
    if isinstance(sensor, Thermocouple):
        raise InputError(_("The cold junction's sensor must be a resistance thermometer or a thermistor."))
    if wiring.divider is None:
        return _applied(sensor.temperature, channel.name, warnings, _signal(channel, "ohms", "ohm"))
    (supply, series), volts = wiring.divider, _signal(channel, "emf", wiring.unit) / 1000
    ohms = series * volts / np.where(volts < supply, supply - volts, math.nan)
    return _applied(sensor.temperature, channel.name, warnings, ohms)


def _applied(law: Callable[..., float], name: str, warnings: list[str], *columns: FloatArray) -> FloatArray:
    faults = []

    @cache
    def one(*row: float) -> float:
        try:
            return law(*row)
        except CalibrationError as error:
            faults.append(str(error))
            return math.nan

    table = np.column_stack(columns)
    present, values = np.isfinite(table).all(axis=1), np.full(len(table), math.nan)
    values[present] = [one(*row) for row in table[present].tolist()]
    if gaps := int(np.isnan(values).sum()):
        text = _("{name}: no value in {gaps} of {rows} rows.").format(name=name, gaps=gaps, rows=len(values))
        if gaps == len(values):
            raise InputError(" ".join([text, *faults[:1]]))
        warnings.append(" ".join([text, *faults[:1]]))
    return values
