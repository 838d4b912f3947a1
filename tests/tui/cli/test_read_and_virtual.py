"""`read` and `virtual`. Input n of a virtual meter is wired to n/2 V and n kΩ."""

import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.server import LoopbackServer
from solver.errors import InputError
from tui.cli import read


def run_read(model, *options, device=None):
    with LoopbackServer(device or VIRTUAL_MODELS[model]()) as server:
        return (
            CliRunner().invoke(read.command, [model, server.address, *options], catch_exceptions=False).stdout
        )


def test_read_reaches_what_virtual_serves():
    words = [sys.executable, "-c", "from tui.cli.virtual import command; command()", "scpi-dmm", "--json"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = json.loads(server.stdout.readline())["address"]
            result = CliRunner().invoke(read.command, ["scpi-dmm", address, "--ohms", "--json"])
        finally:
            server.terminate()
        assert "Traceback" not in server.stderr.read()
    assert server.returncode == 0 or sys.platform == "win32"
    assert json.loads(result.stdout)["readings"] == [
        {"channel": 1, "value": pytest.approx(1000, rel=1e-4), "unit": "ohm", "status": "ok"}
    ]


def test_an_overload_has_no_value_and_simulated_readings_are_labelled():
    device = Virtual34970A({101: 2.0}.get, None)
    values = json.loads(run_read("keysight-34970a", "--channels", "102,101", "--json", device=device))
    assert values["virtual"]
    assert values["readings"][0] == {"channel": 102, "value": None, "unit": "V", "status": "overload"}
    text = run_read("keysight-34970a", "--channels", "102", device=device)
    assert "virtual rig" in text
    assert "102  overload" in text


def test_reading_a_supply_leaves_its_output_as_it_was():
    device = VIRTUAL_MODELS["korad"]()
    device.output = type(device.output)(load_ohms=1000, set_volts=12, on=True)
    readings = json.loads(run_read("korad", "--json", device=device))["readings"]
    assert [(each["value"], each["unit"]) for each in readings] == [(12, "V"), (0.012, "A")]
    assert device.output.on


def test_channels_can_be_given_as_ranges():
    readings = json.loads(run_read("keysight-34970a", "--channels", "101, 104-106", "--json"))["readings"]
    assert [each["value"] for each in readings] == pytest.approx([0.5, 2, 2.5, 3], abs=1e-3)
    with pytest.raises(InputError, match="ranges"):
        run_read("keysight-34970a", "--channels", "106-104")


def test_a_stage_gives_its_position():
    assert run_read("grbl").splitlines()[1:] == ["    1  0 m", "    2  0 m"]


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("keysight-34970a", ["--channels", "1,x"], "numbers or ranges"),
        ("keysight-34970a", ["--channels", "1"], "such as 101"),
        ("keysight-34970a", ["--serial", "fast"], "not a serial setting"),
        ("rigol-dp800", ["--ohms"], "not a meter"),
        ("fluke", [], "Choose from: keysight-34970a"),
    ],
)
def test_bad_input_is_not_blamed_on_the_instrument(model, options, words):
    with pytest.raises(InputError, match=words):
        run_read(model, *options, device=VIRTUAL_MODELS["keysight-34970a"]())
