"""The rapid method against its published example, closed forms and the transient solver."""

import math

import numpy as np
import pytest
from scipy.special import erfc

from solver import Environment, InputError, Material
from solver.rapid import Cooling, Doubts, Slab, Surroundings, rapid_resistance
from solver.rapid.film import film
from solver.rapid.wall import equivalent_capacity
from solver.transient import Problem, layered_wall, solve_transient
from solver.working import Worksheet

WALL = [Slab(0.27, 1023, 1683)]
SECONDS = np.arange(1, 5) * 3600.0


def cooling(surface, air=(-4.8, -4.25, -3.9, -3.9), seconds=SECONDS):
    return Cooling(seconds, -1.8, np.array(surface), np.array(air), np.array([10.0, 9, 11, 11]))


def test_the_published_example_recomputed_with_exact_error_functions():
    result = rapid_resistance(cooling([-3.8, -3.6, -3.5, -3.5]), WALL)
    found, low, high = np.array(result.calculation.listings["rows"].rows)[:, 4:].T
    assert found == pytest.approx([2.642, 2.909, 2.791, 2.093], abs=5e-4)
    assert low == pytest.approx([2.04, 2.04, 1.68, 1.26], abs=0.006)
    assert high == pytest.approx([3.48, 4.31, 5.21, 3.91], abs=0.006)
    assert found.min() < result.resistance < found.max()


def test_a_wall_cooled_in_the_transient_solver_gives_its_resistance_back():
    layers = [("block", 0.3, Material(0.2, 600, 840))]
    joint = layered_wall(layers, Environment(0, 0.13), Environment(-8, 0.1), {"outer": 0.3})
    history = solve_transient(Problem(joint, SECONDS[-1], initial=0), step=60)
    surface = np.interp(SECONDS, history.times, history.points["outer"])
    seen = Cooling(SECONDS, 0, surface, np.full(4, -8.0), np.full(4, 10.0))
    result = rapid_resistance(seen, [Slab(0.3, 840, 600)])
    assert result.resistance == pytest.approx(0.3 / 0.2, rel=0.02)
    assert result.determined


def test_the_interval_of_the_temperatures_holds_a_closed_form_wall():
    """Carslaw and Jaeger's half-space behind a film; each thermometer has an offset and noise."""
    beta = 10 * np.sqrt(SECONDS * 1.5 / (0.27 * 1023 * 1683))
    surface = -5 * (1 - np.exp(beta**2) * erfc(beta))
    random, held = np.random.default_rng(0), []
    for _run in range(100):
        first, offset, *noise = random.normal(0, 0.05, 6)
        seen = Cooling(SECONDS, first, surface + noise, np.full(4, -5 + offset), np.full(4, 10.0))
        low, high = rapid_resistance(seen, WALL, Doubts(0.1, 0, 0)).interval
        held.append(low <= 1.5 <= high)
        assert high < 2 * low
    assert np.mean(held) >= 0.92


@pytest.mark.parametrize(
    ("surface", "air"),
    [([-1.0] * 4, [-4.0] * 4), ([-5.0] * 4, [-4.0] * 4), ([-1.8] * 4, [-1.8] * 4)],
    ids=["moves away from the air", "passes the air", "nothing changes"],
)
def test_data_that_no_wall_could_give_have_no_resistance(surface, air):
    result = rapid_resistance(cooling(surface, air), WALL)
    assert (result.resistance, result.determined) == (None, False)
    assert all(row[4] is None for row in result.calculation.listings["rows"].rows)


def test_a_change_near_the_thermometers_error_does_not_fix_r():
    assert not rapid_resistance(cooling([-2.0, -2.02, -2.04, -2.05], [-2.1] * 4), WALL).determined


def test_gaps_and_rows_past_six_hours_are_left_out():
    seconds = np.array([3600, 7200, 10800, 30000.0])
    result = rapid_resistance(cooling([-3.8, np.nan, -3.5, -3.5], seconds=seconds), WALL)
    assert [row[0] for row in result.calculation.listings["rows"].rows] == [3600, 10800]
    with pytest.raises(InputError, match="at least one row"):
        rapid_resistance(cooling([np.nan] * 4), WALL)


def test_the_equivalent_slab_weighs_each_layer_by_its_resistance():
    """By algebra, λ/a of the harmonic means is Σ(R·c·ρ)/ΣR."""
    layers = [Slab(0.2, 900, 2000, 1.0), Slab(0.1, 1400, 50, 0.05)]
    expected = 0.3 * (0.2 * 900 * 2000 + 2 * 1400 * 50) / 2.2
    assert equivalent_capacity(Worksheet(""), layers).value == pytest.approx(expected)


def test_the_film_passes_the_heat_that_convection_and_the_fourth_powers_do():
    around = Surroundings(wind=0, sky=-30, ground=-3, sky_view=0.4)
    coefficient, ambient = film(Worksheet(""), around, surface=2, air=-6)
    radiated = sum(
        0.9 * 5.67e-8 * view * (275.15**4 - far**4) for view, far in ((0.4, 243.15), (0.6, 270.15))
    )
    assert coefficient.value * (2 - ambient.value) == pytest.approx(1.67 * math.cbrt(8) * 8 + radiated)
