"""The virtual instruments' quirks, without a driver. Expected bytes follow the sources in test_dialogues."""

import statistics

import pytest

from firmware_iface.virtual.grbl import VirtualGrbl
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.korad import VirtualKorad
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.rigol_dp800 import VirtualDP800
from firmware_iface.virtual.scpi_dmm import Virtual34401A

FROZEN = 1e-9  # a clock so slow that no move ends


@pytest.fixture
def scanner():
    return VIRTUAL_MODELS["keysight-34970a"]()


@pytest.mark.parametrize(
    "command",
    [
        b"MEAS:VOLT:DC? (@102)\n",
        b"measure:voltage? 10,DEF,(@102)\r\n",
        b":Conf:Volt (@102);:sense:volt:dc:nplc 10;:READ?\n",
        b"CONF:VOLT (@102);:TRIG:SOUR IMM;COUN 1;:READ?\n",
    ],
)
def test_scpi_is_understood_in_any_spelling_and_in_pieces(scanner, command):
    assert float(b"".join(scanner.receive(bytes([byte])) for byte in command)) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (b"MEASU:VOLT? (@101)", -113),
        (b"TRIG:SOUR IMM;READ?", -113),
        (b"\xff\xfe", -113),
        (b"CONF:VOLT:DC", -109),
        (b"CONF:VOLT:DC 1000,(@101)", -222),
        (b"CONF:VOLT:DC (@401)", 111),
        (b"CONF:VOLT:DC (@121)", 112),
        (b"READ?", 113),
        (b"CONF:FRES (@111)", 306),
    ],
)
def test_a_rejected_command_is_silent_and_queued(scanner, command, code):
    assert scanner.receive(command + b"\n") == b""
    assert int(scanner.receive(b"SYST:ERR?\n").split(b",")[0]) == code
    assert scanner.receive(b"SYST:ERR?\n") == b'+0,"No error"\n'


def test_the_error_queue_survives_rst_but_not_cls(scanner):
    assert scanner.receive(b"NO\nNO\n*RST\nSYST:ERR?\n") == b'-113,"Undefined header"\n'
    assert scanner.receive(b"*CLS\nSYST:ERR?\n") == b'+0,"No error"\n'


def test_scans_ascend_and_conf_replaces_the_list_and_drops_the_channel_field(scanner):
    assert scanner.receive(b"ROUT:SCAN?\n") == b"#13(@)\n"
    assert scanner.receive(b"ROUT:SCAN (@103,101:102)\nROUT:SCAN?\n") == b"#214(@101,102,103)\n"
    assert scanner.receive(b"FORM:READ:CHAN ON\nREAD?\n").strip().split(b",")[1::2] == [
        b"101",
        b"102",
        b"103",
    ]
    assert float(scanner.receive(b"CONF:VOLT:DC (@104)\nREAD?\n")) == pytest.approx(2, abs=1e-3)


def test_a_fixed_range_overloads_without_an_error(scanner):
    assert scanner.receive(b"MEAS:VOLT? 1,(@110)\nSYST:ERR?\n") == b'+9.90000000E+37\n+0,"No error"\n'


def test_noise_is_seeded_unbiased_and_quantised():
    def sample(seed):
        meter = Virtual34970A(lambda channel: 5.0, None, seed)
        return [float(x) for x in meter.receive(b"CONF:VOLT (@101)\nTRIG:COUN 400\nREAD?\n").split(b",")]

    assert sample(1) == sample(1) != sample(2)
    assert statistics.mean(sample(1)) == pytest.approx(5, abs=1e-5)
    # 6½ digits on the 10 V range step by 10 µV.
    assert all(value == round(value, 5) for value in sample(1))


def test_34401a_on_rs232_measures_only_in_remote():
    meter = Virtual34401A(lambda channel: None, None, rs232=True)
    assert meter.receive(b"READ?\nSYST:ERR?\n").startswith(b"+550,")
    assert meter.receive(b"SYST:REM\nREAD?\n") == b"+9.90000000E+37\r\n"


def test_dp800_starts_at_3_amperes_and_limits_the_current():
    supply = VirtualDP800(load_ohms=10, lag=0)
    assert supply.receive(b":APPL? CH1\n") == b"CH1:30V/3A,0.000,3.000\n"
    supply.receive(b":INST:NSEL 1\n:SOUR:VOLT 5\n:SOUR:CURR 0.1\n:OUTP CH1,ON\n")
    assert supply.receive(b":MEAS:ALL? CH1\n:OUTP:MODE? CH1\n") == b"1.0000,0.1000,0.100\nCC\n"
    assert supply.receive(b":APPL CH3,12,1\nSYST:ERR?\n").startswith(b"-222,")


def test_dp800_readback_lags():
    supply = VirtualDP800(load_ohms=10, lag=1000)
    assert supply.receive(b":APPL CH1,5,1\n:OUTP CH1,ON\n:MEAS:ALL? CH1\n") == b"0.0000,0.0000,0.000\n"
    assert supply.output.volts == 5


def test_korad_adds_a_byte_once_identified_and_drops_a_hasty_command():
    supply = VirtualKorad(1000, deaf_for=0)
    assert supply.receive(b"ISET1:0.200") + supply.receive(b"ISET1?") == b"0.200"
    sixth = supply.receive(b"*IDN?")[5:6]
    assert supply.receive(b"ISET1?") == b"0.200" + sixth
    assert supply.receive(b"STATUS?") == b"\x11"
    slow = VirtualKorad(1000, deaf_for=1000)
    assert slow.receive(b"VSET1?") + slow.receive(b"VSET1?") == b"00.00"


@pytest.mark.parametrize(
    ("line", "reply"),
    [
        (b"G21\r\n", b"ok\r\nok\r\n"),
        (b"G0 X1e-05\n", b"error:20\r\n"),
        (b"G0 X1,5\n", b"error:1\r\n"),
        (b"G0 X\n", b"error:2\r\n"),
        (b"G1 X5\n", b"error:22\r\n"),
        (b"$Q\n", b"error:3\r\n"),
        (b"$H\n", b"error:5\r\n"),
        (b"G0 X" + b"0" * 80 + b"\n", b"error:11\r\n"),
        (b"G0 X5\nG4 P0\n", b"ok\r\n"),
        (b"G0 X5 G4 P0\n", b"ok\r\n"),
        (
            b"??",
            b"<Idle|MPos:0.000,0.000,0.000|FS:0,0|WCO:0.000,0.000,0.000>\r\n<Idle|MPos:0.000,0.000,0.000|FS:0,0>\r\n",
        ),
    ],
)
def test_grbl_answers_as_the_firmware_does(line, reply):
    assert VirtualGrbl(FROZEN).receive(line) == reply


def test_grbl_reset_in_motion_locks_it_but_not_after_a_hold():
    stage = VirtualGrbl(FROZEN)
    banner = b"\r\nGrbl 1.1h ['$' for help]\r\n"
    assert stage.receive(b"G0 X5\n!\x18") == b"ok\r\n" + banner
    assert stage.receive(b"G0 X5\n\x18") == b"ok\r\nALARM:3\r\n" + banner + b"[MSG:'$H'|'$X' to unlock]\r\n"
    assert stage.receive(b"G0 X5\n$X\n") == b"error:9\r\n[MSG:Caution: Unlocked]\r\nok\r\n"
