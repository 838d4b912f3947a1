"""Expected values are the norm's tables, or closed forms worked out here."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from solver.errors import InputError
from solver.norms.editions import SNIP_2003, SNIP_RK, SP_2012, SP_2012_AMENDED, SP_2024
from solver.norms.element import Air, Bridge, Economy, Inclusion, Indoor, Layer, Window, Zone
from solver.norms.element.conditions import operating_conditions
from solver.norms.moist_air import dew_point, saturation_pressure

FILMS = 1 / 8.7 + 1 / 23
BRICK, WOOL = (0.38, 0.76), (0.1, 0.04)
PLAIN = FILMS + 0.5 + 2.5
MARGIN = 20 - 10.71


@pytest.mark.parametrize(("temperature", "pascals"), [(20, 2340), (-10, 260), (-29, 42.2)])
def test_saturation_is_in_pascals_and_the_dew_point_inverts_it(temperature, pascals):
    assert saturation_pressure(temperature) == approx(pascals, rel=2e-3)
    for edition in (SNIP_2003, SP_2012):
        assert dew_point(saturation_pressure(temperature, edition), edition) == approx(temperature)


def test_the_2012_law_stays_with_its_edition():
    assert saturation_pressure(-20, SP_2012) / saturation_pressure(-20, SNIP_2003) == approx(1.26, abs=0.01)


@pytest.mark.parametrize(
    ("temperature", "humidity", "zone", "conditions"),
    [
        *((20, 50, "normal", "A"), (20, 51, "normal", "B"), (20, 60, "dry", "A"), (20, 61, "dry", "B")),
        *((12, 75, "dry", "A"), (25, 51, "dry", "B"), (20, 40, "wet", "B"), (20, 55, None, None)),
    ],
)
def test_operating_conditions(temperature, humidity, zone, conditions):
    assert operating_conditions(Indoor(temperature, humidity), zone) == conditions


def test_layers_add_as_thickness_over_conductivity_and_heat_passed_is_in_watt_hours(check):
    found = check(BRICK, WOOL, area=10, hours=24)
    assert found.values["resistance"] == approx(PLAIN)
    assert found.values["heat_passed"] == approx(49 / PLAIN * 10 * 24)
    assert [line.unit for line in found.lines() if getattr(line, "key", "") == "heat_passed"] == ["W·h"]


@pytest.mark.parametrize(
    ("settings", "conductivity"),
    [
        ({"mean_temperature": 0}, 0.5 / 1.0625),
        ({"mean_temperature": 50, "rated_temperature": 10}, 0.5 * 1.125 / 1.025),
        ({"wetting": ((0, 0.4), (2, 0.5), (4, 0.7)), "moisture": 3}, 0.6),
        ({"slow_drying": True}, 0.55),
        ({"pore_diameter": 0.01}, 0.507),
    ],
)
def test_corrections_to_the_conductivity(check, settings, conductivity):
    assert check(Layer("", 1, 0.5, **settings)).values["layers_resistance"] == approx(1 / conductivity)


@pytest.mark.parametrize(
    ("gap", "cold", "kind", "resistance"),
    [
        (Layer("", 0.05, gap="closed"), False, "wall", 0.14),
        (Layer("", 0.04, gap="closed"), True, "wall", 0.165),
        (Layer("", 0.05, gap="closed", foil=True), True, "wall", 0.34),
        (Layer("", 0.05, gap="leaky"), False, "wall", 0.07),
        (Layer("", 0.25, gap="closed"), True, "passage-floor", 0.24),
    ],
)
def test_closed_gaps(check, gap, cold, kind, resistance):
    found = check(*((WOOL, gap, BRICK) if cold else (BRICK, gap, WOOL)), kind=kind)
    assert found.values["layers_resistance"] == approx(3 + resistance)
    assert any("air gaps" in text for text in found.unconfirmed)


@pytest.mark.parametrize(("edition", "outer"), [(SNIP_2003, 10.8), (SP_2012, 12)])
def test_a_ventilated_gap_drops_the_cladding(check, edition, outer):
    found = check(BRICK, WOOL, Layer("", 0.05, gap="ventilated"), BRICK, edition=edition)
    assert found.values["resistance"] == approx(1 / 8.7 + 3 + 1 / outer)


@pytest.mark.parametrize(
    ("building", "kind", "edition", "days", "required"),
    [
        *(("residential", "wall", edition, 6000, 3.5) for edition in (SNIP_2003, SP_2012, SNIP_RK)),
        ("school", "roof", SNIP_2003, 4000, 4.2),
        ("residential", "basement-floor", SNIP_2003, 8000, 5.5),
        ("office", "wall", SNIP_2003, 6000, 3.0),
        ("public", "passage-floor", SP_2012, 6000, 4.0),
        ("industrial", "attic-floor", SP_2012, 6000, 2.2),
        *(("hotel", "window", SP_2012, d, r) for d, r in ((4000, 0.45), (7000, 0.65), (10000, 0.75))),
        ("residential", "window", SP_2012_AMENDED, 5000, 0.68),
        ("medical", "window", SP_2012_AMENDED, 4000, 0.45),
        ("industrial", "skylight", SNIP_2003, 6000, 0.3),
        ("office", "roof", SP_2024, 7000, 3.65),
        ("residential", "balcony-door", SNIP_2003, 4000, 0.675),
        ("residential", "door", SP_2012, 4000, 0.6 * 49 / 4 / 8.7),
    ],
)
def test_required_resistance(check, penza, building, kind, edition, days, required):
    climate = replace(penza, heating_days=200, heating_temperature=20 - days / 200)
    found = check(WOOL, climate=climate, building=building, kind=kind, edition=edition)
    assert found.verdicts["resistance"].required.value == approx(required)


def test_the_kazakh_tables_are_marked_as_unconfirmed(check):
    assert any("table 2*" in text for text in check(WOOL, edition=SNIP_RK).unconfirmed)
    assert not any("table" in text for text in check(WOOL).unconfirmed)


def test_a_building_that_meets_its_heat_demand_may_lower_the_requirement(check):
    assert check(WOOL, heat_demand_met=True).values["required_resistance"] == approx(0.63 * 3.175, 1e-4)
    assert check(WOOL, heat_demand_met=True, kind="roof").values["regional_factor"] == 0.8
    with pytest.raises(InputError, match="0.63"):
        check(WOOL, edition=SP_2012, regional_factor=0.6)


@pytest.mark.parametrize(
    ("building", "kind", "indoor", "drop"),
    [
        ("residential", "roof", Indoor(20, 55), 3),
        ("office", "wall", Indoor(20, 55), 4.5),
        ("residential", "passage-floor", Indoor(20, 55), 2),
        ("industrial", "wall", Indoor(20, 55), 7),
        ("industrial", "roof", Indoor(20, 55), 6),
        ("industrial", "roof", Indoor(20, 80), 0.8 * (20 - 16.45)),
        ("industrial", "wall", Indoor(20, 40, heat_surplus=30), 12),
        ("public", "skylight", Indoor(20, 55), MARGIN),
    ],
)
def test_allowed_drop(check, building, kind, indoor, drop):
    assert check(WOOL, building=building, kind=kind, indoor=indoor).values["allowed_drop"] == approx(
        drop, abs=0.01
    )


@pytest.mark.parametrize(
    ("settings", "required"),
    [
        ({"listed": True}, 49 / 4 / 8.7),
        ({"seasonal": True}, 49 / 4 / 8.7),
        ({"indoor": Indoor(12, 55)}, 41 / 4 / 8.7),
        ({"kind": "partition", "adjacent_temperature": 13}, 7 / 4 / 8.7),
    ],
)
def test_the_sanitary_formula_not_the_degree_days_serves_the_exempt(check, settings, required):
    assert check(BRICK, **settings).verdicts["resistance"].required.value == approx(required)


def test_a_partition_between_like_rooms_has_no_requirement(check):
    assert not check(BRICK, kind="partition", adjacent_temperature=13, edition=SP_2012).verdicts


def test_an_adjoining_space_gives_n(check):
    assert check(WOOL, kind="basement-floor", adjacent_temperature=2).values["position_factor"] == approx(
        18 / 49
    )
    found = check(WOOL, kind="basement-floor", adjacent_temperature=2, edition=SP_2012)
    assert found.values["required_resistance"] == approx(4.182 * 18 / 24.5, 1e-4)


def test_the_profile_ignores_r_and_is_straight_against_resistance(check):
    found = check(BRICK, WOOL, uniformity=0.6, position_factor=0.9)
    line = found.charts["temperature_by_resistance"].curves[0]
    assert line.y == approx([20 - 0.9 * 49 * reach / PLAIN for reach in line.x])
    assert found.charts["temperature"].curves[0].x == approx((0, 0.38, 0.48))


def test_closed_layers_share_the_resistance_and_the_drop_but_each_passes_the_whole_flux(check):
    found = check(BRICK, WOOL)
    _name, _thickness, own, loaded, drops, shares = zip(*found.listings["layers"].rows, strict=True)
    assert (sum(loaded), sum(drops), sum(shares)) == approx((PLAIN, 49, 49 / PLAIN))
    t = found.charts["temperature"].curves[0].y
    assert [(t[k] - t[k + 1]) / own[k] for k in (0, 1)] == approx([49 / PLAIN] * 2)


def test_joints_points_and_parts_add_their_conductances_and_the_thickness_found_meets_the_norm(check):
    bridges = (Bridge("a", length=4, psi=0.1), Bridge("b", count=50, chi=0.004))
    settings = {"area": 18, "bridges": bridges, "zones": (Zone("c", 2, 1.6),)}
    found = check(BRICK, WOOL, **settings).values
    assert found["reduced_resistance"] == approx(20 / (18 / PLAIN + 0.4 + 0.2 + 1.25))
    sized = check(BRICK, (found["insulation_thickness"], 0.04), **settings).values
    assert sized["reduced_resistance"] == approx(3.175, 1e-4)


def test_no_thickness_is_named_when_the_joints_alone_fail(check):
    found = check(BRICK, WOOL, area=1, bridges=(Bridge("a", length=1, psi=0.5),))
    assert "insulation_thickness" in found.not_made


def test_a_shape_factor_disturbs_two_calibres(check):
    plain = FILMS + 0.5
    found = check(BRICK, area=10, bridges=(Bridge("a", length=3, shape_factor=1.18),))
    assert found.values["reduced_resistance"] == approx(plain / (1 + 2 * 0.76 * plain * 3 * 0.18 / 10))


def test_the_economic_thickness_is_the_least_of_the_costs_tried(check):
    found = check(BRICK, WOOL, uniformity=0.8, economy=Economy(4000, 3, 25)).values

    def cost(millimetres):
        return 4 * millimetres + 25 * 0.024 * 5071.5 * 3 / (0.8 * (FILMS + 0.5 + millimetres / 40))

    assert 1000 * found["economic_thickness"] == approx(min(range(1000), key=cost), abs=0.5)
    assert found["total_cost"] == approx(cost(1000 * found["economic_thickness"]))
    cheap = check(BRICK, WOOL, economy=Economy(4000, 0.01, 25)).values
    assert cheap["chosen_thickness"] == cheap["insulation_thickness"]


def mixed(thickness, conductivity, other, fraction):
    return Layer("", thickness, conductivity, inclusion=Inclusion("", other, fraction=fraction))


@pytest.mark.parametrize(
    ("middle", "upper", "lower", "transmittance"),
    [
        ((mixed(0.14, 0.04, 0.12, 0.15), (0.009, 0.13)), 3.435, 3.304, 0.297),
        ((mixed(0.089, 0.038, 0.13, 0.118), mixed(0.125, 0.11, 0.88, 0.067)), 3.617, 3.136, 0.296),
    ],
)
def test_iso_6946_examples_of_the_scottish_building_standards(check, middle, upper, lower, transmittance):
    cavity = Layer("", 0.05, gap="closed", resistance=0.18)
    found = check((0.0125, 0.21), *middle, cavity, (0.102, 0.77), inner_h=1 / 0.13, outer_h=25).values
    assert (found["iso_upper_resistance"], found["iso_lower_resistance"]) == approx((upper, lower), abs=0.002)
    assert 1 / found["iso_resistance"] == approx(transmittance, abs=0.001)


def test_addition_of_conductances_adds_the_films_afterwards(check):
    along = 1 / (0.9 / (2 + 0.1) + 0.1 / (0.5 + 0.1))
    across = 0.1 + 1 / (0.9 / 2 + 0.1 / 0.5)
    assert check((0.02, 0.2), mixed(0.1, 0.05, 0.2, 0.1)).values["resistance"] == approx(
        FILMS + (along + 2 * across) / 3
    )


@pytest.mark.parametrize(
    ("layers", "reason"),
    [
        ((BRICK, mixed(0.1, 0.04, 0.1, 0.1)), "half of the thickness"),
        ((mixed(0.1, 0.04, 58, 0.01),), "limit is 40"),
        (((0.05, 0.1), mixed(0.1, 0.04, 1.2, 0.15)), "limit is 1.25"),
    ],
)
def test_outside_its_range_the_addition_gives_no_verdict(check, layers, reason):
    found = check(*layers)
    assert reason in found.not_made["addition_of_conductances"].reason
    assert "resistance" in found.not_made and "resistance" not in found.verdicts


@pytest.mark.parametrize(("frame", "allowed", "enough"), [("wood", 6, "class B"), ("plastic", 5, "class A")])
def test_wooden_windows_may_leak_more_than_plastic_ones(check, frame, allowed, enough):
    found = check(kind="window", window=Window(0.55, frame, leakage=9), air=Air(20))
    assert found.verdicts["air"].required.value == approx(3.946 ** (2 / 3) / allowed, 1e-3)
    assert found.verdicts["air"].actual.value == approx(0.433, abs=1e-3)
    assert [row[1] for row in found.listings["window_class"].rows] == ["class B", enough]


def test_glazing_must_stay_above_three_degrees(check):
    found = check(kind="window", window=Window(0.35))
    assert found.verdicts["sanitary"].actual.value == approx(20 - 49 / 0.35 / 8)
    assert not found.verdicts["sanitary"].passed
    assert check(kind="window", window=Window(0.35), building="industrial").verdicts["sanitary"].passed


def test_a_round_void_becomes_a_square_of_its_area(check):
    side = 0.159 * math.sqrt(math.pi) / 2
    slab = Layer("", 0.22, 1.92, inclusion=Inclusion("", resistance=0.15, diameter=0.159, spacing=0.185))
    along = 0.185 / (side / (0.15 + (0.22 - side) / 1.92) + (0.185 - side) / (0.22 / 1.92))
    assert check(slab).values["parallel_resistance"] == approx(along)
