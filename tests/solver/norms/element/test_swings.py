"""Expected values are ISO 13786 annex D, the transient solver, or the formulas worked out here."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from solver.joint import Environment, Material
from solver.norms.element import Floor, Layer, Summer, Window
from solver.transient import Boundary, Harmonic, Problem, layered_wall, solve_transient

CONCRETE = Layer("concrete", 0.2, 1.8, 2400, 1000)
INSULATED = (CONCRETE, Layer("insulation", 0.1, 0.04, 30, 1400), Layer("render", 0.005, 1.0, 1200, 1500))
ISO_FILMS = {"inner_h": 1 / 0.13, "outer_h": 25}


def slab(resistance, absorptivity):
    return Layer("slab", resistance, 1.0, absorptivity=absorptivity)


@pytest.mark.parametrize(
    ("layers", "transmittance", "moduli", "shifts", "capacities", "decrement"),
    [
        ((CONCRETE,), 3.56, (5.70, 11.59, 1.83), (0.95, 1.87, -5.68), (86, 171), 0.514),
        (INSULATED, 0.359, (5.94, 0.85, 0.061), (0.85, 4.03, -8.11), (82, 12), 0.169),
    ],
)
def test_iso_13786_annex_d(check, layers, transmittance, moduli, shifts, capacities, decrement):
    found = check(*layers, **ISO_FILMS)
    _names, *columns = zip(*found.listings["admittances"].rows, strict=True)
    assert found.values["transmittance"] == approx(transmittance, 1e-3)
    assert columns[0] == approx(moduli, 0.01)
    assert columns[1] == approx(shifts, abs=0.006)
    assert columns[2][:2] == approx(capacities, abs=0.5)
    assert found.values["decrement_factor"] == approx(decrement, abs=5e-4)


def test_exact_damping_agrees_with_the_transient_solver_past_half_a_period(check):
    layers = (Layer("a", 0.05, 0.8, 1600, 840), Layer("b", 0.33, 0.14, 450, 1100))
    parts = [
        (each.name, each.thickness, Material(each.conductivity, each.density, each.heat_capacity))
        for each in layers
    ]
    wall = layered_wall(parts, Environment(0, 1 / 8.7), Environment(0, 1 / 23), {"surface": 0})
    problem = Problem(wall, 7 * 86400, 0.0, {"outside": Boundary(Harmonic(0, 1, 86400, 21600))})
    history = solve_transient(problem, cell=0.005, step=900)
    last = history.times > 6 * 86400
    wave = 2 * np.mean(
        history.points["surface"][last] * np.exp(2j * np.pi * (history.times[last] - 21600) / 86400)
    )
    found = check(*layers).values
    assert found["exact_damping"] == approx(1 / abs(wave), 0.01)
    assert 12 < found["exact_lag"] == approx(np.angle(wave) % (2 * np.pi) * 12 / np.pi, abs=0.05)
    assert found["damping"] == approx(found["exact_damping"], 0.2)


def test_the_steady_state_is_the_long_period(check):
    slow, quick = (check(CONCRETE, period=period) for period in (9000, 2))
    assert slow.values["exact_damping"] == approx(8.7 * slow.values["resistance"], 1e-4)
    assert quick.values["exact_damping"] > 50 * slow.values["exact_damping"]
    assert "24 hours" in quick.not_made["lag"].reason


def test_absorptivity_counts_the_moisture_as_the_norms_table_does(check):
    """Clay brickwork under conditions A is tabulated as 9.2."""
    found = check(Layer("brick", 0.51, 0.7, 1800, 880, moisture=1)).values
    assert found["surface_absorptivity"] == approx(9.2, 2e-3)
    assert found["inertia"] == approx(0.51 / 0.7 * 9.2, 2e-3)
    assert found["sharp_swing_depth"] == approx(0.7 / 9.2, 2e-3)
    assert found["effusivity"] == approx(math.sqrt(0.7 * 1800 * 921.9))
    assert found["heat_absorption"] == approx(1 / (1 / 8.7 + 1 / 9.2), 2e-3)


def test_surface_absorptivity_of_thin_layers_partitions_and_windows(check):
    assert check(slab(0.05, 10), slab(1, 2)).values["surface_absorptivity"] == approx(7 / 1.1)
    assert check(slab(0.05, 10)).values["surface_absorptivity"] == approx(28 / 2.15)
    partition = check(slab(0.1, 10), kind="partition", adjacent_temperature=10)
    assert partition.values["surface_absorptivity"] == approx(0.05 * 100)
    assert check(kind="window", window=Window(0.5)).values["surface_absorptivity"] == approx(1 / 0.375)


def test_the_norms_damping_and_its_floor(check):
    found = check(slab(0.5, 8)).values
    assert found["damping"] == approx(0.9 * math.exp(4 / math.sqrt(2)) * 16.7 / 16 * 31 / 23)
    assert found["lag"] == approx(10.4)
    light = check(slab(0.5, 0.1)).values
    assert (light["damping"], light["lag"]) == approx((8.7 * light["resistance"], 0))


def test_summer_stability(check):
    summer = Summer(25, 20, 750, 180, 0.5, 0.7)
    damping = 0.9 * math.exp(2.4 / math.sqrt(2)) * 16.7 / 16 * 25.4 / 17.4
    verdict = check(slab(0.3, 8), summer=summer).verdicts["summer"]
    assert (verdict.actual.value, verdict.required.value) == approx(((10 + 0.7 * 570 / 17.4) / damping, 2.1))
    assert not verdict.passed
    assert "summer" not in check(slab(0.3, 8), summer=replace(summer, temperature=20)).verdicts
    assert "summer" not in check(slab(0.5, 8), summer=summer).verdicts
    assert "summer.wind" in check(slab(0.3, 8), summer=replace(summer, wind=None)).not_made["summer"].reason


def test_heat_absorption_of_floors(check):
    assert check(slab(0.2, 4), (0.2, 2), kind="basement-floor").values["floor_absorption"] == 8
    second = (2 * 0.05 * 16 + 18) / (0.5 + 0.05 * 18)
    layers = (slab(0.01, 8), slab(0.05, 4), slab(0.1, 18))
    verdict = check(*layers, kind="basement-floor").verdicts["floor"]
    assert verdict.actual.value == approx((4 * 0.01 * 64 + second) / (1 + 0.01 * second))
    assert not verdict.passed
    assert check(*layers, building="industrial", floor=Floor("moderate")).verdicts["floor"].passed
    assert "0.5" in check(slab(0.01, 8), kind="basement-floor").not_made["floor"].reason
