"""The rows that come with the program."""

import csv
from functools import cache
from pathlib import Path

from lab.catalogue.columns import Kind, figure_columns, make_row
from lab.catalogue.provenance import parse_provenance
from lab.catalogue.rows import CatalogueRow


@cache
def bundled_rows(kind: Kind) -> tuple[CatalogueRow, ...]:
    columns = figure_columns(kind)
    with (Path(__file__).parent / f"{kind}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            make_row(kind, cells, parse_provenance(cells["provenance"]), columns)
            for cells in csv.DictReader(file)
        )
