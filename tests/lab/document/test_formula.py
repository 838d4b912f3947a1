"""Python's own arithmetic, applied to the text of a formula, is the independent check of its brackets."""

from xml.etree import ElementTree

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lab.document import Formula, Quantity, Symbol
from lab.document.mathml import formula_mathml, term_mathml
from lab.language import set_language
from solver.working.terms import Operation

TERMS = st.recursive(
    st.integers(-9, 9).map(lambda value: Quantity(Symbol("a"), value)),
    lambda terms: st.builds(Operation, st.sampled_from("+−·/"), terms, terms),
    max_leaves=6,
)


def python_of(element):
    parts = [python_of(child) for child in element]
    return "(({})/({}))".format(*parts) if element.tag == "mfrac" else element.text or "".join(parts)


@settings(deadline=None)
@given(TERMS)
def test_text_and_mathml_mean_what_the_tree_computes(term):
    try:
        value = term.evaluate()
    except ZeroDivisionError:
        assume(False)
    for written in (term.text(True), python_of(ElementTree.fromstring(term_mathml(term, True)))):
        assert eval(written.replace("−", "-").replace("·", "*")) == pytest.approx(value, abs=1e-9)


def test_working_goes_from_symbols_through_numbers_to_the_result():
    difference = Quantity(Symbol("t", "i"), 20) - Quantity(Symbol("t", "e"), -28)
    formula = Formula("", Symbol("m"), difference / Quantity(Symbol("U"), 10), "K/V")
    assert formula.text() == "m = (t_i − t_e) / U = (20 − (−28)) / 10 = 4.8 K/V"
    set_language("ru")
    assert "<mn>4,8</mn>" in formula_mathml(formula)


def test_symbols_and_units_stay_text_in_mathml():
    formula = Formula("", Symbol("<b>", '"&'), Quantity(None, 2), "</math>")
    assert "".join(ElementTree.fromstring(formula_mathml(formula)).itertext()) == '<b>"&=2</math>'
