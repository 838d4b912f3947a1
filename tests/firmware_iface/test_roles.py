"""Every driver fills its role, over each kind of port. Expected values are the signals and Ohm's law."""

import socket
from contextlib import ExitStack, closing

import pytest

from firmware_iface import InstrumentError, SetupError, connect, is_virtual
from firmware_iface.transport.address import parse_address, parse_serial_settings
from firmware_iface.transport.port import SerialSettings
from firmware_iface.transport.visa_port import VisaPort
from firmware_iface.virtual.bench import VirtualBench
from firmware_iface.virtual.korad import VirtualKorad
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.server import LoopbackServer

LACKS = {"scpi-dmm": ["read_celsius"], **dict.fromkeys(["dcon", "firmata"], ["read_ohms", "read_celsius"])}


def test_every_driver_has_a_virtual_instrument():
    assert set(VIRTUAL_MODELS) == {*connect.METERS, *connect.SUPPLIES, *connect.STAGES}


@pytest.mark.parametrize("model", connect.METERS)
def test_meter(serve, model):
    first = connect.METERS[model].first_channel
    channels = [first] if model == "scpi-dmm" else [first + 2, first, first + 1, first + 2]
    link = connect.LinkOptions(settle=0.001)
    with closing(connect.open_meter(model, serve(VIRTUAL_MODELS[model]()), link)) as meter:
        assert is_virtual(meter.identity)
        for asked in (channels, channels[:1]):
            readings = meter.read_volts(asked)
            assert [(r.channel, r.unit, r.status) for r in readings] == [(n, "V", "ok") for n in asked]
            step = 5 / 1023 if model == "firmata" else 2e-4
            assert [r.value for r in readings] == pytest.approx([n % 100 / 2 for n in asked], abs=step)
        for read, truth in (
            (meter.read_ohms, [n % 100 * 1000 for n in channels]),
            (meter.read_celsius, [n % 100 + 20 for n in channels]),
        ):
            if read.__name__ in LACKS.get(model, ()):
                with pytest.raises(SetupError, match="cannot|are set to V"):
                    read(channels)
            elif model != "owen-mv110":  # its inputs have one quantity, whichever is asked for
                assert [r.value for r in read(channels)] == pytest.approx(truth, rel=1e-3)
        assert meter.read_volts([]) == []
        with pytest.raises(SetupError, match="no channel 999"):
            meter.read_volts([999])
    with pytest.raises(InstrumentError, match="closed"):
        meter.read_volts([first])


@pytest.mark.parametrize("model", connect.SUPPLIES)
def test_supply(serve, model):
    device = VIRTUAL_MODELS[model]()
    with closing(connect.open_supply(model, serve(device))) as supply:
        assert is_virtual(supply.identity)
        supply.switch_on(9, 0.05)
        assert (supply.measure(), device.output.current_limit) == ((9, 0.009), 0.05)
    assert not device.output.on


@pytest.mark.parametrize("model", connect.STAGES)
def test_stage(serve, model):
    device = VIRTUAL_MODELS[model]()
    with closing(connect.open_stage(model, serve(device), connect.LinkOptions(timeout=0.6))) as stage:
        assert is_virtual(stage.identity)
        stage.move_to(0.12, 0.034)
        assert (stage.position(), device.carriage.probe_down) == (pytest.approx((0.12, 0.034)), True)
        stage.lift()
        assert not device.carriage.probe_down


def test_the_korad_that_wants_a_newline_gets_one(bus):
    assert bus.plug("korad", VirtualKorad(1000, needs_newline=True))[0].measure() == (0, 0)


def test_the_bench_reads_a_uniform_strip_where_the_probe_stands():
    def volts(channel, state):
        return state.supply_volts * state.x / 0.2 if state.probe_down else None

    with VirtualBench(volts, lambda channel: None, load_ohms=2000, seed=1) as bench, ExitStack() as stack:
        openers = (connect.open_meter, connect.open_supply, connect.open_stage)
        meter, supply, stage = (
            stack.enter_context(closing(opener(*place)))
            for opener, place in zip(openers, bench.addresses.items(), strict=True)
        )
        assert all("::127.0.0.1::" in address for address in bench.addresses.values())
        supply.switch_on(10, 0.1)
        stage.move_to(0.05, 0.01)
        assert meter.read_volts([101])[0].value == pytest.approx(2.5, abs=1e-3)
        assert bench.state.supply_amps == 0.005
        stage.lift()
        assert meter.read_volts([101])[0].value is None


def test_visa_sockets_do_not_wait_on_nagle(script):
    with LoopbackServer(script([])) as server, closing(VisaPort(server.address)) as port:
        connection = port._resource.visalib.sessions[port._resource.session].interface
        assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


@pytest.mark.parametrize(
    ("text", "serial_name"),
    [
        ("COM12", "COM12"),
        ("ASRL/dev/ttyUSB0::INSTR", "/dev/ttyUSB0"),
        ("ASRLsocket://127.0.0.1:4001::INSTR", "socket://127.0.0.1:4001"),
        ("GPIB0::9::INSTR", None),
        ("USB0::0x1AB1::0x0E11::DP8C000000000::INSTR", None),
        ("TCPIP::127.0.0.1::5025::SOCKET", None),
    ],
)
def test_an_address_says_which_library_opens_it(text, serial_name):
    assert parse_address(text).serial_name == serial_name


@pytest.mark.parametrize("text", ["", "a::b", "TCPIP0::127.0.0.1::99999::SOCKET", "spy://COM1", "COM\x001"])
def test_a_malformed_address_is_refused(text):
    with pytest.raises(SetupError, match="not an instrument's address"):
        parse_address(text)


def test_serial_settings_are_read_as_manuals_write_them():
    assert parse_serial_settings("9600,7e2") == SerialSettings(9600, 7, "E", 2)
    assert parse_serial_settings("57600 8N1 XON/XOFF") == SerialSettings(57600, xon_xoff=True)
    with pytest.raises(SetupError, match="not a serial setting"):
        parse_serial_settings("fast")


def test_a_model_of_another_role_is_refused_with_the_choices():
    with pytest.raises(SetupError, match="keysight-34970a, .*scpi-dmm"):
        connect.open_meter("grbl", "COM7")
