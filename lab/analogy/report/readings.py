"""The readings as a table in the report, and the readings and fields as CSV files."""

from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.analogy.bench.gaps import gap_cause
from lab.analogy.comparing.comparison import Comparison, measured_at
from lab.analogy.readings.circuit_columns import circuit_columns
from lab.analogy.report.result import only_traced
from lab.document import Block, Paragraph, Section, Table
from lab.field.csv_export import FIELD_CSV, Nodes
from lab.field.report_blocks import place, signed
from lab.files.outputs import spare_readings, write_csv

READINGS_CSV = "readings.csv"
VIRTUAL_MARK = "virtual rig"
"""The same in every language, like the column names, so that a script can find it."""
MOST_ROWS = 480
MOST_GAPS = 40


def readings_section(comparison: Comparison) -> Section:
    readings = comparison.readings
    header = ["№", _("{axis}, mm").format(axis="x"), _("{axis}, mm").format(axis="y")]
    columns = [(1000 * readings.positions[:, 0], ".1f"), (1000 * readings.positions[:, 1], ".1f")]
    if only_traced(comparison):
        header.append(_("Line's mean, °C"))
    else:
        header += [_("U, V"), _("Meas., °C")]
        columns.append((readings.volts, ".3f"))
    header += [_("Comp., °C"), _("Δ, K")]
    difference = comparison.measured - comparison.computed
    columns += [(comparison.measured, ".2f"), (comparison.computed, ".2f"), (difference, "+.2f")]
    rows = tuple(
        (str(index + 1), *(signed(values[index], spec) for values, spec in columns))
        for index in range(min(len(readings), MOST_ROWS))
    )
    caption = _("Readings from the virtual rig.") if readings.virtual else _("Readings.")
    caption += " " + _("x and y are on the model; Δ is measured minus computed.")
    blocks: list[Block] = [Paragraph(note) for note in readings.notes if note not in comparison.warnings]
    blocks += [*_gaps(comparison), Table(caption, tuple(header), rows, (), compact=True)]
    return Section(_("Readings"), (*blocks, *_shortened(len(rows), len(readings))))


def write_exports(comparison: Comparison, nodes: Nodes, folder: Path) -> None:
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
    source = VIRTUAL_MARK if readings.virtual else readings.source
    flags = readings.flags or ("",) * len(readings)
    rows = np.column_stack(list(columns.values())).tolist()
    flagged = ([*row, flag, source] for row, flag in zip(rows, flags, strict=True))
    spare_readings(folder / READINGS_CSV)
    write_csv(folder / READINGS_CSV, [*columns, "flag", "source"], flagged)

    unknown = np.full(len(nodes.points), np.nan)
    twin = comparison.twin.celsius(nodes.points / comparison.scales.length) if comparison.twin else unknown
    measured = unknown if only_traced(comparison) else measured_at(comparison, nodes.points)
    fields = np.column_stack([nodes.points, nodes.temperature, twin, measured]).tolist()
    header = [*nodes.header, "twin_C", "measured_C", "source"]
    write_csv(folder / FIELD_CSV, header, ([*row, source] for row in fields))


def _gaps(comparison: Comparison) -> list[Block]:
    readings = comparison.readings
    gaps = np.flatnonzero(~np.isfinite(comparison.measured))
    if not len(gaps):
        return []
    rows = tuple(
        (
            str(index + 1),
            place(tuple(1000 * readings.positions[index]), ".1f"),
            gap_cause(readings.flags[index] if readings.flags else "") or _("left out"),
        )
        for index in gaps[:MOST_GAPS]
    )
    header = ("№", _("Place on the model, mm"), _("Cause"))
    table = Table(_("Gaps: these readings take no part in the result."), header, rows, (0, 1, 2))
    return [table, *_shortened(len(rows), len(gaps))]


def _shortened(shown: int, total: int) -> list[Block]:
    text = _("The table shows the first {shown} of {total}; {name} has them all.")
    return [Paragraph(text.format(shown=shown, total=total, name=READINGS_CSV))] if shown < total else []
