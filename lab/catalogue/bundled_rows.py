"""The rows that come with the program."""

from functools import cache
from pathlib import Path

from lab.catalogue.columns import Kind, figure_columns, make_row
from lab.catalogue.provenance import parse_provenance
from lab.catalogue.rows import CatalogueRow
from lab.table_file import read_table


@cache
def bundled_rows(kind: Kind) -> tuple[CatalogueRow, ...]:
    columns = figure_columns(kind)
    heading, *rows = read_table(Path(__file__).parent / f"{kind}.csv", words=True).rows
    records = ({name: row.cell(at) for at, name in enumerate(heading.cells)} for row in rows)
    return tuple(make_row(kind, cells, parse_provenance(cells["provenance"]), columns) for cells in records)
