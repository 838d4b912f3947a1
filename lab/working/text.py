"""A calculation as lines for the terminal, and as the values of `--json`."""

from collections.abc import Iterator
from gettext import gettext as _
from typing import Any

from lab.document.wording import cited, powers_of_ten, sources, with_value
from lab.working.layout import WIDTH, tabulated, wrapped_formula
from lab.working.reading import references_title, with_references
from solver.working import Calculation, Formula, Listing, NotMade, Quantity, Remark, Verdict
from solver.working.calculation import Cell, Line

_BROKEN = {"≥": "<", "≤": ">"}


def calculation_lines(calculation: Calculation, working: bool = True) -> list[str]:
    """The title, the working, and last the verdicts, which thus stay on the screen.

    Warnings and checks not made stand once, under their own headings.
    Without `working`, each named result takes one line, with no formula.
    """
    lines = [calculation.title]
    for part in calculation.parts:
        if body := [text for line in part.lines for text in _written(line, working)]:
            heading = [""] if part.title == calculation.title else ["", part.title]
            lines += [*heading, *(f"  {text}" for text in body)]
    doubts = tuple(map(powers_of_ten, calculation.unconfirmed))
    (above, doubts), references = with_references((tuple(lines), doubts))
    lines = list(above)
    for title, texts in (
        (_("Unconfirmed values and formulas"), doubts),
        (references_title(), references),
        (_("Checks not made"), [not_made_line(line) for line in not_made(calculation)]),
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


def not_made_line(line: NotMade) -> str:
    return f"{line.label}: {line.reason}"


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


def cell_texts(listing: Listing) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(cell_text(cell, listing.spec) for cell in row) for row in listing.rows)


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
        case Remark() if not line.warning:
            yield line.text
        case Listing():
            yield line.caption
            yield from (
                f"    {text}".rstrip()
                for text in tabulated([line.header, *cell_texts(line)], text_columns(line))
            )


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
        for row, text in enumerate(wrapped_formula(step, room)):
            yield f"{margin}   {text}" if row else f"{margin if index else name} = {text}"
