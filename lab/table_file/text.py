"""Cut text into cells, by the separator that it turns out to use."""

import csv
import re
from collections.abc import Sequence

from lab.table_file.table import (
    LONGEST_LINE,
    MAX_ROWS,
    Row,
    Table,
    not_a_table,
    rows_of,
    too_large,
    too_wide,
)

# A comma comes last because it may be a decimal mark beside any of the others.
_SEPARATORS = ("\t", ";", "|", ", ", " ", ",")
_MARKS = "\t;|,"
_STATED = re.compile(r'"?sep=([\t;|,])"?[;,]*', re.IGNORECASE)
_OPENS = re.compile(r'(?:^|[\t;,])"(?:[^"]|"")*$')
_CLOSES = re.compile(r'(?:[^"]|"")*"(?:[\t;,]|$)')
_WRAPPED_LINES = 8


def text_table(text: str, source: str, separator: str = "", *, words: bool = False) -> Table:
    if "\0" in text:
        raise not_a_table(source)
    lines = text.replace("\ufeff", "").rstrip("\x1a\n").split("\n", MAX_ROWS + 1)
    if len(lines) > MAX_ROWS + 1 and lines.pop().strip(f"{_MARKS} \n"):
        raise too_large(source)
    if max(map(len, lines)) > LONGEST_LINE:
        raise too_wide(source)
    if stated := _STATED.fullmatch(lines[0]):
        lines[0], separator = "", stated[1]
    if '"' in text:
        _join_wrapped(lines)
    try:
        filled = [line for line in lines if line.strip()]
        sample = [line[:400] for line in filled[:: max(1, len(filled) // 100)]]
        separator = separator or ("" if words else _number_separator(sample)) or _word_separator(sample)
        return Table(source, rows_of((split(line, separator) for line in lines), source), separator)
    except csv.Error as error:
        raise not_a_table(source) from error


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip()
    elif separator == ", ":
        return line.rstrip(", ").split(separator)
    elif separator == "|" and line.startswith("|") and line.rstrip().endswith("|"):
        line = line[1:]  # the border of a drawn table
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _join_wrapped(lines: list[str]) -> None:
    """A cell with line breaks in it, as Alt+Enter makes, moves to its last line. A stray quote stays put."""
    for start, line in enumerate(lines):
        if line.count('"') % 2 and _OPENS.search(line):
            for end in range(start + 1, min(len(lines), start + _WRAPPED_LINES)):
                if '"' in lines[end].replace('""', ""):
                    if _CLOSES.match(lines[end]) and len(line) < LONGEST_LINE / 10:
                        lines[start : end + 1] = [""] * (end - start) + [" ".join(lines[start : end + 1])]
                    break


def _number_separator(sample: Sequence[str]) -> str:
    """The first separator that finds nearly as many rows of numbers as the best one does."""

    def score(separator: str) -> int:
        rows = [[cell.strip() for cell in split(line, separator)] for line in sample]
        return sum(min(2, Row(0, tuple(cells)).numbers) ** 2 for cells in rows if len(cells) > 1)

    scores = {separator: score(separator) for separator in _SEPARATORS}
    # Comma and space is a separator in its own right only where a bare comma is the decimal mark.
    if not any(re.search(r"\d,\d", line) for line in sample) or any(
        re.search(r"\d\.\d+,", line) for line in sample
    ):
        scores[", "] = 0
    best = max(scores.values())
    return next((name for name, value in scores.items() if value and value >= 0.6 * best), "")


def _word_separator(sample: Sequence[str]) -> str:
    """The first mark that parts nearly as many lines as the best one does."""
    scores = {mark: sum(len(split(line, mark)) > 1 for line in sample) for mark in _MARKS}
    return next(mark for mark, value in scores.items() if value >= 0.6 * max(scores.values()))
