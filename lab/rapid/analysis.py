"""From the user's files to the rapid method's result, and to a map of R where there are frames."""

from collections.abc import Mapping
from dataclasses import dataclass
from gettext import gettext as _
from typing import Any

import numpy as np

from lab.language import number
from lab.norms.element_file import load_element
from lab.rapid.frames import frame_paths, read_frames
from lab.rapid.request import RapidRequest, check_request
from lab.rapid.series import choose_columns, cooling_of, read_series
from lab.working.text import calculation_summary
from solver.arrays import FloatArray
from solver.errors import InputError
from solver.progress import Progress, silent
from solver.rapid import Doubts, RapidResult, Slab, fit_resistance, rapid_resistance
from solver.rapid.method import WIDEST


@dataclass(frozen=True, eq=False)
class ResistanceMap:
    """By row and column of the frames. A pixel is `fixed` if its temperatures pin R within a factor of 3."""

    resistance: FloatArray
    low: FloatArray
    high: FloatArray

    @property
    def fixed(self) -> FloatArray:
        """R, and NaN where the data do not fix it."""
        return np.where(self.high <= WIDEST * self.low, self.resistance, np.nan)

    def values(self) -> dict[str, float | None]:
        fixed = self.fixed[np.isfinite(self.fixed)]
        spread = [float(value) for value in np.percentile(fixed, [5, 50, 95])] if len(fixed) else [None] * 3
        return {
            "rows": self.resistance.shape[0],
            "columns": self.resistance.shape[1],
            "fixed_share": len(fixed) / self.resistance.size,
            **dict(zip(("percentile_5", "median", "percentile_95"), spread, strict=True)),
        }

    def text(self) -> str:
        values = self.values()
        return _(
            "The data fix R at {share} % of the pixels. There its median is {median} m²·K/W, and nine pixels "
            "in ten lie between {low} and {high}."
        ).format(
            share=number(100 * (values["fixed_share"] or 0), ".0f"),
            median=number(values["median"]),
            low=number(values["percentile_5"]),
            high=number(values["percentile_95"]),
        )


@dataclass(frozen=True, eq=False)
class RapidAnalysis:
    """With frames, `result` is that of each frame's median temperature."""

    request: RapidRequest
    columns: Mapping[str, str]
    result: RapidResult
    map: ResistanceMap | None
    virtual: bool
    notes: tuple[str, ...]

    def values(self) -> dict[str, Any]:
        summary = calculation_summary(self.result.calculation)
        return {
            "resistance": self.result.resistance,
            "interval": self.result.interval,
            "determined": self.result.determined,
            "rows": summary["tables"]["rows"],
            "map": self.map and self.map.values(),
            "columns": dict(self.columns),
            "virtual": self.virtual,
            **{key: summary[key] for key in ("values", "working", "unconfirmed")},
            "warnings": [*self.notes, *summary["warnings"]],
        }


def analyse_rapid(request: RapidRequest, *, progress: Progress = silent) -> RapidAnalysis:
    check_request(request)
    layers = _layers(request)
    log = read_series(request, progress)
    columns = choose_columns(log, request)
    frames = None
    if columns.surface:
        surface = columns.surface.values
    else:
        frames = _frames(request, len(log.seconds), progress)
        surface = np.nanmedian(frames, axis=(1, 2))
    cooling = cooling_of(log, columns, surface, request)
    doubts = Doubts(request.tolerance, request.h_error / 100, request.capacity_error / 100)
    result, found = rapid_resistance(cooling, layers, doubts), None
    if frames is not None:
        pixels = frames.reshape(len(frames), -1)
        first = pixels[0] if request.initial is None else np.full(pixels.shape[1], request.initial)
        fit = fit_resistance(
            result.pace, first, pixels[result.used].T, result.ambient, request.tolerance, progress
        )
        found = ResistanceMap(
            *(part.reshape(frames.shape[1:]) for part in (fit.resistance, fit.low, fit.high))
        )
    return RapidAnalysis(request, columns.names(), result, found, log.virtual, log.notes)


def _frames(request: RapidRequest, rows: int, progress: Progress) -> FloatArray:
    paths = frame_paths(request.frames, request.series) if request.frames else []
    if len(paths) != rows:
        text = _(
            "{folder} holds {frames} frames, and the series has {rows} rows. Each frame needs its own row."
        )
        raise InputError(text.format(folder=request.frames, frames=len(paths), rows=rows))
    return read_frames(paths, progress)


def _layers(request: RapidRequest) -> list[Slab]:
    if request.element is None:
        if request.thickness is None or request.heat_capacity is None or request.density is None:
            raise InputError(
                _("Describe the wall: give --element, or all of --thickness, --heat-capacity and --density.")
            )
        return [Slab(request.thickness, request.heat_capacity, request.density)]
    if request.thickness or request.heat_capacity or request.density:
        raise InputError(
            _("Give either --element or the wall's thickness, specific heat and density, not both.")
        )
    slabs = []
    for layer in load_element(request.element).element.layers:
        if layer.is_film:
            continue
        specific = layer.moist_heat_capacity
        if layer.gap:
            text = _("{element}: the rapid method needs solid layers, and “{layer}” is not one.")
            raise InputError(text.format(element=request.element, layer=layer.name))
        if not (layer.conductivity and layer.density and specific):
            figures = {
                "conductivity": layer.conductivity,
                "density": layer.density,
                "heat_capacity": specific,
            }
            keys = ", ".join(key for key, value in figures.items() if not value)
            text = _("{element}: for the rapid method, “{layer}” lacks: {keys}.")
            raise InputError(text.format(element=request.element, layer=layer.name, keys=keys))
        slabs.append(Slab(layer.thickness, specific, layer.density, layer.conductivity))
    if not slabs:
        raise InputError(_("{element} has no solid layers.").format(element=request.element))
    return slabs
