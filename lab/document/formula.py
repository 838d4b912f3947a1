"""A worked formula as a tree that evaluates itself, so the working shown is the arithmetic done."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from html import escape

from lab.language import number

_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "−": operator.sub,
    "·": operator.mul,
    "/": operator.truediv,
}
_RANK = {"+": 1, "−": 1, "·": 2, "/": 2}


@dataclass(frozen=True)
class Symbol:
    letter: str
    subscript: str = ""

    def text(self) -> str:
        return f"{self.letter}_{self.subscript}" if self.subscript else self.letter

    def mathml(self) -> str:
        letter = f"<mi>{escape(self.letter)}</mi>"
        return f"<msub>{letter}<mtext>{escape(self.subscript)}</mtext></msub>" if self.subscript else letter


class Term(ABC):
    """A node of the tree. It is written in symbols or, with `numbers`, in the values put in their place."""

    @abstractmethod
    def evaluate(self) -> float: ...

    @abstractmethod
    def text(self, numbers: bool = False) -> str: ...

    @abstractmethod
    def mathml(self, numbers: bool = False) -> str: ...

    def __add__(self, other: "Term") -> "Operation":
        return Operation("+", self, other)

    def __sub__(self, other: "Term") -> "Operation":
        return Operation("−", self, other)

    def __mul__(self, other: "Term") -> "Operation":
        return Operation("·", self, other)

    def __truediv__(self, other: "Term") -> "Operation":
        return Operation("/", self, other)


@dataclass(frozen=True)
class Quantity(Term):
    """A value with its symbol; with none, a constant."""

    symbol: Symbol | None
    value: float
    spec: str = ".4g"

    def evaluate(self) -> float:
        return self.value

    def text(self, numbers: bool = False) -> str:
        if self.symbol and not numbers:
            return self.symbol.text()
        return number(self.value, self.spec).replace("-", "−")

    def mathml(self, numbers: bool = False) -> str:
        return self.symbol.mathml() if self.symbol and not numbers else f"<mn>{self.text(True)}</mn>"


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

    def mathml(self, numbers: bool = False) -> str:
        if self.sign == "/":
            return f"<mfrac>{self.left.mathml(numbers)}{self.right.mathml(numbers)}</mfrac>"
        left, right = (
            f'<mrow><mo stretchy="false">(</mo>{term.mathml(numbers)}<mo stretchy="false">)</mo></mrow>'
            if self.brackets(term, second, numbers) and not (isinstance(term, Operation) and term.sign == "/")
            else term.mathml(numbers)
            for term, second in ((self.left, False), (self.right, True))
        )
        return f"<mrow>{left}<mo>{self.sign}</mo>{right}</mrow>"

    def brackets(self, operand: Term, second: bool, numbers: bool) -> bool:
        """Whether the operand, written on one line, would be misread without brackets."""
        if isinstance(operand, Operation) and (
            _RANK[operand.sign] < _RANK[self.sign]
            or (second and self.sign in "−/" and _RANK[operand.sign] == _RANK[self.sign])
        ):
            return True
        return second and operand.text(numbers).startswith("−")


@dataclass(frozen=True)
class Formula:
    """symbol = the term in symbols = the term in numbers = the result, under a label that says what it is."""

    label: str
    symbol: Symbol
    term: Term
    unit: str = ""
    spec: str = ".4g"

    @property
    def result(self) -> Quantity:
        """The result at full precision, for use in a later formula."""
        return Quantity(self.symbol, self.term.evaluate(), self.spec)

    def text(self) -> str:
        steps = self._steps(lambda term, numbers: term.text(numbers))
        return f"{' = '.join(steps)} {self.unit}".rstrip()

    def mathml(self) -> str:
        steps = self._steps(lambda term, numbers: term.mathml(numbers))
        unit = f'<mspace width="0.3em"></mspace><mtext>{escape(self.unit)}</mtext>' if self.unit else ""
        body = "<mo>=</mo>".join(steps) + unit
        return f'<math displaystyle="true" alttext="{escape(self.text())}">{body}</math>'

    def _steps(self, write: Callable[[Term, bool], str]) -> list[str]:
        steps = [(self.result, False), (self.term, False), (self.term, True), (self.result, True)]
        return list(dict.fromkeys(write(term, numbers) for term, numbers in steps))
