"""The report's section on the readings: the gaps with their causes, and then the table."""

from gettext import gettext as _

import numpy as np

from lab.analogy.bench.gaps import gap_cause
from lab.analogy.comparing.comparison import Comparison
from lab.analogy.report.csv_files import READINGS_CSV
from lab.document import Block, Paragraph, Section, Table
from lab.field.report_blocks import place, signed

MOST_ROWS = 480
MOST_GAPS = 40


def readings_section(comparison: Comparison) -> Section:
    readings = comparison.readings
    header = ["№", _("{axis}, mm").format(axis="x"), _("{axis}, mm").format(axis="y")]
    columns = [(1000 * readings.positions[:, 0], ".1f"), (1000 * readings.positions[:, 1], ".1f")]
    if comparison.only_traced:
        header.append(_("Line's mean, °C"))
    else:
        header += [_("U, V"), _("Meas., °C")]
        columns.append((readings.volts, ".3f"))
    header += [_("Comp., °C"), _("Δ, K")]
    difference = comparison.measured - comparison.computed
    columns += [(comparison.measured, ".2f"), (comparison.computed, ".2f"), (difference, "+.2f")]
    rows = tuple(
        (str(readings.number(index)), *(signed(values[index], spec) for values, spec in columns))
        for index in range(min(len(readings), MOST_ROWS))
    )
    caption = _("Readings from the virtual rig.") if readings.virtual else _("Readings.")
    caption += " " + _("x and y are on the model; Δ is measured minus computed.")
    blocks: list[Block] = [Paragraph(note) for note in readings.notes if note not in comparison.warnings]
    blocks += [*_gaps(comparison), Table(caption, tuple(header), rows, (), compact=True)]
    return Section(_("Readings"), (*blocks, *_shortened(len(rows), len(readings))))


def _gaps(comparison: Comparison) -> list[Block]:
    readings = comparison.readings
    gaps = np.flatnonzero(~np.isfinite(comparison.measured))
    if not len(gaps):
        return []
    rows = tuple(
        (
            str(readings.number(index)),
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
