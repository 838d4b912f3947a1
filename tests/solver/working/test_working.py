"""Expected values are arithmetic that can be done by hand."""

import math

import pytest

from solver.errors import InputError
from solver.working import Origin, Verdict, Worksheet, quantity
from solver.working.terms import PI, exp, greatest, interpolated, least, ln, product, sqrt, total


def test_a_later_formula_gets_the_full_precision_of_an_earlier_one():
    sheet = Worksheet("Wall")
    third = sheet.work("Third", "a", 1 / quantity("n", 3), key="third", spec=".1f")
    sheet.work("Whole", "b", 3 * third, key="whole")
    sheet.work("Unnamed", "c", 2)
    done = sheet.done()
    assert done.values == {"third": 1 / 3, "whole": 1}
    assert [line.text() for line in done.lines()] == [
        "a = 1 / n = 1 / 3 = 0.3",
        "b = 3 · a = 3 · 0.3 = 1",
        "c = 2",
    ]


def test_a_part_with_no_lines_is_left_out():
    sheet = Worksheet("Wall")
    sheet.begin("Empty")
    sheet.begin("Full")
    sheet.work("", "a", 1)
    assert [part.title for part in sheet.done().parts] == ["Full"]


X = quantity("x", -2)


@pytest.mark.parametrize(
    "term", [1 / (X + 2), sqrt(X), ln(X), X**0.5, exp(-500 * X), X * math.nan, X * 1e308]
)
def test_a_formula_with_no_value_is_bad_input_and_is_not_written_down(term):
    sheet = Worksheet("Wall")
    with pytest.raises(InputError, match="Flow: .*x.* has no value for these inputs: .*−2"):
        sheet.work("Flow", "q", term)
    assert not sheet.done().parts


@pytest.mark.parametrize(
    ("term", "value"),
    [
        (10 - X, 12),
        (10 / X, -5),
        (-(X**2), -4),
        (least(X, 1) + greatest(X, 1), -1),
        (PI * X, -math.tau),
        (total([]), 0),
        (product([]), 1),
        (product([X, X, X]), -8),
    ],
)
def test_terms_evaluate_as_written(term, value):
    assert term.evaluate() == value


@pytest.mark.parametrize(
    ("actual", "relation", "passed"),
    [
        (0.31, "≥", True),
        (0.29, "≥", False),
        (0.31, "≤", False),
        (0.1 + 0.2, "≤", True),
        (math.nan, "≥", False),
    ],
)
def test_a_verdict_forgives_rounding_error_and_nothing_else(actual, relation, passed):
    assert Verdict("", "", quantity("a", actual), relation, quantity("b", 0.3)).passed is passed


@pytest.mark.parametrize(("at", "value"), [(-5, 10), (0, 10), (0.5, 15), (1, 20), (2.5, 5), (3, 0), (9, 0)])
def test_a_table_is_interpolated_inside_and_held_outside(at, value):
    assert interpolated(quantity("x", at), (0, 1, 3), (10, 20, 0)).evaluate() == value


def test_each_recalled_formula_and_value_is_listed_once():
    sheet = Worksheet("Wall")
    film = quantity("α", 8.7, origin=Origin("table 4", recalled=True))
    sheet.work("Film", "R", 1 / film + 1 / film, origin=Origin("formula 6"))
    sheet.work("Lag", "z", 2 * quantity("D", 3, origin=Origin("table 1")), origin=Origin("clause 7", True))
    sheet.add(Verdict("", "Drop", film, "≤", quantity("n", 4, origin=Origin("table 5", True))))
    assert sheet.done().unconfirmed == ("α = 8.7: table 4", "Lag: clause 7", "n = 4: table 5")
