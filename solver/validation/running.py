"""Run a case and judge it."""

from collections.abc import Callable
from dataclasses import dataclass
from time import perf_counter

from solver.errors import ConvergenceError

Row = tuple[str, float, float, float]
"""A quantity, its published and its computed value, and the absolute tolerance."""
Case = Callable[[str], list[Row]]
"""A function of the back end."""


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


def run_case(name: str, case: Case, backend: str = "auto") -> Outcome:
    started = perf_counter()
    try:
        rows = case(backend)
    except ConvergenceError as error:
        return Outcome(name, (), perf_counter() - started, str(error))
    checks = tuple(Check(quantity, *map(float, values)) for quantity, *values in rows)
    return Outcome(name, checks, perf_counter() - started)
