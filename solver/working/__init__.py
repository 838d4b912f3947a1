"""Results that carry their working: formula, numbers put in, value, unit and source."""

from solver.working.calculation import (
    Calculation,
    Chart,
    Curve,
    Listing,
    NotMade,
    Part,
    Remark,
    Verdict,
    Worksheet,
)
from solver.working.formula import Formula
from solver.working.terms import Origin, Quantity, Symbol, Term, quantity

__all__ = [
    "Calculation",
    "Chart",
    "Curve",
    "Formula",
    "Listing",
    "NotMade",
    "Origin",
    "Part",
    "Quantity",
    "Remark",
    "Symbol",
    "Term",
    "Verdict",
    "Worksheet",
    "quantity",
]
