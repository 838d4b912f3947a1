"""Read a network's voltages from a table, by the nodes' numbers or by their x and y."""

from dataclasses import replace
from gettext import gettext as _

import numpy as np

from lab.analogy.network.preparation import NetworkPreparation
from lab.analogy.readings.file import Layout, extent_of, is_marked_virtual, readings_from_table
from lab.analogy.readings.headings import parse_heading, parse_headings, rejoin, words
from lab.analogy.readings.probed import Readings
from lab.analogy.readings.raw import no_readings, too_many_numbers, voltage
from lab.files.units import with_units
from lab.language import number
from lab.table_file import Row, Table, parse_number
from solver.errors import InputError
from solver.meshing.outline import solid

_NODE_WORDS = frozenset(words("node nodes n no number point узел узла узлы номер точка точки"))


def read_nodes(table: Table, preparation: NetworkPreparation) -> Readings:
    """Coordinates win over numbers, because they also show a table that is of another network."""
    rows = [row for row in table.rows if _node_number(row.cell(0)) is not None]
    heading = next((row for row in table.rows if row.cells and _volts_column(row) is not None), None)
    if heading is None:
        by_number = bool(rows) and max(len(row.cells) for row in rows) <= 2
    else:
        by_number = not any(h and h.quantity == "x" for h in parse_headings(rejoin(heading.cells)))
    readings = _by_number(table, heading, preparation) if by_number else _by_place(table, preparation)
    if not np.isfinite(readings.volts).any():
        raise no_readings(table)
    return readings


def _node_number(cell: str) -> float | None:
    return parse_number(cell.lstrip("Nn№ "))


def _volts_column(row: Row) -> int | None:
    found = [i for i, h in enumerate(parse_headings(rejoin(row.cells))) if h and h.quantity == "volts"]
    return found[0] if found and len(row.cells) > 1 and not row.numbers else None


def _by_number(table: Table, heading: Row | None, preparation: NetworkPreparation) -> Readings:
    nodes, node_column, column, unit = preparation.network.nodes, 0, 1, 1.0
    if heading:
        cells, column = rejoin(heading.cells), _volts_column(heading) or 0
        below = next((row.cells for row in table.rows[heading.line :] if row.cells), ())
        cells = list(with_units(cells, below) or cells) if not _node_number(" ".join(below[:1])) else cells
        others = [index for index in range(len(cells)) if index != column]
        named = [index for index in others if _NODE_WORDS & set(words(cells[index]))]
        node_column = (named or others or [0])[-1 if named else 0]
        unit = (stated.unit if (stated := parse_heading(cells[column])) else None) or 1.0
    rows = [
        row
        for row in table.rows[heading.line if heading else 0 :]
        if row.numbers or _node_number(row.cell(node_column))
    ]
    found = [_node_number(row.cell(node_column)) for row in rows]
    for row, serial in zip(rows, found, strict=True):
        if heading and table.separator == "," and Row(0, row.cells[len(rejoin(heading.cells)) :]).numbers:
            raise too_many_numbers(table, row)
        if serial not in range(1, len(nodes) + 1):
            cause = _(
                "“{cell}” is not a node. This network has nodes 1 to {count}: check --pitch and --nodes."
            )
            raise table.error(row, cause.format(cell=row.cell(node_column)[:40], count=len(nodes)))
    volts = np.array([voltage(table, row, column, unit) for row in rows])
    gap, place = _("no reading"), _("line {line}")
    return Readings(
        nodes[[int(serial or 0) - 1 for serial in found]],
        volts,
        tuple(gap if np.isnan(value) else "" for value in volts),
        virtual=is_marked_virtual(table),
        source=table.source,
        places=tuple(place.format(line=row.line) for row in rows),
        notes=table.notes,
    )


def _by_place(table: Table, preparation: NetworkPreparation) -> Readings:
    readings = readings_from_table(table, Layout(), extent_of(solid(preparation.network.joint)))
    nodes = preparation.twin.nodes_at(readings.positions)
    for index in np.flatnonzero(nodes < 0)[:1]:
        x, y = (number(1000 * value, ".6g") for value in readings.positions[index])
        message = _(
            "{source}, {place}: there is no node at ({x}; {y}) mm. The coordinates are the joint's own, as "
            "in the table of nodes. Check them, and that --pitch and --nodes are as the network was designed."
        )
        raise InputError(message.format(source=table.source, place=readings.places[index], x=x, y=y))
    return replace(readings, positions=preparation.network.nodes[nodes])
