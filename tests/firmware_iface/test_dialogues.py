"""The literal bytes of each protocol, against a script and not our own virtual instruments.

Commands and reply formats are those of the 34970A/34972A and 34401A User's Guides, the DP800 Programming
Guide, libsigrok's korad-kaxxxxp driver and the GRBL 1.1h interface documents.
"""

import pytest

from firmware_iface import InstrumentError, Reading, Status
from firmware_iface.drivers.grbl import StageSettings

HP_OK, RIGOL_OK, OK = b'+0,"No error"\n', b'0,"No error"\n', b"ok\r\n"
SCANNER = [
    (b"*IDN?\n", b"HEWLETT-PACKARD,34970A,0,13-2-2\r\n"),
    (b"*CLS\n*RST\n*OPC?\n", b"1\r\n"),
]
DP832 = b"RIGOL TECHNOLOGIES,DP832,DP8C000000000,00.01.14\n"
BANNER = b"\r\nGrbl 1.1h ['$' for help]\r\n"


def settings(*commands, reply=HP_OK):
    return [(command + b"\nSYST:ERR?\n", reply) for command in commands]


def scan(channels):
    return settings(b"ROUT:SCAN " + channels, b"FORM:READ:CHAN ON", b"TRIG:SOUR IMM", b"TRIG:COUN 1")


def grbl_start(machine, status):
    return [
        (b"$$\n", machine + OK),
        (b"$I\n", b"[VER:1.1h.20190830:]\r\n[OPT:V,15,128]\r\n" + OK),
        (b"?", status),
        (b"G21 G90\n", OK),
    ]


def test_34970a_is_configured_once_and_its_values_are_placed_by_channel(plug, script):
    listed = b"(@101:102,110)"
    device = script(
        SCANNER
        + settings(b"CONF:VOLT:DC " + listed, b"VOLT:DC:NPLC 1," + listed, b"INP:IMP:AUTO ON," + listed)
        + scan(listed)
        + [
            (b"READ?\n", b"\x13\x11+4.27150000E+00,101,+1.32130000E-03,102,-2.00000000E+00,110\r\n\x00"),
            (b"READ?\n", b"+9.90000000E+37,101,-9.90000000E+37,102,+9.91000000E+37,110\n"),
        ]
    )
    meter = plug("keysight-34970a", device)
    assert meter.identity == "HEWLETT-PACKARD,34970A,0,13-2-2"
    assert [r.value for r in meter.read_volts([110, 101, 102, 101])] == [-2.0, 4.2715, 0.0013213, 4.2715]
    assert meter.read_volts([101, 102, 110]) == [
        Reading(101, None, "V", Status.OVERLOAD),
        Reading(102, None, "V", Status.OVERLOAD),
        Reading(110, None, "V", Status.INVALID),
    ]
    assert not device.left


def test_34970a_reads_ohms_with_four_wires(plug, script):
    dialogue = SCANNER + settings(b"CONF:FRES AUTO,DEF,(@107)") + scan(b"(@107)")
    meter = plug("keysight-34970a", script([*dialogue, (b"READ?\n", b"+2.04710000E+03,107\n")]))
    assert meter.read_ohms([107]) == [Reading(107, 2047.1, "ohm")]


@pytest.mark.parametrize(
    "identity",
    [
        "Agilent Technologies,34972A,MY00000000,1.17-1.12-02-02",
        "Keysight Technologies,DAQ970A,MY00000000,A.02.04-00.16-11.29-00.02-02-01",
        "keysight technologies, daq 970a,0,0",
    ],
)
def test_the_34970a_driver_knows_its_successors(plug, script, identity):
    device = script([(b"*IDN?\n", identity.encode() + b"\n"), SCANNER[1]])
    assert plug("keysight-34970a", device).identity == identity


def test_an_unfamiliar_identity_can_be_accepted_by_hand(plug, script):
    device = script([(b"*IDN?\n", b"ACME,Scan 9,0,1\n"), SCANNER[1]])
    assert plug("keysight-34970a", device, identity="scan9").identity == "ACME,Scan 9,0,1"


def test_34401a_on_rs232_goes_remote_first_and_local_last(plug, script, until):
    device = script(
        [(b"*IDN?\n", b"HEWLETT-PACKARD,34401A,0,11-5-2\r\n"), (b"*CLS\n", b"")]
        + settings(b"SYST:REM", b"CONF:VOLT:DC", b"VOLT:DC:NPLC 1", b"INP:IMP:AUTO ON")
        + [(b"READ?\n", b"+1.23456789E-01\r\n"), (b"SYST:LOC\n", b"")]
    )
    meter = plug("scpi-dmm", device, serial=True)
    assert meter.read_volts([1]) == [Reading(1, 0.123456789, "V")]
    meter.close()
    until(lambda: not device.left)


def test_dm3058_is_put_in_the_agilent_dialect_and_may_refuse_the_extras(plug, script):
    device = script(
        [(b"*IDN?\n", b"Rigol Technologies,DM3058E,DM3R000000000,01.01.00.02.03.01\n")]
        + [(b"*CLS\nCMDSET AGILENT\n", b"")]
        + settings(b"CONF:VOLT:DC", b"VOLT:DC:NPLC 1", reply=RIGOL_OK)
        + settings(b"INP:IMP:AUTO ON", reply=b'-113,"Undefined header"\n')
        + [(b"READ?\n", b"-1.180686e+00\n")]
    )
    assert plug("scpi-dmm", device).read_volts([1]) == [Reading(1, -1.180686, "V")]


