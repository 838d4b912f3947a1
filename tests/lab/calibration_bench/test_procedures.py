"""Expected values are the virtual bench's hidden truth, or closed forms given beside each test."""

import contextlib
import io
import json
import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.calibration_coverage import CASES, coverage
from firmware_iface.errors import InstrumentError
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.rigol_dp800 import VirtualDP800
from firmware_iface.virtual.server import LoopbackServer
from lab.calibration_bench import Guide, Request
from lab.calibration_bench.journal import Journal, journal_folder, unfinished
from lab.calibration_bench.plan import Input
from lab.calibration_bench.steady import unsettled
from lab.calibrations import Register, as_found
from solver.errors import InputError
from solver.progress import Cancelled

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")


def typed(request, *points):
    guide = Guide.start(replace(request, handheld=True))
    for step, texts in enumerate(points):
        guide.measure(step)
        guide.keep({each.key: text for each, text in zip(guide.plan.typed, texts, strict=True)})
    return guide


@pytest.fixture
def wired(tmp_path):
    """A rig file that leads to instruments with the given signals. Returns its path and the supply."""
    with contextlib.ExitStack() as servers:

        def serve(text, volts=None, ohms=None, load=1e3):
            supply = VirtualDP800(load)
            meter = Virtual34970A(lambda channel: volts(channel, supply.output.volts), ohms)
            first, second = (servers.enter_context(LoopbackServer(each)).address for each in (meter, supply))
            (tmp_path / "rig.toml").write_text(
                f'[meter]\nmodel = "keysight-34970a"\naddress = "{first}"\n[supply]\nmodel = "rigol-dp800"\n'
                f'address = "{second}"\nvolts = 10\ncurrent_limit = 0.1\n{text}',
                encoding="utf-8",
            )
            return str(tmp_path / "rig.toml"), supply

        yield serve


def test_the_intervals_hold_the_truth_about_95_times_in_100():
    held = {
        (case, name): hits
        for case in CASES
        for name, hits in coverage(case, range(4 if case == "bath" else 20)).items()
    }
    assert 0.92 < np.mean(np.concatenate(list(held.values()))) < 0.985
    assert min(map(np.mean, held.values())) >= 0.8


def test_a_channel_is_calibrated_through_its_divider_against_a_typed_reference(wired):
    rig, supply = wired("[channels]\nprobe = 101\n[dividers]\n101 = 4\n", lambda channel, volts: volts / 4.1)
    with Guide.start(Request("channel", rig, levels=(1, 5, 9), interval=0)) as guide:
        for step, level in enumerate(("1", "5,0", "9")):
            guide.measure(step)
            assert supply.output.on
            with pytest.raises(InputError, match="not a number"):
                guide.keep({"reference": "five"})
            guide.keep({"reference": level})
            assert not supply.output.on
    (entry,) = guide.file().entries
    assert 4 * float(entry.correct(8 / 4.1)) == pytest.approx(8, abs=1e-3)
    assert as_found(entry).largest == pytest.approx(9 / 4 - 9 / 4.1, abs=1e-4)
    assert len(Register().find(entry.id).raw["points"][0]["values"]["101"]) == 10
    assert guide.file().entries[0].id == entry.id and len(Register().entries()) == 1


def test_the_supply_is_off_after_a_stop_a_dead_input_a_short_and_a_crash(wired):
    request = Request("channel", levels=(5, 6, 7), channels=(101,), interval=0)

    def crash(look):
        assert supply.output.on
        raise RuntimeError

    rig, supply = wired("", lambda channel, volts: volts if volts < 6.5 else None)
    with Guide.start(replace(request, rig=rig)) as guide:
        with pytest.raises(RuntimeError):
            guide.measure(0, crash)
        assert not supply.output.on
        with pytest.raises(InputError, match="No reading from channel 101"):
            guide.measure(2)
        assert not supply.output.on
        guide.measure(1)
        assert "supply is off" in guide.emergency_stop() and not supply.output.on
        for call in (lambda: guide.keep({"reference": "6"}), lambda: guide.measure(1)):
            with pytest.raises(Cancelled):
                call()
        assert not supply.output.on and not guide.journal.points
    assert guide.journal.path.read_text(encoding="utf-8").count('"scan"') > 30
    rig, supply = wired("", lambda channel, volts: volts, load=49.9)
    with Guide.start(replace(request, rig=rig)) as guide, pytest.raises(InstrumentError, match="limit"):
        guide.measure(0)
    assert not supply.output.on


