"""The report of a transient: report.html, series.csv, and field.csv with the last frame."""

import math
from collections.abc import Iterator, Sequence
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.document import Block, Document, Facts, Figure, Notice, Paragraph, Section, Table
from lab.document.writing import write_document
from lab.field.csv_export import nodes_to_export
from lab.files.outputs import spare_readings, write_csv
from lab.joints.materials import FIGURES, source_lines
from lab.language import current_language, number
from lab.shown_names import shown
from lab.transient import plots
from lab.transient.summary import Curve, curves_of, extremes_table, run_facts, units_of, waves_table
from solver.transient import Constant, Harmonic, History, Signal

SERIES_CSV = "series.csv"


def write_transient_report(
    history: History, title: str, folder: Path, formats: Sequence[str] = ("html",)
) -> Path:
    curves, units = curves_of(history), units_of(history)
    header = ["time_s", *(f"{curve.label}, {curve.unit}" for curve in curves)]
    header.append(f"{_('Heat stored since the start')}, {units.heat}")
    table = np.column_stack([history.times, *(curve.values for curve in curves), history.stored / 1000])
    spare_readings(folder / SERIES_CSV)
    write_csv(folder / SERIES_CSV, header, table.tolist())
    nodes = nodes_to_export(history.field(-1))
    nodes.write(folder)
    files = _("The file {name} holds every series. The exported field is the one at the end of the run.")
    method = (
        Facts(run_facts(history)),
        Paragraph(_("One grid and one step were used. To see their error, halve both and compare.")),
        Paragraph(f"{files.format(name=SERIES_CSV)} {nodes.description()}"),
    )
    sources = map(Paragraph, source_lines(history.problem.joint, FIGURES))
    sections = (
        Section(_("Course in time"), tuple(_course(history))),
        Section(_("The field in time"), tuple(_fields(history))),
        Section(_("Materials and boundaries"), (_materials(history), *sources, _boundaries(history))),
        Section(_("The calculation"), method),
    )
    document = Document(title, _("Transient heat conduction"), current_language(), sections)
    return write_document(document, folder, formats)


def _course(history: History) -> Iterator[Block]:
    problem, curves, units = history.problem, curves_of(history), units_of(history)
    yield from map(Notice, history.warnings)
    header, *rows = extremes_table(history)
    yield Table(_("The run in numbers. Flows are positive into the solid."), header, tuple(rows))
    if waves := waves_table(history):
        caption = _("The cosine that fits the last period. Peaks are timed from the start of a period.")
        yield Table(caption, waves[0], waves[1:])
    airs = [
        Curve(
            "air",
            name,
            _("Air, {name}").format(name=shown(name)),
            "°C",
            np.vectorize(problem.air(name))(history.times),
        )
        for name in history.mesh.surfaces
        if 0 < problem.joint.environments[name].resistance < math.inf
    ]
    for unit, caption, label in (
        ("°C", _("Temperatures against time."), _("Temperature, °C")),
        (units.flow, _("Heat flows against time."), _("Flow into the solid, {unit}")),
        (units.volume, _("The frozen part of each material that melts."), _("Frozen part, {unit}")),
    ):
        if alike := [curve for curve in curves if curve.unit == unit]:
            behind = airs if unit == "°C" else []
            yield Figure(caption, plots.draw_series(history, alike, label.format(unit=unit), behind))


def _fields(history: History) -> Iterator[Block]:
    if len(history.mesh.axes) == 1:
        yield Figure(
            _("Profiles through the wall. Thin lines part the layers."), plots.draw_profiles(history)
        )
        yield Figure(_("Temperature by depth and time."), plots.draw_depth_and_time(history))
    elif len(history.mesh.axes) == 2:
        yield Figure(_("The field at several instants."), plots.draw_frames(history))
    else:
        caption = _("The slice z = {height} m at several instants.")
        yield Figure(
            caption.format(height=number(plots.slice_height(history), ".4g")), plots.draw_frames(history)
        )


def _materials(history: History) -> Table:
    problem, rows = history.problem, []
    for name, material in problem.materials.items():
        curve = [
            f"{number(value, 'g')} ({number(t, 'g')} °C)" for t, value in problem.conductivities.get(name, ())
        ]
        melting = number(None)
        if law := problem.melting.get(name):
            limits = dict.fromkeys((law.temperature - law.width, law.temperature))
            melting = _("{range} °C, {heat} kJ/kg").format(
                range="…".join(number(limit, "g") for limit in limits),
                heat=number(law.latent_heat / 1000, "g"),
            )
            for symbol, value in (("λ", law.liquid_conductivity), ("c", law.liquid_heat_capacity)):
                if value:
                    melting += "; " + _("liquid {symbol} = {value}").format(
                        symbol=symbol, value=number(value, "g")
                    )
        conductivity = "; ".join(curve) or number(material.conductivity, "g")
        rows.append(
            (
                shown(name),
                conductivity,
                number(material.density, "g"),
                number(material.heat_capacity, "g"),
                melting,
            )
        )
    header = (_("Material"), _("λ, W/(m·K)"), _("ρ, kg/m³"), _("c, J/(kg·K)"), _("Melting"))
    return Table(_("The materials' properties."), header, tuple(rows), (0, 4))


def _boundaries(history: History) -> Table:
    problem, rows = history.problem, []
    for name, air in problem.joint.environments.items():
        temperature = (
            _described(problem.air(name), history) if math.isfinite(air.resistance) else number(None)
        )
        film = number(1 / air.resistance, ".4g") if air.resistance else _("no film")
        heat = number(history.heat_in[name][-1] / 1000, ".6g")
        rows.append((shown(name), temperature, film, _described(problem.flux(name), history), heat))
    given = _("Heat given, {unit}").format(unit=units_of(history).heat)
    header = (_("Environment"), "t, °C", _("h, W/(m²·K)"), _("Added flux, W/m²"), given)
    caption = _("The boundaries. The run starts from their steady field.")
    if problem.initial is not None:
        caption = _("The boundaries. The solid starts at {value} °C.").format(
            value=number(problem.initial, "g")
        )
    return Table(caption, header, tuple(rows))


def _described(signal: Signal, history: History) -> str:
    if isinstance(signal, Constant):
        return number(signal.value, "g")
    if isinstance(signal, Harmonic):
        when = units_of(history).when
        swing = f"{number(signal.mean, 'g')} ± {number(signal.amplitude, 'g')}"
        return _("{swing}, period {period}, peak at {peak}").format(
            swing=swing, period=when(signal.period), peak=when(signal.peak)
        )
    return _("a table, from {low} to {high}").format(
        low=number(min(signal.values), "g"), high=number(max(signal.values), "g")
    )
