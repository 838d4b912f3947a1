"""A scanner, a supply and a stage, wired to one another through whatever lies on the bench."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Self

from firmware_iface.virtual.grbl import VirtualGrbl
from firmware_iface.virtual.keysight_34970a import Virtual34970A
from firmware_iface.virtual.rigol_dp800 import VirtualDP800
from firmware_iface.virtual.server import LoopbackServer


@dataclass(frozen=True)
class BenchState:
    """The truth at the moment of a reading. `x` and `y` are in metres."""

    supply_volts: float
    supply_amps: float
    x: float
    y: float
    probe_down: bool


class VirtualBench:
    """Serves the three instruments on loopback while it is entered.

    `volts` and `ohms` give a channel's true value, or None for an open input, which reads as an overload.
    Channels are 101-120, 201-220 and 301-320; four-wire ohms take the first ten of a card.
    `load_ohms` is what the supply sees.
    """

    def __init__(
        self,
        volts: Callable[[int, BenchState], float | None],
        ohms: Callable[[int], float | None],
        load_ohms: float,
        seed: int = 0,
        *,
        homing: bool = False,
        serial: str = "VIRTUAL",
    ) -> None:
        self.meter = Virtual34970A(lambda channel: volts(channel, self.state), ohms, seed, serial=serial)
        self.supply = VirtualDP800(load_ohms)
        self.stage = VirtualGrbl(homing=homing)
        self.addresses: dict[str, str] = {}
        self._servers = ExitStack()

    @property
    def state(self) -> BenchState:
        output, carriage = self.supply.output, self.stage.carriage
        x, y = carriage.position[:2]
        return BenchState(output.volts, output.amps, x / 1000, y / 1000, carriage.probe_down)

    def __enter__(self) -> Self:
        devices = {"keysight-34970a": self.meter, "rigol-dp800": self.supply, "grbl": self.stage}
        with ExitStack() as servers:
            for model, device in devices.items():
                self.addresses[model] = servers.enter_context(LoopbackServer(device)).address
            self._servers = servers.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._servers.close()
