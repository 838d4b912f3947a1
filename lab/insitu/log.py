"""A log of readings in time, whatever wrote it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Literal

from lab.files.units import MILLIVOLT, RESISTANCES, spelling
from solver.arrays import FloatArray
from solver.insitu.air_to_air import Design
from solver.insitu.series import gaps_in, usual_step

Role = Literal["flux", "outer_flux", "inside", "outside", "inside_air", "outside_air"]
"""`inside` and `outside` are the two surfaces; `flux` is the plate on the inner one."""
ROLES: tuple[Role, ...] = ("flux", "outer_flux", "inside", "outside", "inside_air", "outside_air")
Flag = Literal["open", "stuck", "implausible", "empty", "spikes"]


@dataclass(frozen=True, eq=False)
class Channel:
    """One value a row of the log, NaN where there is no sound reading.

    `unit` is CELSIUS, FLUX, MILLIVOLT, any other text as written, or empty where the file names none.
    `uncertainty` is the calibration's, standard (k = 1): kelvins for a temperature, a fraction for a flux.
    `overloads` counts the readings that were a logger's mark for "no value".
    From a table come `heading`, the `column` counted from 1, and the scale and shift that were applied to
    the numbers as `written`.
    """

    name: str
    unit: str
    values: FloatArray
    flags: tuple[Flag, ...] = ()
    role: Role | None = None
    zone: str = ""
    uncertainty: float | None = None
    overloads: int = 0
    heading: str = ""
    column: int | None = None
    written: tuple[float, float] = (1.0, 0.0)

    @property
    def sound(self) -> bool:
        """Spikes and stuck stretches are cut out, and leave the rest usable."""
        return not set(self.flags) - {"spikes", "stuck"}

    @property
    def is_signal(self) -> bool:
        """A voltage or a resistance, which a sensor's law has yet to convert."""
        return self.unit == MILLIVOLT or spelling(self.unit) in RESISTANCES


@dataclass(frozen=True, eq=False)
class Log:
    """`seconds` rise strictly from 0. `start` is the local clock at 0, or None for elapsed time.

    `areas` are the zones' in m². A channel with a role and no zone serves every zone.
    A record may hold its wall's `layers`, as in `Wall`, and its `design`.
    """

    source: str
    seconds: FloatArray
    channels: tuple[Channel, ...]
    start: datetime | None = None
    format: str = "table"
    virtual: bool = False
    notes: tuple[str, ...] = ()
    areas: Mapping[str, float] = field(default_factory=dict)
    layers: tuple[tuple[float, float], ...] = ()
    design: Design | None = None
    elapsed: float = 0.0
    """Where the file counts elapsed time, the first row's seconds."""

    @cached_property
    def step(self) -> float:
        return usual_step(self.seconds)

    @cached_property
    def gaps(self) -> tuple[tuple[float, float], ...]:
        """The seconds of the rows on either side of each gap in time."""
        return gaps_in(self.seconds)

    def noted(self, notes: Iterable[str]) -> "Log":
        return replace(self, notes=(*self.notes, *notes))

    def clock(self, seconds: float) -> datetime | None:
        return None if self.start is None else self.start + timedelta(seconds=round(seconds))
