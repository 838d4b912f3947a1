"""The virtual equipment that is there to be calibrated: a DAQ, a probe and a roll of paper.

Each is made from a seed, which is in its name. So a procedure and a practical meet the same one.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from gettext import gettext as _

import numpy as np

from lab.calibrations import Kind, Register
from solver.errors import InputError

PARTS = {"daq": Kind.CHANNEL, "probe": Kind.PROBE, "paper": Kind.PAPER}
GAIN, OFFSET = (0.005, 0.009), 0.005
INPUT_OHMS, TIP_OHMS, TIP_SCATTER = (2e5, 5e5), 4000.0, 0.02
ROLL_OHMS, ANISOTROPY = (1500.0, 2500.0), (1.08, 1.2)


def serial(seed: int) -> str:
    return f"VIRTUAL-{seed}"


@cache
def _channel_errors(seed: int, channel: int) -> tuple[float, float]:
    # The probe is on an odd channel, and reading low there adds to its loading instead of hiding it.
    random, sign = np.random.default_rng([seed, 11, channel]), -1 if channel % 2 else 1
    return 1 + sign * float(random.uniform(*GAIN)), float(random.uniform(-OFFSET, OFFSET))


@dataclass(frozen=True)
class VirtualDaq:
    """Neighbouring channels err opposite ways: a common gain would cancel in a ratio of two readings."""

    seed: int

    def errors(self, channel: int) -> tuple[float, float]:
        """The channel reads gain × volts + offset."""
        return _channel_errors(self.seed, channel)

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


@dataclass(frozen=True)
class HiddenErrors:
    """Which `parts` of a virtual rig are the ones with errors. The rest are perfect."""

    seed: int = 0
    parts: tuple[str, ...] = ()

    @property
    def daq(self) -> VirtualDaq | None:
        return VirtualDaq(self.seed) if "daq" in self.parts else None

    @property
    def probe(self) -> VirtualProbe | None:
        return VirtualProbe(self.seed) if "probe" in self.parts else None

    @property
    def roll(self) -> VirtualRoll | None:
        return VirtualRoll(self.seed) if "paper" in self.parts else None

    @property
    def perfect(self) -> list[Kind]:
        return [kind for part, kind in PARTS.items() if part not in self.parts]

    @property
    def label(self) -> str:
        return f"{serial(self.seed)}: " + ", ".join(PARTS[part].label for part in self.parts)

    def settings(self) -> dict[str, object]:
        return {"hidden_errors": {"seed": self.seed, "parts": self.parts}} if self.parts else {}


def hidden_errors_of(settings: Mapping[str, object]) -> HiddenErrors:
    match settings.get("hidden_errors"):
        case None:
            return HiddenErrors()
        case {"seed": int(seed), "parts": list(parts)} if seed >= 0 and all(
            part in [*PARTS] for part in parts
        ):
            return HiddenErrors(seed, tuple(parts))
    raise InputError(_("The record's hidden errors are damaged, or are from a newer teplolab."))


def next_hidden_errors(asked: Iterable[str] = ()) -> HiddenErrors:
    """The equipment that was calibrated last: those parts that have a calibration, and those `asked` for."""
    register, calibrated = Register(), []
    withdrawn = register.withdrawn()
    for entry in register.entries():
        subject = entry.subject
        named = re.search(r"VIRTUAL-(\d{1,18})\b", subject.sensor or subject.instrument)
        if named and subject.virtual and subject.kind in PARTS.values() and entry.id not in withdrawn:
            calibrated.append((int(named[1]), subject.kind))
    seed, wanted = calibrated[-1][0] if calibrated else 0, set(asked)
    parts = (part for part, kind in PARTS.items() if (seed, kind) in calibrated or wanted & {part, "all"})
    return HiddenErrors(seed, tuple(parts))
