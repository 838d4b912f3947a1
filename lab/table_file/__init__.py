"""The one reader of tables: text in any usual encoding and separator, or an XLSX workbook under any name.

`read_table` holds every row. `open_table` is for long files: it holds the first rows, and streams the rest.
"""

from lab.table_file.long_table import Block, LongTable, open_table
from lab.table_file.numbers import parse_number, plain_number, typed_number
from lab.table_file.reading import parse_table, read_table
from lab.table_file.table import Row, Table
from lab.table_file.tidying import check_commas, is_counter

__all__ = [
    "Block",
    "LongTable",
    "Row",
    "Table",
    "check_commas",
    "is_counter",
    "open_table",
    "parse_number",
    "parse_table",
    "plain_number",
    "read_table",
    "typed_number",
]
