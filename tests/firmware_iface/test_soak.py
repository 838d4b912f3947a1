"""Ten thousand readings from each meter while one reply in twenty is spoilt. The truth is the signal put in.

The clock is simulated, so timeouts have their real lengths and the seed alone decides what happens.
"""

import random
from collections import Counter
from dataclasses import replace

import pytest

from firmware_iface import InstrumentError, connect
from firmware_iface.virtual.bench import VirtualBench
from firmware_iface.virtual.dcon import VirtualDcon
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.keithley_2700 import Virtual2700
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.owen_mv110 import VirtualMV110
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from lab.analogy import practical
from lab.analogy.rig import Channels, Device, Rig
from lab.analogy.survey import survey
from lab.joint_file import load_joint
from lab.record import open_record

READINGS = 10_000
FAULTS = ["lost", "late", "noise", "dropped byte", "split", "pulled cable", "reset"]
# Model, its virtual instrument, channels, volts of tolerance, whether a checksum reveals a changed digit.
METERS = [
    ("keysight-34970a", lambda volts: Virtual34970A(volts, None), 8, 3e-4, False),
    ("keithley-2700", lambda volts: Virtual2700(volts, None), 8, 3e-4, False),
    ("scpi-dmm", lambda volts: Virtual34401A(volts, None, rs232=True), 1, 3e-4, False),
    ("owen-mv110", VirtualMV110, 8, 1e-6, True),
    ("dcon", VirtualDcon, 8, 6e-4, False),
    ("dcon", lambda volts: VirtualDcon(volts, checksum=True), 8, 6e-4, True),
    ("firmata", VirtualFirmata, 6, 2.5e-3, False),
]


def plague(link, port, chance, faults, restart=None):
    """Spoil one reply in twenty on `link`, and count what was done."""
    done, held = Counter(), bytearray()

    def spoil(reply):
        reply, held[:] = bytes(held) + reply, b""
        link.piece = None
        fault = chance.choice(faults) if chance.random() < 1 / 20 else "none"
        done[fault] += 1
        at = chance.randrange(len(reply))
        match fault:
            case "none":
                return reply
            case "noise":
                return reply[:at] + b"\xfe" + reply[at + 1 :]
            case "flipped bit":
                return reply[:at] + bytes([reply[at] ^ 1]) + reply[at + 1 :]
            case "dropped byte":
                return reply[:at] + reply[at + 1 :]
            case "split":
                link.piece = 7
                return reply
            case "late":
                held[:] = reply
            case "pulled cable":
                port.unplugged_until = port.bus.now + 2.5
            case "reset":
                link.device, port.deaf_until = restart(), port.bus.now + 1
        return b""

    link.spoil = spoil
    return done


@pytest.mark.parametrize(("model", "virtual", "count", "tolerance", "checked"), METERS)
def test_no_reading_is_wrong_misplaced_or_lost_and_the_supply_ends_off(
    bus, cable, model, virtual, count, tolerance, checked
):
    chance, truth = random.Random(5), {}
    link, feed = cable(virtual(truth.get)), cable(VIRTUAL_MODELS["korad"]())
    meter, port = bus.plug(model, link)
    supply, supply_port = bus.plug("korad", feed)
    done = plague(link, port, chance, FAULTS + ["flipped bit"] * checked, lambda: virtual(truth.get))
    plague(feed, supply_port, chance, ["lost", "late", "noise", "dropped byte", "pulled cable"])
    channels = [connect.METERS[model].first_channel + n for n in range(count)]
    supply.switch_on(5, 0.1)
    for taken in range(0, READINGS, count):
        truth.update({channel: chance.uniform(0.1, 4.9) for channel in channels})
        chance.shuffle(channels)
        for channel, reading in zip(channels, meter.read_volts(channels), strict=True):
            assert reading.channel == channel
            assert abs(reading.value - truth[channel]) < tolerance, taken
        if taken % 48 == 0:
            assert supply.measure() == (5, 0.005)
    supply.close()
    assert not feed.device.output.on
    assert set(done) >= set(FAULTS)
    assert 1 - done["none"] / done.total() == pytest.approx(1 / 20, rel=0.3)


def test_scans_put_each_reading_on_its_own_point_of_the_record(bus, cable, tmp_path):
    """The whole path, from the stage to the file, with the faults on the meter and the supply."""
    chance, done, count = random.Random(7), Counter(), 250
    wall = practical.prepare(load_joint("wall"), length_scale=10)

    def share(x, y):
        return 0.1 + 10 * x + 3 * y

    def volts(channel, state):
        if channel == 102:
            return state.supply_volts
        return state.supply_volts * share(state.x, state.y) if state.probe_down else None

    for scan in range(READINGS // count):
        bench = VirtualBench(volts, None, load_ohms=1000)
        links = {"keysight-34970a": bench.meter, "rigol-dp800": bench.supply, "grbl": bench.stage}
        links = {model: cable(device) for model, device in links.items()}
        meter, supply, stage = (Device(model, bus.attach(link)) for model, link in links.items())
        rig = Rig(meter, supply, stage, Channels(probe=101, hot=102))
        points = tuple((chance.uniform(0.001, 0.05), chance.uniform(0.001, 0.079)) for point in range(count))
        preparation = replace(wall, points=points)
        record = practical.begin(preparation, tmp_path / str(scan), rig=rig)

        def restart(bench=bench):
            return Virtual34970A(lambda channel: volts(channel, bench.state), None)

        with practical.connect(preparation, record, rig=rig) as session:
            faults = plague(links[meter.model], bus.ports[meter.address], chance, FAULTS, restart)
            plague(links[supply.model], bus.ports[supply.address], chance, ["lost", "late", "noise", "split"])
            try:
                session.check()
            except InstrumentError:
                # Unlike a scan, the check does not wait out a burst of faults: the user tries again.
                assert not bench.supply.output.on
                session.check()
            session.scan()
        done += faults
        readings = survey(open_record(record.path)).readings()
        assert list(map(tuple, readings.positions)) == list(points)
        assert readings.volts == pytest.approx([10 * share(*at) for at in points], abs=2e-3)
        assert not bench.supply.output.on and not bench.state.probe_down
    assert set(done) >= set(FAULTS)
