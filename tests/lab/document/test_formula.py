"""Each notation is read back into Python, whose own arithmetic is the independent check of its brackets."""

import json
import math
import random
import re
from xml.etree import ElementTree

import pytest
import typst

from lab.document import Formula, Quantity, Symbol
from lab.document.equation import LINE, Operator, broken, equation_lines, term_row, width
from lab.document.mathml import formula_mathml, row_mathml
from lab.document.omml import row_omml
from lab.document.typst_math import line_typst
from lab.document.wording import powers_of_ten
from lab.language import set_language
from solver.working.terms import Call, Negation, Operation, Power, quantity, total

NAMES = {**vars(math), "ln": math.log, "abs": abs, "min": min, "max": max}
SIGNS = str.maketrans({"−": "-", "·": "*", "⋅": "*", "×": "*", ";": ",", "^": "**", "√": "sqrt"})
WORD = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


def random_term(draw, depth):
    if depth == 0 or draw.random() < 0.1:
        return Quantity(Symbol("a"), draw.choice([-7, -3, -2, -0.5, 0.25, 2, 3, 5, 1.2e-05, -3e08]))
    first, second = random_term(draw, depth - 1), random_term(draw, depth - 1)
    return draw.choice(
        [
            *(Operation(sign, first, second) for sign in "+−·/−/"),
            Power(first, second),
            Negation(first),
            Call(draw.choice(["sqrt", "abs", "exp", "ln", "atan"]), (first,)),
            Call(draw.choice(["min", "max"]), (first, second)),
        ]
    )


@pytest.fixture(scope="module")
def terms():
    """Seeded trees of moderate value, so that regrouping a + (b + c) costs no digits that matter."""
    draw, found = random.Random(1), []
    while len(found) < 250:
        term = random_term(draw, draw.randint(1, 4))
        try:
            if 1e-6 < abs(term.evaluate()) < 1e6:
                found.append(term)
        except (ArithmeticError, ValueError):
            pass
    return found


@pytest.fixture
def settings(terms):
    """Each term as one line, and again so squeezed that its fractions and brackets break across lines."""
    return [(term, list(broken(term_row(term, True, room), room))) for term in terms for room in (200, 6)]


def value_of(python):
    return eval(python.translate(SIGNS), dict(NAMES))


def assert_means(term, python):
    assert value_of(python) == pytest.approx(term.evaluate(), rel=1e-5), (term.text(True), python)


def from_mathml(element):
    parts = [from_mathml(child) for child in element]
    if len(parts) == 3 and element[0].text == "|":
        return f"abs({parts[1]})"
    form = {"mfrac": "(({})/({}))", "msup": "{}**({})", "msqrt": "sqrt({})"}.get(element.tag)
    return form.format(*parts) if form else element.text or "".join(parts)


def from_omml(element):
    tag = element.tag.removeprefix(WORD)
    parts = [from_omml(child) for child in element if not child.tag.endswith(("Pr", "deg"))]
    if tag == "d":
        opening = element.find(f"{WORD}dPr/{WORD}begChr").get(f"{WORD}val")
        return {"(": "({})", "|": "abs({})"}[opening].format(*parts)
    form = {"f": "(({})/({}))", "sSup": "{}**({})", "rad": "sqrt({})"}.get(tag)
    return form.format(*parts) if form else element.text or "".join(parts)


def from_typst(node):
    """`node` is content as Typst's own parser built it."""
    match node:
        case {"func": "frac", "num": above, "denom": below}:
            return f"(({from_typst(above)})/({from_typst(below)}))"
        case {"func": "attach", "base": base, "tr": exponent}:
            return f"{from_typst(base)}**({from_typst(exponent)})"
        case {"func": "root", "radicand": inside}:
            return f"sqrt({from_typst(inside)})"
        case {"func": "lr", "body": body} if from_typst(body).startswith("|"):
            return f"abs({from_typst(body)[1:-1]})"
        case {"body": inner} | {"child": inner}:
            return from_typst(inner)
        case {"children": children}:
            return "".join(map(from_typst, children))
    return node["text"]


def test_the_text_means_what_the_tree_computes(terms):
    raised = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
    for term in terms:
        # A bar opens where an operand is due, and closes otherwise.
        text = re.sub(r"(?:^|(?<=[ (^−]))\|+", lambda bars: "abs(" * len(bars[0]), term.text(True))
        assert_means(term, text.replace("|", ")"))
        shown = re.sub("[⁻⁰¹²³⁴-⁹]+", lambda power: f"**{power[0].translate(raised)}", powers_of_ten(text))
        assert_means(term, shown.replace("|", ")"))


@pytest.mark.parametrize(("write", "read"), [(row_mathml, from_mathml), (row_omml, from_omml)])
def test_mathml_and_omml_mean_what_the_tree_computes(settings, write, read):
    for term, lines in settings:
        assert_means(term, "".join(read(ElementTree.fromstring(write(line))) for line in lines).strip())


def test_typst_means_what_the_tree_computes(settings, tmp_path):
    arrays = ("".join(f"${line_typst(line)}$," for line in lines) for term, lines in settings)
    source = tmp_path / "formulas.typ"
    source.write_text("\n".join(f"#metadata(({array}))" for array in arrays), encoding="utf-8")
    parsed = json.loads(typst.query(str(source), "metadata", field="value", ignore_system_fonts=True))
    for (term, _lines), equations in zip(settings, parsed, strict=True):
        assert_means(term, "".join(map(from_typst, equations)))


def test_working_goes_from_symbols_through_numbers_to_the_result():
    difference = Quantity(Symbol("t", "i"), 20) - Quantity(Symbol("t", "e"), -28)
    formula = Formula("", Symbol("m"), difference / Quantity(Symbol("U"), 10), "K/V")
    assert formula.text() == "m = (t_i − t_e) / U = (20 − (−28)) / 10 = 4.8 K/V"
    set_language("ru")
    assert "<mn>4,8</mn>" in formula_mathml(formula)


def test_symbols_and_units_stay_text_in_mathml():
    formula = Formula("", Symbol("<b>", '"&'), Quantity(None, 2), "</math>")
    assert "".join(ElementTree.fromstring(formula_mathml(formula)).itertext()) == '<b>"&=2\u00a0</math>'


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_long_sum_breaks_between_its_terms_and_russian_repeats_the_sign(language):
    set_language(language)
    layers = total(quantity(f"δ_{n}", 0.125) * quantity(f"ρ_{n}", 1800) for n in range(20))
    lines = equation_lines(Formula("", Symbol("m"), layers / 3, "kg/m²"))
    assert len(lines) > 4
    assert max(map(width, lines)) <= LINE
    assert {line[0] for line in lines[1:]} == {Operator("+"), Operator("=")}
    assert [line[-1] == after[0] for line, after in zip(lines, lines[1:], strict=False)] == [
        language == "ru"
    ] * (len(lines) - 1)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("1.2e-05 m", "1.2·10⁻⁵ m"),
        ("(−3,5e+12).", "(−3,5·10¹²)."),
        ("4 / 2e−07", "4 / (2·10⁻⁷)"),
        ("run-1e-05 a1e-05 1e-05.csv 1e-05-b", "run-1e-05 a1e-05 1e-05.csv 1e-05-b"),
    ],
)
def test_a_number_with_an_exponent_reads_as_a_power_of_ten_and_a_name_does_not(typed, shown):
    assert powers_of_ten(typed) == shown
