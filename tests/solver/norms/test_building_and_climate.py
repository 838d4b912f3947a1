from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from lab.norms.calculation_file import load_calculation
from solver.norms import building, climate, methods
from solver.norms.building.energy_limits import BY_VOLUME_2003, BY_VOLUME_2012, efficiency_class

OUTER, INNER = 353 / 244, 353 / 293


def example(name, **changes):
    return replace(load_calculation(name).inputs(), **changes)


def test_the_windward_difference_halves_the_wind_once_and_is_zero_at_the_leeward_top():
    found = building.storey_pressures(example("pressures"))
    wind = 0.975 * OUTER * 5.6**2 / 2
    for storey, height in ((1, 2), (9, 26)):
        expected = (15 - height) * (OUTER - INNER) * 9.81 + 0.7 * wind
        assert found.values[f"pressure_difference_{storey}"] == approx(expected)
    assert found.charts["pressures"].curves[2].y == approx((30 * (OUTER - INNER) * 9.81, 0))


def test_method_2_is_the_area_weighted_mean_and_reduces_to_method_1():
    even = building.storey_pressures(
        example("pressures", back_windows=420, left_windows=0, right_windows=0)
    ).values
    assert even["inside_pressure_front"] == approx(even["inside_pressure"])
    middle = (
        building.storey_pressures(example("pressures", first_height=3)).listings["difference_right"].rows[4]
    )
    assert np.dot(middle[2:], [50, 780, 50]) == approx(0, abs=1e-8)


def test_windows_and_doors_have_their_exponents_and_exfiltration_costs_nothing():
    window, door, *upper = (
        building.infiltration_heat(example("infiltration", wind=0)).listings["openings"].rows
    )
    drop = 7 * (OUTER - INNER) * 9.81 / 10
    assert window[-1] == approx(0.28 * drop ** (2 / 3) / 0.44 * 1.006 * 2.7 * 49 * 0.8)
    assert door[-1] == approx(0.28 * drop**0.5 / 0.16 * 1.006 * 2.4 * 49)
    assert upper[-1][2] < 0 and upper[-1][3:] == (0, 0)


def test_the_heat_demand_is_the_balance_of_the_season_in_joules():
    found = building.specific_heat_demand(example("house-demand")).values
    seconds = 207 * 86400
    watts = (196 / 3.3 + 28 / 0.55 + 100 / 4.8 + 60 / 4.2 + 0.28 * 0.35 * 0.85 * 560 * 353 / 268.5) * 24.5
    gains = 11.4 * 120 * seconds + 28 * 0.8 * 0.74 * 1e9
    assert found["yearly_demand"] * 1e6 == approx((watts * seconds - gains * 0.8 * 0.95) * 1.05)
    assert found["limit"] == approx((120 + 105) / 2)


def test_a_building_outside_the_table_gets_no_verdict():
    for inputs in (example("heat-demand", storeys=2), example("house-demand", heated_area=70)):
        found = building.specific_heat_demand(inputs)
        assert "demand" in found.not_made and not found.verdicts


def test_the_limits_of_the_two_editions_agree_and_the_classes_round():
    for kind, row in BY_VOLUME_2003.items():
        for old, new in zip(row, BY_VOLUME_2012[kind], strict=True):
            assert old is None or old / 86.4 == approx(new, abs=0.002)
    assert "".join(map(efficiency_class, (-50.6, -50.4, -9.6, -9.4, 5.4, 5.6, 75.4, 75.6))) == "ABBCCDDE"


@pytest.mark.parametrize(
    ("volume", "required"),
    [(150, 4.74 / 1.13 / 150 ** (1 / 3)), (6000, (0.16 + 10 / 6000**0.5) / 1.13), (1e7, 0.1443)],
)
def test_the_required_characteristic_has_both_branches(volume, required):
    inputs = example("heat-protection", volume=volume, heating_days=200, heating_temperature=0)
    assert building.protection_characteristic(inputs).values["required_characteristic"] == approx(
        required, abs=2e-4
    )


