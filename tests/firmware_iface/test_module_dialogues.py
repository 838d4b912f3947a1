"""The literal bytes of the 2700, the input modules and Firmata, against a script.

Commands and formats are those of the Keithley 2700 and ADAM-4000 manuals and of the StandardFirmata source.
The MV110's registers are those that public drivers read, and pymodbus computes the CRCs not written out.
"""

import struct

import pytest

from firmware_iface import InstrumentError, Reading, SetupError, Status
from firmware_iface.virtual.dcon import VirtualDcon
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.keithley_2700 import Virtual2700
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.owen_mv110 import VirtualMV110

hexed = bytes.fromhex
ALL_INPUTS = hexed("10 03 00 00 00 30 46 9F")
INPUT_23_4 = hexed("00 01 00 EA 00 00 04 D2 41 BB 33 33")
EIGHT = b">+7.2111+7.2567+7.3125+7.1000+7.4712+7.2555+7.1234+7.5678\r"


def settings(*commands):
    return [(command + b"\r\nSYST:ERR?\r\n", b'0,"No error"\n\r') for command in commands]


KEITHLEY = [
    (b"*IDN?\r\n", b"KEITHLEY INSTRUMENTS INC.,MODEL 2700,0000000,B09  /A02  \r"),
    (b"*CLS\r\n*RST\r\n*OPC?\r\n", b"1\r"),
    *settings(b"TRAC:CLE", b"INIT:CONT OFF", b"TRIG:SOUR IMM", b"TRIG:COUN 1", b"FORM:ELEM READ,CHAN"),
    (b"SYST:FRSW?\r\nSYST:ERR?\r\n", b'0\r0,"No error"\r'),
]


def test_2700_sets_functions_before_the_scan_list(bus, script):
    device = script(
        KEITHLEY
        + settings(b"ROUT:SCAN:LSEL NONE", b"SENS:FUNC 'VOLT',(@101:102)", b"SENS:VOLT:NPLC 1,(@101:102)")
        + settings(b"ROUT:SCAN (@101:102)", b"SAMP:COUN 2", b"ROUT:SCAN:TSO IMM", b"ROUT:SCAN:LSEL INT")
        + [(b"READ?\r\n", b"+1.99919507E-01,101,+9.9E37,102\r")]
    )
    assert bus.plug("keithley-2700", device)[0].read_volts([102, 101]) == [
        Reading(102, None, "V", Status.OVERLOAD),
        Reading(101, 0.199919507, "V"),
    ]


def test_2700_closes_a_single_channel_instead_of_scanning(bus, script):
    device = script(
        KEITHLEY
        + settings(b"ROUT:SCAN:LSEL NONE", b"SENS:FUNC 'FRES',(@107)", b"SENS:FUNC 'FRES'")
        + settings(b"SAMP:COUN 1", b"ROUT:CLOS (@107)")
        + [(b"READ?\r\n", b"+1.00020000E+03,107\r"), (b"ROUT:SCAN:LSEL NONE;:ROUT:OPEN:ALL\r\n", b"")]
    )
    meter = bus.plug("keithley-2700", device)[0]
    assert meter.read_ohms([107]) == [Reading(107, 1000.2, "ohm")]
    meter.close()
    assert not device.left


def test_2700_on_its_front_terminals_is_refused(bus):
    device = VIRTUAL_MODELS["keithley-2700"]()
    device.front_terminals = True
    with pytest.raises(InstrumentError, match="front terminals"):
        bus.plug("keithley-2700", device)


def test_the_virtual_2700_has_the_real_ones_quirks():
    device = VIRTUAL_MODELS["keithley-2700"]()
    assert device.receive(b"READ?\rSYST:ERR?\r").startswith(b"-213")
    assert device.receive(b"*RST\rROUT:SCAN (@101)\rSYST:ERR?\r").startswith(b"-221")
    fields = device.receive(b"ROUT:CLOS (@101)\rREAD?\r").strip().split(b",")
    assert [field[-3:] for field in fields] == [b"VDC", b"ECS", b"NG#"]
    scan = b"FORM:ELEM CHAN;:ROUT:SCAN (@103,101);:SAMP:COUN 3;:ROUT:SCAN:LSEL INT;:READ?\r"
    assert device.receive(scan) == b"103,101,103\n"


