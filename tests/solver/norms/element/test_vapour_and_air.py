"""Expected values are closed forms, balances, or a search that shares no code with the method."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp

from solver.norms.editions import SNIP_2003, SP_2012
from solver.norms.element import Air, Climate, Facade, Layer, Vapour

BRICK = Layer("brick", 0.38, 0.76, 1800, vapour_permeability=0.11, moisture_gain=1.5, air_resistance=18)
WOOL = Layer("wool", 0.1, 0.04, 100, vapour_permeability=0.3, moisture_gain=3, air_resistance=2)
FOAM = Layer("foam", 0.2, 0.035, 35, vapour_permeability=0.005, moisture_gain=25)
RENDER = Layer("render", 0.02, 0.76, 1800, vapour_permeability=0.09, moisture_gain=2)
STEEL = Layer("steel", 0.001, 58, vapour_permeability=0)
GAP = Layer("gap", 0.05, gap="ventilated")
PENZA_WALL = (
    replace(BRICK, thickness=0.64),
    replace(FOAM, thickness=0.15, conductivity=0.041, vapour_permeability=0.05),
    RENDER,
)
PLAIN = 1 / 8.7 + 3 + 1 / 23
EDITIONS = pytest.mark.parametrize("edition", [SNIP_2003, SP_2012])


def test_vapour_resistance_is_thickness_over_permeability_and_a_closed_gap_has_none(check):
    layers = (BRICK, Layer("gap", 0.05, gap="closed"), WOOL)
    whole = 0.38 / 0.11 + 0.1 / 0.3
    assert check(*layers).values["vapour_resistance"] == approx(whole)
    found = check(*layers, vapour=Vapour(surface_resistances=True)).values
    assert found["vapour_flux"] == approx((1287 - 324) / (whole + 0.0267 + 0.0052), 1e-3)


def test_condensation_is_found_inside_a_layer_whose_faces_are_dry(check):
    found = check(BRICK, vapour=Vapour(outdoor_temperature=-20, outdoor_humidity=70))
    assert all(row[4] < row[3] for row in found.listings["vapour"].rows)
    assert found.values["vapour_excess"] > 0


def test_only_the_resistance_up_to_the_plane_counts(check):
    found = check(WOOL, BRICK)
    assert found.verdicts["vapour"].actual.value == approx(0.1 / 0.3)
    assert found.values["vapour_resistance"] > found.values["required_vapour_resistance_year"]
    assert not found.verdicts["vapour"].passed


def test_the_year_takes_the_yearly_mean_pressure(check, penza):
    months = (240, 250, 370, 630, 890, 1240, 1480, 1350, 980, 660, 460, 320)
    found = check(
        BRICK, WOOL, RENDER, climate=replace(penza, yearly_vapour_pressure=None, vapour_pressures=months)
    ).values
    plane = found["plane_saturation_year"]
    expected = (1287 - plane) * (0.02 / 0.09) / (plane - sum(months) / 12)
    assert found["required_vapour_resistance_year"] == approx(expected, 2e-3)


@pytest.mark.parametrize(
    "layers", [(BRICK,), (BRICK, WOOL, RENDER), PENZA_WALL, (WOOL, BRICK), (BRICK, FOAM, RENDER)]
)
def test_the_2012_plane_is_where_e_most_exceeds_saturation(check, layers):
    faces = np.cumsum([0, *(layer.thickness for layer in layers)])
    heat = np.cumsum([1 / 8.7, *(layer.thickness / layer.conductivity for layer in layers)])
    vapour = np.cumsum([0, *(layer.thickness / layer.vapour_permeability for layer in layers)])
    depths = np.linspace(0, faces[-1], 5001)
    temperatures = 20 - 28.44 * np.interp(depths, faces, heat) / (heat[-1] + 1 / 23)
    indoor = 0.55 * 1.84e11 * math.exp(-5330 / 293)
    pressures = indoor - (indoor - 324) * np.interp(depths, faces, vapour) / vapour[-1]
    excess = pressures - 1.84e11 * np.exp(-5330 / (273 + temperatures))
    found = check(*layers, edition=SP_2012)
    depth = found.values["wetter_plane_depth" if layers is PENZA_WALL else "plane_depth"]
    assert depth == approx(depths[excess.argmax()], abs=1e-3)
    assert ("wetter_vapour" in found.verdicts) == (layers is PENZA_WALL)


def test_a_plane_on_a_joint_wets_half_of_each_layer(check):
    found = check(BRICK, WOOL, RENDER, edition=SP_2012).values
    gain = 0.0024 * 154 * (found["indoor_vapour_pressure"] - found["plane_saturation_frost"])
    store = 100 * 0.05 * 3 + 1800 * 0.01 * 2
    assert found["required_vapour_resistance_frost"] == approx(gain / (store + found["eta"]))


@EDITIONS
def test_a_tight_layer_saves_the_warm_side_and_dooms_the_cold_one(check, edition):
    assert check(STEEL, WOOL, RENDER, edition=edition).verdicts["vapour"].passed
    assert check(STEEL, WOOL, STEEL, edition=edition).verdicts["vapour"].passed
    doomed = check(BRICK, WOOL, STEEL, edition=edition).verdicts["vapour"]
    assert doomed.required.value == math.inf and not doomed.passed


def test_formulas_without_meaning_give_no_number(check, penza):
    assert "no meaning" in check(BRICK, WOOL, GAP).not_made["vapour"].reason
    damp = check(BRICK, FOAM, RENDER, climate=replace(penza, yearly_vapour_pressure=1200))
    assert "no meaning" in damp.not_made["vapour_year"].reason and "vapour" not in damp.verdicts
    light = check(BRICK, replace(WOOL, density=10), RENDER)
    assert "denominator" in light.not_made["vapour_frost"].reason


@EDITIONS
def test_a_climate_with_no_frost_has_only_the_yearly_limit(check, edition):
    months = (6, 6, 8, 12, 16, 20, 23, 23, 20, 16, 11, 8)
    climate = Climate(temperatures=months, vapour_pressures=tuple(300 + 70 * t for t in months))
    found = check(WOOL, BRICK, climate=climate, edition=edition)
    assert {"vapour", "vapour_year"} <= found.verdicts.keys()
    assert "vapour_frost" not in found.verdicts | found.not_made


def test_an_attic_floor_has_its_own_limit(check):
    found = check(BRICK, WOOL, kind="attic-floor")
    assert found.verdicts["vapour_attic"].required.value == approx(0.0012 * (1287 - 324), 1e-3)


def test_air_resistance_from_the_permeability_of_a_material(check):
    found = check(Layer("concrete", 0.1, 1.9, air_permeability=5.1e-6), building="industrial", air=Air(20))
    assert found.verdicts["air"].actual.value == approx(19620, 1e-3)
    assert found.verdicts["air"].required.value == approx(39.46, abs=0.005)


@pytest.mark.parametrize("flow", [2.0, -1.0])
def test_filtration_solves_its_equation_with_the_flow_per_second(check, flow):
    rate, reaches = 1006 * flow / 3600, np.linspace(0, PLAIN, 20)
    solved = solve_bvp(
        lambda r, y: [y[1], rate * y[1]],
        lambda a, b: [a[0] + 29, b[0] - 20],
        reaches,
        np.zeros((2, 20)),
        tol=1e-7,
    ).sol
    found = check(BRICK, WOOL, air=Air(flow=flow)).values
    assert found["filtration_surface_temperature"] == approx(solved(PLAIN - 1 / 8.7)[0], abs=1e-4)
    assert (found["filtration_outer_flux"], found["filtration_inner_flux"]) == approx(
        solved([0, PLAIN])[1], 1e-5
    )
    assert found["filtration_inner_flux"] - found["filtration_outer_flux"] == approx(
        found["filtration_air_heat"]
    )


@pytest.mark.parametrize("flow", [1e-3, -1e-5, 1e-12, 0])
def test_filtration_tends_to_the_plain_profile(check, flow):
    filtered, plain = check(BRICK, WOOL, air=Air(flow=flow)).charts["filtration"].curves
    assert filtered.y == approx(np.interp(filtered.x, plain.x, plain.y), abs=6 * abs(flow) + 1e-9)


@pytest.mark.parametrize("facade", [Facade(12, speed=0.3), Facade(12, losses=8), Facade(12, speed=0)])
def test_a_ventilated_gap_balances(check, facade):
    found = check(BRICK, WOOL, GAP, RENDER, facade=facade).values
    assert found["gap_room_loss"] == approx(found["gap_conducted"] + found["gap_carried"])
    if facade.speed == 0:
        closed = 1 / 8.7 + 3 + 2 / 10.8 + 0.02 / 0.76 + 1 / 23
        assert found["gap_room_loss"] == approx(12 * 49 / closed)
    elif facade.losses:
        assert (
            0 < found["gap_speed"] == approx(math.sqrt(0.08 * 12 * (found["gap_mean_temperature"] + 29) / 8))
        )
