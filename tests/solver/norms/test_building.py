from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from solver.norms import building
from solver.norms.building.energy_limits import BY_VOLUME_2003, BY_VOLUME_2012, efficiency_class
from tests.solver.norms.examples import example

OUTER, INNER = 353 / 244, 353 / 293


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
