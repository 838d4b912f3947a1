"""Meters and supplies on a bad link. Expected values are the signals put in, and Ohm's law."""

import socket

import pytest

from firmware_iface import InstrumentError, SetupError, Status, connect
from firmware_iface.transport import wire
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.scpi_dmm import Virtual34401A

SHORT = 0.4
METERS = [("keysight-34970a", Virtual34970A, 101), ("scpi-dmm", Virtual34401A, 1)]
SPOILERS = {
    "lost": lambda reply: b"",
    "cut short": lambda reply: reply[:6],
    "noise": lambda reply: reply[:3] + b"\xff" + reply[4:],
    "lost point": lambda reply: reply.replace(b".", b""),
    "lost exponent": lambda reply: reply.replace(b"E+00", b""),
}


def hang_up(reply):
    raise ConnectionResetError


@pytest.mark.parametrize(("model", "virtual", "channel"), METERS)
def test_a_late_reply_is_not_taken_for_the_next_reading(bus, cable, model, virtual, channel):
    signal = iter([1.0, 2.0, 3.0])
    link = cable(virtual(lambda channel: next(signal), None))
    meter = bus.plug(model, link)[0]
    link.delay_once(b"E+0")
    values = [meter.read_volts([channel])[0].value for turn in range(2)]
    assert values == pytest.approx([2.0, 3.0], abs=1e-3)


@pytest.mark.parametrize("spoil", [*SPOILERS.values(), hang_up], ids=[*SPOILERS, "pulled cable"])
def test_a_spoilt_reply_is_asked_for_again_after_the_identity(plug, cable, spoil):
    link = cable(Virtual34970A(lambda channel: 4.25, None))
    meter = plug("keysight-34970a", link, timeout=SHORT)
    link.once(b",101", spoil)
    assert meter.read_volts([101])[0].value == pytest.approx(4.25, abs=1e-3)
    assert b"*IDN?" in link.heard.partition(b"READ?")[2].partition(b"READ?")[0]


def test_a_reply_in_pieces_is_put_together(plug, cable):
    link = cable(VIRTUAL_MODELS["keysight-34970a"]())
    link.piece = 3
    readings = plug("keysight-34970a", link).read_volts([103, 104])
    assert [reading.value for reading in readings] == pytest.approx([1.5, 2.0], abs=1e-3)
    assert link.heard.count(b"READ?") == 1


def test_a_scanner_that_was_reset_is_configured_again(bus):
    device = VIRTUAL_MODELS["keysight-34970a"]()
    meter = bus.plug("keysight-34970a", device)[0]
    meter.read_ohms([103])
    device.receive(b"*RST\n")
    assert meter.read_ohms([103])[0].value == pytest.approx(3000, rel=1e-4)


@pytest.mark.parametrize(("model", "virtual", "channel"), METERS)
@pytest.mark.parametrize("signal", [None, 5000.0, -5000.0])
def test_an_overload_is_a_gap(plug, model, virtual, channel, signal):
    [reading] = plug(model, virtual(lambda channel: signal, None)).read_volts([channel])
    assert (reading.value, reading.status) == (None, Status.OVERLOAD)


def test_retries_are_bounded(plug, cable):
    link = cable(VIRTUAL_MODELS["keysight-34970a"]())
    meter = plug("keysight-34970a", link)
    link.spoil = lambda reply: reply.replace(b",101", b",102")
    with pytest.raises(InstrumentError, match="makes no sense.*,102"):
        meter.read_volts([101])
    assert wire.ATTEMPTS <= link.heard.count(b"READ?") <= wire.ATTEMPTS + 1


def test_a_missing_card_is_reported_in_the_scanners_words(plug):
    meter = plug("keysight-34970a", Virtual34970A(lambda channel: 1.0, None, cards=1))
    with pytest.raises(InstrumentError, match=r"\(@201\).*slot number out of range"):
        meter.read_volts([201])
    assert meter.read_volts([101])[0].status == Status.OK


def test_the_wrong_instrument_is_named(bus):
    with pytest.raises(InstrumentError, match="calls itself.*DP832.*34970A"):
        bus.plug("keysight-34970a", VIRTUAL_MODELS["rigol-dp800"]())


@pytest.mark.parametrize("model", VIRTUAL_MODELS)
def test_a_silent_device_is_reported_within_15_seconds(bus, script, model):
    with pytest.raises(InstrumentError) as failure:
        bus.plug(model, script([]))
    settings = {"keysight-34970a": "57600 8N1 XON/XOFF", "scpi-dmm": "9600 8N2", "grbl": "115200 8N1"}
    settings |= dict.fromkeys(["keysight-34972a", "keysight-daq970a", "firmata"], "57600 8N1")
    for words in (model, *bus.ports, "does not answer", settings.get(model, "9600 8N1"), "cable"):
        assert words in str(failure.value)
    assert bus.now < 12


def test_a_silent_socket_is_reported(plug, script):
    with pytest.raises(InstrumentError, match=r"127\.0\.0\.1::\d+::SOCKET: It does not answer.*Check"):
        plug("keysight-34970a", script([]), timeout=0.1)


def test_a_port_that_refuses_or_is_missing_is_reported(tmp_path):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        for address in (f"TCPIP0::127.0.0.1::{unheard.getsockname()[1]}::SOCKET", str(tmp_path / "tty")):
            with pytest.raises(InstrumentError, match="Check that") as failure:
                connect.open_meter("keysight-34970a", address, connect.LinkOptions(timeout=0.2))
            assert address in str(failure.value)


@pytest.mark.parametrize("model", connect.SUPPLIES)
def test_a_supply_that_stops_answering_is_still_told_to_go_off_and_the_user_is_warned(bus, cable, model):
    link = cable(VIRTUAL_MODELS[model]())
    supply = bus.plug(model, link)[0]
    supply.switch_on(5, 0.1)
    link.spoil = lambda reply: b""
    with pytest.raises(InstrumentError, match="does not answer"):
        supply.measure()
    with pytest.raises(InstrumentError, match="MAY STILL BE ON"):
        supply.close()
    assert not link.device.output.on


@pytest.mark.parametrize(
    ("model", "setting"), [("rigol-dp800", b":APPL CH1,5.000,0.100"), ("korad", b"ISET1:")]
)
def test_the_output_stays_off_if_the_current_limit_was_not_taken(bus, monkeypatch, model, setting):
    device = VIRTUAL_MODELS[model]()
    hear = device.receive
    monkeypatch.setattr(device, "receive", lambda data: hear(data.replace(setting, b"")))
    supply = bus.plug(model, device)[0]
    with pytest.raises(InstrumentError):
        supply.switch_on(5, 0.1)
    assert not device.output.on


@pytest.mark.parametrize("model", connect.SUPPLIES)
def test_an_impossible_setting_is_never_sent(plug, cable, model):
    link = cable(VIRTUAL_MODELS[model]())
    supply = plug(model, link)
    for volts, amps in [(float("nan"), 0.1), (-1, 0.1), (500, 0.1), (5, 0), (5, float("inf"))]:
        with pytest.raises(SetupError, match="cannot give"):
            supply.switch_on(volts, amps)
    assert link.heard.replace(b"*CLS", b"").strip() == b"*IDN?"
