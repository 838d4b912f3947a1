"""`teplolab inspect`: bad readings in a map, found with no joint."""

import math
from gettext import gettext as _
from pathlib import Path
from typing import TYPE_CHECKING

import click

from lab.language import number
from tui.cli.options import json_option, language_option
from tui.cli.printing import emit

if TYPE_CHECKING:
    from lab.analogy.diagnosis.smoothness import Inspection

WIDEST_MATRIX = 16


@click.command(
    "inspect",
    help=_(
        "Flag the readings that cannot belong to a smooth field. READINGS is a text or XLSX table: a list of "
        "x, y and U, or a matrix. No joint is needed; with one, compare names the other faults too."
    ),
)
@click.argument("readings", type=click.Path(path_type=Path))
@click.option("--columns", metavar="NAMES", help=_("What the columns hold, such as n,y,x,U or r,angle,U."))
@json_option
@language_option
def command(readings: Path, columns: str | None, as_json: bool) -> None:
    from lab.analogy.diagnosis.smoothness import inspect_file
    from lab.analogy.faults import OUTLIERS
    from lab.analogy.readings.file import Layout

    found = inspect_file(readings, Layout(columns=tuple(columns.split(",")) if columns else ()))
    table, bad = found.readings, found.bad.nonzero()[0].tolist()
    points = sum(map(math.isfinite, table.volts))
    lines = [_("Readings from the virtual rig: simulated, not measured.")] if table.virtual else []
    lines += _matrix(found) if found.is_matrix else []
    text = _("Readings: {count}. A typical one is {volts} V from what its neighbours foretell.")
    lines.append(text.format(count=points, volts=number(found.scatter, ".2g")))
    if bad:
        lines.append(_("These cannot belong to a smooth field:"))
        text = "  " + _("{place}: {volts} V, where about {expected} V is expected")
        for i in bad:
            volts, expected = number(table.volts[i], ".4g"), number(found.expected[i], ".2g")
            lines.append(text.format(place=table.places[i], volts=volts, expected=expected))
        lines.append(_("Clean the tip and read them again, or look for a slip in writing them down."))
    else:
        lines.append(_("No reading stands out from its neighbours."))
    flagged = [
        {
            "reading": i + 1,
            "place": table.places[i],
            **dict(zip(("row", "column"), found.cell(i) if found.is_matrix else (None, None), strict=True)),
            "volts": float(table.volts[i]),
            "expected_volts": float(found.expected[i]),
        }
        for i in bad
    ]
    values = {"points": points, "diagnosis": [OUTLIERS] if bad else [], "outliers": flagged}
    emit(as_json, {**values, "scatter_volts": found.scatter, "virtual": table.virtual}, lines)


def _matrix(found: "Inspection") -> list[str]:
    """The map as the file has it, with the bad cells in brackets."""
    volts = found.readings.volts
    if len(volts) > 4 * WIDEST_MATRIX**2:
        return []
    cells = {
        found.cell(i): ("[{}]" if found.bad[i] else "{} ").format(number(value, ".3g"))
        for i, value in enumerate(volts)
    }
    rows, columns = map(max, zip(*cells, strict=True))
    width = max(map(len, cells.values()))
    lines = [
        "".join(cells.get((row, column), "").rjust(width) for column in range(1, columns + 1)).rstrip()
        for row in range(1, rows + 1)
    ]
    return [*lines, ""] if columns <= WIDEST_MATRIX else []
