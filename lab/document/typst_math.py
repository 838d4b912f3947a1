"""A line of a formula in Typst's notation for mathematics."""

import re

from lab.document.equation import Fenced, Fraction, Letter, Operator, Raised, Root, Row, Sign, Upright

_OPERATORS = {"·": "⋅", "/": r"\/", ";": r"\;", "^": '" ^ "'}


def row_typst(row: Row) -> str:
    return "".join(map(_sign, row))


def line_typst(line: Row) -> str:
    """An empty operand keeps the space round an operator at a break."""
    before, after = (
        '""' if isinstance(sign, Operator) and not sign.tight else "" for sign in (line[0], line[-1])
    )
    return before + row_typst(line) + after


def _sign(sign: Sign) -> str:
    match sign:
        case Letter(text, subscript):
            letter = f"italic({_quoted(text)})"
            return f"attach({letter},br:{_quoted(subscript)})" if subscript else letter
        case Operator(text):
            return _OPERATORS.get(text, text)
        case Fraction(above, below):
            return f"frac({row_typst(above)},{row_typst(below)})"
        case Raised(base, exponent):
            return f"attach({_sign(base)},tr:{row_typst(exponent)})"
        case Root(inside):
            return f"sqrt({row_typst(inside)})"
        case Fenced(inside, fences):
            return f"abs({row_typst(inside)})" if fences == "||" else rf"lr(\({row_typst(inside)}\))"
        case Upright("√"):
            # The mathematical font's bare radical hangs below the line.
            return '#text(font:"Libertinus Serif","√");'
    # A number is a string too: bare, its decimal comma would be punctuation, with a space after it.
    return _quoted(sign.text)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", re.sub(r"[\n\t\u2028\u2029]", " ", text)) + '"'
