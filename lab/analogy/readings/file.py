"""Read a file of readings, whatever its layout, into metres on the model and volts."""

from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

import numpy as np
from shapely.geometry.base import BaseGeometry

from lab.analogy.readings.list_layout import (
    headed_columns,
    named_columns,
    number_rows,
    read_list,
    usual_columns,
)
from lab.analogy.readings.matrix_layout import edges, matrix_rows, read_matrix
from lab.analogy.readings.probed import Readings
from lab.analogy.readings.raw import RawReadings, no_readings
from lab.files.units import LENGTHS
from lab.language import number
from lab.table_file import Table, read_table
from solver.arrays import FloatArray
from solver.joint import Box


@dataclass(frozen=True)
class Layout:
    """What the user says of a file. `pitch` and `origin` are in `unit`.

    `origin` is the bottom left cell of a matrix without coordinates, the pole of polar readings, or the zero
    of other coordinates.
    """

    unit: str | None = None
    isolines: bool = False
    columns: tuple[str, ...] = ()
    pitch: float | None = None
    origin: tuple[float, float] | None = None


def read_readings(path: Path, layout: Layout | None = None) -> Readings:
    return readings_from_table(read_table(path), layout or Layout())


def extent_of(body: BaseGeometry, length_scale: float = 1.0) -> Box:
    left, bottom, right, top = (value / length_scale for value in body.bounds)
    return Box((left, bottom), (right, top))


def readings_from_table(table: Table, layout: Layout, extent: Box | None = None) -> Readings:
    """`extent`, the box round the model in metres, settles a unit or a pitch that nobody has stated."""
    raw = _raw(table, layout)
    notes = [*table.notes, *raw.notes]
    asked = LENGTHS[layout.unit] if layout.unit else None
    if raw.frame == "cells":
        positions = _cell_positions(table, raw, layout, extent, notes)
    else:
        origin = np.array(layout.origin or (0.0, 0.0))
        unit = asked or raw.units[0]
        if unit is None:
            name = _fitting_unit(raw.coordinates + origin, extent)
            names = {"mm": _("millimetres"), "cm": _("centimetres"), "m": _("metres")}
            notes.append(
                _("Coordinates are taken in {unit}. To change that, use --unit.").format(unit=names[name])
            )
            unit = LENGTHS[name]
        units = [stated or unit for stated in raw.units]
        if asked and units != [asked, asked]:
            notes.append(_("The file states its own unit of length, which is used in place of --unit."))
        if raw.frame == "polar" and layout.origin is None:
            notes.append(_("The pole is taken at the joint's origin. To move it, use --origin."))
        positions = raw.coordinates * units + origin * unit
    gap = _("no reading")
    flags = tuple(gap if np.isnan(volts) and not raw.lines else "" for volts in raw.volts)
    virtual = is_marked_virtual(table)
    return Readings(positions, raw.volts, flags, raw.lines, virtual, table.source, raw.places, tuple(notes))


def is_marked_virtual(table: Table) -> bool:
    """Simulated readings stay labelled when they are exported and read again."""
    text = " ".join(row.text for row in table.rows[:20]).casefold()
    return "virtual rig" in text or "виртуальн" in text


def _raw(table: Table, layout: Layout) -> RawReadings:
    body = number_rows(table)
    if not body:
        raise no_readings(table)
    columns = named_columns(table, body, layout.columns) if layout.columns else headed_columns(table, body)
    if columns is None:
        rows = [] if layout.isolines else matrix_rows(table)
        if rows and (layout.pitch is not None or edges(table, rows)):
            return read_matrix(table, rows, layout.pitch is not None)
        columns = usual_columns(table, body, layout.isolines)
        if columns is None and rows:
            return read_matrix(table, rows, pitch_given=False)
        if columns is None:
            raise table.error(
                body[0], _("there are too many columns for traced lines. Head them x, y and U.")
            )
    elif layout.pitch is not None:
        raise table.error(None, _("the file has columns of coordinates, so leave out --pitch."))
    return read_list(table, columns, layout.isolines)


def _fitting_unit(coordinates: FloatArray, extent: Box | None) -> str:
    """The largest unit that keeps the readings on the model, a few slips aside."""
    if extent is not None:
        low, high = np.array(extent.low), np.array(extent.high)
        margin = 0.4 * (high - low).max()  # for strips and electrodes; the next unit is ten times off
        for name in ("m", "cm"):
            points = coordinates * LENGTHS[name]
            if ((points >= low - margin) & (points <= high + margin)).all(axis=1).mean() >= 0.9:
                return name
    return "mm"


def _cell_positions(
    table: Table, raw: RawReadings, layout: Layout, extent: Box | None, notes: list[str]
) -> FloatArray:
    unit = LENGTHS[layout.unit] if layout.unit else raw.units[0] or LENGTHS["mm"]
    corner = np.array(extent.low if extent else (0.0, 0.0))
    if layout.pitch is not None:
        pitch = layout.pitch * unit
    else:
        steps = raw.coordinates.max(axis=0)
        spans = (extent.high - corner) / steps if extent and steps.all() else None
        if spans is None or layout.origin or not np.isclose(spans[0], spans[1], rtol=0.01):
            cause = _(
                "this looks like a matrix without coordinates. Give its step with --pitch and its bottom "
                "left cell with --origin. If it is a list, head its columns x, y and U."
            )
            raise table.error(None, cause)
        pitch = float(spans.min())
    if layout.origin:
        corner = np.array(layout.origin) * unit
    note = _(
        "The matrix is read with its first row on top, a step of {pitch} mm and its bottom left cell at "
        "({x}; {y}) mm. To change that, use --pitch and --origin."
    )
    x, y = (number(1000 * value, ".4g") for value in corner)
    notes.append(note.format(pitch=number(1000 * pitch, ".4g"), x=x, y=y))
    return np.asarray(corner + pitch * raw.coordinates, dtype=np.float64)
