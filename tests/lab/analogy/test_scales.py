import math

import numpy as np
import pytest

from lab.analogy.scales import scales_for
from solver.errors import InputError
from solver.joint import Box, Environment, Joint, Material, Region

WALL = Joint(
    {"brick": Material(0.5)},
    {"in": Environment(20), "out": Environment(-30)},
    (
        Region("out", Box((-1, 0), (0, 1))),
        Region("brick", Box((0, 0), (0.25, 1))),
        Region("in", Box((0.25, 0), (1, 1))),
    ),
)


@pytest.mark.parametrize(("hot", "cold"), [(11, 1), (1, 11)])
def test_ohms_law_in_the_sheet_gives_fouriers_law_in_the_wall(hot, cold):
    scales = scales_for(WALL, length=10, hot_volts=hot, cold_volts=cold, sheet_resistance=2000)
    amps = 10 / (2000 * 0.25)  # the model is a quarter of a square
    assert scales.heat_flow(amps) == pytest.approx(0.5 * 50 / 0.25)
    assert scales.celsius(np.array([hot, 6.0, cold])) == pytest.approx([20, -5, -30])
    assert scales.volts(20.0) == pytest.approx(hot)


def test_there_is_no_heat_flow_without_the_sheet_resistance():
    assert scales_for(WALL, length=10, hot_volts=9, cold_volts=0).heat_flow(0.01) is None


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"length": 0}, "length scale"),
        ({"length": math.nan}, "length scale"),
        ({"hot_volts": 0}, "two different"),
        ({"cold_volts": math.inf}, "two different"),
        ({"sheet_resistance": -1}, "sheet resistance"),
    ],
)
def test_impossible_scales_are_refused(change, words):
    with pytest.raises(InputError, match=words):
        scales_for(WALL, **{"length": 10, "hot_volts": 9, "cold_volts": 0, **change})
