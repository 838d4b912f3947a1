"""Stand-ins for the far end of a cable. All of them listen on loopback."""

import itertools
import os
import select
import threading
import time
from contextlib import ExitStack, closing

import pytest

from firmware_iface import LinkOptions, connect
from firmware_iface.transport.address import Address
from firmware_iface.transport.port import LinkLost
from firmware_iface.virtual.server import Device, LoopbackServer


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
        opener = connect.open_meter if model in connect.METERS else connect.open_supply
        return opener(model, address, LinkOptions(**link)), self.ports[address]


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
    return bus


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
            opener = connect.open_meter if model in connect.METERS else connect.open_supply
            opener = connect.open_stage if model in connect.STAGES else opener
            link = LinkOptions(timeout=timeout, identity=identity, **{"settle": 0.001, **(link or {})})
            return stack.enter_context(closing(opener(model, address, link, **options)))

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
