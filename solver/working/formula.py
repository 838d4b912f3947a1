"""One line of working."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from solver.working.terms import Origin, Quantity, Symbol, Term


@dataclass(frozen=True)
class Formula:
    """symbol = the term in symbols = the term in numbers = the result, under a label that says what it is.

    A term that is one constant is a value read from a table, or found by the method that `origin` names.
    `key` is the result's name in JSON.
    """

    label: str
    symbol: Symbol
    term: Term
    unit: str = ""
    spec: str = ".4g"
    origin: Origin | None = None
    key: str = ""

    @cached_property
    def result(self) -> Quantity:
        """The result at full precision, for use in a later formula."""
        return Quantity(self.symbol, self.term.evaluate(), self.spec)

    def text(self) -> str:
        steps = self.steps(lambda term, numbers: term.text(numbers))
        return f"{' = '.join(steps)} {self.unit}".rstrip()

    def steps(self, write: Callable[[Term, bool], str]) -> list[str]:
        """What stands between the equals signs, as `write(term, numbers)` spells it, with no repeats."""
        if isinstance(self.term, Quantity) and self.term.symbol is None:
            return [write(self.result, False), write(self.result, True)]
        steps = [(self.result, False), (self.term, False), (self.term, True), (self.result, True)]
        return list(dict.fromkeys(write(term, numbers) for term, numbers in steps))
