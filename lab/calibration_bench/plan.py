"""What the procedures have in common: inputs, steps, the points taken and the result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from statistics import fmean

import numpy as np

from lab.analogy.bench.rig import Rig
from lab.calibration_bench.request import NONE, TYPED, Request
from lab.calibrations import Entry, Kind, Subject
from lab.document import Facts, Table
from solver.arrays import FloatArray
from solver.errors import InputError

METER, REFERENCE = "meter", "reference"


@dataclass(frozen=True)
class Input:
    """One quantity to read. Without a `channel` it is typed, in `unit`.

    `device` reads it in `reads` ("V", "ohm", "degC"), and `convert` takes that to `unit`. If it needs a
    temperature, such as a cold junction's, `beside` reads that, and `convert` is given it too.
    It is steady while it drifts by no more than `band` and the share `relative` of its value.
    """

    key: str
    label: str
    unit: str
    channel: int | None = None
    reads: str = "V"
    device: str = METER
    thermocouple: str = "K"
    convert: Callable[..., float] = float
    beside: "Input | None" = None
    band: float = 0.0
    relative: float = 0.0
    name: str = ""

    @property
    def needs(self) -> tuple["Input", ...]:
        """Itself, and all that is read beside it: a plate's thermocouple may have a cold junction too."""
        return (self, *(self.beside.needs if self.beside else ()))


@dataclass(frozen=True)
class Step:
    """`volts` is the supply's setting, or None to leave it off. `wiring` and `level` say, to a program,
    what the instruction says to the technician.
    """

    title: str
    instruction: str
    level: float = 0.0
    wiring: str = ""
    volts: float | None = None


@dataclass(frozen=True)
class Plan:
    """`interval` is the seconds between scans.

    Where the procedure `matches_items` to each other, it rejects a dead or noisy one at the end, so that one
    does not hold up the others.
    """

    preparation: str
    items: tuple[Input, ...]
    steps: tuple[Step, ...]
    reference: Input | None = None
    interval: float = 0.2
    repeats: int = 1
    matches_items: bool = False

    @property
    def inputs(self) -> tuple[Input, ...]:
        return (*self.items, *filter(None, [self.reference]))

    @property
    def linked(self) -> tuple[Input, ...]:
        return tuple(each for each in self.inputs if each.channel is not None)

    @property
    def typed(self) -> tuple[Input, ...]:
        return tuple(each for each in self.inputs if each.channel is None)


@dataclass(frozen=True)
class Point:
    """Each input's scans or typed repeats, with NaN for a gap. `digits` is the last typed digit's worth."""

    step: int
    time: str
    values: Mapping[str, Sequence[float]]
    digits: Mapping[str, float] = field(default_factory=dict)
    steady: bool = True

    def of(self, source: Input) -> FloatArray:
        return np.array(self.values[source.key], dtype=float)

    def mean(self, source: Input) -> float:
        known = self.of(source)[np.isfinite(self.of(source))]
        return fmean(known) if len(known) else float("nan")


@dataclass(frozen=True)
class Taken:
    """All that a result is made from. `meter` is the identity of the rig's meter."""

    request: Request
    rig: Rig
    plan: Plan
    points: tuple[Point, ...]
    meter: str
    virtual: bool

    def subject(self, kind: Kind, item: Input) -> Subject:
        instrument = "" if item.channel is None else self.meter
        return Subject(kind, item.name, instrument, item.channel, self.virtual)


@dataclass(frozen=True)
class Result:
    """`findings` are what the procedure is for, in the trade's terms; `values` are the same for JSON."""

    entries: tuple[Entry, ...]
    findings: tuple[Facts | Table, ...]
    values: Mapping[str, object]
    warnings: tuple[str, ...] = ()
    filed: bool = False


def channel_label(channel: int) -> str:
    return _("channel {channel}").format(channel=channel)


def reference_input(request: Request, rig: Rig, like: Input) -> Input:
    """The reference, read in the same way as `like` unless it is typed."""
    if request.reference == NONE:
        raise InputError(_("This procedure needs a reference: a channel's number, or the word typed."))
    channel = None if request.reference in ("", TYPED) else int(request.reference)
    device = REFERENCE if request.reference_meter else METER
    if channel is not None and device == METER and rig.meter is None:
        raise InputError(_("No meter is linked, so the reference cannot be on a channel. Type it in."))
    return replace(like, key=REFERENCE, label=_("the reference"), channel=channel, device=device, name="")


def one_item(request: Request, rig: Rig, usual: int | None) -> int | None:
    """The channel of a procedure that reads one thing; None where it is typed."""
    if len(request.channels) > 1 or len(request.names) > 1:
        raise InputError(_("This procedure takes one channel and one name."))
    return next(iter(request.channels), usual) if rig.meter else None


def supply_instruction(rig: Rig, volts: str) -> str:
    if rig.supply:
        return _("The program sets the supply to {volts} V.").format(volts=volts)
    return _("Set the supply to about {volts} V by hand.").format(volts=volts)