def test_a_bath_rejects_an_open_thermometer_and_matches_the_rest(wired):
    """IEC 60751: a Pt100 has 107.7935 Ω at 20 °C and gains 0.3885 Ω a kelvin there."""
    ohms = {101: 107.7935, 102: 107.7935 + 0.3885 / 2, 103: None, 104: 107.7935 - 0.3885 / 4}
    rig, _supply = wired("", ohms=ohms.get)
    request = Request("bath", rig, channels=(102, 103, 104), type="Pt100", reference="101", interval=0)
    with Guide.start(request) as guide:
        guide.measure(1)
        guide.keep()
    result = guide.result()
    assert [entry.curve.coefficients[0] for entry in result.entries] == pytest.approx([-0.5, 0.25], abs=2e-3)
    assert list(result.values["rejected"]) == ["channel 103"]
    assert "not taken: 2" in result.entries[0].particulars.departures


def test_a_two_point_line_takes_its_uncertainty_from_the_repeats():
    request = Request("channel", names=("M1",), levels=(1, 9))
    with pytest.raises(InputError, match="at least 3 repeats"):
        typed(request, ("1.01", "1"))
    (entry,) = typed(request, ("0.990 1.000 1.010", "1"), ("8.990 9.000 9.010", "9")).result().entries
    # A slope's standard uncertainty is s/√Σ(x − x̄)², with s = 0.01 and six readings 4 V from their mean.
    assert entry.curve.uncertainties[1] == pytest.approx(0.01 / math.sqrt(6 * 16), rel=1e-3)
    (entry,) = typed(request, ("1,02 1,02 1,02", "1"), ("9,02 9,02 9,02", "9")).result().entries
    assert float(entry.correct(5).systematic().uncertainty) == pytest.approx(0.01 / math.sqrt(12))


def test_a_bent_channel_is_named_and_a_dead_one_refused():
    request = Request("channel", names=("M1",))
    result = typed(request, *((f"{v + 0.001 * v * v:.4f}", str(v)) for v in range(0, 11, 2))).result()
    assert any("not linear" in warning for warning in result.warnings)
    # The best line misses x² at 0, 2 … 10 by 40/3 at the ends.
    assert result.values["channels"]["M1"]["nonlinearity"] == pytest.approx(0.001 * 40 / 3 / 10, rel=0.03)
    with pytest.raises(InputError, match="does not follow"):
        typed(request, ("0.001", "0"), ("0.002", "2"), ("0.001", "4")).result()


def test_the_loading_is_that_of_the_divider_whatever_the_resistor():
    """1 MΩ input, 10 kΩ behind the tip, and a 47 kΩ resistor where 100 kΩ was stated."""

    def reads(volts, source, shunt=math.inf):
        return (f"{volts / (1 + source * (1e-6 + 1 / shunt)):.6f}",)

    places = [reads(volts, 1e4, shunt) for volts in (9, 6) for shunt in (math.inf, 47e3)]
    guide = typed(Request("probe", names=("M1",)), reads(10, 0), reads(10, 47e3), *places)
    assert guide.result().values["gain"]["value"] == pytest.approx(1.01, abs=1e-6)


def test_a_plate_gives_its_sensitivity_and_a_reversed_one_is_refused():
    request = Request("plate", names=("P7",), sensitivity=50)
    result = typed(request, ("1.000", "25"), ("2.000", "50"), ("3.000", "75")).result()
    assert result.values["sensitivity"]["value"] == pytest.approx(40)
    assert as_found(result.entries[0]).largest == pytest.approx(15)
    with pytest.raises(InputError, match="Turn it over"):
        typed(request, ("-1.0", "25"), ("-2.0", "50")).result()


