"""Solve a joint file, and say what came out: as values for scripts and as lines for people."""

from collections.abc import Sequence
from dataclasses import asdict
from gettext import gettext as _

from lab.joints.file import JointFile
from lab.joints.materials import source_lines, unconfirmed_values
from lab.language import number
from lab.shown_names import shown
from solver.errors import InputError
from solver.field import Field
from solver.indicators import Indicators, indicators
from solver.progress import Progress, silent
from solver.steady import solve_joint


def solve_file(
    joint_file: JointFile, *, cell: float | None = None, backend: str = "auto", progress: Progress = silent
) -> Field:
    try:
        return solve_joint(joint_file.joint, cell=cell, backend=backend, progress=progress)
    except InputError as error:
        raise InputError(f"{joint_file.path or joint_file.name}: {error}") from error


def field_values(field: Field) -> dict[str, object]:
    return {
        "cells": field.cells,
        "backend": field.backend,
        "iterations": field.iterations,
        "seconds": field.seconds,
        "heat_flow": dict(field.heat_flow),
        "points": dict(field.points),
        "min_surface_temperature": dict(field.min_surface_temperature),
        "coldest_point": dict(field.coldest_point),
        "converged": field.converged,
        "warnings": field.warnings,
        "unconfirmed": unconfirmed_values(field.joint),
        "imbalance": field.imbalance,
        "grid_error": {"heat_flow": field.flow_error, "temperature": field.temperature_error},
        **asdict(indicators(field)),
    }


def field_lines(field: Field, further: Sequence[str] = ()) -> list[str]:
    """`further` results go after the indicators, before the account of the grid."""
    joint = field.joint
    lines = [joint.title] if joint.title else []
    for name, flow in field.heat_flow.items():
        text = (
            _("{name}: {flow} {unit} out of the solid, surface not below {coldest} °C")
            if flow < 0
            else _("{name}: {flow} {unit} into the solid, surface not below {coldest} °C")
        )
        lines.append(
            text.format(
                name=shown(name),
                flow=number(abs(flow), ".5g"),
                unit=flow_unit(field),
                coldest=number(field.min_surface_temperature.get(name)),
            )
        )
    for name, temperature in field.points.items():
        lines.append(_("Point {name}: {value} °C").format(name=shown(name), value=number(temperature)))
    lines += [*_indicator_lines(indicators(field)), *further, *source_lines(joint)]
    if error := grid_error(field):
        lines.append(f"{_('Grid error')}: {error}")
    lines.append(_("Heat balance closes to {value} of the flow").format(value=number(field.imbalance, ".0e")))
    lines.append(
        _("Cells: {cells}, iterations: {iterations}, {seconds} s on {backend}").format(
            cells=field.cells,
            iterations=field.iterations,
            seconds=number(field.seconds),
            backend=field.backend,
        )
    )
    return lines


def flow_unit(field: Field) -> str:
    return _("W/m") if field.joint.dimensions == 2 else _("W")


def grid_error(field: Field) -> str:
    """Empty if only one grid was solved."""
    if field.temperature_error is None:
        return ""
    kelvins = number(field.temperature_error, ".3f")
    if field.flow_error is None:
        return _("{temperature} K; the flow has no finite value").format(temperature=kelvins)
    share = number(100 * field.flow_error, ".3f")
    return _("{flow} % of the flow, {temperature} K").format(flow=share, temperature=kelvins)


def field_warnings(field: Field, *, graded: bool = False) -> list[str]:
    """A `graded` grid was meant to settle, even if it was too large to refine once."""
    if field.converged or not (graded or grid_error(field)):
        return list(field.warnings)
    unsettled = _("The result had not settled on the finest grid tried: mind the stated grid error.")
    return [unsettled, *field.warnings]


def _indicator_lines(found: Indicators) -> list[str]:
    lines = []
    if found.dew_point is not None:
        verdict = (
            _("Coldest inner surface {coldest} °C, dew point {dew} °C: condensation")
            if found.condensation
            else _("Coldest inner surface {coldest} °C, dew point {dew} °C: no condensation")
        )
        lines.append(verdict.format(coldest=number(found.coldest_inner_surface), dew=number(found.dew_point)))
    rows = (
        (_("Temperature factor: {value}"), found.temperature_factor),
        (_("Reduced resistance: {value} m²·K/W"), found.reduced_resistance),
        (_("Thermal uniformity r: {value}"), found.uniformity),
        (_("Linear transmittance ψ: {value} W/(m·K)"), found.psi),
        (_("Shape factor: {value}"), found.shape_factor),
    )
    return lines + [text.format(value=number(value, ".3f")) for text, value in rows if value is not None]
