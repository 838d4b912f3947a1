"""One output of a bench supply, with a resistor across it."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Output:
    load_ohms: float = math.inf
    set_volts: float = 0.0
    current_limit: float = 3.0
    on: bool = False

    @property
    def limiting(self) -> bool:
        return self.on and self.set_volts > self.current_limit * self.load_ohms

    @property
    def volts(self) -> float:
        if self.limiting:
            return self.current_limit * self.load_ohms
        return self.set_volts if self.on else 0.0

    @property
    def amps(self) -> float:
        if self.limiting:
            return self.current_limit
        return self.volts / self.load_ohms if self.volts else 0.0
