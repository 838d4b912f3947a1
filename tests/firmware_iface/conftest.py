"""Stand-ins for the far end of a cable. All of them listen on loopback."""

import itertools
import os
import select
import threading
import time
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest

from firmware_iface import LinkOptions, connect
from firmware_iface.drivers.grbl import StageSettings
from firmware_iface.transport.address import Address
from firmware_iface.transport.faults import LinkLost
from firmware_iface.virtual.dcon import VirtualDcon
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.grbl import VirtualGrbl
from firmware_iface.virtual.keithley_2700 import Virtual2700
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.owen_mv110 import VirtualMV110
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from firmware_iface.virtual.server import Device, LoopbackServer
from lab.analogy.bench.instruments import Bench
from lab.analogy.bench.rig import Channels, Rig
from lab.analogy.bench.rig import Device as Wired
from lab.analogy.bench.survey import survey
from lab.analogy.practical import prepare
from lab.joints.file import load_joint
from lab.records.practical import open_record

METERS = {
    "keysight-34970a": lambda volts: Virtual34970A(volts, None),
    "keithley-2700": lambda volts: Virtual2700(volts, None),
    "scpi-dmm": lambda volts: Virtual34401A(volts, None, rs232=True),
    "owen-mv110": VirtualMV110,
    "dcon": VirtualDcon,
    "firmata": VirtualFirmata,
}


def opener(model):
    if model in connect.STAGES:
        return connect.open_stage
    return connect.open_meter if model in connect.METERS else connect.open_supply


class Script(Device):
    """Knows no protocol: it waits for literal bytes and answers with literal bytes."""

    def __init__(self, dialogue, greeting=b""):
        self.left, self.greeting, self.unmatched = list(dialogue), greeting, b""

    def connected(self):
        return self.greeting

    def receive(self, data):
        self.unmatched += data
        said = b""
        while self.left and self.unmatched.startswith(self.left[0][0]):
            request, reply = self.left.pop(0)
            self.unmatched = self.unmatched[len(request) :]
            said += reply
        return said


class Cable(Device):
    """Passes a device's replies through `spoil`, and hands them on `piece` bytes at a time."""

    def __init__(self, device):
        self.device, self.heard, self.piece, self._waiting = device, b"", None, b""
        self.spoil = lambda reply: reply

    def once(self, marker, change):
        """Spoil the next reply that contains `marker`."""

        def spoil(reply):
            if marker not in reply:
                return reply
            self.spoil = lambda reply: reply
            return change(reply)

        self.spoil = spoil

    def delay_once(self, marker):
        """Hold a reply back until the next is due: the worst time for it to come."""

        def hold(late):
            self.once(b"", lambda reply: late + reply)
            return b""

        self.once(marker, hold)

    def connected(self):
        return self.device.connected()

    def busy_for(self):
        return 0.001 if self._waiting else self.device.busy_for()

    def receive(self, data):
        self.heard += data
        if reply := self.device.receive(data):
            self._waiting += self.spoil(reply)
        count = self.piece or len(self._waiting)
        said, self._waiting = self._waiting[:count], self._waiting[count:]
        return said


class Bus:
    """Ports with no operating system beneath, and a clock that moves only while something waits."""

    numbers = itertools.count()

    def __init__(self):
        self.now, self.ports = 0.0, {}

    def sleep(self, seconds):
        self.now += max(seconds, 1e-6)

    def attach(self, device):
        address = f"BUS{next(self.numbers)}"
        self.ports[address] = BusPort(self, device)
        return address

    def plug(self, model, device, **link):
        address = self.attach(device)
        return opener(model)(model, address, LinkOptions(**link)), self.ports[address]


class BusPort:
    def __init__(self, bus, device):
        self.bus, self.device, self.arrived = bus, device, b""
        self.unplugged_until = self.deaf_until = 0.0

    def open(self):
        self.write(b"")
        self.arrived = self.device.connected()
        return self

    def write(self, data):
        if self.bus.now < self.unplugged_until:
            raise LinkLost("unplugged")
        if self.bus.now >= self.deaf_until:
            self.arrived += self.device.receive(data)

    def read(self, timeout):
        if not self.arrived:
            busy = self.device.busy_for()
            self.bus.sleep(timeout if busy is None else min(busy, timeout))
            self.write(b"")
        data, self.arrived = self.arrived, b""
        return data

    def discard(self):
        self.arrived = b""

    def close(self): ...


