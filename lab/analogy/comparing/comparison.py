"""Measured temperatures beside the twin's and the thermal field's."""

from dataclasses import dataclass
from functools import cached_property
from gettext import gettext as _
from typing import TYPE_CHECKING

import numpy as np
import shapely

from lab.analogy.comparing.doubts import (
    LineFit,
    coldest_doubts,
    deviation_doubts,
    flow_doubts,
    left_out,
    line_fit,
    scale_doubts,
)
from lab.analogy.comparing.isotherms import IsothermPair, contours, pair, round_levels
from lab.analogy.comparing.measured_map import MeasuredMap, measured_map
from lab.analogy.comparing.placement import PROBE_TOLERANCE, Placement, place, temperatures
from lab.analogy.deviation import largest, rms
from lab.analogy.paper.design import PaperModel
from lab.analogy.paper.twin import Twin
from lab.analogy.readings.probed import Readings
from lab.analogy.scales import Scales, sole_conductivity, temperature_span
from lab.analogy.warm_side import coldest_inner_surface, warm_flow, warm_side
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.field import Field
from solver.meshing.outline import contact, solid

if TYPE_CHECKING:
    from lab.analogy.diagnosis import Diagnosis

__all__ = ["Comparison", "Isoline", "IsothermPair", "LineFit", "compare", "measured_at"]


@dataclass(frozen=True, eq=False)
class Isoline:
    """Mean and standard deviation of the computed temperature along a traced line (joint metres)."""

    temperature: float
    scatter_kelvin: float
    points: FloatArray
    measured_temperature: float | None = None


@dataclass(frozen=True, eq=False)
class Comparison:
    """`measured`, `computed` and `twin_values` are °C, one a reading; NaN is a reading left out.

    A traced line of unknown voltage is given the mean computed temperature along it.
    """

    field: Field
    readings: Readings
    scales: Scales
    model: PaperModel | None
    twin: Twin | None
    current: float | None
    positions: FloatArray
    measured: FloatArray
    computed: FloatArray
    twin_values: FloatArray | None
    rms_kelvin: float
    max_kelvin: float
    method_rms: float | None
    bench_rms: float | None
    measured_flow: float | None
    computed_flow: float
    coldest_measured: float | None
    coldest_twin: float | None
    coldest_computed: float
    isotherms: tuple[IsothermPair, ...]
    isolines: tuple[Isoline, ...]
    warnings: tuple[str, ...]
    fit: LineFit | None = None
    meter_uncertainty: float | None = None
    """The standard uncertainty of a reading in volts, where a calibration gives it."""

    @property
    def points(self) -> int:
        """How many readings were compared."""
        return int(np.isfinite(self.measured - self.computed).sum())

    @property
    def only_traced(self) -> bool:
        """Whether the readings are traced lines of unknown voltage, which take their level from the field."""
        return bool(self.isolines) and not np.isfinite(self.readings.volts).any()

    @property
    def distance_mm(self) -> float | None:
        gaps = [isotherm.distance_mm for isotherm in self.isotherms if isotherm.distance_mm is not None]
        return float(np.mean(gaps)) if gaps else None

    @property
    def electrode_volts(self) -> dict[str, float]:
        """What the temperature scale asks of the electrode of each environment."""
        joint = self.field.joint
        touching = (name for name in joint.environments if name in self.field.min_surface_temperature)
        return {name: self.scales.volts(joint.environments[name].temperature) for name in touching}

    @property
    def terminals(self) -> tuple[float, float]:
        """The voltages of the warmest and the coldest environment's electrodes."""
        joint = self.field.joint
        return self.scales.volts(joint.environments[joint.warmest].temperature), self.scales.cold_volts

    @property
    def conductivity(self) -> float | None:
        """What one sheet stands for. With no model, only a joint of one material tells."""
        return self.model.conductivity if self.model else sole_conductivity(self.field.joint)

    @property
    def sheet_resistance(self) -> float | None:
        conductivity, scale = self.conductivity, self.scales.resistance
        return 1 / (conductivity * scale) if conductivity and scale else None

    @cached_property
    def measured_map(self) -> MeasuredMap:
        return measured_map(solid(self.field.joint), self.positions, self.measured)

    @cached_property
    def diagnosis(self) -> "Diagnosis":
        """Up to a second's work, done when it is first asked for. Its words are in the language of then."""
        from lab.analogy.diagnosis import diagnose  # it builds on this module

        return diagnose(self)

    def summary(self) -> dict[str, object]:
        from lab.analogy.diagnosis import diagnosis_summary

        return {**self.deviations(), **diagnosis_summary(self)}

    def deviations(self) -> dict[str, object]:
        """The summary without the diagnosis, which is that of a sheet."""
        values: dict[str, object] = {
            "points": self.points,
            "left_out": len(self.readings) - self.points,
            "scales": self.scales.summary(),
            "making": self.model.choices.summary() if self.model else None,
            "electrode_volts": self.electrode_volts,
            "rms_kelvin": self.rms_kelvin,
            "max_kelvin": self.max_kelvin,
            "method_rms_kelvin": self.method_rms,
            "bench_rms_kelvin": self.bench_rms,
            "isotherm_distance_mm": self.distance_mm,
            "isotherms": [
                {"temperature": i.temperature, "distance_mm": i.distance_mm} for i in self.isotherms
            ],
            "heat_flow": {"measured": self.measured_flow, "computed": self.computed_flow},
            "coldest_inner_surface": {
                "measured": self.coldest_measured,
                "twin": self.coldest_twin,
                "computed": self.coldest_computed,
            },
            "fit": vars(self.fit).copy() if self.fit else None,
            "backend": self.field.backend,
            "virtual": self.readings.virtual,
            "warnings": list(self.warnings),
        }
        if self.isolines:
            values["isolines"] = [
                {
                    "temperature": line.temperature,
                    "scatter_kelvin": line.scatter_kelvin,
                    "measured_temperature": line.measured_temperature,
                    "points": len(line.points),
                }
                for line in self.isolines
            ]
        return values


