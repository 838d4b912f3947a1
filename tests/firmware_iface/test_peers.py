"""Programs written by others read our virtual instruments, and our Modbus driver reads their server."""

import asyncio
import re
import shutil
import struct
import subprocess
from contextlib import closing

import pytest

from firmware_iface import Reading, Status
from firmware_iface.spot_check import spot_check
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from firmware_iface.virtual.server import LOOPBACK, LoopbackServer


def peer(module):
    return pytest.importorskip(module, reason=f"{module} is not installed: pip install -e .[dev]")


def sigrok(driver, server):
    if not shutil.which("sigrok-cli"):
        pytest.skip("sigrok-cli is not installed")
    command = ["sigrok-cli", "-d", f"{driver}:conn=tcp-raw/{LOOPBACK}/{server.port}", "--samples", "1"]
    printed = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=60, check=True).stdout
    found = re.findall(r"^(\w+): (-?[\d.]+) (m?)[VAW]", printed, re.MULTILINE)
    return {name: float(value) / (1000 if milli else 1) for name, value, milli in found}


async def test_our_driver_reads_a_pymodbus_server():
    simulator, framer = peer("pymodbus.simulator"), peer("pymodbus").FramerType.RTU
    inputs = struct.pack(">HhHHf", 1, 234, 0, 1234, 23.4) + struct.pack(">HhHHf", 2, -1250, 0, 9, -12.5)
    inputs += struct.pack(">HhHHf", 1, 200, 0xF00D, 9, 20.0) * 6
    registers = simulator.SimData(
        0, values=list(struct.unpack(">48H", inputs)), datatype=simulator.DataType.REGISTERS
    )
    server = peer("pymodbus.server").ModbusTcpServer(
        simulator.SimDevice(16, simdata=[registers]), framer=framer, address=(LOOPBACK, 0)
    )
    await server.serve_forever(background=True)
    try:
        address = f"TCPIP0::{LOOPBACK}::{server.transport.sockets[0].getsockname()[1]}::SOCKET"
        found = await asyncio.to_thread(spot_check, "owen-mv110", address, [1, 2, 3])
    finally:
        await server.shutdown()
    assert found.readings == [Reading(1, 23.4, ""), Reading(2, -12.5, ""), Reading(3, None, "", Status.OPEN)]
    assert not found.virtual


def test_a_pymodbus_client_reads_our_virtual_mv110():
    framer = peer("pymodbus").FramerType.RTU
    with (
        LoopbackServer(VIRTUAL_MODELS["owen-mv110"]()) as server,
        peer("pymodbus.client").ModbusTcpClient(LOOPBACK, port=server.port, framer=framer) as client,
    ):
        registers = client.read_input_registers(16, count=2, device_id=16).registers
        assert client.convert_from_registers(registers, client.DATATYPE.FLOAT32) == 1.5
        assert client.read_holding_registers(48, count=1, device_id=16).exception_code == 2


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_pymeasure_reads_our_virtual_meter():
    hp = peer("pymeasure.instruments.hp")
    with LoopbackServer(Virtual34401A(lambda channel: 4.25, lambda channel: 1500.0, rs232=True)) as server:
        meter = hp.HP34401A(
            server.address, visa_library="@py", read_termination="\r\n", write_termination="\n"
        )
        with closing(meter.adapter):
            meter.remote_control_enabled = True
            assert meter.reading == pytest.approx(4.25, abs=1e-3)
            meter.function_ = "R4W"
            meter.nplc = 10
            assert (meter.function_, meter.reading) == ("R4W", pytest.approx(1500, rel=1e-4))
            assert meter.check_errors() == []


def test_sigrok_reads_our_virtual_meter():
    with LoopbackServer(Virtual34401A(lambda channel: 4.25, None)) as server:
        assert sigrok("scpi-dmm", server) == {"P1": pytest.approx(4.25, abs=1e-3)}


def test_sigrok_reads_our_virtual_supply(until):
    device = VIRTUAL_MODELS["rigol-dp800"]()
    device.receive(b":APPL CH1,9,0.05\n:OUTP CH1,ON\n")
    until(lambda: device.receive(b":MEAS? CH1\n").startswith(b"9"))
    with LoopbackServer(device) as server:
        read = sigrok("scpi-pps", server)
    assert (read["V1"], read["I1"], read["P1"]) == pytest.approx((9, 9 / 1000, 81 / 1000))


@pytest.mark.parametrize("serve", ["pseudo-terminal"], indirect=True)
def test_pyfirmata2_reads_our_virtual_arduino(serve, monkeypatch, until):
    pyfirmata2 = peer("pyfirmata2")
    monkeypatch.setattr("pyfirmata2.pyfirmata2.BOARD_SETUP_WAIT_TIME", 0)
    board, shares = pyfirmata2.Arduino(serve(VirtualFirmata(lambda channel: 1.0 + channel))), []
    try:
        board.analog[2].register_callback(shares.append)
        board.samplingOn(10)
        board.analog[2].enable_reporting()
        until(lambda: len(shares) >= 3)
    finally:
        board.exit()
    assert shares[:3] == pytest.approx([3 / 5] * 3, abs=1 / 1023)
