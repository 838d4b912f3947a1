"""A worked formula as MathML."""

from html import escape

from lab.document.equation import (
    Fenced,
    Fraction,
    Letter,
    Number,
    Operator,
    Raised,
    Root,
    Row,
    Sign,
    equation_lines,
)
from lab.document.wording import printable
from solver.working import Formula


def formula_mathml(formula: Formula) -> str:
    lines = [row_mathml(line) for line in equation_lines(formula)]
    rows = "".join(f"<mtr><mtd>{line}</mtd></mtr>" for line in lines)
    body = f'<mtable columnalign="left" displaystyle="true">{rows}</mtable>' if lines[1:] else lines[0]
    return f'<math displaystyle="true" alttext="{escape(printable(formula.text()))}">{body}</math>'


def row_mathml(row: Row) -> str:
    return f"<mrow>{''.join(map(_sign, row))}</mrow>"


def _sign(sign: Sign) -> str:
    match sign:
        case Number(text):
            return f"<mn>{escape(text)}</mn>"
        case Letter(text, subscript):
            letter = f"<mi>{escape(text)}</mi>"
            return f"<msub>{letter}<mtext>{escape(subscript)}</mtext></msub>" if subscript else letter
        case Operator(text, tight):
            return f'<mo form="{"prefix" if tight and text == "−" else "infix"}">{text}</mo>'
        case Fraction(above, below):
            return f"<mfrac>{row_mathml(above)}{row_mathml(below)}</mfrac>"
        case Raised(base, exponent):
            return f"<msup>{_sign(base)}{row_mathml(exponent)}</msup>"
        case Root(inside):
            return f"<msqrt>{row_mathml(inside)}</msqrt>"
        case Fenced(inside, fences):
            tall = "true" if "<mfrac>" in (body := row_mathml(inside)) else "false"
            left, right = (f'<mo stretchy="{tall}">{fence}</mo>' for fence in fences)
            return f"<mrow>{left}{body}{right}</mrow>"
    return f"<mtext>{escape(sign.text)}</mtext>"
