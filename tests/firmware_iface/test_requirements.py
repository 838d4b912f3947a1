"""What users' bug reports ask of any driver. Expected values are the signals put in."""

import re
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import pyvisa

import firmware_iface
from firmware_iface import InstrumentError, connect, ports
from firmware_iface.spot_check import spot_check
from firmware_iface.transport.port import SerialSettings
from firmware_iface.virtual.dcon import VirtualDcon
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.keithley_2700 import Virtual2700
from firmware_iface.virtual.korad import VirtualKorad
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.owen_mv110 import VirtualMV110
from firmware_iface.virtual.server import LoopbackServer

PACKAGE = Path(firmware_iface.__file__).parent
SCPI_METERS = ["keysight-34970a", "keithley-2700", "scpi-dmm"]


def half_a_volt(model):
    return pytest.approx(0.5, abs=0.003), [101 if connect.METERS[model].first_channel > 1 else 1]


@pytest.mark.parametrize("model", [*SCPI_METERS, "dcon"])
@pytest.mark.parametrize("ending", [b"\r", b"\n", b"\r\n", b"\n\r"])
def test_any_line_ending_and_padding_is_accepted(bus, cable, model, ending):
    link, (volts, channels) = cable(VIRTUAL_MODELS[model]()), half_a_volt(model)
    link.spoil = lambda reply: b"\x13\x11 " + reply.rstrip() + b" " + ending + b"\x00\x00"
    assert bus.plug(model, link)[0].read_volts(channels)[0].value == volts
    assert bus.now < 1


@pytest.mark.parametrize(
    ("model", "virtual", "channel"),
    [
        ("keithley-2700", lambda volts: Virtual2700(volts, None), 101),
        ("owen-mv110", VirtualMV110, 1),
        ("dcon", VirtualDcon, 1),
        ("firmata", VirtualFirmata, 1),
    ],
)
def test_a_late_reply_is_never_the_answer_to_a_later_question(bus, cable, model, virtual, channel):
    truth, late = {channel: 1.0}, []
    link = cable(virtual(truth.get))
    meter = bus.plug(model, link, settle=0)[0]
    meter.read_volts([channel])
    link.spoil = lambda reply: late.append(reply) or b""
    with pytest.raises(InstrumentError):
        meter.read_volts([channel])
    truth[channel] = 2.0
    link.once(b"", lambda reply: late[0] + reply)
    assert meter.read_volts([channel])[0].value == pytest.approx(2.0, abs=0.003)


@pytest.mark.parametrize("model", ["keysight-34970a", "keithley-2700"])
def test_a_long_scan_on_a_slow_line_is_given_its_time(bus, cable, model):
    link = cable(VIRTUAL_MODELS[model]())
    meter, port = bus.plug(model, link, serial=SerialSettings(1200))
    read, link.piece = port.read, 12
    port.read = lambda timeout: bus.sleep(12 * 10 / 1200) or read(timeout)
    assert meter.read_volts(range(101, 121))[-1].value == pytest.approx(10, abs=1e-3)
    assert link.heard.count(b"READ?") == 1


@pytest.mark.parametrize("model", [*SCPI_METERS, "rigol-dp800"])
def test_nothing_is_read_without_a_query(bus, model):
    driver = bus.plug(model, VIRTUAL_MODELS[model]())[0]
    driver.measure() if model in connect.SUPPLIES else driver.read_volts(half_a_volt(model)[1])
    driver.close()
    assert bus.now == 0  # a read with nothing to come would have waited


@pytest.mark.parametrize("model", ["keithley-2700", "owen-mv110", "dcon", "firmata"])
def test_threads_take_turns_on_a_port(plug, model):
    meter, first = plug(model, VIRTUAL_MODELS[model]()), half_a_volt(model)[1][0]
    with ThreadPoolExecutor(4) as pool:
        values = list(pool.map(lambda n: meter.read_volts([first + n])[0].value, range(4)))
    assert values == pytest.approx([0.5, 1, 1.5, 2], abs=0.003)


@pytest.mark.parametrize(
    ("model", "virtual", "channel"),
    [
        ("keithley-2700", lambda volts: Virtual2700(volts, None), 101),
        ("owen-mv110", VirtualMV110, 1),
        ("dcon", VirtualDcon, 1),
        ("firmata", VirtualFirmata, 1),
    ],
)
def test_an_overload_is_a_gap_and_not_the_previous_value(bus, model, virtual, channel):
    truth = {channel: 1.0}
    meter = bus.plug(model, virtual(truth.get))[0]
    meter.read_volts([channel])
    truth[channel] = 1e5
    [reading] = meter.read_volts([channel])
    assert (reading.value, reading.status) == (None, "overload")


def test_identity_ignores_case_and_spaces_and_can_be_overridden(bus, cable):
    link = cable(VIRTUAL_MODELS["keithley-2700"]())
    link.spoil = lambda reply: reply.replace(b"MODEL 2700", b"Model2700")
    assert "Model2700" in bus.plug("keithley-2700", link)[0].identity
    link.spoil = lambda reply: reply.replace(b"MODEL 2700", b"DAQ6510")
    with pytest.raises(InstrumentError, match="calls itself"):
        bus.plug("keithley-2700", link)
    assert "DAQ6510" in bus.plug("keithley-2700", link, identity="daq 6510")[0].identity


