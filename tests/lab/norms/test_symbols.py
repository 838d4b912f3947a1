"""A symbol has one value in one working."""

from collections import defaultdict

import pytest

from lab.layer_study import new_variant
from lab.norms.calculation_file import load_calculation
from lab.norms.calculations import CALCULATORS, FURTHER_EXAMPLES
from lab.norms.checking import check_file
from lab.norms.element_file import element_names, load_element
from solver.working import Formula, Verdict


def reused(calculation):
    values = defaultdict(set)
    for line in calculation.lines():
        if isinstance(line, Formula | Verdict):
            terms = (line.term, line.result) if isinstance(line, Formula) else (line.actual, line.required)
            for each in (each for term in terms for each in term.quantities() if each.symbol):
                values[each.text()].add(f"{each.value:.7g}")
    assert values
    return {name: found for name, found in values.items() if len(found) > 1}


@pytest.mark.parametrize("name", element_names())
def test_in_an_element(name):
    assert reused(check_file(load_element(name))) == {}


@pytest.mark.parametrize("name", [*CALCULATORS, *FURTHER_EXAMPLES])
def test_in_a_calculation(name):
    assert reused(load_calculation(name).work()) == {}


def test_with_a_wetter_plane_and_corrected_layers_and_joints():
    variant = new_variant()
    variant.set(("layers", 2, "thickness"), 0.05)
    for index in (0, 1):
        variant.set(("layers", index, "mean_temperature"), 15 - 5 * index)
        variant.set(("layers", index, "slow_drying"), True)
    variant.set(("area",), 10)
    joints = [
        {"shape_factor": factor, "length": 2, "temperature_factor": factor - 0.5} for factor in (1.2, 1.3)
    ]
    variant.set(("joints",), joints)
    variant.check()
    assert "wetter_vapour" in variant.current.calculation.verdicts
    assert reused(variant.current.calculation) == {}
