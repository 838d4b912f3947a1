"""Expected values are from the ITS-90, GOST R 8.585, IEC 60751 and GOST 6651 functions, to table digits."""

import numpy as np
import pytest

import calibration
from calibration import CalibrationError, FluxPlate, Thermistor, Thermocouple, find_thermometer

MILLIVOLTS = {
    "K": (-1.527, -0.778, 0.798, 1.000, 4.096, 8.138),
    "T": (-1.475, -0.757, 0.790, 0.992, 4.279, 9.288),
    "J": (-1.961, -0.995, 1.019, 1.277, 5.269, 10.779),
    "E": (-2.255, -1.152, 1.192, 1.495, 6.319, 13.421),
    "N": (-1.023, -0.518, 0.525, 0.659, 2.774, 5.913),
    "L": (-2.431, -1.242, 1.290, 1.619, 6.862, 14.560),
}
OHMS = {
    "Pt100": (60.256, 80.306, 107.793, 138.505, 175.856),
    "100P": (59.639, 80.001, 107.915, 139.106, 177.044),
    "50M": (28.268, 39.228, 54.280, 71.400, 92.800),
}


def test_every_public_name_loads():
    assert [name for name in calibration.__all__ if not hasattr(calibration, name)] == []


@pytest.mark.parametrize("letter", MILLIVOLTS)
def test_thermocouple_tables(letter):
    for celsius, emf in zip((-40, -20, 20, 25, 100, 200), MILLIVOLTS[letter], strict=True):
        assert Thermocouple(letter).emf(celsius) == pytest.approx(emf, abs=0.00052)
        assert Thermocouple(letter).temperature(emf) == pytest.approx(celsius, abs=0.021)


@pytest.mark.parametrize("name", OHMS)
def test_resistance_tables(name):
    for celsius, ohms in zip((-100, -50, 20, 100, 200), OHMS[name], strict=True):
        assert find_thermometer(name).resistance(celsius) == pytest.approx(ohms, abs=0.00051)
        assert find_thermometer(name).temperature(ohms) == pytest.approx(celsius, abs=0.003)


def test_the_cold_junction_is_added_as_a_voltage():
    assert Thermocouple("K").temperature(3.0, 25) == pytest.approx(97.68, abs=0.005)
    assert Thermocouple("T").temperature(-1.5, 20) == pytest.approx(-18.74, abs=0.005)


@pytest.mark.parametrize("name", [*"BEJKLNRST", "Pt1000", "50P", "100M", "Cu50", "NTC"])
def test_a_law_returns_to_its_temperature_and_stops_at_its_ends(name):
    law = find_thermometer(name)
    signal = law.emf if isinstance(law, Thermocouple) else law.resistance
    low, high = law.span
    for celsius in np.linspace(300 if name == "B" else low, high, 23):
        assert law.temperature(signal(celsius, 2), 2) == pytest.approx(celsius, abs=1e-5)
    ends = sorted((signal(low), signal(high)))
    for beyond in (ends[0] - 0.02 * abs(ends[0]) - 0.01, ends[1] * 1.02, float("nan")):
        with pytest.raises(CalibrationError, match="outside the range"):
            law.temperature(beyond)
    with pytest.raises(CalibrationError, match="outside the range"):
        signal(high + 0.1)


def test_the_rounded_ends_of_a_table_are_in_range():
    assert Thermocouple("L").temperature(66.466) == pytest.approx(800, abs=0.01)
    assert Thermocouple("L").temperature(-9.488) == pytest.approx(-200, abs=0.03)
    assert find_thermometer("Pt100").temperature(18.52) == pytest.approx(-200, abs=0.01)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        *[
            ("ТХА", "K"),
            ("txa", "K"),
            ("ТXА(К)", "K"),
            ("К", "K"),
            ("тип Т", "T"),
            ("ТХК", "L"),
            ("TXK", "L"),
        ],
        *[("ТХКн", "E"), ("ТЖК", "J"), ("ТПП(S)", "S"), ("100П", "100P"), ("100р", "100P"), ("50М", "50M")],
        *[("ТСМ 50М", "50M"), ("Рt-1000", "Pt1000")],
    ],
)
def test_names_in_either_alphabet(typed, name):
    assert find_thermometer(typed).name == name


def test_thermistors():
    """The Campbell 109 probe's constants, and the closed form of the B equation."""
    found = [Thermistor().temperature(ohms) for ohms in (32650, 10000, 3603)]
    assert found == pytest.approx([0, 25, 49.99], abs=0.005)
    expected = 1e4 * np.exp(3950 * (1 / 273.15 - 1 / 298.15))
    assert Thermistor.from_beta(1e4, 3950).resistance(0) == pytest.approx(expected)
    with pytest.raises(CalibrationError, match="NTC"):
        Thermistor("own", (8.8e-8, 2.3e-4, 1.1e3))


def test_a_plate_by_its_sensitivity_or_its_reciprocal():
    assert FluxPlate(50).flux(1) == FluxPlate.from_factor(20).flux(1) == pytest.approx(20)
    assert FluxPlate(50, 0.001).emf(20, temperature=0) == pytest.approx(0.98)
