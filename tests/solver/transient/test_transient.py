"""Expected values are published ones or closed forms, as each test says."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import erf, j0, j1, jn_zeros

from solver.errors import InputError
from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region
from solver.progress import Cancelled
from solver.transient import (
    Boundary,
    Constant,
    Harmonic,
    Melting,
    Problem,
    Tabulated,
    layered_wall,
    linear,
    solve_transient,
)
from solver.validation.transient import cases

STONE = Material(2.0, 2000, 1000)
DIFFUSIVITY = 1e-6
HELD, INSULATED = Environment(0), Environment(0, math.inf)


def slab(inside=HELD, outside=HELD, thickness=0.2, material=STONE, **depths):
    return layered_wall([("stone", thickness, material)], inside, outside, depths)


def block(shape, dimensions, air=HELD):
    around = Region("air", Box((-1,) * dimensions, (1,) * dimensions))
    return Joint(
        {"stone": STONE}, {"air": air}, (around, Region("stone", shape)), {"centre": (0,) * dimensions}
    )


@pytest.mark.parametrize("name", cases())
def test_published_case(name):
    for quantity, published, computed, tolerance in cases()[name]("auto"):
        assert computed == pytest.approx(published, abs=tolerance), quantity


@pytest.mark.parametrize(
    ("scheme", "curves", "order"),
    [("implicit", {}, 2), ("implicit", {"stone": ((-20, 1.0), (40, 4.0))}, 2), ("explicit", {}, 1)],
)
def test_order_in_time_from_a_sudden_start(scheme, curves, order):
    boundaries = {"inside": Boundary(Harmonic(5, 10, 4000)), "outside": Boundary(flux=Harmonic(0, 90, 3000))}
    problem = Problem(slab(outside=Environment(8, 0.05), thickness=0.1), 2400, 0.0, boundaries, curves)
    ends = [solve_transient(problem, scheme=scheme, step=step, cell=0.01).frames[-1] for step in (32, 16, 8)]
    coarse, fine = np.abs(np.diff(ends, axis=0)).max(axis=1)
    assert math.log2(coarse / fine) == pytest.approx(order, abs=0.15)


@pytest.mark.parametrize(("dimensions", "scheme"), [(2, "implicit"), (2, "explicit"), (3, "implicit")])
def test_a_cooling_square_and_cube_follow_the_product_of_fourier_series(dimensions, scheme):
    odd = np.arange(1, 40, 2)
    plate = (4 / np.pi * (-1) ** (odd // 2) / odd * np.exp(-((odd * np.pi / 0.2) ** 2) * 2e-3)).sum()
    joint = block(Box((-0.1,) * dimensions, (0.1,) * dimensions), dimensions)
    history = solve_transient(Problem(joint, 2000, 1.0), scheme=scheme, cell=0.0125, step=20)
    assert history.points["centre"][-1] == pytest.approx(plate**dimensions, abs=0.005)


@pytest.mark.parametrize("biot", [2.0, math.inf])
def test_a_cooling_cylinder_follows_the_bessel_series(biot):
    roots = jn_zeros(0, 6)
    if math.isfinite(biot):
        brackets = zip([0, *jn_zeros(1, 5)], roots, strict=True)
        roots = np.array([brentq(lambda m: m * j1(m) - biot * j0(m), *ends) for ends in brackets])
    terms = 2 * j1(roots) / roots / (j0(roots) ** 2 + j1(roots) ** 2) * np.exp(-0.2 * roots**2)
    joint = block(Circle((0, 0), 0.1), 2, Environment(0, 0.1 / 2.0 / biot))
    history = solve_transient(Problem(joint, 2000, 1.0), cell=0.005, step=50)
    assert history.points["centre"][-1] == pytest.approx(terms.sum(), abs=0.003)
    lost = 2e6 * np.pi * 0.01 * (1 - (terms * 2 * j1(roots) / roots).sum())
    assert history.heat_in["air"][-1] == pytest.approx(-lost, rel=0.005)


def test_a_constant_flux_warms_a_half_space_as_the_root_of_time():
    problem = Problem(slab(INSULATED, INSULATED, 1.0), 3600, 0.0, {"inside": Boundary(flux=Constant(500))})
    exact = 2 * 500 / 2.0 * math.sqrt(DIFFUSIVITY * 3600 / math.pi)
    assert solve_transient(problem).min_surface_temperature["inside"][-1] == pytest.approx(exact, rel=1e-3)


def test_a_held_ramp_supplies_the_heat_that_the_whole_slab_stores():
    """After the start the flow is ρ·c·d times the rate, the half cell at the surface included."""
    ramp = Boundary(Tabulated((0, 1e5), (0, 10)))
    history = solve_transient(Problem(slab(HELD, INSULATED, 0.1), 1e5, 0.0, {"inside": ramp}), cell=0.025)
    assert history.heat_flow["inside"][-1] == pytest.approx(2e6 * 0.1 * 1e-4, rel=1e-5)


@pytest.mark.parametrize("initial", [None, 0.0])
def test_a_conductivity_linear_in_temperature_gives_kirchhoffs_profile(initial):
    """With λ = 1 + T/50, the integral T + T²/100 falls linearly from 200 to 0."""
    wall = slab(Environment(100), middle=0.1)
    problem = Problem(wall, 4e5, initial, conductivities={"stone": ((0, 1.0), (100, 3.0))})
    history = solve_transient(problem, cell=0.02, step=5000)
    assert history.points["middle"][-1] == pytest.approx(50 * (math.sqrt(5) - 1), abs=1e-4)
    assert history.heat_flow["inside"][-1] == pytest.approx(200 / 0.2, rel=1e-5)


@pytest.mark.parametrize(("scheme", "step"), [("implicit", None), ("implicit", 1200), ("explicit", None)])
def test_melting_follows_stefans_front(scheme, step):
    """One phase at a Stefan number of 1: μ·exp(μ²)·erf μ = 1/√π."""
    root = brentq(lambda m: m * math.exp(m * m) * erf(m) - 1 / math.sqrt(math.pi), 0.1, 2)
    problem = Problem(slab(Environment(20), INSULATED), 3600, -0.001, melting={"stone": Melting(0, 20e3)})
    melted = 0.2 - solve_transient(problem, scheme=scheme, step=step).frozen["stone"][-1]
    assert melted == pytest.approx(2 * root * math.sqrt(DIFFUSIVITY * 3600), rel=0.02 if step else 0.005)


@pytest.mark.parametrize("scheme", ["implicit", "explicit"])
@pytest.mark.parametrize("wax", [Box((0, 0), (0.02, 0.02)), Polygon(((0, 0), (0.04, 0), (0, 0.02)))])
def test_a_pulse_of_heat_ends_at_the_calorimetric_temperature(scheme, wax):
    """An insulated joint, half of it wax: the pulse is what takes it from 10 to 30 °C through the melt."""
    regions = (
        Region("lamp", Box((-1, 0), (0, 0.02))),
        Region("stone", Box((0, 0), (0.04, 0.02))),
        Region("wax", wax),
    )
    joint = Joint({"stone": STONE, "wax": Material(1.5, 800, 2000)}, {"lamp": INSULATED}, regions)
    needed = 4e-4 * (2e6 * 20 + 800 * (2000 * 10 + 5e4 + 2500 * 10))
    pulse = Tabulated((0, 200, 1200, 2200, 1e4), (0, 0, needed / 0.02 / 1000, 0, 0))
    melting = {"wax": Melting(20, 5e4, liquid_conductivity=2.5, liquid_heat_capacity=2500)}
    problem = Problem(joint, 1e4, 10.0, {"lamp": Boundary(flux=pulse)}, melting=melting)
    history = solve_transient(problem, scheme=scheme, cell=0.01, step=200 if scheme == "implicit" else 10)
    assert history.frames[-1] == pytest.approx(30, abs=1e-3)
    assert history.stored[-1] == pytest.approx(needed, rel=1e-6)
    assert history.frozen["wax"][[0, -1]] == pytest.approx([4e-4, 0])
    assert history.imbalance < 1e-8


def test_energy_is_conserved_through_cycles_of_freezing_behind_a_held_surface():
    layers = [("ice", 0.03, Material(2.2, 1000, 2100)), ("wool", 0.02, Material(0.04, 50, 840))]
    melting = {"ice": Melting(0, 334e3, liquid_conductivity=0.6, liquid_heat_capacity=4200)}
    wall = layered_wall(layers, HELD, Environment(5, 0.1))
    problem = Problem(wall, 14400, 3.0, {"inside": Boundary(Harmonic(-1, 12, 7200))}, melting=melting)
    history = solve_transient(problem, cell=0.002, step=200)
    assert np.ptp(history.frozen["ice"]) > 0.01
    assert sum(history.heat_in.values()) == pytest.approx(history.stored, abs=1e-8 * 334e6 * 0.03)


def test_the_face_between_two_layers_that_melt_passes_both_latent_heats():
    """All ends at the held temperature, so the heat given up is the sum of sensible and latent heats."""
    layers = [("a", 0.005, Material(16, 500, 1000)), ("b", 0.01, Material(3, 170, 1000))]
    melting = {"a": Melting(0, 334e3, liquid_conductivity=0.6), "b": Melting(2, 1e5)}
    problem = Problem(layered_wall(layers, Environment(-1), INSULATED), 9000, 5.0, melting=melting)
    history = solve_transient(problem, cell=0.0002, step=300)
    assert history.heat_in["inside"][-1] == pytest.approx(-2.5 * 340e3 - 1.7 * 106e3, rel=1e-6)


@pytest.mark.parametrize("melting", [{}, {"stone": Melting(0.5, 500)}])
def test_multigrid_agrees_with_sparse_factors(monkeypatch, melting):
    problem = Problem(block(Box((-0.1, -0.1, -0.1), (0.1, 0.1, 0.05)), 3), 600, 1.0, melting=melting)
    factored = solve_transient(problem, cell=0.025, step=200)
    monkeypatch.setattr(linear, "FACTORED_ONCE", {3: 0})
    monkeypatch.setattr(linear, "FACTORED_EACH_TIME", {3: 0})
    assert solve_transient(problem, cell=0.025, step=200).frames == pytest.approx(factored.frames, abs=1e-6)


def test_an_unstable_step_is_refused_and_the_named_one_is_stable():
    """The limit is Fo = 1/(2·(1 + Bi)) at a surface with a film."""
    problem = Problem(slab(Environment(1, 0.025), Environment(1, 0.025)), 5000, 0.0)
    with pytest.raises(InputError, match="unstable") as refusal:
        solve_transient(problem, scheme="explicit", cell=0.01, step=42)
    named = float(re.search(r"stable step is (\S+) s", str(refusal.value))[1])
    assert 0 <= 0.01**2 / DIFFUSIVITY / (2 * 1.2) - named < 0.1
    low, high = solve_transient(problem, scheme="explicit", cell=0.01, step=named).limits
    assert 0 <= low < high <= 1


def test_a_long_implicit_step_does_not_ring_after_a_jump():
    low, high = solve_transient(Problem(slab(Environment(1), Environment(1)), 1e5, 0.0), step=1e4).limits
    assert low == 0 and high < 1.005


@pytest.mark.parametrize(
    ("changes", "options", "said"),
    [
        ({}, {"step": 1e-5}, "limit is 1000000"),
        ({}, {"step": math.nan}, "positive number"),
        ({"joint": slab(material=Material(1))}, {}, "“stone” lacks: density, heat_capacity"),
        ({"joint": slab(material=Material(1, 200))}, {}, "“stone” lacks: heat_capacity"),
        ({"joint": slab(deep=0.3)}, {}, "outside the solid"),
        ({"joint": slab(INSULATED, INSULATED), "initial": None}, {}, "no steady field"),
        ({"boundaries": {"inside": Boundary(flux=Constant(1))}}, {}, "holds its surface"),
        ({"boundaries": {"inside": Boundary(Tabulated((0, 50), (0, 1)))}}, {}, "Extend the table"),
        ({"joint": slab(INSULATED), "boundaries": {"inside": Boundary(flux=Constant(-1e6))}}, {}, "absolute"),
    ],
)
def test_an_impossible_problem_is_refused(changes, options, said):
    with pytest.raises(InputError, match=said):
        solve_transient(replace(Problem(slab(), 100, 0.0), **changes), **options)


def test_a_step_too_long_for_the_boundary_is_warned_of():
    problem = Problem(slab(), 1000, 0.0, {"inside": Boundary(Harmonic(0, 1, 240))})
    assert "10 s or less" in solve_transient(problem, step=100).warnings[0]


def test_a_run_can_be_cancelled():
    def stop(stage, done, total):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve_transient(Problem(slab(), 100, 0.0), progress=stop)
