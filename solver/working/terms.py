"""A formula's right-hand side as a tree that evaluates itself: the working shown is the arithmetic done."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from solver.notation import number

_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "−": operator.sub,
    "·": operator.mul,
    "/": operator.truediv,
}
_RANK = {"+": 1, "−": 1, "·": 2, "/": 2}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "abs": abs,
    "exp": math.exp,
    "ln": math.log,
    "atan": math.atan,
    "min": min,
    "max": max,
}


@dataclass(frozen=True)
class Origin:
    """Where a formula or a value comes from: the clause or method, with its edition.

    `recalled` marks one that nobody has confirmed in a source. Whatever shows it must show the mark.
    """

    text: str
    recalled: bool = False


@dataclass(frozen=True)
class Symbol:
    letter: str
    subscript: str = ""

    def text(self) -> str:
        return f"{self.letter}_{self.subscript}" if self.subscript else self.letter


class Term(ABC):
    """A node of the tree. It is written in symbols or, with `numbers`, in the values put in their place."""

    @abstractmethod
    def evaluate(self) -> float: ...

    @abstractmethod
    def text(self, numbers: bool = False) -> str: ...

    @abstractmethod
    def quantities(self) -> Iterator[Quantity]: ...

    @abstractmethod
    def renamed(self, names: Mapping[Symbol, Symbol]) -> Term: ...

    def __add__(self, other: Term | float) -> Operation:
        return Operation("+", self, as_term(other))

    def __sub__(self, other: Term | float) -> Operation:
        return Operation("−", self, as_term(other))

    def __mul__(self, other: Term | float) -> Operation:
        return Operation("·", self, as_term(other))

    def __truediv__(self, other: Term | float) -> Operation:
        return Operation("/", self, as_term(other))

    def __radd__(self, other: float) -> Operation:
        return as_term(other) + self

    def __rsub__(self, other: float) -> Operation:
        return as_term(other) - self

    def __rmul__(self, other: float) -> Operation:
        return as_term(other) * self

    def __rtruediv__(self, other: float) -> Operation:
        return as_term(other) / self

    def __pow__(self, exponent: Term | float) -> Power:
        return Power(self, as_term(exponent))

    def __neg__(self) -> Negation:
        return Negation(self)


@dataclass(frozen=True)
class Quantity(Term):
    """A value with its symbol; with none, a constant. `origin` is for a value taken from a table."""

    symbol: Symbol | None
    value: float
    spec: str = ".4g"
    origin: Origin | None = None

    def evaluate(self) -> float:
        return self.value

    def text(self, numbers: bool = False) -> str:
        if self.symbol and not numbers:
            return self.symbol.text()
        written = number(self.value, self.spec)
        if self.spec.endswith("g") and "e+" in written and abs(self.value) < 1e7:
            written = number(self.value, ".0f")  # 30321 reads better than 3.032e+04
        return written.replace("-", "−")

    def quantities(self) -> Iterator[Quantity]:
        yield self

    def renamed(self, names: Mapping[Symbol, Symbol]) -> Quantity:
        return replace(self, symbol=names[self.symbol]) if self.symbol and self.symbol in names else self


@dataclass(frozen=True)
class Operation(Term):
    sign: str
    left: Term
    right: Term

    def evaluate(self) -> float:
        return _ARITHMETIC[self.sign](self.left.evaluate(), self.right.evaluate())

    def text(self, numbers: bool = False) -> str:
        left, right = (
            f"({term.text(numbers)})" if self.brackets(term, second, numbers) else term.text(numbers)
            for term, second in ((self.left, False), (self.right, True))
        )
        return f"{left} {self.sign} {right}"

    def quantities(self) -> Iterator[Quantity]:
        yield from self.left.quantities()
        yield from self.right.quantities()

    def renamed(self, names: Mapping[Symbol, Symbol]) -> Term:
        return Operation(self.sign, self.left.renamed(names), self.right.renamed(names))

    def brackets(self, operand: Term, second: bool, numbers: bool) -> bool:
        """Whether the operand, written on one line, would be misread without brackets."""
        if isinstance(operand, Operation) and (
            _RANK[operand.sign] < _RANK[self.sign]
            or (second and self.sign in "−/" and _RANK[operand.sign] == _RANK[self.sign])
        ):
            return True
        return second and operand.text(numbers).startswith("−")


@dataclass(frozen=True)
class Power(Term):
    base: Term
    exponent: Term

    def evaluate(self) -> float:
        return math.pow(self.base.evaluate(), self.exponent.evaluate())

    def text(self, numbers: bool = False) -> str:
        return f"{_enclosed(self.base, numbers)}^{_enclosed(self.exponent, numbers)}"

    def quantities(self) -> Iterator[Quantity]:
        yield from self.base.quantities()
        yield from self.exponent.quantities()

    def renamed(self, names: Mapping[Symbol, Symbol]) -> Term:
        return Power(self.base.renamed(names), self.exponent.renamed(names))


@dataclass(frozen=True)
class Negation(Term):
    operand: Term

    def evaluate(self) -> float:
        return -self.operand.evaluate()

    def text(self, numbers: bool = False) -> str:
        return f"−{_enclosed(self.operand, numbers)}"

    def quantities(self) -> Iterator[Quantity]:
        return self.operand.quantities()

    def renamed(self, names: Mapping[Symbol, Symbol]) -> Term:
        return Negation(self.operand.renamed(names))


@dataclass(frozen=True)
class Call(Term):
    """Semicolons part the arguments, since a comma may be the decimal mark."""

    function: str
    arguments: tuple[Term, ...]

    def evaluate(self) -> float:
        return _FUNCTIONS[self.function](*(argument.evaluate() for argument in self.arguments))

    def text(self, numbers: bool = False) -> str:
        inside = "; ".join(argument.text(numbers) for argument in self.arguments)
        return {"abs": f"|{inside}|", "sqrt": f"√({inside})"}.get(self.function, f"{self.function}({inside})")

    def quantities(self) -> Iterator[Quantity]:
        for argument in self.arguments:
            yield from argument.quantities()

    def renamed(self, names: Mapping[Symbol, Symbol]) -> Term:
        return Call(self.function, tuple(argument.renamed(names) for argument in self.arguments))


PI = Quantity(Symbol("π"), math.pi, ".5g")


def stands_alone(term: Term, numbers: bool) -> bool:
    """Whether the term can be raised to a power or negated without brackets."""
    if isinstance(term, Quantity):
        written = term.text(numbers)
        return (term.symbol is not None and not numbers) or not (written.startswith("−") or "e" in written)
    return isinstance(term, Call)


def _enclosed(term: Term, numbers: bool) -> str:
    return term.text(numbers) if stands_alone(term, numbers) else f"({term.text(numbers)})"


def as_term(value: Term | float) -> Term:
    """A bare number in a formula is a constant, shown in full."""
    return value if isinstance(value, Term) else Quantity(None, value, ".10g")


def quantity(name: str, value: float, spec: str = ".4g", origin: Origin | None = None) -> Quantity:
    """`name` is a letter and, after an underscore, its subscript: "R_req"."""
    return Quantity(symbol(name), value, spec, origin)


def symbol(name: str) -> Symbol:
    return Symbol(*name.split("_", 1))


def subscripted(name: str, index: int | str) -> str:
    """With one more subscript: k as k_2, and R_inf as R_inf,2."""
    return f"{name},{index}" if "_" in name else f"{name}_{index}"


def indexed(index: int | str, *names: str) -> dict[str, str]:
    """For `Worksheet.renaming`."""
    return {name: subscripted(name, index) for name in names}


def total(terms: Iterable[Term]) -> Term:
    return reduce(operator.add, tuple(terms) or (as_term(0),))


def product(terms: Iterable[Term]) -> Term:
    return reduce(operator.mul, tuple(terms) or (as_term(1),))


def _function(name: str) -> Callable[..., Call]:
    return lambda *arguments: Call(name, tuple(map(as_term, arguments)))


sqrt, absolute, exp, ln = map(_function, ("sqrt", "abs", "exp", "ln"))
atan, least, greatest = map(_function, ("atan", "min", "max"))


def interpolated(x: Term, xs: Sequence[float], ys: Sequence[float]) -> Term:
    """The straight line between two rows of a table, written out. Past its ends, the end's value."""
    at = x.evaluate()
    if at in xs or not xs[0] < at < xs[-1]:
        return as_term(ys[min(range(len(xs)), key=lambda row: abs(xs[row] - at))])
    row = max(row for row in range(len(xs)) if xs[row] < at)
    (x0, x1), (y0, y1) = xs[row : row + 2], ys[row : row + 2]
    return y0 + (as_term(y1) - y0) * (x - x0) / (as_term(x1) - x0)