@pytest.mark.parametrize(
    ("model", "virtual", "commands"),
    [
        (
            "keysight-34970a",
            Virtual34970A,
            [b"CONF:TEMP TC,T,", b"UNIT:TEMP C,", b"SENS:TEMP:TRAN:TC:RJUN:TYPE INT,", b"TC:CHECK ON,"],
        ),
        (
            "keithley-2700",
            Virtual2700,
            [b"SENS:FUNC 'TEMP',", b"TEMP:TRAN TC,", b"TEMP:TC:TYPE T,", b"TEMP:RJUN:RSEL INT,"],
        ),
    ],
)
def test_a_scanner_reads_thermocouples_and_finds_an_open_one(bus, cable, model, virtual, commands):
    link = cable(virtual(None, None, celsius={106: -26.0}.get))
    meter = bus.plug(model, link)[0]
    whole, broken = meter.read_celsius([106, 107], "t")
    assert (whole.value, whole.unit, broken.value) == (pytest.approx(-26, abs=0.02), "degC", None)
    assert all(command + b"(@106:107)" in link.heard for command in commands)
    with pytest.raises(SetupError, match="not a type of thermocouple"):
        meter.read_celsius([106], "K;*RST")


def sealed(frame):
    framer = pytest.importorskip("pymodbus.framer", reason="pymodbus is not installed")
    return frame + framer.FramerRTU.compute_CRC(frame).to_bytes(2, "big")


def mv110(bus, script, first_input, **link):
    reply = (ALL_INPUTS, sealed(b"\x10\x03\x60" + first_input + bytes(84)))
    no_name = (sealed(hexed("10 03 7F 00 00 08")), sealed(hexed("10 83 02")))
    return bus.plug("owen-mv110", script([reply, no_name, *[reply] * 60]), **link)[0]


@pytest.mark.parametrize(
    ("registers", "value", "status"),
    [
        (INPUT_23_4, 23.4, "ok"),
        (hexed("00 01 00 EA 00 00 04 D2 33 33 41 BB"), 23.4, "ok"),  # low word first
        (struct.pack(">4Hf", 3, 123450 % 65536, 0, 0, 123.45), 123.45, "ok"),  # the integer overflows
        (hexed("00 01 00 EA 00 00 04 D2 7F C0 00 00"), None, "invalid"),
        *(
            (INPUT_23_4[:4] + hexed(code) + INPUT_23_4[6:], None, status)
            for code, status in {
                "F000": "invalid",
                "F006": "not ready",
                "F007": "switched off",
                "F008": "invalid",
                "F00A": "overload",
                "F00C": "shorted",
                "F00D": "open",
            }.items()
        ),
    ],
)
def test_mv110_gives_a_value_only_with_status_zero(bus, script, registers, value, status):
    meter = mv110(bus, script, registers, settle=0)
    assert meter.identity == "OWEN MV110-8A #16"
    assert meter.read_celsius([1]) == [Reading(1, value, "degC", status)]


def test_mv110_whose_time_stamp_stands_still_has_no_new_sample(bus, script):
    assert mv110(bus, script, INPUT_23_4).read_volts([1]) == [Reading(1, None, "V", Status.NOT_READY)]


def test_mv110_that_is_silent_outside_its_register_map_is_still_read(bus, cable):
    link = cable(VIRTUAL_MODELS["owen-mv110"]())
    link.spoil = lambda reply: b"" if b"VIRTUAL" in reply else reply
    assert bus.plug("owen-mv110", link)[0].read_volts([2])[0].value == 1.0


def test_mv110_waits_for_a_sample_taken_after_the_probe_moved(bus):
    truth = {1: 0.25}
    meter = bus.plug("owen-mv110", VirtualMV110(truth.get, unit=7, cycle=6), unit=7)[0]
    truth[1] = 0.75
    assert meter.read_volts([1])[0].value == 0.75


def test_the_virtual_mv110_frames_and_refuses_as_modbus_does():
    device = VirtualMV110(lambda channel: 23.4)
    reply = device.receive(hexed("10 04 00 00 00 06 73 49"))
    assert (reply[:3], reply[11:15], reply) == (hexed("10 04 0C"), hexed("41 BB 33 33"), sealed(reply[:-2]))
    assert device.receive(sealed(hexed("10 04 00 30 00 01"))) == hexed("10 84 02 92 C4")
    assert len(device.receive(ALL_INPUTS)) == 101
    assert device.receive(sealed(hexed("11 03 00 00 00 06")) + ALL_INPUTS[:-1] + b"\x00") == b""


