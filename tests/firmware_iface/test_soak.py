"""Ten thousand readings from each meter while one reply in twenty is spoilt. The truth is the signal put in.

The clock is simulated, so timeouts have their real lengths and the seed alone decides what happens.
"""

import os
import random
from collections import Counter
from dataclasses import replace

import pytest

from firmware_iface import connect
from firmware_iface.virtual.dcon import VirtualDcon
from firmware_iface.virtual.firmata import VirtualFirmata
from firmware_iface.virtual.keithley_2700 import Virtual2700
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.models import VIRTUAL_MODELS
from firmware_iface.virtual.owen_mv110 import VirtualMV110
from firmware_iface.virtual.scpi_dmm import Virtual34401A
from lab.analogy import practical
from lab.analogy.bench.rig import Channels

pytest_plugins = ["tests.economies"]
pytestmark = pytest.mark.usefixtures("unflushed")

READINGS = 10_000
# These go into records, which is slow. benchmarks/soak.py asks for the full ten thousand.
SCANNED = int(os.environ.get("TEPLOLAB_SOAK", 400))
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


def test_scans_put_each_reading_on_its_own_point_of_the_record(wired, sheet, tmp_path):
    """The whole path, from the stage to the file, with faults on all three instruments.

    Every other stage homes, and only that one is also restarted.
    """
    chance, count = random.Random(7), 100
    done = {role: Counter() for role in ("meter", "supply", "stage")}
    for scan in range(SCANNED // count):
        bench = wired(home=bool(scan % 2))
        rig = replace(bench.rig, channels=Channels(probe=101, hot=102))
        preparation = sheet((chance.uniform(0.001, 0.05), chance.uniform(0.001, 0.079)) for _ in range(count))
        record = practical.begin(preparation, tmp_path / str(scan), rig=rig)
        # A lost digit cannot be told from the DP800's replies, so that is not done to them.
        kinds = {
            "meter": (FAULTS, lambda bench=bench: Virtual34970A(bench.volts, None)),
            "supply": (["lost", "late", "noise", "split", "pulled cable"], None),
            "stage": (FAULTS if scan % 2 else FAULTS[:-1], lambda s=bench.stage: s.power_cycle() or s),
        }
        with practical.connect(preparation, record, rig=rig) as session:
            faults = {
                role: plague(bench.links[role], bench.ports[role], chance, *kind)
                for role, kind in kinds.items()
            }
            session.check()
            session.scan()
        for role in done:
            done[role] += faults[role]
        assert bench.check(record) == count
        carriage = bench.stage.carriage
        assert not (bench.supply.output.on or carriage.probe_down or carriage.dragged)
    print({role: f"{kinds.total() - kinds['none']} of {kinds.total()}" for role, kinds in done.items()})
    assert set(done["meter"]) & set(done["stage"]) >= set(FAULTS)
    assert len(done["supply"]) > 3