@pytest.mark.parametrize("applied", [b"CH1,5.000,0.1000\n", b"CH1:30V/3A,5.000,0.100\n"])
def test_dp800_confirms_the_limit_before_the_output_goes_on(plug, script, applied):
    device = script(
        [
            (b"*IDN?\n", DP832),
            (b"*CLS\n:APPL CH1,5.000,0.100\nSYST:ERR?\n", RIGOL_OK),
            (b":APPL? CH1\n", applied),
            (b":OUTP CH1,ON\n:OUTP? CH1\n", b"ON\n"),
            (b":MEAS:ALL? CH1\n", b"0.0000,0.0000,0.000\n"),
            (b":MEAS:ALL? CH1\n", b"5.0114,0.0000,0.000\n"),
            (b":MEAS:ALL? CH1\n", b"5.0114,0.0025,0.013\n"),
            (b":OUTP CH1,OFF\n:OUTP CH1,OFF\n:OUTP? CH1\n", b"0\n"),
        ]
    )
    supply = plug("rigol-dp800", device)
    supply.switch_on(5, 0.1)
    assert supply.measure() == (5.0114, 0.0025)
    supply.close()
    assert not device.left


def test_dp800_commands_end_with_cr_lf_on_rs232(plug, script):
    device = script([(b"*IDN?\r\n", DP832), (b"*CLS\r\n:MEAS:ALL? CH1\r\n", b"5.0114,0.0000,0.000\n")])
    assert plug("rigol-dp800", device, serial=True).measure() == (5.0114, 0.0)


def test_korad_has_no_terminators_a_stray_sixth_byte_and_a_raw_status(plug, script):
    device = script(
        [
            (b"*IDN?", b"RND 320-KA3005P V5.5\x00\xbc"),
            (b"ISET1:0.200ISET1?", b"0.2007"),
            (b"VSET1:05.00VSET1?", b"05.00"),
            (b"OUT1STATUS?", b"\x51"),
            (b"VOUT1?", b"05.00"),
            (b"IOUT1?", b"0.012"),
            (b"OUT0OUT0STATUS?", b"\x11"),
        ]
    )
    supply = plug("korad", device, serial=True)
    supply.switch_on(5, 0.2)
    assert (supply.identity, supply.measure()) == ("RND 320-KA3005P V5.5", (5.0, 0.012))
    supply.close()
    assert not device.left


def test_grbl_lifts_moves_lowers_and_waits_on_a_dwell_of_its_own(plug, script):
    device = script(
        grbl_start(
            b"$13=0\r\n$100=250.000\r\n", b"<Idle|MPos:1.000,1.000,0.000|FS:0,0|WCO:1.000,1.000,0.000>\r\n"
        )
        + [
            (b"G0 Z0\n", OK),
            (b"G4 P0.200\n", OK),
            (b"G1 X5.000 Y0.000 F3000\n", b"[MSG:Pgm End]\r\n" + OK),
            (b"G1 Z-3 F300\n", OK),
            (b"G4 P0.200\n", OK),
            (b"?", b"<Idle|MPos:6.000,1.000,0.000|Bf:15,128|FS:0,0>\r\n"),
            (b"G0 Z0\n", OK),
            (b"G4 P0.200\n", OK),
            (b"G1 X0.000 Y0.000 F3000\n", OK),
            (b"G0 Z0\n", OK),
            (b"G4 P0.200\n", OK),
            (b"?", b"<Idle|WPos:0.000,0.000,0.000|FS:0,0>\r\n"),
        ],
        BANNER,
    )
    stage = plug("grbl", device)
    stage.move_to(0.005, 1e-8)
    stage.close()
    assert (stage.identity, device.left, device.unmatched) == ("Grbl 1.1h.20190830", [], b"")


def test_grbl_that_did_not_reset_on_opening_is_reset_and_may_report_in_inches(bus, script):
    status = b"<Idle|WPos:1.0000,2.0000,0.0000|FS:0,0>\r\n"
    device = script([(b"\x18", BANNER), *grbl_start(b"$13=1\r\n", status), (b"?", status)])
    assert bus.plug("grbl", device)[0].position() == pytest.approx((0.0254, 0.0508))


@pytest.mark.parametrize(
    ("machine", "state", "options", "more", "words"),
    [
        (b"$32=1\r\n", b"Idle", StageSettings(up="M5", down="M3 S1000"), [], r"\$32=0"),
        (b"$22=1\r\n", b"Alarm", StageSettings(), [], "locked"),
        (
            b"$22=1\r\n",
            b"Alarm",
            StageSettings(home=True),
            [(b"$H\n", b"ALARM:9\r\n" + OK + BANNER)],
            "Homing",
        ),
    ],
)
def test_grbl_that_is_not_fit_to_move_is_refused(plug, script, machine, state, options, more, words):
    dialogue = grbl_start(machine, b"<" + state + b"|MPos:0.000,0.000,0.000|FS:0,0>\r\n")[:3] + more
    with pytest.raises(InstrumentError, match=words):
        plug("grbl", script(dialogue, BANNER), settings=options)