def measured_at(comparison: Comparison, points: FloatArray) -> FloatArray:
    """The measured °C at points in joint metres; NaN where the readings do not reach."""
    return comparison.measured_map.at(np.asarray(points, np.float64).reshape(-1, 2))


def compare(
    field: Field,
    readings: Readings,
    scales: Scales,
    *,
    model: PaperModel | None = None,
    twin: Twin | None = None,
    current: float | None = None,
    meter_uncertainty: float | None = None,
) -> Comparison:
    joint = field.joint
    placed = place(joint, readings, scales.length, model)
    computed = placed.held.copy()
    computed[placed.on_body] = temperatures(field, placed.positions[placed.on_body])
    stated = np.where(np.isfinite(computed), scales.celsius(readings.volts), np.nan)
    measured, isolines = _along_lines(readings, placed.positions, stated, computed)
    deviation = _rms_if_any(measured - computed)
    if deviation is None:
        message = _("{source}: no reading lies on the body of the model, so there is nothing to compare.")
        raise InputError(message.format(source=readings.source or _("Readings")))
    twin_values = None
    if twin is not None:
        twin_values = np.where(placed.on_body, twin.celsius(placed.positions / scales.length), placed.held)
    fit = line_fit(stated, computed)
    span = temperature_span(joint)
    measured_flow, computed_flow = None if current is None else scales.heat_flow(current), warm_flow(field)
    coldest = coldest_inner_surface(field)
    where_read = coldest_reading(
        field, placed, np.where(np.isfinite(stated), computed, np.nan), scales.length
    )
    return Comparison(
        field=field,
        readings=readings,
        scales=scales,
        model=model,
        twin=twin,
        current=current,
        positions=placed.positions,
        measured=measured,
        computed=computed,
        twin_values=twin_values,
        rms_kelvin=deviation,
        max_kelvin=largest(measured - computed),
        method_rms=None
        if twin_values is None
        else _rms_if_any((twin_values - computed)[np.isfinite(measured)]),
        bench_rms=None if twin_values is None else _rms_if_any(stated - twin_values),
        measured_flow=measured_flow,
        computed_flow=computed_flow,
        coldest_measured=coldest_reading(field, placed, stated, scales.length),
        coldest_twin=None if twin is None else twin.coldest_inner_surface,
        coldest_computed=coldest,
        isotherms=_isotherms(field, placed.positions, measured, isolines, scales.length),
        isolines=isolines,
        warnings=(
            *field.warnings,
            *readings.notes,
            *left_out(readings, placed),
            *scale_doubts(deviation / span, placed.positions[np.isfinite(measured)], solid(joint).bounds),
            *deviation_doubts(deviation / span, deviation, fit),
            *flow_doubts(measured_flow, computed_flow),
            *coldest_doubts(where_read, coldest, span),
        ),
        fit=fit,
        meter_uncertainty=meter_uncertainty,
    )


def _rms_if_any(differences: FloatArray) -> float | None:
    return rms(differences) if np.isfinite(differences).any() else None


def _along_lines(
    readings: Readings, positions: FloatArray, stated: FloatArray, computed: FloatArray
) -> tuple[FloatArray, tuple[Isoline, ...]]:
    measured, isolines = stated.copy(), []
    for whole in readings.lines:
        line = whole[np.isfinite(computed[whole])]
        if not len(line):
            continue
        mean, known = float(computed[line].mean()), bool(np.isfinite(stated[line]).any())
        if not known:
            measured[line] = mean
        own = float(np.nanmean(stated[line])) if known else None
        isolines.append(Isoline(mean, float(computed[line].std()), positions[line], own))
    return measured, tuple(isolines)


def _isotherms(
    field: Field, positions: FloatArray, measured: FloatArray, isolines: tuple[Isoline, ...], scale: float
) -> tuple[IsothermPair, ...]:
    body = solid(field.joint)
    computed = contours(body, field.at)
    if isolines:
        levels = [
            i.temperature if i.measured_temperature is None else i.measured_temperature for i in isolines
        ]
        return tuple(pair(t, [i.points], computed(t), scale) for t, i in zip(levels, isolines, strict=True))
    traced = contours(body, measured_map(body, positions, measured).at)
    levels = round_levels(float(np.nanmin(field.temperature)), float(np.nanmax(field.temperature)))
    return tuple(pair(level, traced(level), computed(level), scale) for level in levels)


def coldest_reading(field: Field, placed: Placement, stated: FloatArray, scale: float) -> float | None:
    """The least of `stated` among the readings on the inner surface."""
    surface = shapely.union_all([contact(field.joint, name) for name in warm_side(field)])
    distance = shapely.distance(surface, shapely.points(placed.positions))
    on_surface = (distance <= PROBE_TOLERANCE * scale / 2) & np.isfinite(stated)
    return float(stated[on_surface].min()) if on_surface.any() else None
