"""The sheet is turned by the angle of a 3-4-5 triangle, so every place is worked out by hand."""

import math

import pytest

from lab.analogy.bench.registration import Mark, register
from solver.errors import InputError

MARKS = [Mark((0, 0), (0.1, 0.02)), Mark((0.1, 0), (0.18, 0.08)), Mark((0, 0.1), (0.04, 0.1))]


@pytest.mark.parametrize("marks", [MARKS, MARKS[:2], MARKS[1:]])
def test_marks_give_the_shift_and_the_turn(marks):
    found = register(marks)
    assert found.rotation == pytest.approx(math.degrees(math.atan2(3, 4)))
    assert found.on_stage((0.1, 0.1)) == pytest.approx((0.12, 0.16))


def test_a_third_mark_finds_a_mirrored_axis():
    found = register([*MARKS[:2], Mark((0, 0.1), (0.16, -0.06))])
    assert found.mirrored
    assert found.on_stage((0.1, 0.1)) == pytest.approx((0.24, 0.0))


@pytest.mark.parametrize(
    ("second", "message"),
    [(Mark((0.1, 0), (0.194, 0.02)), "by 3.0 mm"), (Mark((0.01, 0), (0.11, 0.02)), "apart")],
)
def test_a_shrunken_print_and_close_marks_are_refused(second, message):
    with pytest.raises(InputError, match=message):
        register([MARKS[0], second])
