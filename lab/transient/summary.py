"""A transient's results as JSON values, as lines of text and as a table."""

import math
from dataclasses import dataclass
from gettext import gettext as _

import numpy as np

from lab.joints.materials import FIGURES, source_lines, unconfirmed_values
from lab.language import number
from lab.shown_names import shown
from solver.arrays import FloatArray
from solver.transient import Constant, Harmonic, History
from solver.transient.resolution import rounded_down
from solver.transient.signals import last_wave

SERIES = ("points", "min_surface_temperature", "heat_flow", "heat_in", "frozen")


@dataclass(frozen=True)
class Units:
    """`time` is the unit that suits the run's length, and holds so many `seconds`."""

    time: str
    seconds: float
    flow: str
    heat: str
    volume: str

    def when(self, time: float) -> str:
        return f"{number(time / self.seconds, '.4g')} {self.time}"


@dataclass(frozen=True, eq=False)
class Curve:
    """One series. `group` is its key in JSON, and `name` the point, environment or material."""

    group: str
    name: str
    label: str
    unit: str
    values: FloatArray

    def written(self, value: float) -> str:
        """To four digits of the largest value, so that round-off shows as zero."""
        digits = 3 - math.floor(math.log10(max(float(np.abs(self.values).max()), 1e-6)))
        return number(value, ".2f" if self.unit == "°C" else f".{max(digits, 0)}f")


def units_of(history: History) -> Units:
    choices = (
        (600, _("s"), 1),
        (3 * 3600, _("min"), 60),
        (10 * 86400, _("hr"), 3600),
        (math.inf, _("d"), 86400),
    )
    time, seconds = next(choice[1:] for choice in choices if history.problem.duration <= choice[0])
    amounts = ((_("W/m²"), _("kJ/m²"), _("m")), (_("W/m"), _("kJ/m"), _("m²")), (_("W"), _("kJ"), _("m³")))
    return Units(time, seconds, *amounts[len(history.mesh.axes) - 1])


def curves_of(history: History) -> list[Curve]:
    units, is_wall = units_of(history), len(history.mesh.axes) == 1
    kinds = (
        ("min_surface_temperature", _("Surface, {name}") if is_wall else _("Coldest surface, {name}"), "°C"),
        ("points", _("Point {name}"), "°C"),
        ("heat_flow", _("Flow from {name}"), units.flow),
        ("frozen", _("Frozen, {name}"), units.volume),
    )
    return [
        Curve(group, name, label.format(name=shown(name)), unit, values)
        for group, label, unit in kinds
        for name, values in getattr(history, group).items()
    ]


def waves_of(history: History) -> list[tuple[Curve, Harmonic]]:
    """The swing of each series in the last period, if the boundaries swing with one, for two or more."""
    varying = [signal for signal in history.problem.signals if not isinstance(signal, Constant)]
    periods = {signal.period if isinstance(signal, Harmonic) else math.inf for signal in varying}
    period = periods.pop() if len(periods) == 1 else math.inf
    if not 8 * history.times[1] <= period <= history.problem.duration / 2:
        return []
    return [(curve, last_wave(history.times, curve.values, period)) for curve in curves_of(history)]


def history_values(history: History) -> dict[str, object]:
    periodic: dict[str, dict[str, dict[str, float]]] = {}
    for curve, wave in waves_of(history):
        swing = {"mean": wave.mean, "amplitude": wave.amplitude, "peak": wave.peak}
        periodic.setdefault(curve.group, {})[curve.name] = swing
    groups = {group: getattr(history, group) for group in SERIES}
    return {
        "cells": history.cells,
        "backend": history.backend,
        "scheme": history.scheme,
        "duration": history.problem.duration,
        "step": history.step,
        "steps": history.steps,
        "stable_step": history.stable_step,
        "seconds": history.seconds,
        **{group: {name: float(v[-1]) for name, v in series.items()} for group, series in groups.items()},
        "stored": float(history.stored[-1]),
        "imbalance": history.imbalance,
        "periodic": periodic or None,
        "unconfirmed": unconfirmed_values(history.problem.joint, FIGURES),
        "series": {
            "time": history.times.tolist(),
            **{group: {name: v.tolist() for name, v in series.items()} for group, series in groups.items()},
        },
    }


def run_facts(history: History) -> tuple[tuple[str, str], ...]:
    units = units_of(history)
    scheme = _("implicit, of second order")
    if history.scheme == "explicit":
        scheme = _("explicit, stable up to a step of {step} s").format(
            step=number(rounded_down(history.stable_step), "g")
        )
    return (
        (_("Length of the run"), units.when(history.problem.duration)),
        (_("Time scheme"), scheme),
        (_("Time steps"), f"{history.steps} × {number(history.step, '.6g')} {_('s')}"),
        (_("Grid cells and back end"), f"{history.cells}, {history.backend}"),
        (_("Heat stored since the start"), f"{number(history.stored[-1] / 1000, '.6g')} {units.heat}"),
        (_("Share of the heat unaccounted for"), number(history.imbalance, ".1e")),
    )


def extremes_table(history: History) -> tuple[tuple[str, ...], ...]:
    """A header, and a row for each series."""
    rows = (
        (f"{curve.label}, {curve.unit}", *map(curve.written, _landmarks(curve.values)))
        for curve in curves_of(history)
    )
    return ((_("Series"), _("At the start"), _("Lowest"), _("Highest"), _("At the end")), *rows)


def waves_table(history: History) -> tuple[tuple[str, ...], ...]:
    """A header and a row for each series, or nothing if the run is not periodic."""
    units = units_of(history)
    rows = [
        (
            f"{curve.label}, {curve.unit}",
            curve.written(wave.mean),
            number(wave.amplitude, ".4g") if swings else "0",
            units.when(wave.peak) if swings else number(None),
        )
        for curve, wave in waves_of(history)
        for swings in [wave.amplitude > 1e-9]
    ]
    return ((_("Last period"), _("Mean value"), _("Amplitude"), _("Peak at")), *rows) if rows else ()


def history_lines(history: History) -> list[str]:
    lines = [f"{name}: {value}" for name, value in run_facts(history)]
    for table in filter(None, (extremes_table(history), waves_table(history))):
        first, *rest = (max(map(len, column)) for column in zip(*table, strict=True))
        lines.append("")
        lines += ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], rest)]) for row in table]
    sources = source_lines(history.problem.joint, FIGURES)
    return [*lines, "", *sources] if sources else lines


def _landmarks(values: FloatArray) -> list[float]:
    return [float(value) for value in (values[0], np.min(values), np.max(values), values[-1])]
