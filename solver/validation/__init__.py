"""Published cases, solved at the default settings and set beside their published values."""

from solver.validation.running import Check, Outcome, cases, run_case

__all__ = ["Check", "Outcome", "cases", "run_case"]
