"""A table too long to hold as rows: its head, and then blocks of columns."""

import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat, zip_longest
from pathlib import Path

from lab.files.text_file import opened, opened_text
from lab.table_file.reading import OLD_EXCEL, ZIP, parse_table, read_table
from lab.table_file.table import LONGEST_LINE, MAX_BYTES, Table, check_shape, not_a_table, too_large, too_wide
from lab.table_file.text import split, text_table
from lab.table_file.tidying import tidied

LARGEST_LOG = 1_000_000_000
HEAD_LINES, BLOCK_CHARACTERS = 600, 200_000
_DATE_THEN_COMMA = re.compile(r"[^\W\d]{3}\.? [\d ,]+:[\d:.]+(?: ?[AP]M)?\"?,[^;\t\n]*$")


@dataclass(frozen=True)
class Block:
    """Rows as equal columns, untrimmed. `line` is the first row's, `done` the share of the file read."""

    line: int
    columns: Sequence[Sequence[str]]
    done: float


@dataclass(frozen=True)
class LongTable:
    """`head` is the first rows of a text file, or all the rows if it is `whole`."""

    path: Path
    head: Table
    whole: bool = False

    def blocks(self, line: int) -> Iterator[Block]:
        """The rows from this line on."""
        source = self.head.source
        if self.whole:
            yield Block(line, _columns([row.cells for row in self.head.rows[line - 1 :]], source), 1.0)
            return
        with opened_text(self.path, LARGEST_LOG) as file:
            size = max(1, self.path.stat().st_size)
            for _skipped in range(line - 1):
                _line(file, source)
            while text := file.read(BLOCK_CHARACTERS):
                text = (text + _line(file, source)).replace("\0", "").replace("\ufeff", "").rstrip("\x1a")
                lines = text.removesuffix("\n").split("\n")
                try:
                    columns = _split_all(lines, self.head.separator, source)
                except csv.Error as error:
                    raise not_a_table(source) from error
                yield Block(line, columns, min(1.0, os.lseek(file.fileno(), 0, os.SEEK_CUR) / size))
                line += len(lines)


def open_table(path: Path) -> LongTable:
    with opened(path, LARGEST_LOG) as file:
        start = file.read(4)
        if start in (ZIP, OLD_EXCEL) or not file.seekable():  # a pipe can be read only once
            return LongTable(path, parse_table(start + file.read(MAX_BYTES), str(path)), whole=True)
    lines: list[str] = []
    size = 0
    with opened_text(path, LARGEST_LOG) as text:
        while len(lines) < HEAD_LINES and (line := _line(text, str(path))):
            lines.append(line)
            if (size := size + len(line)) > MAX_BYTES / 5:
                raise too_large(str(path))
    # The spaces in a date such as 5 Oct 2014 16:30 would pass for the separator.
    commas = sum(bool(_DATE_THEN_COMMA.search(line[:300])) for line in lines) > len(lines) / 2
    head = text_table("".join(lines), str(path), "," if commas else "")
    if sum(len(row.cells) > 1 for row in head.rows) < 2:
        return LongTable(path, read_table(path), whole=True)
    return LongTable(path, tidied(head))


def _line(file: io.TextIOWrapper, source: str) -> str:
    """The rest of a line, less the zeros that a logger leaves in its file when it loses power."""
    line = ""
    while not line.endswith("\n") and (part := file.readline(LONGEST_LINE + 1)):
        line += part.replace("\0", "") if part.count("\0") < len(part) else ""
        if len(line) > LONGEST_LINE:
            raise too_wide(source)
    return line


def _split_all(lines: Sequence[str], separator: str, source: str) -> Sequence[Sequence[str]]:
    if separator not in (" ", ", ", "|"):
        text, counts = separator.join(lines), set(map(str.count, lines, repeat(separator)))
        # Most blocks are plain and even, and one split of the whole is twice as quick as the csv module.
        if len(counts) == 1 and '"' not in text and f"{separator} " not in text:
            cells, width = text.split(separator), counts.pop() + 1
            return [cells[column::width] for column in range(width)]
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
        if len(rows) == len(lines):  # or else a stray quote has swallowed the lines after it
            return _columns(rows, source)
    return _columns([split(line, separator) for line in lines], source)


def _columns(rows: Sequence[Sequence[str]], source: str) -> Sequence[Sequence[str]]:
    check_shape(len(rows), max(map(len, rows), default=0), source)
    return list(zip_longest(*rows, fillvalue=""))
