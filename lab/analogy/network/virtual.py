"""A network soldered from resistors that are off within their tolerance, behind the virtual instruments."""

import contextlib
import math
from collections.abc import Sequence

import numpy as np

from firmware_iface.virtual.bench import BenchState, VirtualBench
from lab.analogy.bench.rig import Channels, Device, Limits, Pin, Rig
from lab.analogy.faults import CONTACT, LOADING, OUTLIERS, REVERSED, WRONG_RESISTOR
from lab.analogy.network.circuit import Solution, solve
from lab.analogy.network.preparation import NetworkPreparation
from lab.analogy.virtual.faults import BAD_ERROR, CONTACT_LOSS
from lab.analogy.virtual.rig import LEAD_OHMS, PIN_CHANNELS, SHUNT_OHMS, WIRING
from lab.records.practical import Position
from solver.arrays import FloatArray

METER_OHMS = (5.0, 10.0)
"""Of a meter that loads the network, in typical resistors."""


def soldered(twin: Solution, seed: int, faults: Sequence[str] = ()) -> tuple[Solution, FloatArray]:
    """The network of this seed, and what a meter shows at its nodes, as shares of the supply."""
    network, random = twin.network, np.random.default_rng([seed, 4])
    ohms = network.ohms * (1 + network.tolerance * random.uniform(-1, 1, len(network.ohms)))
    levels = dict(network.levels)
    if WRONG_RESISTOR in faults:  # a misread multiplier band, on a resistor that matters
        busy = np.argsort(-np.abs(twin.sensitivities).max(axis=0))[: max(1, len(ohms) // 3)]
        ohms[random.choice(busy)] *= random.choice((0.1, 10.0))
    if CONTACT in faults:
        loss, end = random.uniform(*CONTACT_LOSS), random.integers(2)
        levels |= {name: abs(level - loss) for name, level in levels.items() if level == end}
    if REVERSED in faults:
        levels = {name: 1 - level for name, level in levels.items()}
    found = solve(network, ohms, levels)
    shown = found.potential.copy()
    if LOADING in faults:
        shown /= 1 + found.impedance.diagonal() / (np.median(ohms) * random.uniform(*METER_OHMS))
    if OUTLIERS in faults:
        for node in random.choice(len(shown), min(2, len(shown)), replace=False):
            shown[node] += math.copysign(random.uniform(*BAD_ERROR), 0.5 - shown[node])
    return found, shown


def pin_nodes(preparation: NetworkPreparation) -> list[int]:
    """As many nodes as the scanner has channels: the coldest of the inner surface, and then far apart."""
    network, potential = preparation.network, preparation.twin.solution.potential
    chosen = [min(network.inner_surface, key=potential.__getitem__, default=0)]
    while len(chosen) < min(len(PIN_CHANNELS), len(potential)):
        distances = np.linalg.norm(network.drawn[:, None] - network.drawn[chosen], axis=2).min(axis=1)
        chosen.append(int(distances.argmax()))
    return sorted(chosen)


class VirtualNetwork:
    """Inside `with`, `rig` holds the addresses. `hand` is where a hand holds the probe.

    Electrodes between the warmest and the coldest are held at their levels, as by a perfect second supply.
    """

    rig: Rig

    def __init__(
        self, preparation: NetworkPreparation, seed: int, pins: Sequence[Position], faults: Sequence[str] = ()
    ) -> None:
        self.hand: Position | None = None
        self._twin, self._seed = preparation.twin, seed
        self._soldered, self._shown = soldered(preparation.twin.solution, seed, faults)
        self._pins = dict(zip(PIN_CHANNELS, pins, strict=False))
        self._resources = contextlib.ExitStack()

    def __enter__(self) -> "VirtualNetwork":
        load_ohms = 1 / abs(self._soldered.warm_current) + SHUNT_OHMS + LEAD_OHMS
        bench = self._resources.enter_context(
            VirtualBench(self._volts, lambda channel: None, load_ohms, self._seed)
        )
        meter, supply = (
            Device(model, bench.addresses[model]) for model in ("keysight-34970a", "rigol-dp800")
        )
        self.rig = Rig(
            meter,
            supply,
            channels=Channels(WIRING.probe, WIRING.hot, WIRING.cold, WIRING.shunt),
            pins=tuple(Pin(channel, at) for channel, at in self._pins.items()),
            shunt_ohms=SHUNT_OHMS,
            limits=Limits(watts=math.inf),
        )
        return self

    def __exit__(self, *exception: object) -> None:
        self._resources.close()

    def _volts(self, channel: int, state: BenchState) -> float | None:
        cold = state.supply_amps * SHUNT_OHMS
        hot = state.supply_volts - state.supply_amps * LEAD_OHMS
        if channel in (WIRING.hot, WIRING.cold):
            return hot if channel == WIRING.hot else cold
        at = self.hand if channel == WIRING.probe else self._pins.get(channel)
        node = -1 if at is None else int(self._twin.nodes_at(at)[0])
        return None if node < 0 else cold + float(self._shown[node]) * (hot - cold)