def test_both_texts_of_2012_credit_the_gains_in_their_own_way():
    inputs = example("heat-protection", heating_days=200, heating_temperature=0, meters="flats")
    first = building.protection_characteristic(inputs).values
    lost, gained = first["characteristic"] + first["ventilation_loss"], first["internal"] + first["solar"]
    assert first["demand"] == approx((lost - gained * 0.775 * 0.95) * 0.9 * 1.13)
    amended = building.protection_characteristic(replace(inputs, issue="amended")).values
    assert amended["demand"] == approx(lost - gained * 0.9 / (1 + first["air_changes"] / 2))
    assert first["characteristic"] == approx(
        (3100 / 3.25 + 880 / 0.55 + 730 / 4.8 + 0.75 * 730 / 4.2) / 18400
    )


def test_moist_air_is_in_pascals_and_each_law_keeps_to_its_edition_and_range():
    def state(**given):
        return climate.moist_air_state(climate.MoistAirInputs(**given))

    found = state(temperature=20, humidity=55).values
    assert (found["saturation_pressure"], found["dew_point"]) == approx((2340, 10.71), rel=1e-3)
    # Steam tables give 17.3 g/m³ at saturation.
    assert state(temperature=20, vapour_mass=0.0173).values["humidity"] == approx(100, abs=0.3)
    old, new = (
        state(temperature=-20, humidity=80, norm=norm) for norm in ("snip-23-02-2003", "sp-50.13330.2012")
    )
    assert new.values["saturation_pressure"] / old.values["saturation_pressure"] == approx(1.26, abs=0.01)
    assert not state(temperature=60, humidity=50, norm="sp-50.13330.2012").values


def test_moisture_by_volume_has_no_extra_hundred_and_the_hysteresis_is_2_25():
    found = climate.moisture_content(climate.MoistureInputs(wet_mass=1.02, dry_mass=1, density=1800)).values
    assert found == approx({"by_mass": 2, "by_volume": 3.6})
    assert climate.sorption(example("sorption")).values["hysteresis"] == approx(2.25)


def test_years_are_ranked_from_the_coldest():
    def found(years):
        return climate.design_temperature(
            climate.ProvisionInputs(temperatures=tuple(range(-40 + years, -40, -1)))
        )

    assert found(50).values["design_temperature"] == approx(-36)
    assert found(30).values["design_temperature"] == approx(-37.6)
    assert "13" in found(10).not_made["design_temperature"].reason


@pytest.mark.parametrize(("inertia", "expected"), [(1.5, -35), (4, -33), (7, -31), (7.1, -29)])
def test_the_older_rule(inertia, expected):
    assert (
        climate.temperature_by_inertia(example("inertia-rule", inertia=inertia)).values["design_temperature"]
        == expected
    )


def test_moscow_is_heated_for_212_days_and_a_hospital_for_longer():
    found = climate.heating_period_from_months(example("heating-period")).values
    assert (round(found["heating_days"]), round(found["heating_temperature"], 1)) == (212, -3.4)
    hospital = climate.heating_period_from_months(example("heating-period", building="medical")).values
    assert hospital["heating_days"] == approx(231, abs=7)


@pytest.mark.parametrize(("mean", "days"), [(-5, 365), (8, 365), (25, 0)])
def test_a_climate_without_seasons(mean, days):
    inputs = climate.HeatingPeriodInputs(temperatures=(mean,) * 12)
    assert climate.heating_period_from_months(inputs).values["heating_days"] == approx(days)


@pytest.mark.parametrize(
    ("frequency", "speed", "wind"), [(14, 5.6, 5.6), (14, 5.5, 4.6), (11, 9, 4.6), (16, 4.7, 4.7)]
)
def test_a_rarer_wind_counts_only_if_faster_by_a_metre_a_second(frequency, speed, wind):
    rose = (
        climate.WindDirection(direction="S", frequency=22, speed=4.6),
        climate.WindDirection(direction="N", frequency=frequency, speed=speed),
    )
    assert climate.design_wind(climate.WindInputs(directions=rose)).values["wind"] == wind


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
