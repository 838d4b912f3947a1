"""What holds for every joint, tried on seeded random ones: ratios to 10,000, thin layers and voids."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from solver.errors import ConvergenceError
from solver.joint import Box, Circle, Environment, Joint, Material, Polygon, Region
from solver.multigrid import conjugate_gradients
from solver.steady import solve_joint

AIRS = {"warm": 20.0, "cold": -30.0, "duct": 5.0}
CASES = [(kind, seed) for kind in ("boxes", "space", "slanted") for seed in range(6)]


def random_joint(kind, seed):
    """A unit block between two airs, with inclusions, foils, a duct and a notch that nothing fills."""
    random = np.random.default_rng(seed)
    dimensions = 3 if kind == "space" else 2
    conductivities = random.permutation([0.02, 200, *0.02 * 10 ** random.uniform(0, 4, 2)])
    materials = {f"material {number}": Material(value) for number, value in enumerate(conductivities)}

    def box(low, high):
        return Box(tuple(low[:dimensions]), tuple(high[:dimensions]))

    def inclusion(thin):
        low, sides = random.uniform(0, 0.4, 3), random.uniform(0.1, 0.5, 3)
        # Clear of the notch, so that no part of it floats.
        low[1], sides[1] = low[1] / 2, sides[1] * 0.8
        if thin:
            sides[random.integers(dimensions)] = 10 ** random.uniform(-4, -2.5)
        if kind != "slanted":
            return box(low, low + sides)
        turn = np.exp(1j * random.uniform(0, 0.3))
        corners = (
            complex(*low[:2]) + 0.16 + turn * np.array([0, sides[0], complex(*sides[:2]), 1j * sides[1]])
        )
        return Polygon(tuple((corner.real, corner.imag) for corner in corners))

    left, right = np.sort(random.uniform(0.1, 0.9, 2))
    duct = Circle((0.5, 0.3), 0.08) if kind == "slanted" else box((0.45, 0.25, 0.2), (0.55, 0.35, 0.7))
    regions = [
        Region("warm", box((-0.1, 0, 0), (0, 1, 1))),
        Region("cold", box((1, 0, 0), (1.1, 1, 1))),
        Region("material 0", box((0, 0, 0), (1, 0.8, 1))),
        Region("material 1", box((0, 0.8, 0), (left, 1, 1))),
        Region("material 2", box((right, 0.8, 0), (1, 1, 1))),
        *(Region(f"material {number % 4}", inclusion(thin=number > 3)) for number in range(1, 7)),
        Region("duct", duct),
    ]
    environments = {name: Environment(value, random.choice([0, 0.04, 0.13])) for name, value in AIRS.items()}
    return Joint(materials, environments, tuple(regions))


def solved(joint, backend="numpy", coarser=1):
    return solve_joint(joint, cell=coarser * (0.02 if joint.dimensions == 2 else 0.1), backend=backend)


@cache
def plainly_solved(kind, seed):
    return solved(random_joint(kind, seed))


def with_only_one_warm(joint, name):
    airs = {each: replace(air, temperature=float(each == name)) for each, air in joint.environments.items()}
    return replace(joint, environments=airs)


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_heat_balances_and_no_point_is_beyond_the_airs(kind, seed):
    field = plainly_solved(kind, seed)
    assert abs(sum(field.heat_flow.values())) < 1e-4 * field.heat_flow["warm"]
    assert field.heat_flow["cold"] < 0
    assert AIRS["cold"] - 1e-4 <= np.nanmin(field.temperature)
    assert np.nanmax(field.temperature) <= AIRS["warm"] + 1e-4


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_coupling_between_two_airs_is_the_same_both_ways(kind, seed):
    joint = random_joint(kind, seed)
    fields = (solved(with_only_one_warm(joint, name), coarser=2) for name in AIRS)
    coupling = np.array([list(field.heat_flow.values()) for field in fields])
    np.testing.assert_allclose(coupling, coupling.T, rtol=1e-4, atol=1e-6 * coupling.max())


@pytest.mark.parametrize(("kind", "seed"), CASES)
def test_back_ends_agree(kind, seed):
    pytest.importorskip("numba")
    plain, compiled = plainly_solved(kind, seed), solved(random_joint(kind, seed), "cpu")
    np.testing.assert_allclose(compiled.temperature, plain.temperature, atol=1e-3)
    assert compiled.heat_flow == pytest.approx(plain.heat_flow, abs=1e-4 * plain.heat_flow["warm"])
    assert abs(compiled.iterations - plain.iterations) <= 2


@pytest.mark.parametrize("cell", [None, 0.01])
def test_metal_foil_on_a_held_surface_does_not_swamp_the_flow(cell):
    """Two layers in series. The foil's links conduct over a hundred million times better than the wall."""
    layers = [("warm", -0.1, 0), ("foil", 0, 1e-5), ("wool", 1e-5, 0.50001), ("cold", 0.50001, 0.6)]
    joint = Joint(
        {"foil": Material(200), "wool": Material(0.02)},
        {"warm": Environment(20), "cold": Environment(-30)},
        tuple(Region(fill, Box((left, 0), (right, 1))) for fill, left, right in layers),
    )
    flow = 50 / (1e-5 / 200 + 0.5 / 0.02)
    assert solve_joint(joint, cell=cell).heat_flow == pytest.approx({"warm": flow, "cold": -flow}, rel=1e-4)


@pytest.mark.parametrize("cell", [None, 0.01])
def test_solve_that_does_not_converge_gives_no_field(monkeypatch, cell):
    monkeypatch.setattr(conjugate_gradients, "MAX_ITERATIONS", 2)
    with pytest.raises(ConvergenceError, match="did not converge"):
        solve_joint(random_joint("boxes", 0), cell=cell)
