"""The virtual equipment that is there to be calibrated: a DAQ, a probe and a roll of paper.

Each is made from a seed, which is in its name. So a procedure and a practical meet the same one.
"""

from dataclasses import dataclass

import numpy as np

GAIN, OFFSET = 0.008, 0.005
INPUT_OHMS, TIP_OHMS, TIP_SCATTER = (2e5, 5e5), 4000.0, 0.02
ROLL_OHMS, ANISOTROPY = (1500.0, 2500.0), (1.08, 1.2)


def serial(seed: int) -> str:
    return f"VIRTUAL-{seed}"


@dataclass(frozen=True)
class VirtualDaq:
    """The errors differ by channel: one common to all would cancel in a ratio of two readings."""

    seed: int

    def errors(self, channel: int) -> tuple[float, float]:
        """The channel reads gain × volts + offset."""
        gain, offset = np.random.default_rng([self.seed, 11, channel]).uniform(-1, 1, 2).tolist()
        return 1 + GAIN * gain, OFFSET * offset

    def reads(self, channel: int, volts: float) -> float:
        gain, offset = self.errors(channel)
        return gain * volts + offset


@dataclass(frozen=True)
class VirtualProbe:
    seed: int

    @property
    def input_ohms(self) -> float:
        return float(np.random.default_rng([self.seed, 12]).uniform(*INPUT_OHMS))

    def tip_ohms(self, *place: float) -> float:
        """The paper's spreading resistance and the contact's, which differ a little from place to place."""
        key = [abs(round(1e4 * coordinate)) for coordinate in place]
        return TIP_OHMS * (1 + TIP_SCATTER * float(np.random.default_rng([self.seed, 13, *key]).normal()))

    def reads(self, volts: float, *place: float) -> float:
        return volts / (1 + self.tip_ohms(*place) / self.input_ohms)


@dataclass(frozen=True)
class VirtualRoll:
    seed: int

    @property
    def sheet_resistance(self) -> float:
        return float(np.random.default_rng([self.seed, 14]).uniform(*ROLL_OHMS))

    @property
    def anisotropy(self) -> float:
        """Across over along."""
        return float(np.random.default_rng([self.seed, 15]).uniform(*ANISOTROPY))

    def ohms_per_square(self, along: bool) -> float:
        return float(self.sheet_resistance * self.anisotropy ** (-0.5 if along else 0.5))
