import re
from pathlib import Path

import pytest

from lab.analogy.rig import Pin
from lab.rig_file import parse_rig
from solver.errors import InputError

PAGE = (Path(__file__).parents[2] / "docs" / "practical.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_documented_example_reads_as_written():
    rig = parse_rig(EXAMPLE)
    assert rig.modes == ("stage", "pins", "hand", "typed")
    assert (rig.volts, rig.current_limit, rig.shunt_ohms, rig.strip_squares) == (10, 0.05, 10, 10)
    assert rig.pins == (Pin(201, (0.051, 0.051)),)
    assert rig.on_stage((0.1, 0.0)) == pytest.approx((0.12, 0.03))


def test_a_link_can_depart_from_the_usual():
    rig = parse_rig(EXAMPLE.replace("home = true", 'baud = 9600\ndown = "M3 S1000"'))
    assert (rig.stage.link.serial.baud, rig.stage_settings.down) == (9600, "M3 S1000")


def test_an_empty_file_is_a_handheld_meter():
    assert parse_rig("").modes == ("typed",)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("volts = 10", "volt = 10", "supply.volt: unknown key"),
        ("volts = 10", "volts = 220", "supply.volts: 220 is out of range"),
        ("current_limit = 0.05", "", "supply.current_limit: this key is missing"),
        ("current_limit = 0.05", "current_limit = nan", "supply.current_limit"),
        ('"rigol-dp800"', '"grbl"', "supply.model"),
        ("hot = 102", "hot = 101", "channels.hot: channel 101 is already in use"),
        ("hot = 102", "hot = 102.5", "whole number"),
        ("channel = 201", "channel = 103", r"pins\[1\].channel"),
        ("shunt_ohms = 10", "", "channels.shunt_ohms"),
        ("home = true", 'home = "yes"', "stage.home"),
        ("home = true", 'down = "М3"', "stage.down"),
        ("probe = 101", "", "channels.probe"),
        ("[0.02, 0.03]", "[20, 30]", "stage.origin: .* metres"),
    ],
)
def test_a_slip_is_named_by_its_key(old, new, message):
    assert old in EXAMPLE
    with pytest.raises(InputError, match=message):
        parse_rig(EXAMPLE.replace(old, new), "rig.toml")