def dcon(bus, script, setup, reply):
    device = script([(b"$012\r", setup), (b"$01M\r", b"!014017\r"), (b"$01F\r", b"?01\r"), (b"#01\r", reply)])
    return bus.plug("dcon", device)[0]


def test_dcon_splits_eight_values_on_their_signs(bus, script):
    meter = dcon(bus, script, b"!01080600\r", EIGHT)
    assert meter.identity == "4017"
    assert meter.read_volts([7, 0]) == [Reading(7, 7.5678, "V"), Reading(0, 7.2111, "V")]


def test_dcon_millivolts_become_volts(bus, script):
    meter = dcon(bus, script, b"!010B0600\r", b">+500.00-012.50+575.00" + b"+000.00" * 5 + b"\r")
    assert [reading.value for reading in meter.read_volts([0, 1, 2])] == [0.5, -0.0125, None]


def test_dcon_out_of_range_marks_are_not_temperatures(bus, script):
    meter = dcon(bus, script, b"!01100600\r", b">+9999-0000+9999.9-9999.9+888888-026.00+000.00-000.00\r")
    assert [reading.value for reading in meter.read_celsius(range(8), "T")] == [None] * 5 + [-26, 0, 0]


@pytest.mark.parametrize("setup", [b"!01080601\r", b"!01080602\r", b"!01200600\r"])
def test_dcon_in_percent_hex_or_an_unknown_range_is_refused(bus, script, setup):
    with pytest.raises(InstrumentError, match="engineering units"):
        dcon(bus, script, setup, EIGHT)


def test_dcon_finds_that_a_checksum_is_wanted_and_checks_the_type_of_couple(bus, cable):
    link = cable(VirtualDcon(lambda channel: 21.5, range_code=0x10, checksum=True))
    meter = bus.plug("dcon", link)[0]
    assert link.heard.startswith(b"$012\r$012B7\r")
    assert meter.read_celsius([3], "T")[0].value == 21.5
    with pytest.raises(SetupError, match="set to T, not K"):
        meter.read_celsius([3], "K")


def test_the_virtual_dcon_is_silent_to_what_it_does_not_understand():
    device = VirtualDcon(lambda channel: 3.5671, unit=5, range_code=0x09, checksum=True)
    assert device.receive(b"#0588\r").startswith(b">+3.5671+3.5671")
    assert device.receive(b"#050B8\r") == b">+3.56719D\r"
    assert device.receive(b"#05\r#0589\r$012B7\r$05mF6\r") == b""


def test_firmata_scales_counts_and_drops_reports_from_before_the_question(bus, script):
    version, analog = (b"\xf9", hexed("F9 02 05")), hexed("00 01 0B 01 01 01 02 0A 04 0E 7F")
    device = script(
        [
            version,
            (hexed("F0 7A 0A 00 F7 F0 79 F7"), hexed("F0 79 02 05") + "Uno".encode("utf-16-le") + b"\xf7"),
            (hexed("F0 69 F7"), hexed("F0 6A" + "7F" * 14 + "00 01 02 03 04 05 F7")),
            (hexed("F0 6B F7"), hexed("F0 6C" + "7F" * 14) + analog * 6 + b"\xf7"),
            (b"\xf9", hexed("E0 01 00" * 9 + "F9 02 05")),
            (hexed("F4 0E 02 F4 0F 02 C0 01 C1 01"), hexed("E0 7F 03 E1 7F 07" * 5)),
            (hexed("C0 00 C1 00"), b""),
        ]
    )
    meter = bus.plug("firmata", device, reference=3.3)[0]
    assert meter.identity == "Uno 2.5"
    assert [reading.value for reading in meter.read_volts([0, 1])] == [pytest.approx(511 * 3.3 / 1023), None]
    assert not device.left


def test_the_virtual_arduino_answers_as_an_uno_does():
    device = VirtualFirmata(lambda channel: 511 * 5 / 1023)
    capabilities = device.receive(hexed("F0 6B F7"))
    assert len(capabilities) == 195
    assert hexed("7F 00 01 0B 01 01 01 02 0A 04 0E 7F") in capabilities
    assert device.receive(hexed("C0 01")).startswith(hexed("E0 7F 03"))
    assert (device.receive(hexed("FF F9")), device.busy_for()) == (hexed("F9 02 05"), None)
