"""A plane wall on a perfect sheet. In closed form, 0.1 + 0.8 + 0.1 m²·K/W under 40 K passes 40 W/m²."""

import contextlib
from dataclasses import replace
from functools import cache

import pytest

from firmware_iface.virtual.bench import VirtualBench
from lab.analogy.bench.rig import Channels, Device, Rig
from lab.analogy.practical import prepare
from lab.joints.file import JointFile, parse_joint

WALL = """
materials.brick = { conductivity = 0.5 }
environments.inside = { temperature = 20, h = 10 }
environments.outside = { temperature = -20, h = 10 }
regions = [
  { fill = "inside", box = [[-0.1, 0], [0, 1]] },
  { fill = "brick", box = [[0, 0], [0.4, 1]] },
  { fill = "outside", box = [[0.4, 0], [0.5, 1]] },
]
"""
FLOW, MODEL_OHMS = 40.0, 1000.0  # on paper of 2000 ohms a square


def fraction(x):
    return 0.9 - 20 * x


@pytest.fixture(name="wall")
def prepared_wall():
    return _prepared()


@cache
def _prepared():
    preparation = prepare(JointFile("wall", WALL, parse_joint(WALL)), length_scale=10, backend="numpy")
    points = tuple((x, y) for y in (0.01, 0.05, 0.09) for x in (0.0, 0.01, 0.02, 0.04))
    return replace(preparation, points=points)


@contextlib.contextmanager
def ideal_bench(load_ohms=MODEL_OHMS, probe=lambda state: state.supply_volts * fraction(state.x), share=None):
    """A perfect sheet that stands in for a real rig. `share()` of the supply's voltage reaches it."""

    def volts(channel, state):
        state = replace(state, supply_volts=state.supply_volts * (share() if share else 1))
        return probe(state) if channel == 101 else state.supply_volts

    with VirtualBench(volts=volts, ohms=lambda channel: 20000.0, load_ohms=load_ohms, seed=0) as bench:
        devices = (
            Device(model, bench.addresses[model]) for model in ("keysight-34970a", "rigol-dp800", "grbl")
        )
        yield Rig(*devices, Channels(probe=101, hot=102, strip=104), strip_squares=10), bench


def is_safe(bench):
    return bench.state.supply_volts == 0 and not bench.state.probe_down