def test_commands_are_paced_and_settings_read_back(bus, cable):
    link = cable(VirtualKorad(1000, deaf_for=0.079))
    bus.plug("korad", link)[0].switch_on(5, 0.1)
    assert link.heard == b"*IDN?ISET1:0.100ISET1?VSET1:05.00VSET1?OUT1STATUS?"
    assert link.device.output.on


@pytest.mark.parametrize("model", ["owen-mv110", "dcon"])
def test_frames_survive_usb_bursts_and_an_echoing_adapter(bus, cable, model):
    device = VIRTUAL_MODELS[model]()
    answer = device.receive
    device.receive = lambda data: data + answer(data)
    link = cable(device)
    link.piece, link.busy_for = 15, lambda: 0.016
    assert bus.plug(model, link, settle=0)[0].read_volts([2])[0].value == 1.0
    assert bus.now < 1


@pytest.mark.parametrize("boot", [None, 3.7])
def test_an_arduino_may_or_may_not_reset_on_opening(bus, boot):
    meter = bus.plug("firmata", VirtualFirmata(lambda channel: 2.0, boot=boot))[0]
    assert [meter.read_volts([0])[0].value for turn in range(3)] == pytest.approx([2] * 3, abs=0.003)
    assert bus.now < (boot or 0) + 1  # a second opening would have cost a second start


def test_a_move_ends_with_a_dwell_on_its_own_line_and_a_position_report(plug, cable):
    link = cable(VIRTUAL_MODELS["grbl"]())
    plug("grbl", link).move_to(0.2, 0.1)
    assert link.heard.endswith(b"\nG4 P0.200\n?")
    assert tuple(link.device.carriage.position[:2]) == pytest.approx((200, 100))


def test_one_module_calls_the_modbus_library_and_the_test_peer_is_bounded():
    users = [
        path.name
        for path in PACKAGE.rglob("*.py")
        if re.search(r"(import|from) \w+modbus", path.read_text("utf-8"))
    ]
    assert users == ["modbus.py"]
    project = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))["project"]
    [peer] = [name for name in project["optional-dependencies"]["dev"] if name.startswith("pymodbus")]
    assert "<" in peer


def test_a_terminal_that_rejects_its_settings_is_a_worded_fault(monkeypatch):
    termios = pytest.importorskip("termios", reason="this system has no terminals")

    def reject(*arguments, **settings):
        raise termios.error(22, "Invalid argument")

    monkeypatch.setattr("serial.serial_for_url", reject)
    with pytest.raises(InstrumentError, match="Invalid argument.*9600 8N2"):
        connect.open_meter("scpi-dmm", "COM7", connect.LinkOptions(timeout=0.05))


@pytest.mark.parametrize("model", connect.METERS)
def test_a_link_is_proved_by_an_exchange(bus, script, model):
    with pytest.raises(InstrumentError, match="does not answer"):
        bus.plug(model, script([]))


def test_visa_resources_are_never_listed(monkeypatch):
    listed = []
    monkeypatch.setattr(pyvisa.ResourceManager, "list_resources", lambda *query: listed.append(query))
    ports.local_ports()
    with LoopbackServer(VIRTUAL_MODELS["scpi-dmm"]()) as server:
        spot_check("scpi-dmm", server.address)
    assert not listed
    assert not [path for path in PACKAGE.rglob("*.py") if "list_resources" in path.read_text("utf-8")]


@pytest.mark.parametrize("model", connect.METERS)
def test_a_cable_pulled_for_long_is_reported_and_reading_goes_on_once_it_is_back(bus, model):
    (meter, port), (volts, channels) = bus.plug(model, VIRTUAL_MODELS[model]()), half_a_volt(model)
    port.unplugged_until = bus.now + 5
    assert meter.read_volts(channels)[0].value == volts
    port.unplugged_until = bus.now + 60
    with pytest.raises(InstrumentError, match="link failed.*cable"):
        meter.read_volts(channels)
    assert port.unplugged_until - bus.now > 45
    bus.sleep(60)
    assert meter.read_volts(channels)[0].value == volts


@pytest.mark.parametrize("model", SCPI_METERS)
def test_a_meter_that_was_power_cycled_does_not_give_volts_for_ohms(bus, model):
    (meter, port), channels = bus.plug(model, VIRTUAL_MODELS[model]()), half_a_volt(model)[1]
    meter.read_ohms(channels)
    port.device = VIRTUAL_MODELS[model]()
    assert meter.read_ohms(channels)[0].value == pytest.approx(1000, rel=1e-4)


@pytest.mark.parametrize("model", connect.METERS)
def test_a_meter_that_falls_silent_is_reported_within_15_seconds(bus, model):
    meter, port = bus.plug(model, VIRTUAL_MODELS[model]())
    port.deaf_until = float("inf")
    with pytest.raises(InstrumentError, match="does not answer"):
        meter.read_volts(half_a_volt(model)[1])
    assert bus.now < 13
