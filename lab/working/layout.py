"""Fit the formulas and the tables of a working into a terminal of 80 columns."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, zip_longest

WIDTH = 78
WIDEST_HEADING = 14
"""A table's heading wraps at this width, unless the cells below it are wider."""
_BREAKS = ("(?<=[,;]) ", " (?=[+−] )", " (?=[·/] )")


def wrapped_formula(step: str, room: int) -> list[str]:
    lines: list[str] = []
    for piece in _pieces(step, room):
        if lines and len(lines[-1]) + 1 + len(piece) <= room:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines


def _pieces(text: str, room: int) -> list[str]:
    """Cut where it binds least: outside brackets before inside them, and at a sum before a product."""
    depths = list(accumulate((sign == "(") - (sign == ")") for sign in text))
    cuts = {
        found.start(): (depths[found.start()], rank)
        for rank, pattern in enumerate(_BREAKS)
        for found in re.finditer(pattern, text)
    }
    if len(text) <= room or not cuts:
        return [text]
    loosest = min(cuts.values())
    edges = [-1, *sorted(at for at, bond in cuts.items() if bond == loosest), len(text)]
    return [piece for start, end in pairwise(edges) for piece in _pieces(text[start + 1 : end], room)]


def tabulated(rows: Sequence[Sequence[str]], flush_left: Sequence[int]) -> Iterator[str]:
    """The first row is the header. A table that is too wide goes on below, with its first column again."""
    least = _least_widths(rows)
    blocks = [list(range(len(least)))]
    if not _fits(least):
        least[0] = max(least[0], min(WIDEST_HEADING, max(len(row[0]) for row in rows)))
        blocks = [[0]]
        for column in range(1, len(least)):
            if len(blocks[-1]) > 1 and not _fits([least[each] for each in (*blocks[-1], column)]):
                blocks.append([0])
            blocks[-1].append(column)
    for serial, block in enumerate(blocks):
        yield from [""] * bool(serial)
        left = [place for place, column in enumerate(block) if column in flush_left]
        yield from _aligned([[row[column] for column in block] for row in rows], left)


def _aligned(rows: Sequence[Sequence[str]], flush_left: Sequence[int]) -> Iterator[str]:
    widths = _column_widths(rows)
    for number, row in enumerate(rows):
        cells = [
            textwrap.wrap(text, width, break_long_words=False)
            for text, width in zip(row, widths, strict=True)
        ]
        if number == 0:
            cells = [[""] * (max(map(len, cells)) - len(cell)) + cell for cell in cells]
        for line in zip_longest(*cells, fillvalue=""):
            yield "  ".join(
                text.ljust(widths[index]) if index in flush_left else text.rjust(widths[index])
                for index, text in enumerate(line)
            )


def _fits(widths: Sequence[int]) -> bool:
    return sum(widths) + 2 * len(widths) <= WIDTH - 4


def _least_widths(rows: Sequence[Sequence[str]]) -> list[int]:
    columns = zip(*rows, strict=True)
    return [max((len(word) for text in column for word in text.split()), default=1) for column in columns]


def _column_widths(rows: Sequence[Sequence[str]]) -> list[int]:
    """The widest columns give way until the table fits, but no word is cut."""
    columns = list(zip(*rows, strict=True))
    least = _least_widths(rows)
    widths = [
        max(floor, min(len(heading), WIDEST_HEADING), *map(len, cells))
        for floor, (heading, *cells) in zip(least, columns, strict=True)
    ]
    while not _fits(widths) and widths != least:
        widths[max((i for i in range(len(widths)) if widths[i] > least[i]), key=widths.__getitem__)] -= 1
    return widths
