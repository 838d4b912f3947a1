"""Published cases, solved at the default settings and set beside their published values."""

from solver.validation import steady, transient
from solver.validation.running import Case, Check, Outcome, run_case

__all__ = ["Check", "Outcome", "cases", "run_case"]


def cases() -> dict[str, Case]:
    return steady.cases() | transient.cases()
