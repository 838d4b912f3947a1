"""A worked formula as MathML."""

from html import escape

from solver.working import Formula, Quantity, Term
from solver.working.terms import Call, Negation, Operation, Power, stands_alone


def formula_mathml(formula: Formula) -> str:
    unit = f'<mspace width="0.3em"></mspace><mtext>{escape(formula.unit)}</mtext>' if formula.unit else ""
    body = "<mo>=</mo>".join(formula.steps(term_mathml)) + unit
    return f'<math displaystyle="true" alttext="{escape(formula.text())}">{body}</math>'


def term_mathml(term: Term, numbers: bool) -> str:
    match term:
        case Quantity(symbol=symbol) if symbol and not numbers:
            letter = f"<mi>{escape(symbol.letter)}</mi>"
            below = escape(symbol.subscript)
            return f"<msub>{letter}<mtext>{below}</mtext></msub>" if below else letter
        case Operation("/", left, right):
            return f"<mfrac>{term_mathml(left, numbers)}{term_mathml(right, numbers)}</mfrac>"
        case Operation(sign, left, right):
            first, second = (
                _fenced(term_mathml(operand, numbers))
                if term.brackets(operand, later, numbers) and getattr(operand, "sign", "") != "/"
                else term_mathml(operand, numbers)
                for operand, later in ((left, False), (right, True))
            )
            return f"<mrow>{first}<mo>{sign}</mo>{second}</mrow>"
        case Power(base, exponent):
            return f"<msup>{_enclosed(base, numbers)}{term_mathml(exponent, numbers)}</msup>"
        case Negation(operand):
            return f"<mrow><mo>−</mo>{_enclosed(operand, numbers)}</mrow>"
        case Call(function, arguments):
            inside = "<mo>;</mo>".join(term_mathml(argument, numbers) for argument in arguments)
            if function == "sqrt":
                return f"<msqrt>{inside}</msqrt>"
            if function == "abs":
                return _fenced(inside, "||")
            return f"<mrow><mi>{function}</mi>{_fenced(inside)}</mrow>"
    return f"<mn>{term.text(True)}</mn>"


def _enclosed(term: Term, numbers: bool) -> str:
    return term_mathml(term, numbers) if stands_alone(term, numbers) else _fenced(term_mathml(term, numbers))


def _fenced(inside: str, fences: str = "()") -> str:
    return f'<mrow><mo stretchy="false">{fences[0]}</mo>{inside}<mo stretchy="false">{fences[1]}</mo></mrow>'
