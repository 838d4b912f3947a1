"""A wall under seeded winter weather, behind a virtual scanner that the real driver reaches on loopback.

The weather is a sum of waves, and a layered wall's answer to a wave is exact. So the wall has no time step
and no state, and a log can be resumed at any moment.
"""

import contextlib
import json
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from calibration.thermocouples import Thermocouple
from firmware_iface.virtual.converter import unwired
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.server import LoopbackServer
from lab.analogy.bench.rig import Device, Rig
from lab.insitu.log import ROLES
from lab.insitu.roles import role_labels
from lab.records.wall import Layers, Simulation
from lab.rigs.file import parse_rig
from solver.insitu.conventions import SURFACE_COEFFICIENTS
from solver.insitu.series import DAY, HOUR

WALLS: dict[str, Layers] = {
    # 20 mm of plaster on 380 mm of solid brick.
    "heavy": ((0.02 / 0.76, 0.02 * 1800 * 840), (0.38 / 0.7, 0.38 * 1800 * 880)),
    # 100 mm of mineral wool between steel sheets 0.5 mm thick.
    "light": ((5e-4 / 58, 5e-4 * 7850 * 482), (0.1 / 0.045, 0.1 * 100 * 840), (5e-4 / 58, 5e-4 * 7850 * 482)),
}
USUAL_WALL = "heavy"
INNER_FILM, OUTER_FILM = (1 / coefficient for coefficient in SURFACE_COEFFICIENTS)
START_HOUR, WARMEST_HOUR = 12, 15
WORKMANSHIP = 0.15
PLATE_MICROVOLTS, PLATE_ERROR, THERMOMETER_ERROR = 50.0, 0.015, 0.05
# Not the model of the virtual bench, whose calibrations in the register would pass for this one's.
MODEL, FIRST_CHANNEL = "DAQ970A", 301


def built_as(name: str, seed: int) -> Simulation:
    """A preset's resistance is off its drawing's by an amount that only the measurement tells."""
    factor = 1 + WORKMANSHIP * np.random.default_rng([seed, 1]).uniform(-1, 1)
    return Simulation(name, seed, tuple((factor * resistance, heat) for resistance, heat in WALLS[name]))


class WinterWall:
    """The truth at each of `ROLES`, at any second from the start."""

    def __init__(self, layers: Layers, seed: int) -> None:
        random = np.random.default_rng([seed, 2])
        fronts, gusts = DAY * random.uniform(2, 9, 5), HOUR * random.uniform(3, 16, 5)
        self._rates = np.append(0.0, 2 * np.pi / np.array([DAY, *fronts, *gusts]))
        daily = np.exp(2j * np.pi * (START_HOUR - WARMEST_HOUR) / 24)
        outdoor, indoor = np.exp(2j * np.pi * random.uniform(size=(2, 10)))
        outside = np.array([random.uniform(-14, -6), 3 * daily, *(np.repeat([1.2, 0.25], 5) * outdoor)])
        inside = np.array([random.uniform(19, 22), 0.4 * daily, *(0.06 * indoor)])
        # Temperature and flux in the room, from those in the street.
        through = np.broadcast_to(np.eye(2, dtype=complex), (len(self._rates), 2, 2))
        for resistance, capacity in ((INNER_FILM, 0.0), *layers, (OUTER_FILM, 0.0)):
            depth = np.sqrt(1j * self._rates * resistance * capacity)
            cosh, spread = np.cosh(depth), np.sinc(1j * depth / np.pi)
            layer = [[cosh, resistance * spread], [1j * self._rates * capacity * spread, cosh]]
            through = through @ np.moveaxis(np.array(layer), 2, 0)
        outer_flux = (inside - through[:, 0, 0] * outside) / through[:, 0, 1]
        flux = (through[:, 1, 1] * inside - outside) / through[:, 0, 1]
        self._waves = {
            "flux": flux,
            "outer_flux": outer_flux,
            "inside": inside - INNER_FILM * flux,
            "outside": outside + OUTER_FILM * outer_flux,
            "inside_air": inside,
            "outside_air": outside,
        }

    def at(self, role: str, seconds: float) -> float:
        return float((self._waves[role] @ np.exp(1j * self._rates * seconds)).real)


def rig_text() -> str:
    lines = ["# The virtual wall. Its thermocouples' cold junctions are in melting ice."]
    lines += ["[meter]", f'model = "keysight-{MODEL.lower()}"', 'address = "TCPIP0::127.0.0.1::5025::SOCKET"']
    for channel, role in enumerate(ROLES, FIRST_CHANNEL):
        lines += ["[[sensors]]", f"name = {json.dumps(role_labels()[role], ensure_ascii=False)}"]
        lines += [f"channel = {channel}", f'role = "{role}"']
        if role.endswith("flux"):
            lines += ['kind = "plate"', f"sensitivity = {PLATE_MICROVOLTS}"]
        else:
            lines += ['kind = "thermocouple"', 'type = "T"', "cold_junction = 0"]
    return "\n".join(lines) + "\n"


@contextlib.contextmanager
def virtual_rig(simulation: Simulation, seconds: Callable[[], float], rig: Rig | None) -> Iterator[Rig]:
    """Each sensor has a small hidden error, as real ones do. `rig` is that of a record being resumed."""
    wall, couple = WinterWall(simulation.layers, simulation.seed), Thermocouple("T")
    errors: list[float] = np.random.default_rng([simulation.seed, 3]).normal(size=len(ROLES)).tolist()
    wired = dict(enumerate(zip(ROLES, errors, strict=True), FIRST_CHANNEL))

    def volts(channel: int) -> float | None:
        if channel not in wired:
            return None
        role, error = wired[channel]
        if role.endswith("flux"):
            return wall.at(role, seconds()) * (1 + PLATE_ERROR * error) * PLATE_MICROVOLTS / 1e6
        return couple.emf(wall.at(role, seconds()) + THERMOMETER_ERROR * error) / 1000

    with LoopbackServer(Virtual34970A(volts, unwired, simulation.seed, model=MODEL)) as server:
        yield replace(rig or parse_rig(rig_text()), meter=Device(f"keysight-{MODEL.lower()}", server.address))
