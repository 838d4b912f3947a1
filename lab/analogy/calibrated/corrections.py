"""The calibrations in force for a rig, and their corrections to its readings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from numpy.typing import ArrayLike

from calibration import Uncertain, propagate
from firmware_iface.roles import is_virtual
from lab.analogy.bench.rig import Mode, Rig
from lab.calibrations import Entry, Kind, Register, Subject
from lab.calibrations.entry import now
from lab.calibrations.register import latest

UNNAMED = "?"
# The source of a sheet resistance that was not measured in the run.
REGISTER = "register"


@dataclass(frozen=True)
class Use:
    """What was looked for `at` a moment, and the entry that was found, if any.

    `channel` is None for typed values and for the paper. `unit` is that of the readings to correct.
    `direction` is the model's axis that lies along the roll.
    """

    subject: Subject
    at: datetime
    entry: Entry | None = None
    channel: int | None = None
    unit: str = "V"
    direction: str = ""

    @property
    def stretch(self) -> Uncertain | None:
        """Rx/Ry of a calibrated paper."""
        if self.entry is None or self.entry.paper is None:
            return None
        paper = self.entry.paper
        return paper.across / paper.along if self.direction == "y" else paper.along / paper.across


@dataclass(frozen=True)
class Corrections:
    """A channel's own error is taken out first, and then the probe's loading. Dividers come after both."""

    uses: tuple[Use, ...] = ()

    @property
    def paper(self) -> Use | None:
        return next((use for use in self.uses if use.entry and use.entry.paper), None)

    @property
    def sheet_resistance(self) -> float | None:
        entry = self.paper.entry if self.paper else None
        return float(entry.paper.sheet_resistance) if entry and entry.paper else None

    def chain(self, channel: int | None, unit: str = "V", on_paper: bool = False) -> list[Entry]:
        kinds = (Kind.CHANNEL, Kind.PROBE) if on_paper else (Kind.CHANNEL,)
        own = [use for use in self.uses if (use.channel, use.unit) == (channel, unit)]
        return [use.entry for kind in kinds for use in own if use.entry and use.subject.kind is kind]

    def value(self, channel: int | None, raw: float, unit: str = "V", on_paper: bool = False) -> float:
        for entry in self.chain(channel, unit, on_paper):
            raw = float(entry.curve(raw))
        return raw

    def uncertain(
        self, channel: int | None, raw: ArrayLike, unit: str = "V", on_paper: bool = False
    ) -> Uncertain:
        result = propagate(raw, ())
        for entry in self.chain(channel, unit, on_paper):
            step = entry.correct(result.value)
            result = propagate(step.value, [(entry.curve.slope(result.value), result), (1.0, step)])
        return result

    def strip_to_mean(self) -> float:
        """The test strip is cut along the model's x, and the twin takes the mean of the two directions."""
        stretch = self.paper.stretch if self.paper else None
        return 1.0 if stretch is None else 1 / math.sqrt(float(stretch))


def look_up(rig: Rig, mode: Mode, meter: str, register: Register | None = None) -> list[Use]:
    """`meter` is the linked meter's identity, if there is one."""
    register, at, virtual, wiring = register or Register(), now(), is_virtual(meter), rig.channels
    entries, withdrawn = register.entries(), register.withdrawn()

    def use(subject: Subject, channel: int | None = None, unit: str = "V") -> Use:
        history = [entry for entry in entries if entry.subject.matches(subject)]
        entry = latest(history, withdrawn, at, unit)
        if entry and entry.unit != unit:
            entry = None
        return Use(
            subject, at, entry, channel, unit, rig.roll_direction if subject.kind is Kind.PAPER else ""
        )

    paper = use(Subject(Kind.PAPER, rig.roll or UNNAMED, virtual=virtual), unit="")
    if not meter:
        return [
            *(use(Subject(kind, rig.meter_name or UNNAMED)) for kind in (Kind.CHANNEL, Kind.PROBE)),
            paper,
        ]
    probes = [pin.channel for pin in rig.pins] if mode == "pins" else _wired([wiring.probe])
    channels = dict.fromkeys([*probes, *_wired([wiring.hot, wiring.cold, wiring.shunt])])
    uses = [use(Subject(Kind.CHANNEL, "", meter, channel), channel) for channel in channels]
    name = "" if mode == "pins" else rig.probe_name
    loadings = [use(Subject(Kind.PROBE, name, meter, channel), channel) for channel in probes]
    strips = [use(Subject(Kind.CHANNEL, "", meter, n), n, "ohm") for n in _wired([wiring.strip])]
    # No procedure calibrates the ohms or each pin's loading, so their absence is no fault.
    optional = [*strips, *(loadings if mode == "pins" else ())]
    return [*uses, *(() if mode == "pins" else loadings), *(each for each in optional if each.entry), paper]


def _wired(channels: Sequence[int | None]) -> list[int]:
    return [channel for channel in channels if channel is not None]
