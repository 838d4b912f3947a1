import pytest
from pytest import approx

from solver.norms import climate
from tests.solver.norms.examples import example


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