def test_a_crashed_procedure_goes_on_and_keeps_a_repeated_point(command, monkeypatch, tmp_path, undrawn):
    path = typed(Request("paper", names=("[roll]",), strips=1), ("99999",)).journal.path
    path.write_text(path.read_text(encoding="utf-8") + '\n{"point": {"st', encoding="utf-8")
    assert [journal.path for journal in unfinished()] == [path]
    monkeypatch.setattr("sys.stdin", io.StringIO("\n22 000\n22000\n1\n\n20000\n\n\n"))
    done = command("calibrations", "guide", "--resume", path, "--json")
    assert done.values["anisotropy"]["value"] == pytest.approx(1.1) and done.values["filed"]
    assert "no spaces" in done.stderr and "99999" in path.read_text(encoding="utf-8")
    assert done.values["certificates"] == [str(next(tmp_path.glob("*/certificate-*.html")))]
    assert not unfinished()


def test_raw_data_of_format_1_are_read_and_a_newer_format_is_refused(tmp_path):
    head = {"format": 1, "request": {"procedure": "paper", "handheld": True, "names": ["A"], "strips": 1}}
    point = {"time": "2025-03-31T12:00:00+03:00", "digits": {"strip": 1.0}, "steady": True}
    points = [
        {"point": {**point, "step": i, "values": {"strip": [ohms]}}} for i, ohms in enumerate((1e4, 4e4))
    ]
    path = tmp_path / "raw.jsonl"
    path.write_text("\n".join(map(json.dumps, [{**head, "rig_text": ""}, *points])), encoding="utf-8")
    assert Guide.resume(path).result().values["sheet_resistance"]["value"] == pytest.approx(2000)
    for text, cause in ((json.dumps({**head, "format": 2}), "newer"), ("x,y\n1,2", "not the raw data")):
        path.write_text(text, encoding="utf-8")
        with pytest.raises(InputError, match=cause):
            Journal.read(path)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("channel --level 0 --level 99", "above the rig's limit"),
        ("channel --level -1 --level 1", "cannot give -1"),
        ("channel --rig stage --channel 101 --reference 101", "share a channel"),
        ("channel --handheld", "name of the handheld"),
        ("bath --rig stage --channel 101 --channel 102", "type of thermometer"),
        ("plate --rig wall-logger --reference 120", "reference plate's sensitivity"),
        ("paper --rig stage", "Give the roll a name"),
        ("paper --months 0", "interval"),
    ],
)
def test_a_bad_request_is_refused_before_anything_is_opened(command, words, cause):
    done = command("calibrations", "guide", *words.split())
    assert done.returncode == 2 and cause in done.stderr
    assert not journal_folder().exists()


def test_a_drift_or_a_jump_is_not_steady_and_noise_is():
    source, noise = Input("a", "a", "V", 1, band=0.01), np.random.default_rng(1).normal(0, 0.02, 10)

    def steady(values):
        return not unsettled([{"a": value} for value in values], [source])

    assert steady(noise) and not steady(noise[:9])
    assert not steady(np.linspace(0, 0.02, 10)) and not steady([*[0.0] * 9, 1.0])


def test_a_plate_takes_its_temperature_from_a_thermocouple_with_a_measured_cold_junction(wired):
    """A Pt100 has 115.54 Ω at 40 °C (IEC 60751), where 0.2 % a kelvin makes 60 µV per W/m² into 62.4."""
    sensors = (
        'name = "q"\nchannel = 101\nkind = "plate"\nsensitivity = 50\n'
        'temperature_coefficient = 0.2\ntemperature = "face"',
        'name = "face"\nchannel = 102\nkind = "thermocouple"\ntype = "T"\ncold_junction = "terminals"',
        'name = "terminals"\nchannel = 103\nkind = "rtd"\ntype = "Pt100"',
    )
    signals = {102: 0.0}
    text = "".join(f"[[sensors]]\n{each}\n" for each in sensors)
    rig, supply = wired(text, lambda channel, volts: signals[channel], lambda channel: 115.54)
    with Guide.start(Request("plate", rig, levels=(50, 100), interval=0)) as guide:
        for step, flux in enumerate((50, 100)):
            signals[101] = 62.4e-6 * flux
            guide.measure(step)
            guide.keep({"reference": str(flux)})
        assert guide.result().values["sensitivity"]["value"] == pytest.approx(60, rel=1e-3)
