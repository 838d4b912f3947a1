"""A formula as it is set on a page: brackets, fractions, powers of ten and line breaks, decided once.

MathML, Typst and OMML only spell these signs, so the three cannot disagree about what a formula says.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from lab.document.wording import printable
from lab.language import current_language
from solver.working import Formula, Quantity, Term
from solver.working.terms import Call, Negation, Operation, Power, stands_alone

LINE = 42.0
"""The room for one line, in ems. The page has 43, and the widths below are overestimates."""
_SCRIPT = 0.75
_BREAK_COST = {"=": 0, ";": 1, "+": 2, "−": 2, "·": 3, "/": 3}


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Letter:
    text: str
    subscript: str = ""


@dataclass(frozen=True)
class Upright:
    """A unit, a function's name, or a bracket that does not stretch."""

    text: str


@dataclass(frozen=True)
class Operator:
    """A line may break at one that is not `tight`."""

    text: str
    tight: bool = False


@dataclass(frozen=True)
class Fraction:
    above: Row
    below: Row


@dataclass(frozen=True)
class Raised:
    base: Sign
    exponent: Row


@dataclass(frozen=True)
class Root:
    inside: Row


@dataclass(frozen=True)
class Fenced:
    inside: Row
    fences: str = "()"


Sign = Number | Letter | Upright | Operator | Fraction | Raised | Root | Fenced
Row = tuple[Sign, ...]
OPEN, CLOSE = Upright("("), Upright(")")


def equation_lines(formula: Formula, room: float = LINE) -> list[Row]:
    """symbol = symbols = numbers = result and unit, in lines no wider than `room`."""
    signs: list[Sign] = []
    # Nothing that cannot be broken may fill a line: signs stand before it and after it.
    for row in _steps(formula, room - 6):
        signs += [Operator("="), *row] if signs else row
    if formula.unit:
        signs.append(Upright("\u00a0" + printable(formula.unit)))
    return list(broken(tuple(signs), room))


def _steps(formula: Formula, room: float) -> list[Row]:
    rows: dict[str, Row] = {}

    def write(term: Term, numbers: bool) -> str:
        rows.setdefault(text := term.text(numbers), term_row(term, numbers, room))
        return text

    return [rows[text] for text in formula.steps(write)]


def term_row(term: Term, numbers: bool, room: float = LINE) -> Row:
    """A fraction, root or bracket wider than `room` is written along the line, where it can be broken."""

    def row(part: Term) -> Row:
        return term_row(part, numbers, room)

    def fenced(inside: Row) -> Row:
        return (Fenced(inside),) if width(inside) + 1 <= room else (OPEN, *inside, CLOSE)

    def enclosed(part: Term) -> Row:
        return row(part) if stands_alone(part, numbers) else fenced(row(part))

    match term:
        case Quantity(symbol=symbol) if symbol and not numbers:
            return (Letter(printable(symbol.letter), printable(symbol.subscript)),)
        case Operation("/", left, right):
            above, below = row(left), row(right)
            if width(stacked := (Fraction(above, below),)) <= room:
                return stacked
            above = above if stands_alone(left, numbers) else fenced(above)
            return (*above, Operator("/"), *(below if stands_alone(right, numbers) else fenced(below)))
        case Operation(sign, left, right):
            first, second = (
                fenced(signs) if term.brackets(part, later, numbers) and not _stacked(signs) else signs
                for part, signs, later in ((left, row(left), False), (right, row(right), True))
            )
            return (*first, Operator(sign), *second)
        case Power(base, exponent):
            below, above = enclosed(base), row(exponent)
            if width(raised := (Raised(below[-1], above),)) <= room:
                return (*below[:-1], *raised)
            return (*below, Operator("^"), *fenced(above))
        case Negation(operand):
            return (Operator("−", tight=True), *enclosed(operand))
        case Call(function, arguments):
            inside = tuple(sign for argument in arguments for sign in (Operator(";"), *row(argument)))[1:]
            if function in ("sqrt", "abs") and width(inside) + 1 <= room:
                return (Root(inside) if function == "sqrt" else Fenced(inside, "||"),)
            return (Upright("√" if function == "sqrt" else function), *fenced(inside))
    return _number(term.text(True))


def width(row: Row) -> float:
    """In ems, erring on the wide side."""
    return sum(map(_width, row))


def broken(row: Row, room: float) -> Iterator[Row]:
    """Break at an equals sign where one is near, and else at the loosest operator outside brackets."""
    depth, first = 0, True
    while width(row) > room:
        # Each choice: whether it leaves the line too short, its cost, its place negated, and its depth.
        choices: list[tuple[bool, int, int, int]] = []
        used, inner = 0.0, depth
        for index, sign in enumerate(row):
            if used > room - 1.5 and choices:
                break
            if index and isinstance(sign, Operator) and not sign.tight:
                cost = 4 * inner + _BREAK_COST.get(sign.text, 3)
                choices.append((used < room * (0.4 if cost else 0.2 * first), cost, -index, inner))
            inner += (sign == OPEN) - (CLOSE in (sign, getattr(sign, "base", None)))
            used += _width(sign)
        if not choices:
            break
        full = [choice for choice in choices if not choice[0]]
        cut, depth = (min(full) if full else choices[-1])[2:]
        first = False
        line, joint, rest = row[:-cut], row[-cut], row[1 - cut :]
        joint = Operator("×") if joint == Operator("·") else joint
        if joint == Operator(";"):
            yield (*line, joint)
            row = rest
        else:
            # Russian typography repeats the sign at a break.
            yield (*line, joint) if current_language() == "ru" else line
            row = (joint, *rest)
    yield row


def _stacked(row: Row) -> bool:
    return len(row) == 1 and isinstance(row[0], Fraction)


def _number(text: str) -> Row:
    mantissa, mark, exponent = text.partition("e")
    if not mark:
        return (Number(text),)
    power = Number(str(int(exponent.replace("−", "-"))).replace("-", "−"))
    return (Number(mantissa), Operator("·", tight=True), Raised(Number("10"), (power,)))


def _width(sign: Sign) -> float:
    match sign:
        case Number(text):
            return sum(0.3 if mark in ".," else 0.8 if mark == "−" else 0.53 for mark in text)
        case Letter(text, subscript):
            return 0.78 * len(text) + 0.6 * _SCRIPT * len(subscript)
        case Upright(text):
            return 0.55 * len(text)
        case Operator(text):
            return 0.8 if text in "·;" else 1.35
        case Fraction(above, below):
            return max(width(above), width(below)) + 0.3
        case Raised(base, exponent):
            return _width(base) + _SCRIPT * width(exponent)
    return width(sign.inside) + 1
