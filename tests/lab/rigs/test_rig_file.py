import re
from dataclasses import replace
from pathlib import Path

import pytest

from firmware_iface import LinkOptions
from lab.analogy.bench.rig import Device, Pin, Sensor
from lab.language import set_language
from lab.rigs.bundled import rig_to_edit
from lab.rigs.edits import with_instrument, with_settings
from lab.rigs.file import load_rig, parse_rig, rig_names
from solver.errors import InputError

PAGE = (Path(__file__).parents[3] / "docs" / "rigs.md").read_text(encoding="utf-8")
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


def test_sensors_dividers_and_link_options():
    rig = parse_rig(EXAMPLE.replace("[meter]", '[meter]\nserial = "9600,7E2"\nunit = 17\nsettle = 0'))
    link = rig.meter.link
    assert (link.serial.baud, link.serial.parity, link.unit, link.settle) == (9600, "E", 17, 0)
    assert rig.sensors == (Sensor("room", 105, "thermocouple", "°C", "T"),)
    assert (rig.divider(102), rig.divider(101)) == (11, 1)


def test_instruments_with_no_link():
    rig = parse_rig('meter.model = "manual"\nsupply = { model = "manual", volts = 9 }')
    assert (rig.modes, rig.supply, rig.volts) == (("typed",), None, 9)
    with pytest.raises(InputError, match="no channels"):
        parse_rig('meter.model = "manual"\nchannels.probe = 1')


def test_the_bundled_rigs_load_by_name_and_are_documented():
    modes = {name: load_rig(name).modes[0] for name in rig_names()}
    assert modes == {"arduino-hand": "hand", "pin-grid": "pins", "stage": "stage", "wall-logger": "typed"}
    assert all(f"### {name}\n" in PAGE for name in modes)
    with pytest.raises(InputError, match="pin-grid"):
        load_rig("pingrid")


def test_an_edit_keeps_the_comments_and_cannot_pass_the_limits():
    rig = with_settings(
        with_instrument(load_rig("stage"), "korad", "COM9"), "supply.volts = 8; channels.hot = 9"
    )
    assert (rig.supply.model, rig.volts, rig.channels.hot, rig.channels.probe) == ("korad", 8, 9, 101)
    assert rig.text.startswith("# A GRBL pen plotter")
    with pytest.raises(InputError, match="limit of 12 V"):
        with_settings(rig, "supply.volts = 13")


@pytest.mark.parametrize(
    "meter",
    [
        '[meter]\nmodel = "manual"\nname = "M-838"',
        '[meter]\nmodel = "owen-mv110"\naddress = "COM3"\nunit = 17\nbaud = 19200',
        'meter = {model = "scpi-dmm", serial = "9600,7E2", address = "COM3", identity = "GDM"}',
    ],
)
def test_a_new_instrument_does_not_inherit_the_link_of_the_old(meter):
    rig = with_instrument(parse_rig(meter), "dcon", "COM9")
    assert rig.meter == Device("dcon", "COM9", LinkOptions())


def test_an_empty_file_is_a_handheld_meter():
    assert parse_rig("").modes == ("typed",)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("volts = 10", "volt = 10", "supply.volt: unknown key"),
        ("volts = 10", "volts = 220", "supply.volts: 220 is out of range"),
        ("volts = 10", "volts = 13", "supply.volts: 13 V is above the rig's limit of 12 V"),
        ("current_limit = 0.05", "current_limit = 0.2", "2 W, above the rig's limit of 1 W"),
        ("102 = 11", "109 = 11", "dividers.109: nothing is wired"),
        ("channel = 105", "channel = 101", r"sensors\[1\].channel"),
        ('type = "T"', 'type = "Q"', r"sensors\[1\].type"),
        ('"ASRL3::INSTR"', '"TCPIP0::"', "meter.address"),
        ("[meter]", '[meter]\nserial = "fast"', "meter.serial"),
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


@pytest.mark.parametrize("name", rig_names())
def test_a_russian_copy_has_russian_words_and_the_same_wiring(name):
    set_language("ru")
    copy, original = rig_to_edit(name), load_rig(name)
    set_language("en")
    comments = re.findall(r"# (?!id = )(.*)", copy.text)
    assert all(re.search("[а-я]", text) for text in [*comments, *(each.name for each in copy.sensors)])
    assert replace(copy, text="", sensors=()) == replace(original, text="", sensors=())
    assert [replace(each, name="") for each in copy.sensors] == [
        replace(e, name="") for e in original.sensors
    ]


@pytest.mark.parametrize(
    ("line", "field", "expected"),
    [
        ("supply.volts = 8,5", "volts", 8.5),
        ("supply.volts=8,5; supply.current_limit = 0,05", "current_limit", 0.05),
        ("stage.origin = [0,01; 0,03]", "origin", (0.01, 0.03)),
        ("stage.origin = [0,01, 0,03]", "origin", (0.01, 0.03)),
        ("stage.travel = [1,2]", "travel", (1, 2)),
        ('sheet.roll = "a = 1,5; b"; sheet.roll_direction = "x"', "roll", "a = 1,5; b"),
    ],
)
def test_a_setting_takes_a_decimal_comma(line, field, expected):
    assert getattr(with_settings(load_rig("stage"), line), field) == expected