@pytest.fixture
def bus(monkeypatch):
    bus = Bus()
    monkeypatch.setattr(Address, "open", lambda address, settings: bus.ports[address.text].open())
    monkeypatch.setattr("time.monotonic", lambda: bus.now)
    monkeypatch.setattr("time.sleep", bus.sleep)
    monkeypatch.setattr("time.perf_counter", lambda: bus.now)
    monkeypatch.setattr(Bench, "wait", lambda bench, seconds: bus.sleep(seconds))
    return bus


class WiredBench:
    """A whole rig on the bus. The sheet's voltage is a known plane, and the stage moves at its true speed."""

    def __init__(self, bus, *, home=False, meter="keysight-34970a", supply="rigol-dp800"):
        self.bus = bus
        self.stage = VirtualGrbl(speed_up=1, homing=home)
        self.supply = VIRTUAL_MODELS[supply]()
        self.probe = connect.METERS[meter].first_channel
        devices = {"meter": METERS[meter](self.volts), "supply": self.supply, "stage": self.stage}
        self.links = {role: Cable(device) for role, device in devices.items()}
        addresses = [bus.attach(link) for link in self.links.values()]
        self.ports = {role: bus.ports[address] for role, address in zip(devices, addresses, strict=True)}
        self.rig = Rig(
            *map(Wired, (meter, supply, "grbl"), addresses),
            Channels(probe=self.probe),
            volts=4,
            stage_settings=StageSettings(home=home),
        )

    @staticmethod
    def share(x, y):
        return 0.1 + 1.5 * x + 0.7 * y

    def volts(self, channel):
        carriage = self.stage.carriage
        x, y = (value / 1000 for value in carriage.position[:2])
        share = 1 if channel != self.probe else self.share(x, y) if carriage.probe_down else None
        return share and share * self.supply.output.volts

    def check(self, record):
        """Every reading in the record is the plane's value at its own point. Returns their count."""
        readings = survey(open_record(record.path)).readings()
        assert list(map(tuple, readings.positions)) == list(record.points[: len(readings.volts)])
        assert readings.volts == pytest.approx([4 * self.share(*at) for at in readings.positions], abs=1e-3)
        return len(readings.volts)


@pytest.fixture
def wired(bus):
    return partial(WiredBench, bus)


@pytest.fixture(scope="session")
def sheet():
    """The plain wall, to be probed at any points: the virtual meter does not ask the twin."""
    wall = prepare(load_joint("wall"), length_scale=10, backend="numpy")
    return lambda points: replace(wall, points=tuple(points))


@pytest.fixture(autouse=True)
def no_pause_on_closing(monkeypatch):
    """pyserial sleeps 0.3 s after closing a socket, for servers that are slow to listen again."""
    monkeypatch.setattr("serial.urlhandler.protocol_socket.time", SimpleNamespace(sleep=lambda seconds: None))


@pytest.fixture
def script():
    return Script


@pytest.fixture
def cable():
    return Cable


@pytest.fixture
def plug():
    """Serve a device and open the model's real driver on it, through pyvisa or else pyserial."""
    with ExitStack() as stack:

        def plug(model, device, *, serial=False, timeout=2.0, identity=None, link=None, **options):
            server = stack.enter_context(LoopbackServer(device))
            address = f"socket://127.0.0.1:{server.port}" if serial else server.address
            link = LinkOptions(timeout=timeout, identity=identity, **{"settle": 0.001, **(link or {})})
            return stack.enter_context(closing(opener(model)(model, address, link, **options)))

        yield plug


@pytest.fixture(params=["visa socket", "pseudo-terminal"])
def serve(request):
    if request.param == "pseudo-terminal" and not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    with ExitStack() as stack:

        def on_terminal(device):
            ours, theirs = os.openpty()
            done = threading.Event()

            def talk():
                while not done.is_set():
                    ready = select.select([ours], [], [], 0.002)[0]
                    os.write(ours, device.receive(os.read(ours, 4096) if ready else b""))

            thread = threading.Thread(target=talk)
            thread.start()
            for step in (lambda: os.close(ours), lambda: os.close(theirs), thread.join, done.set):
                stack.callback(step)
            return os.ttyname(theirs)

        def on_socket(device):
            return stack.enter_context(LoopbackServer(device)).address

        yield on_socket if request.param == "visa socket" else on_terminal


@pytest.fixture
def until():
    def until(condition):
        deadline = time.monotonic() + 20
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.002)

    return until
