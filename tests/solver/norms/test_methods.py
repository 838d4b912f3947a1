import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from solver.norms import methods
from tests.solver.norms.examples import example


def test_a_node_is_the_mean_of_four_neighbours_and_a_plain_wall_gives_the_series_resistance():
    plain = methods.grid_method(example("grid-method", inclusions=())).values
    assert plain["reduced_resistance"] == approx(1 / 8.7 + 0.38 / 0.7 + 0.1 / 0.041 + 1 / 23)
    layers = (methods.CutLayer(thickness=0.5, conductivity=0.7, cells=5),)
    found = methods.grid_method(example("grid-method", layers=layers, column=2, row=2))
    t = np.array([row[1:] for row in found.listings["field"].rows])
    assert found.values["node_temperature"] == approx((t[0, 1] + t[2, 1] + t[1, 0] + t[1, 2]) / 4)
    assert t[0, 1] != approx(t[2, 1], abs=0.01)


def test_the_scales_turn_a_plain_strip_s_current_into_the_wall_s_flow():
    resistance = 1 / 8.7 + 0.51 / 0.7 + 1 / 23
    paper = 2000 * (0.7 * resistance / 5) / (1 / 5)
    found = methods.analogy_scales(example("analogy-scales", current=10 / paper)).values
    assert (found["heat_flow"], found["inner_strip"]) == approx((46 / resistance, 0.7 / 8.7 / 5))


@pytest.mark.parametrize(
    ("scheme", "tolerance"), [("explicit", 0.06), ("implicit", 0.06), ("crank-nicolson", 1e-3)]
)
def test_each_scheme_tends_to_the_matrix_exponential(scheme, tolerance):
    found = methods.march_in_time(example("time-steps", scheme=scheme, step=72, steps=200)).values
    k = np.array([1 / (1 / 8.7 + 0.025 / 0.7), *[14] * 4, 1 / (1 / 23 + 0.025 / 0.7)])
    losses = np.diag(k[:-1] + k[1:]) - np.diag(k[1:-1], 1) - np.diag(k[1:-1], -1)
    steady = 20 - 49 * np.cumsum(1 / k)[:-1] / np.sum(1 / k)
    exact = steady + expm(-losses * 14400 / 79200) @ (20 - steady)
    assert [found[f"temperature_{n}"] for n in range(1, 6)] == approx(exact, abs=tolerance)
    assert found["stable_step"] == approx(0.5 * 880 * 1800 * 0.05**2 / 0.7)


def test_an_unstable_step_gives_no_temperatures():
    found = methods.march_in_time(example("time-steps", step=3000))
    assert not found.verdicts["stable"].passed and "steps" not in found.listings
