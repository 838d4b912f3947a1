"""From a file's bytes to its table, whatever the file's name says."""

from dataclasses import replace
from pathlib import Path

from lab.files.text_file import decode, read_bytes
from lab.table_file.table import MAX_BYTES, Table, not_a_table, too_large
from lab.table_file.text import text_table
from lab.table_file.tidying import tidied
from lab.table_file.workbook import workbook_table

ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_table(path: Path, *, words: bool = False) -> Table:
    """`words` is for a table of names, in which a space never parts the cells."""
    return parse_table(read_bytes(path, MAX_BYTES), str(path), words=words)


def parse_table(content: bytes, source: str = "", separator: str = "", *, words: bool = False) -> Table:
    """A text's `separator` is found from its rows, unless the caller knows it."""
    if len(content) > MAX_BYTES:
        raise too_large(source)
    if content.startswith(OLD_EXCEL):
        raise not_a_table(source)
    if content.startswith(ZIP):
        table = workbook_table(content, source, words=words)
    else:
        table = text_table(decode(content), source, separator, words=words)
    return tidied(_unpacked(table, words))


def _unpacked(table: Table, words: bool) -> Table:
    """Excel, given a file with another country's separator, keeps each row in one cell and saves it so."""
    parted = [row for row in table.rows if len(row.cells) > 1]
    if len(parted) > 1 or any(row.numbers for row in parted):
        return table
    text = "\n".join((table.separator or " ").join(row.cells) for row in table.rows)
    inner = text_table(text, table.source, words=words)
    # In a name a comma has a space after it, and as a separator it has none.
    listed = words and (inner.separator != "," or ", " not in text)
    fits = any(len(row.cells) > 1 if listed else row.numbers > 1 for row in inner.rows)
    return replace(inner, notes=table.notes) if fits else table
