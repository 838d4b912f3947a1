"""A line of a formula as an equation that Word can edit (Office Math Markup Language)."""

from xml.sax.saxutils import escape

from lab.document.equation import Fenced, Fraction, Letter, Operator, Raised, Root, Row, Sign

NAMESPACES = (
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
)


def row_omml(row: Row) -> str:
    signs = [_sign(sign) for sign in row]
    for end in (0, -1):
        # LibreOffice shows an operator that lacks an operand as an error, unless it is text.
        if isinstance(sign := row[end], Operator) and not sign.tight:
            signs[end] = _run(f" {sign.text} ", normal=True)
    return (
        f'<m:oMathPara {NAMESPACES}><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        f"<m:oMath>{''.join(signs)}</m:oMath></m:oMathPara>"
    )


def _sign(sign: Sign) -> str:
    match sign:
        case Letter(text, subscript):
            letter = _run(text, normal=not (len(text) == 1 and text.isalpha()), italic=True)
            below = _run(subscript, normal=True)
            return f"<m:sSub><m:e>{letter}</m:e><m:sub>{below}</m:sub></m:sSub>" if subscript else letter
        case Operator(text):
            return _run(f"{text} ", normal=True) if text in ";^" else _run(text.replace("·", "⋅"))
        case Fraction(above, below):
            return f"<m:f>{_part('num', above)}{_part('den', below)}</m:f>"
        case Raised(base, exponent):
            return f"<m:sSup>{_part('e', (base,))}{_part('sup', exponent)}</m:sSup>"
        case Root(inside):
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>{_part("e", inside)}</m:rad>'
        case Fenced(inside, fences):
            marks = f'<m:begChr m:val="{fences[0]}"/><m:endChr m:val="{fences[1]}"/>'
            return f"<m:d><m:dPr>{marks}</m:dPr>{_part('e', inside)}</m:d>"
    # A number is normal text, so that no space follows its decimal comma.
    return _run(sign.text, normal=True)


def _part(tag: str, row: Row) -> str:
    return f"<m:{tag}>{''.join(map(_sign, row))}</m:{tag}>"


def _run(text: str, normal: bool = False, italic: bool = False) -> str:
    text = text.replace('"', "″")  # LibreOffice ends the text at a straight quote
    kind = "<m:rPr><m:nor/></m:rPr>" if normal else ""
    font = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>' + "<w:i/>" * (normal and italic)
    return f'<m:r>{kind}<w:rPr>{font}</w:rPr><m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
