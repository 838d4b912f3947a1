"""Export a field as a table of nodes that a spreadsheet can still open."""

import math
from dataclasses import dataclass
from gettext import gettext as _
from pathlib import Path

import numpy as np

from lab.files.outputs import write_csv
from solver.arrays import FloatArray
from solver.field import Field

FIELD_CSV = "field.csv"
MOST_ROWS = 250_000


@dataclass(frozen=True, eq=False)
class Nodes:
    """The nodes in the solid on every `step`-th grid line, out of `total`."""

    points: FloatArray
    temperature: FloatArray
    step: int
    total: int

    @property
    def header(self) -> list[str]:
        return [f"{axis}_m" for axis in "xyz"[: self.points.shape[1]]] + ["computed_C"]

    def write(self, folder: Path) -> None:
        write_csv(folder / FIELD_CSV, self.header, np.column_stack([self.points, self.temperature]).tolist())

    def description(self) -> str:
        if self.step == 1:
            text = _("The file {name} holds the field at every node of the grid ({rows}).")
        else:
            text = _(
                "The file {name} is thinned to one grid line in {step} along each axis: "
                "it holds {rows} of the {total} nodes."
            )
        return text.format(name=FIELD_CSV, rows=len(self.points), step=self.step, total=self.total)


def nodes_to_export(field: Field, most: int = MOST_ROWS) -> Nodes:
    filled = np.isfinite(field.temperature)
    total, every = int(filled.sum()), set(range(filled.ndim))
    used = [np.flatnonzero(filled.any(axis=tuple(every - {k}))) for k in range(filled.ndim)]
    step = math.ceil((total / most) ** (1 / filled.ndim))
    while True:
        # The last line stays whatever the step: it is a surface of the joint.
        kept = [np.union1d(lines[::step], lines[-1:]) for lines in used]
        values = field.temperature[np.ix_(*kept)]
        found = np.nonzero(np.isfinite(values))
        if len(found[0]) <= most:
            columns = [axis[lines[at]] for axis, lines, at in zip(field.axes, kept, found, strict=True)]
            return Nodes(np.column_stack(columns), values[found], step, total)
        step += 1
