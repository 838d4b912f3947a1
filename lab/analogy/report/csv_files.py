"""The readings and the fields as CSV files, which go beside every form of the report."""

from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.analogy.comparing.comparison import Comparison, measured_at
from lab.analogy.readings.circuit_columns import circuit_columns
from lab.field.csv_export import FIELD_CSV, Nodes, nodes_to_export
from lab.files.outputs import spare_readings, write_csv

READINGS_CSV = "readings.csv"
VIRTUAL_MARK = "virtual rig"
"""The same in every language, like the column names, so that a script can find it."""
MOST_FIELD_ROWS = 20_000
"""Far more nodes than a bench has readings, and few enough not to hold up a class."""


def export_tables(comparison: Comparison, folder: Path) -> str:
    """Write readings.csv and field.csv, and say what they hold."""
    nodes = nodes_to_export(comparison.field, MOST_FIELD_ROWS)
    source = VIRTUAL_MARK if comparison.readings.virtual else comparison.readings.source
    _write_readings(comparison, source, folder / READINGS_CSV)
    _write_field(comparison, nodes, source, folder / FIELD_CSV)
    return _("The file {name} holds every reading.").format(name=READINGS_CSV) + " " + nodes.description()


def _write_readings(comparison: Comparison, source: str, path: Path) -> None:
    readings = comparison.readings
    nothing = np.full(len(readings), np.nan)
    line = nothing.copy()
    for index, members in enumerate(readings.lines, 1):
        line[members] = index
    columns = {
        "x_mm": 1000 * readings.positions[:, 0],
        "y_mm": 1000 * readings.positions[:, 1],
        "U_V": readings.volts,
        "joint_x_m": comparison.positions[:, 0],
        "joint_y_m": comparison.positions[:, 1],
        "measured_C": np.where(np.isfinite(readings.volts), comparison.measured, np.nan),
        "twin_C": nothing if comparison.twin_values is None else comparison.twin_values,
        "computed_C": comparison.computed,
        "difference_K": comparison.measured - comparison.computed,
        "isoline": line,
        **circuit_columns(comparison),
    }
    flags = readings.flags or ("",) * len(readings)
    rows = np.column_stack(list(columns.values())).tolist()
    flagged = ([*row, flag, source] for row, flag in zip(rows, flags, strict=True))
    spare_readings(path)
    write_csv(path, [*columns, "flag", "source"], flagged)


def _write_field(comparison: Comparison, nodes: Nodes, source: str, path: Path) -> None:
    unknown = np.full(len(nodes.points), np.nan)
    twin = comparison.twin.celsius(nodes.points / comparison.scales.length) if comparison.twin else unknown
    measured = unknown if comparison.only_traced else measured_at(comparison, nodes.points)
    fields = np.column_stack([nodes.points, nodes.temperature, twin, measured]).tolist()
    header = [*nodes.header, "twin_C", "measured_C", "source"]
    write_csv(path, header, ([*row, source] for row in fields))
