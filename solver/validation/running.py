"""Run a case and judge it."""

from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter

from solver.errors import ConvergenceError
from solver.transient import validation as transient
from solver.validation import steady

Case = Callable[[str], list[tuple[str, float, float, float]]]
"""From a back end to rows of (quantity, published, computed, absolute tolerance)."""


@dataclass(frozen=True)
class Check:
    quantity: str
    published: float
    computed: float
    tolerance: float

    @property
    def passed(self) -> bool:
        return abs(self.computed - self.published) <= self.tolerance


@dataclass(frozen=True)
class Outcome:
    """`error` says why a case gave no numbers."""

    name: str
    checks: tuple[Check, ...]
    seconds: float
    error: str | None = None

    @property
    def passed(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)


def cases() -> dict[str, Case]:
    return steady.cases() | transient.cases()


def run_case(name: str, case: Case, backend: str = "auto") -> Outcome:
    started = perf_counter()
    try:
        rows = case(backend)
    except ConvergenceError as error:
        return Outcome(name, (), perf_counter() - started, str(error))
    checks = tuple(Check(quantity, *map(float, values)) for quantity, *values in rows)
    return Outcome(name, checks, perf_counter() - started)
