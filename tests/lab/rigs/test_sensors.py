import pytest

from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.server import LoopbackServer
from lab.analogy.bench.rig_trial import RigTrial
from lab.rigs.file import parse_rig
from lab.rigs.sensor_values import shown_value
from solver.errors import InputError


def rig_of(*sensors, extra="", address="COM3"):
    rows = ", ".join(f'{{name = "s{n}", channel = {101 + n}, {keys}}}' for n, keys in enumerate(sensors))
    meter = f'meter = {{model = "keysight-34970a", address = "{address}"}}'
    return parse_rig(f"{meter}\nsensors = [{rows}]\n{extra}")


@pytest.mark.parametrize(
    ("keys", "raw", "expected"),
    [
        # ITS-90 tables: type K gives 4.096 mV at 100 °C and 1.000 mV at 25 °C.
        ('kind = "thermocouple", type = "K", cold_junction = 25', 3.096e-3, 100),
        # GOST R 8.585: type L gives −2.431 mV at −40 °C and 1.290 mV at 20 °C.
        ('kind = "thermocouple", type = "ТХК", cold_junction = 20', -3.721e-3, -40),
        # IEC 60751 and GOST 6651: 138.505 Ω at 100 °C, and 39.228 Ω at −50 °C.
        ('kind = "rtd", type = "Pt100", leads = 1.5', 140.005, 100),
        ('kind = "rtd", type = "50М"', 39.228, -50),
        ('kind = "thermistor", type = "NTC10k"', 32650, 0),
        ('kind = "thermistor", ohms_at_25 = 5e3, beta = 3950, series_ohms = 15e3, excitation = 4', 1.0, 25),
        ('kind = "plate", factor = 20', 1e-3, 20),
        ('kind = "plate", sensitivity = 50, temperature_coefficient = 0.25, temperature = -20', 0.9e-3, 20),
        ('kind = "rtd", type = "Pt100"', 5000, None),
    ],
)
def test_a_reading_goes_through_its_sensors_law(keys, raw, expected):
    rig = rig_of(keys)
    value = shown_value(rig, rig.sensors[0], raw, rig.sensors[0].companion)
    assert value == (None if expected is None else pytest.approx(expected, abs=0.02))


def test_the_rig_screen_corrects_a_plate_by_its_zones_surface():
    """Input 101 of the virtual scanner stands at 0.5 V, and 102 at 22 °C."""
    plate = 'kind = "plate", sensitivity = 1e4, temperature_coefficient = 0.5, calibrated_at = 2'
    with LoopbackServer(VIRTUAL_MODELS["keysight-34970a"]()) as server:
        surface = 'kind = "thermocouple", type = "T", role = "inside"'
        trial = RigTrial(rig_of(f'{plate}, role = "flux"', surface, address=server.address))
        values = [value.sample.value for value in trial.look()]
        trial.disconnect()
    assert values == pytest.approx([50 / 1.1, 22], rel=1e-3)


COUPLE = 'kind = "thermocouple", type = "T"'


@pytest.mark.parametrize(
    ("sensors", "words"),
    [
        (['kind = "plate"'], "either sensitivity"),
        (['kind = "plate", factor = 20, temperature_coefficient = 0.1'], "temperature: this key is missing"),
        (['kind = "rtd", type = "K"'], "Pt100"),
        (['kind = "thermistor"'], "ohms_at_25"),
        (['kind = "celsius"'], "owen-mv110"),
        (['kind = "volts", role = "flux"'], "bare reading"),
        ([f'{COUPLE}, role = "flux"'], "a plate takes"),
        ([f'{COUPLE}, zone = "peer"'], "pier"),
        ([f'{COUPLE}, role = "inside"'] * 2, "already has this role"),
        ([f'{COUPLE}, cold_junction = "s2"', COUPLE], "s1"),
        ([f'{COUPLE}, cold_junction = "s1"', f'{COUPLE}, cold_junction = "s0"'], "each other's"),
    ],
)
def test_a_sensor_that_cannot_be_read_is_refused(sensors, words):
    with pytest.raises(InputError, match=words):
        rig_of(*sensors, extra="zones = {pier = 2}")
