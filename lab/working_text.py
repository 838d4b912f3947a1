"""A calculation as lines for the terminal, and as the values of `--json`."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from gettext import gettext as _
from itertools import accumulate, pairwise, zip_longest
from typing import Any

from lab.document.wording import cited, powers_of_ten, sources, with_value
from solver.working import Calculation, Formula, Listing, NotMade, Quantity, Remark, Verdict
from solver.working.calculation import Cell, Line

WIDTH = 78
WIDEST_HEADING = 14
"""A table's heading wraps at this width, unless the cells below it are wider."""
_BREAKS = ("(?<=[,;]) ", " (?=[+−] )", " (?=[·/] )")
_BROKEN = {"≥": "<", "≤": ">"}


def calculation_lines(calculation: Calculation, working: bool = True) -> list[str]:
    """The title, the working, and last the verdicts, which thus stay on the screen.

    Without `working`, each named result takes one line, with no formula.
    """
    lines = [calculation.title]
    for part in calculation.parts:
        if body := [text for line in part.lines for text in _written(line, working)]:
            heading = [""] if part.title == calculation.title else ["", part.title]
            lines += [*heading, *(f"  {text}" for text in body)]
    for title, texts in (
        (_("Unconfirmed values and formulas"), [powers_of_ten(text) for text in calculation.unconfirmed]),
        (_("Checks not made"), [f"{line.label}: {line.reason}" for line in not_made(calculation)]),
        (_("Warnings"), warnings(calculation)),
        (_("Verdicts"), [verdict_line(verdict) for verdict in verdicts(calculation)]),
    ):
        if texts:
            lines += ["", title, *(f"  {text}" for text in texts)]
    return lines


def calculation_summary(calculation: Calculation) -> dict[str, Any]:
    return {
        "values": calculation.values,
        "checks": {
            name: {"required": each.required.value, "actual": each.actual.value, "passed": each.passed}
            for name, each in calculation.verdicts.items()
        },
        "not_made": {name: each.reason for name, each in calculation.not_made.items()},
        "tables": {
            key: [dict(zip(listing.columns, row, strict=True)) for row in listing.rows]
            for key, listing in calculation.listings.items()
        },
        "working": [
            _step(part.title, line)
            for part in calculation.parts
            for line in part.lines
            if isinstance(line, Formula)
        ],
        "unconfirmed": list(calculation.unconfirmed),
        "warnings": warnings(calculation),
    }


def verdict_line(verdict: Verdict) -> str:
    return f"{verdict.label}: {inequality(verdict)} — {outcome(verdict)}"


def outcome(verdict: Verdict) -> str:
    return _("requirement met") if verdict.passed else _("requirement NOT met")


def inequality(verdict: Verdict) -> str:
    """The relation as it is, not as it is required to be."""
    actual, required = compared(verdict)
    return f"{actual} {sign_of(verdict)} {required} {verdict.unit}".rstrip()


def sign_of(verdict: Verdict) -> str:
    """The relation that holds, which for a failed check is not the one required."""
    return verdict.relation if verdict.passed else _BROKEN[verdict.relation]


def compared(verdict: Verdict) -> tuple[str, str]:
    """Both sides. A near miss gets more digits, so that it never reads "3.2 < 3.2"."""
    sides = (verdict.actual, verdict.required)
    for digits in range(5, 16):
        first, second = (float(format(side.value, side.spec.replace("%", "g"))) for side in sides)
        if verdict.passed == (first >= second if verdict.relation == "≥" else first <= second):
            break
        sides = (_to_digits(verdict.actual, digits), _to_digits(verdict.required, digits))
    return with_value(sides[0]), with_value(sides[1])


def verdicts(calculation: Calculation) -> list[Verdict]:
    return [line for line in calculation.lines() if isinstance(line, Verdict)]


def not_made(calculation: Calculation) -> list[NotMade]:
    return [line for line in calculation.lines() if isinstance(line, NotMade)]


def warnings(calculation: Calculation) -> list[str]:
    texts = (line.text for line in calculation.lines() if isinstance(line, Remark) and line.warning)
    return list(dict.fromkeys(texts))


def cell_text(cell: Cell, spec: str) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return _("yes") if cell else _("no")
    return "—" if cell is None else with_value(Quantity(None, cell, "d" if isinstance(cell, int) else spec))


def text_columns(listing: Listing) -> tuple[int, ...]:
    columns = range(len(listing.header))
    return tuple(column for column in columns if any(isinstance(row[column], str) for row in listing.rows))


def _to_digits(value: Quantity, digits: int) -> Quantity:
    return Quantity(value.symbol, value.value, f".{digits}g")


def _step(part: str, formula: Formula) -> dict[str, Any]:
    origins = (formula.origin, *(value.origin for value in formula.term.quantities()))
    return {
        "part": part,
        "key": formula.key or None,
        "label": formula.label,
        "symbol": formula.symbol.text(),
        "formula": formula.term.text(),
        "numbers": formula.term.text(True),
        "value": formula.result.value,
        "unit": formula.unit,
        "source": formula.origin.text if formula.origin else None,
        "sources": sources(formula),
        "recalled": any(origin and origin.recalled for origin in origins),
    }


def _written(line: Line, working: bool) -> Iterator[str]:
    match line:
        case Formula() if working:
            yield line.label
            yield from (f"    {text}" for text in (*_worked(line), *sources(line)))
        case Formula() if line.key:
            yield f"{line.label}: {with_value(line.result)} {line.unit}".rstrip()
        case Verdict() if working:
            yield verdict_line(line)
            if line.origin:
                yield f"    {cited(line.origin)}"
        case NotMade() if working:
            yield f"{line.label}: {line.reason}"
        case Remark() if working or not line.warning:
            yield line.text
        case Listing():
            yield line.caption
            yield from (f"    {text}".rstrip() for text in _tabulated(line))


def _worked(formula: Formula) -> Iterator[str]:
    """One line if it fits; else one step a line, with the equals signs in a column."""
    name, *steps = formula.steps(lambda term, numbers: powers_of_ten(term.text(numbers)))
    whole = f"{' = '.join([name, *steps])} {formula.unit}".rstrip()
    if len(whole) <= WIDTH - 6:
        yield whole
        return
    steps[-1] = f"{steps[-1]} {formula.unit}".rstrip()
    margin = " " * len(name)
    for index, step in enumerate(steps):
        room = WIDTH - 9 - len(name)
        for row, text in enumerate(_wrapped(step, room)):
            yield f"{margin}   {text}" if row else f"{margin if index else name} = {text}"


def _wrapped(step: str, room: int) -> list[str]:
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


def _tabulated(listing: Listing) -> Iterator[str]:
    """A table too wide for the screen goes on below, under its first column again."""
    rows = [listing.header, *(tuple(cell_text(cell, listing.spec) for cell in row) for row in listing.rows)]
    flush_left, least = text_columns(listing), _least_widths(rows)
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
